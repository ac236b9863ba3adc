import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

// Only this repository needs these aliases. Here redux-ahead is a link to the root, which has React 19 and
// Router 7, and npm hoists some packages there too. An alias resolves from this folder instead.
const PEERS = ['react', 'react-dom', 'react-redux', 'react-router'];

const shared = {
  absWorkingDir: fileURLToPath(new URL('.', import.meta.url)),
  alias: Object.fromEntries(PEERS.map((name) => [name, name])),
  bundle: true,
  outdir: 'dist',
};

await build({ ...shared, entryPoints: ['src/browser.jsx'] });
await build({ ...shared, entryPoints: ['src/server.jsx'], platform: 'node' });
