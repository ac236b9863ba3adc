import { mkdirSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { build } from 'esbuild';
import { mutate } from './mutate.mjs';

const root = join(import.meta.dirname, '..');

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
    define: { ...settings.define, 'process.env.NODE_ENV': JSON.stringify(mode) },
    outfile,
    logLevel: 'error',
  });
  const loaded = createRequire(import.meta.url)(outfile);
  rmSync(outfile);
  return loaded;
}
