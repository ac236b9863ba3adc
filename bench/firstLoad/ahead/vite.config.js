import { join } from 'node:path';
import { reduxAhead } from '../../../dist/vite.mjs';
import { ROOT } from '../../harness/paths.js';

export default {
  plugins: [reduxAhead({ server: 'src/server.js' })],
  // The built library stands in for an installed one, and gets the benchmark's own copies of its peers.
  resolve: {
    alias: [
      { find: /^redux-ahead$/, replacement: join(ROOT, 'dist/index.mjs') },
      { find: /^redux-ahead\/(\w+)$/, replacement: join(ROOT, 'dist/$1.mjs') },
    ],
    dedupe: ['react', 'react-dom', 'react-redux', 'react-router', '@reduxjs/toolkit', 'immer'],
  },
};
