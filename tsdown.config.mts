import { defineConfig } from 'tsdown';
import type { UserConfig } from 'tsdown';
import { importReactOnce } from './scripts/importReactOnce.mjs';
import { referToVirtualTypes } from './scripts/referToVirtualTypes.mjs';
import { shortenPrivateFields } from './scripts/shortenPrivateFields.mjs';
import { writeArrows } from './scripts/writeArrows.mjs';

const shared = {
  entry: ['src/index.ts', 'src/server.ts', 'src/react-router-5.ts', 'src/devtools.ts', 'src/browser.ts'],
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
} satisfies UserConfig;

export default defineConfig([
  {
    ...shared,
    plugins: [importReactOnce, referToVirtualTypes, shortenPrivateFields, writeArrows],
    copy: 'src/virtual.d.ts',
    format: 'esm',
    target: 'es2022',
  },
  // webpack 4 takes this build, and cannot parse anything later.
  {
    ...shared,
    plugins: [importReactOnce, shortenPrivateFields],
    format: 'cjs',
    target: 'es2018',
    inputOptions: (options, _format, { cjsDts }) => ({
      ...options,
      ...shared.inputOptions,
      plugins: [options.plugins, cjsDts && referToVirtualTypes],
    }),
    // Bundlers drop nothing from CommonJS, so its code is smallest in a few files, which the entries share.
    outputOptions: (options, _format, { cjsDts }) => ({ ...options, preserveModules: cjsDts }),
  },
  // The plugin runs in Node alone, and keeps its names, many of which are Vite's.
  {
    entry: 'src/vite.ts',
    format: ['esm', 'cjs'],
    fixedExtension: false,
    target: 'node20',
    dts: true,
    logLevel: shared.logLevel,
    checks: shared.checks,
  },
]);
