// Installs the dependencies and builds the package, each only if it is out of date. So `npm start` and `npm test` work
// in a fresh clone, and build once however many scripts ask.
import { execSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const root = join(import.meta.dirname, '..');
/** Written after a build has succeeded, which `dist` alone would not show. It holds the time when that build began. */
const BUILT = 'node_modules/.cache/built';

const changedAt = (path) => statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
const run = (command) => execSync(command, { cwd: root, stdio: 'inherit' });

// A folder's own time tells of a file that was deleted.
const withContents = (folder) => [
  folder,
  ...readdirSync(join(root, folder), { recursive: true }).map((name) => join(folder, name)),
];

function isBuilt() {
  const inputs = [
    'package.json',
    'tsconfig.json',
    'tsdown.config.mts',
    ...['src', 'scripts'].flatMap(withContents),
  ];
  const output = changedAt('dist/index.mjs');
  if (!output || output > changedAt(BUILT)) return false;
  const startedAt = Number(readFileSync(join(root, BUILT), 'utf8'));
  return inputs.every((path) => changedAt(path) < startedAt);
}

const isInstalled = changedAt('node_modules/.package-lock.json') + 5000 >= changedAt('package-lock.json');

if (!isInstalled || !isBuilt()) {
  const startedAt = Date.now();
  // An install ends with a build: see `postprepare` in package.json.
  run(isInstalled ? 'npm run build' : 'npm ci --include=dev --workspaces --include-workspace-root');
  mkdirSync(dirname(join(root, BUILT)), { recursive: true });
  writeFileSync(join(root, BUILT), String(startedAt));
}
