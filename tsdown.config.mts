import { defineConfig } from 'tsdown';
import { importReactOnce } from './scripts/importReactOnce.mjs';
import { shortenPrivateFields } from './scripts/shortenPrivateFields.mjs';
import { writeArrows } from './scripts/writeArrows.mjs';

const shared = {
  entry: ['src/index.ts', 'src/server.ts', 'src/react-router-5.ts', 'src/devtools.ts'],
  // One file per module: the entries share their React contexts, and bundlers drop what an app leaves out.
  unbundle: true,
  platform: 'neutral',
  dts: true,
  // It simplifies the code, but keeps its names and its lines.
  minify: !process.env.KEEP_NAMES && {
    compress: { keepNames: { function: true, class: true } },
    mangle: false,
    codegen: false,
  },
  inputOptions: { optimization: { inlineConst: { mode: 'all' } } },
  logLevel: 'warn',
  checks: { pluginTimings: false },
} as const;

export default defineConfig([
  {
    ...shared,
    entry: [...shared.entry],
    plugins: [importReactOnce, shortenPrivateFields, writeArrows],
    format: 'esm',
    target: 'es2022',
  },
  // webpack 4 takes this build, and cannot parse anything later.
  {
    ...shared,
    entry: [...shared.entry],
    plugins: [importReactOnce, shortenPrivateFields],
    format: 'cjs',
    target: 'es2018',
    // Bundlers drop nothing from CommonJS, so its code is smallest in a few files, which the entries share.
    outputOptions: (options, _format, { cjsDts }) => ({ ...options, preserveModules: cjsDts }),
  },
]);
