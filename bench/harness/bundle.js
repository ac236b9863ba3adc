import { join } from 'node:path';
import { build } from 'esbuild';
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

const SIDES = {
  server: { driver: 'harness/serverDriver.js', extension: 'cjs', options: { platform: 'node' } },
  handler: { driver: 'harness/serverDriver.js', extension: 'cjs', options: { platform: 'node' } },
  browser: {
    driver: 'harness/browserDriver.js',
    extension: 'js',
    options: { mainFields: ['browser', 'module', 'main'] },
  },
};

async function buildSide(contender, side) {
  const { driver, extension, options } = SIDES[side];
  const outfile = join(CACHE, side, `${contender.id}.${extension}`);
  const file = side === 'handler' ? contender.handler : contender.file;
  const contents = `import * as contender from './${file}'; import { drive } from './${driver}'; drive(contender, '${side}');`;
  const { metafile } = await build({
    ...production(stackOf(contender)),
    ...options,
    stdin: { contents, resolveDir: BENCH },
    outfile,
    metafile: true,
  });
  const reacts = Object.keys(metafile.inputs).filter((path) => path.endsWith('node_modules/react/index.js'));
  if (reacts.length !== 1)
    throw new Error(`${contender.name} has ${reacts.length} copies of React: ${reacts}`);
  return outfile;
}

const built = new Map();

/** The path of a contender's bundle for the `server`, the `handler` or the `browser`, built once per run. It is not minified, so that a profile has names. */
export function bundle(contender, side) {
  const id = `${side} ${contender.id}`;
  if (!built.has(id)) built.set(id, buildSide(contender, side));
  return built.get(id);
}
