import react from '@vitejs/plugin-react';
import { reduxAhead } from 'redux-ahead/vite';
import { defineConfig } from 'vite';

const address = { port: Number(process.env.PORT || 3001), strictPort: true };

export default defineConfig({
  plugins: [react(), reduxAhead({ server: 'src/server.ts', serverFiles: 'error' })],
  server: address,
  preview: address,
});
