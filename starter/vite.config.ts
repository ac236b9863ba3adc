import react from '@vitejs/plugin-react';
import { reduxAhead } from 'redux-ahead/vite';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  // With serverFiles, the build fails if the browser's code imports a file such as db.server.ts.
  plugins: [react(), reduxAhead({ server: 'src/server.ts', serverFiles: 'error' })],
  // React is in a file of its own, which browsers keep from one release of the app to the next.
  build: {
    rolldownOptions: {
      output: {
        codeSplitting: { groups: [{ name: 'react', test: /node_modules.(react|react-dom|scheduler)[\\/]/ }] },
      },
    },
  },
  test: { environment: 'jsdom' },
});
