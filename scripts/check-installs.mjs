// Installs the package into apps outside the checkout, as a user would, and runs them.
// It needs a built dist and the registry. `npm run test:installs -- webpack` runs the apps with that in their name.
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { APPS } from './check-installs/apps.mjs';
import { checkTypes } from './check-installs/checkTypes.mjs';
import { checkWiring, followGettingStarted } from './check-installs/gettingStarted.mjs';
import { findNode, npm, run } from './check-installs/run.mjs';
import { checkViteMatrix } from './check-installs/viteMatrix.mjs';
import { checkViteTools } from './check-installs/viteTools.mjs';
import { starterSteps } from './check-installs/starter.mjs';

const checkout = fileURLToPath(new URL('..', import.meta.url));
const fixtures = join(checkout, 'scripts/check-installs/fixtures');
const apps = APPS.filter(({ name }) => name.includes(process.argv[2] ?? ''));
if (!apps.length)
  throw new Error(`No app is named so. There are:\n${APPS.map(({ name }) => name).join('\n')}`);

const scratch = mkdtempSync(join(tmpdir(), 'redux-ahead-installs-'));
let failures = 0;

async function check(label, work) {
  try {
    await work();
    console.log(`ok      ${label}`);
    return true;
  } catch (error) {
    failures++;
    console.log(`FAILED  ${label}\n${error.message.replace(/^/gm, '        ')}`);
    return false;
  }
}

async function install(folder, dependencies, { yarnNode, isByPnpm, type } = {}) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true, type, dependencies }));
  if (isByPnpm) {
    const pnpm = [join(scratch, 'node_modules/pnpm/bin/pnpm.cjs'), 'install', '--strict-peer-dependencies'];
    return void (await run(process.execPath, [...pnpm, '--store-dir', join(scratch, 'pnpm')], folder));
  }
  if (yarnNode) {
    const registry = (await npm(['config', 'get', 'registry', '--no-workspaces'], folder)).trim();
    const yarn = [join(scratch, 'node_modules/yarn/bin/yarn.js'), '--registry', registry];
    return void (await run(yarnNode, [...yarn, '--cache-folder', join(scratch, 'yarn')], folder));
  }
  // Spelled out, so that no .npmrc can hide a conflict between peers.
  const args = ['install', '--no-force', '--no-legacy-peer-deps', '--no-audit', '--no-fund'];
  const warnings = await npm([...args, '--loglevel', 'warn'], folder, 'stderr');
  const ofScripts = warnings.split('\n').find((line) => /install-scripts.*redux-ahead/.test(line));
  if (ofScripts) throw new Error(`npm warns of our scripts: ${ofScripts}`);
}

/** The server and the browser are two processes, since libraries look for `window` when they are imported. */
async function runJobs(folder, node, format, { entry, router = 'react-router' }) {
  for (const side of ['server', 'browser']) await run(node, [format, entry, router, side], folder);
}

async function checkApp(app, folder, tarball, nodes) {
  const { name } = app;
  if (app.guidePackages) {
    await check(`${name}: has little wiring`, checkWiring);
    await check(`${name}: works as written`, () =>
      followGettingStarted(folder, { ...app.guidePackages, 'redux-ahead': tarball }),
    );
    return;
  }
  if (app.isStarter) {
    for (const [label, step] of starterSteps(
      folder,
      app.isFromGit ? { repository: checkout } : { tarball },
    )) {
      if (!(await check(`${name}: ${label}`, step))) break;
    }
    return;
  }
  const source = app.isFromGit ? `git+${pathToFileURL(checkout).href}` : `file:${tarball}`;
  const dependencies = { ...app.dependencies, 'redux-ahead': source };
  const { isByPnpm, type } = app;
  const how = { yarnNode: app.isByYarn && nodes[16], isByPnpm, type };
  if (!(await check(`${name}: installs`, () => install(folder, dependencies, how)))) return;
  const checkPart = (label, work) => check(`${name}: ${label}`, work);
  if (app.matrix) return checkViteMatrix(folder, app.matrix, checkPart);
  if (app.hasOtherTools) return checkViteTools(folder, checkPart);
  cpSync(fixtures, folder, { recursive: true });

  for (const version of app.nodes) {
    for (const format of ['esm.mjs', 'commonjs.cjs']) {
      await check(`${name}: runs ${format} on Node ${version}`, () =>
        runJobs(folder, nodes[version], format, app),
      );
    }
  }
  for (const resolution of app.types ?? []) {
    await check(`${name}: types check under ${resolution}`, () => checkTypes(folder, app.entry, resolution));
  }
  for (const [version, resolution, options] of app.olderTypes ?? []) {
    await check(`${name}: types check under ${resolution} on TypeScript ${version}`, () =>
      checkTypes(folder, app.entry, resolution, version, options),
    );
  }
  if (app.isByYarn) {
    // The browser's side needs jsdom, which needs a later Node.
    for (const format of ['esm.mjs', 'commonjs.cjs']) {
      await check(`${name}: serves from ${format}`, () =>
        run(nodes[16], [format, app.entry, app.router, 'server'], folder),
      );
    }
  }
  if (app.dependencies['react-scripts']) {
    await check(`${name}: passes its tests`, () =>
      npm(['exec', '--', 'react-scripts', 'test', '--watchAll=false'], folder),
    );
  }
  if (app.dependencies.webpack) {
    await check(`${name}: is within its size`, async () => {
      const figure = await run(process.execPath, ['--openssl-legacy-provider', 'webpackSize.cjs'], folder);
      console.log(`        webpack 4: ${figure.trim()}`);
    });
    await check(`${name}: bundles and runs`, () =>
      run(process.execPath, ['--openssl-legacy-provider', 'webpack.cjs'], folder),
    );
  }
}

const startedAt = Date.now();
const packed = await npm(['pack', '--ignore-scripts', '--json', '--pack-destination', scratch], checkout);
const tarball = join(scratch, JSON.parse(packed.slice(packed.search(/^\[/m)))[0].filename);
const { typescript } = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8')).devDependencies;
const olderTypeScripts = apps
  .flatMap(({ olderTypes = [] }) => olderTypes)
  .map(([version]) => [`typescript-${version}`, `npm:typescript@~${version}`]);
// The apps find these in the folder above them.
await install(scratch, {
  jsdom: '26',
  yarn: '1',
  pnpm: '10',
  'typescript-current': `npm:typescript@${typescript}`,
  ...Object.fromEntries(olderTypeScripts),
});
const nodes = {};
for (const major of [16, 18, 20, 24]) nodes[major] = await findNode(major, scratch);

const queue = [...apps.entries()];
async function work() {
  for (let next; (next = queue.shift());) {
    await checkApp(next[1], join(scratch, `app-${next[0]}`), tarball, nodes);
  }
}
await Promise.all([work(), work()]);

console.log(`\n${apps.length} apps, ${failures} failures, ${Math.round((Date.now() - startedAt) / 1000)} s`);
if (failures) {
  console.log(`The apps are kept in ${scratch}`);
  process.exitCode = 1;
} else rmSync(scratch, { recursive: true });
