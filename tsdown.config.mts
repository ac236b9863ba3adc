import { defineConfig } from 'tsdown';
import { shortenPrivateFields } from './scripts/shortenPrivateFields.mjs';

const shared = {
  entry: ['src/index.ts', 'src/server.ts', 'src/react-router-5.ts', 'src/devtools.ts'],
  // One file per module: the entries share their React contexts, and bundlers drop what an app leaves out.
  unbundle: true,
  platform: 'neutral',
  dts: true,
  logLevel: 'warn',
  checks: { pluginTimings: false },
} as const;

export default defineConfig([
  { ...shared, entry: [...shared.entry], plugins: [shortenPrivateFields], format: 'esm', target: 'es2022' },
  // webpack 4 takes this build, and cannot parse anything later.
  { ...shared, entry: [...shared.entry], plugins: [shortenPrivateFields], format: 'cjs', target: 'es2018' },
]);
