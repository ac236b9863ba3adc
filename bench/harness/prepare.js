import { execSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { BENCH, ROOT } from './paths.js';

const changedAt = (...path) => statSync(join(...path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** Installs and builds what is missing. It imports no package, since there may be none yet. */
export function prepare() {
  if (!['node_modules/esbuild', 'dist/index.mjs'].every((path) => existsSync(join(ROOT, path)))) {
    execSync('npm run setup', { cwd: ROOT, stdio: 'inherit' });
  }
  if (changedAt(BENCH, 'node_modules/.package-lock.json') + 5000 < changedAt(BENCH, 'package-lock.json')) {
    execSync('npm ci --include=dev --ignore-scripts', { cwd: BENCH, stdio: 'inherit' });
  }
  const builtAt = changedAt(ROOT, 'dist/index.mjs');
  if (
    readdirSync(join(ROOT, 'src'), { recursive: true }).some((file) => changedAt(ROOT, 'src', file) > builtAt)
  ) {
    console.warn(
      'This measures dist/, and src/ has changed since that was built. `npm run build` renews it.',
    );
  }
}
