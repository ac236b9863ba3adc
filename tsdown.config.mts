import { defineConfig } from 'tsdown';
import type { Rolldown, UserConfig } from 'tsdown';
import { inlineIsbot } from './scripts/inlineIsbot.mjs';
import { referToVirtualTypes } from './scripts/referToVirtualTypes.mjs';
import { rememberProduction } from './scripts/rememberProduction.mjs';
import { writeOldTypes } from './scripts/writeOldTypes.mjs';

const shared = {
  entry: ['src/index.ts', 'src/server.ts', 'src/react-router-5.ts', 'src/devtools.ts', 'src/browser.ts'],
  // One file per module: the entries share their React contexts, and bundlers drop what an app leaves out.
  unbundle: true,
  platform: 'neutral',
  dts: true,
  sourcemap: true,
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
    plugins: [inlineIsbot, rememberProduction, referToVirtualTypes],
    entry: [...shared.entry, 'src/index.browser.ts'],
    copy: 'src/virtual.d.ts',
    format: 'esm',
    target: 'es2022',
  },
  // Old test runners take this build, and cannot parse anything later.
  {
    ...shared,
    plugins: [inlineIsbot, rememberProduction],
    format: 'cjs',
    target: 'es2018',
    inputOptions: (options, _format, { cjsDts }) => ({
      ...options,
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
    plugins: [markAsModules],
    format: 'esm',
    target: 'es2018',
    dts: false,
  },
  // These run in Node alone.
  {
    entry: ['src/vite.ts', 'src/node.ts'],
    format: ['esm', 'cjs'],
    fixedExtension: false,
    target: 'node20',
    dts: true,
    sourcemap: true,
    logLevel: shared.logLevel,
    checks: shared.checks,
  },
  // The command, which nothing imports.
  {
    entry: 'src/cli.ts',
    format: 'cjs',
    fixedExtension: false,
    target: 'node16',
    dts: false,
    logLevel: shared.logLevel,
    checks: shared.checks,
  },
]);
