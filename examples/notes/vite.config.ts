import react from '@vitejs/plugin-react';
import { reduxAhead } from 'redux-ahead/vite';

export default {
  plugins: [react(), reduxAhead({ server: 'src/server.ts', serverFiles: 'error' })],
  server: { port: Number(process.env.PORT ?? 3002) },
  // Only because redux-ahead is linked from this repository, which has its own copies of these.
  resolve: { dedupe: ['react', 'react-dom', 'react-redux', 'react-router', '@reduxjs/toolkit'] },
};
