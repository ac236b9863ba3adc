import { defineConfig } from 'tsdown';
import type { Rolldown, UserConfig } from 'tsdown';
import { importReactOnce } from './scripts/importReactOnce.mjs';
import { inlineIsbot } from './scripts/inlineIsbot.mjs';
import { referToVirtualTypes } from './scripts/referToVirtualTypes.mjs';
import { shortenPrivateFields } from './scripts/shortenPrivateFields.mjs';
import { writeArrows } from './scripts/writeArrows.mjs';
import { writeOldTypes } from './scripts/writeOldTypes.mjs';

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

const markAsModules: Rolldown.Plugin = {
  name: 'mark-as-modules',
  generateBundle() {
    const source = '{ "type": "module", "sideEffects": false }\n';
    this.emitFile({ type: 'asset', fileName: 'package.json', source });
  },
};

export default defineConfig([
  {
    ...shared,
    plugins: [inlineIsbot, importReactOnce, referToVirtualTypes, shortenPrivateFields, writeArrows],
    copy: 'src/virtual.d.ts',
    format: 'esm',
    target: 'es2022',
  },
  // Old test runners take this build, and cannot parse anything later.
  {
    ...shared,
    plugins: [inlineIsbot, importReactOnce, shortenPrivateFields],
    format: 'cjs',
    target: 'es2018',
    inputOptions: (options, _format, { cjsDts }) => ({
      ...options,
      ...shared.inputOptions,
      plugins: [options.plugins, cjsDts && [referToVirtualTypes, writeOldTypes]],
    }),
    // Bundlers drop nothing from CommonJS, so its code is smallest in a few files, which the entries share.
    outputOptions: (options, _format, { cjsDts }) => ({ ...options, preserveModules: cjsDts }),
  },
  // webpack 4 reads only ES2018, and imports CommonJS packages only from `.js` files.
  {
    ...shared,
    entry: 'src/react-router-5.ts',
    outDir: 'dist/old-modules',
    outExtensions: () => ({ js: '.js' }),
    plugins: [importReactOnce, shortenPrivateFields, writeArrows, markAsModules],
    format: 'esm',
    target: 'es2018',
    dts: false,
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
