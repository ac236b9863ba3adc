import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';

const address = { port: Number(process.env.PORT || 3001), strictPort: true };

export default defineConfig({ plugins: [react()], server: address, preview: address });
