import { mkdirSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { build } from 'esbuild';

const root = join(import.meta.dirname, '..');

/** An esbuild plugin that breaks a file of `src/` as it is bundled. After the file come pairs of a piece and its replacement. */
const mutate = ([file, ...edits]) => ({
  name: 'mutant',
  setup(bundler) {
    bundler.onLoad({ filter: new RegExp(`src.${file.replaceAll('/', '.')}$`) }, ({ path }) => {
      let contents = readFileSync(path, 'utf8');
      for (let at = 0; at < edits.length; at += 2) {
        const broken = contents.replace(edits[at], edits[at + 1]);
        if (broken === contents) throw new Error(`${file} does not contain ${edits[at]}. Update the mutant.`);
        contents = broken;
      }
      return { contents, loader: file.endsWith('x') ? 'tsx' : 'ts' };
    });
  },
});

/** Bundles a test with `src/`, broken by `mutant` if there is one, and gives its exports. `settings` are esbuild's. */
export async function loadBundle({ mode, mutant, ...settings }) {
  const folder = join(root, 'node_modules/.cache/bundles');
  const outfile = join(folder, `${process.pid}-${Math.random()}.cjs`);
  mkdirSync(folder, { recursive: true });
  await build({
    ...settings,
    plugins: mutant ? [mutate(mutant)] : [],
    tsconfig: join(root, '__tests__/tsconfig.json'),
    bundle: true,
    platform: 'node',
    define: { 'process.env.NODE_ENV': JSON.stringify(mode) },
    outfile,
    logLevel: 'error',
  });
  const loaded = createRequire(import.meta.url)(outfile);
  rmSync(outfile);
  return loaded;
}
