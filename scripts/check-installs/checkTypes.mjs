import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from './run.mjs';

const RESOLUTIONS = {
  'node16 (ESM)': { type: 'module', module: 'node16', moduleResolution: 'node16' },
  'node16 (CommonJS)': { type: 'commonjs', module: 'node16', moduleResolution: 'node16' },
  bundler: { type: 'module', module: 'esnext', moduleResolution: 'bundler' },
  // It ignores `exports`, and old apps still have it.
  node10: { type: 'commonjs', module: 'commonjs', moduleResolution: 'node10', ignoreDeprecations: '6.0' },
  // The same, before TypeScript 6.
  node: { type: 'commonjs', module: 'commonjs', moduleResolution: 'node' },
};

/** Compiles an entry's fixture, and our declarations with it. Errors in other packages are theirs, unless
 * they are in the syntax: those stop the check of every file, even with skipLibCheck. */
export async function checkTypes(app, entry, resolution, version = 'current', options = {}) {
  const { type, ...modules } = RESOLUTIONS[resolution];
  const folder = join(app, `types-${version}-${modules.moduleResolution}-${type}`);
  const compilerOptions = {
    ...modules,
    strict: true,
    noEmit: true,
    jsx: 'react',
    target: 'es2021',
    types: [],
    ...options,
  };
  cpSync(join(app, `types/${entry}.tsx`), join(folder, 'app.tsx'));
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ type }));
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));

  await run(process.execPath, [join(app, `../node_modules/typescript-${version}/bin/tsc`)], folder).catch(
    (error) => {
      if (!error.stdout.includes('error TS')) throw error;
      const ours = error.stdout
        .trim()
        .split(/\n(?=\S)/)
        .filter(
          (message) =>
            (/ TS1\d{3}:/.test(message) && version !== 'current') ||
            !/^\S*node_modules\/(?!redux-ahead\/)/.test(message),
        );
      if (ours.length) throw new Error(ours.join('\n'));
    },
  );
}
