import { join } from 'node:path';
import { build } from 'esbuild';
import { folderFor } from './install.js';
import { checkOneReact } from './oneReact.js';
import { BENCH, CACHE, ROOT } from './paths.js';

/** Whoever imports these, `dist/` included, gets the copy of the contender's own stack. */
const SHARED = [
  'react',
  'react-dom',
  'react-redux',
  'react-router',
  'react-router-config',
  '@reduxjs/toolkit',
  'immer',
];

/** Settings for a production build on the stack in `folder`: `bench/` itself or `bench/react-16/`. */
export const production = (folder) => ({
  absWorkingDir: folder,
  alias: {
    ...Object.fromEntries(SHARED.map((name) => [name, name])),
    'redux-ahead': join(ROOT, 'dist/index.mjs'),
    'redux-ahead/browser': join(ROOT, 'dist/browser.mjs'),
    'redux-ahead/server': join(ROOT, 'dist/server.mjs'),
    'redux-ahead/react-router-5': join(ROOT, 'dist/react-router-5.mjs'),
  },
  bundle: true,
  define: { 'process.env.NODE_ENV': '"production"' },
  jsx: 'automatic',
  logLevel: 'error',
  mainFields: ['module', 'main'],
  tsconfigRaw: {},
});

export const stackOf = ({ file }) => (file?.startsWith('react-16/') ? join(BENCH, 'react-16') : BENCH);

const entryOf = (file, driver, side) => ({
  contents: `import * as contender from './${file}'; import { drive } from './harness/${driver}'; drive(contender, '${side}');`,
  resolveDir: BENCH,
});

async function buildBrowser(contender) {
  const outfile = join(CACHE, 'browser', `${contender.id}.js`);
  const { metafile } = await build({
    ...production(stackOf(contender)),
    mainFields: ['browser', 'module', 'main'],
    stdin: entryOf(contender.file, 'browserDriver.js', 'browser'),
    outfile,
    metafile: true,
  });
  checkOneReact(Object.keys(metafile.inputs));
  return outfile;
}

/** React 16 has no `exports`, so Node needs the extensions. Vite adds them too. */
const WITH_EXTENSIONS = {
  'react/jsx-runtime': 'react/jsx-runtime.js',
  'react-dom/server': 'react-dom/server.js',
};

/** As Vite's server build does, it bundles the app and leaves every package for Node to load. */
async function buildServer(contender, side) {
  const stack = stackOf(contender);
  const outfile = join(folderFor(stack), `${contender.id}-${side}.mjs`);
  await build({
    absWorkingDir: BENCH,
    alias: stack === BENCH ? {} : WITH_EXTENSIONS,
    bundle: true,
    format: 'esm',
    jsx: 'automatic',
    logLevel: 'error',
    packages: 'external',
    platform: 'node',
    tsconfigRaw: {},
    stdin: entryOf(side === 'handler' ? contender.handler : contender.file, 'serverDriver.js', side),
    outfile,
  });
  return outfile;
}

const built = new Map();

/** The path of a contender's bundle for the `server`, the `handler` or the `browser`, built once per run. It is not minified, so that a profile has names. */
export function bundle(contender, side) {
  const id = `${side} ${contender.id}`;
  if (!built.has(id))
    built.set(id, side === 'browser' ? buildBrowser(contender) : buildServer(contender, side));
  return built.get(id);
}
