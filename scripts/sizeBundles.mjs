// Bundles part of the built package as an app's production build would.
import { join } from 'node:path';
import { build } from 'esbuild';

const root = join(import.meta.dirname, '..');

export const PEERS = ['react', 'react-redux', 'react-router'];

export const SAMPLE = '{ defineLoader, reducer, ReduxAsyncConnect, useLoaderValue }';

/** `names` is what follows `export`. It gives the minified `code`, and the `files` that have a part in it. */
export async function bundleOf(names, external = [...PEERS, '@reduxjs/toolkit', 'immer']) {
  const { outputFiles, metafile } = await build({
    stdin: { contents: `export ${names} from 'redux-ahead';`, resolveDir: root },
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
