// Bundles part of the built package as an app's production build would.
import { join } from 'node:path';
import { build } from 'esbuild';

const root = join(import.meta.dirname, '..');

export const PEERS = ['react', 'react-dom', 'react-redux', 'react-router'];

export const SAMPLE = '{ defineLoader, defineUrl, reducer, ReduxAsyncConnect, useLoaderValue }';

/** `names` is what follows `export`, or has that for each entry. It gives the minified `code`, and the `files` that have a part in it. */
export async function bundleOf(names, external = [...PEERS, '@reduxjs/toolkit', 'immer']) {
  const byEntry = typeof names === 'string' ? { 'redux-ahead': names } : names;
  const contents = Object.entries(byEntry)
    .map(([entry, own]) => `export ${own} from '${entry}';`)
    .join('');
  const { outputFiles, metafile } = await build({
    stdin: { contents, resolveDir: root },
    absWorkingDir: root,
    define: { 'process.env.NODE_ENV': '"production"' },
    external,
    bundle: true,
    minify: true,
    format: 'esm',
    metafile: true,
    write: false,
  });
  const { inputs } = Object.values(metafile.outputs)[0];
  return {
    code: outputFiles[0].text,
    files: Object.keys(inputs).filter((file) => inputs[file].bytesInOutput),
  };
}
