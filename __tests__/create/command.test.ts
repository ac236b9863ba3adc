/** @jest-environment node */
// Runs the built command. `npm run test:installs -- starter` runs the app that it writes.
import { execFileSync, execSync, spawnSync } from 'node:child_process';
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

const root = join(__dirname, '../..');
const { bin, version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const BIN = bin['redux-ahead'];
const VENDORED = `vendor/redux-ahead-${version}.tgz`;
const onPosix = process.platform === 'win32' ? test.skip : test;

let here;
beforeEach(() => void (here = realpathSync(mkdtempSync(join(tmpdir(), 'create-')))));
afterEach(() => rmSync(here, { recursive: true }));

function cli(args, { cwd = '.', copy = root, agent = '' } = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [join(copy, BIN), ...args], {
    cwd: join(here, cwd),
    env: { ...process.env, npm_config_user_agent: agent },
    encoding: 'utf8',
  });
  return { status, stdout, stderr };
}

function put(path, content) {
  mkdirSync(dirname(join(here, path)), { recursive: true });
  writeFileSync(join(here, path), typeof content === 'string' ? content : JSON.stringify(content));
}

const read = (path) => readFileSync(join(here, path), 'utf8');
const manifestOf = (app) => JSON.parse(read(`${app}/package.json`));
const namesIn = (folder) => readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort();
const filesIn = (folder) => namesIn(folder).filter((name) => statSync(join(folder, name)).isFile());
const failure = (message) => ({ status: 1, stdout: '', stderr: expect.stringMatching(message) });

describe('the arguments', () => {
  test.each([['--help'], ['-h'], ['create', 'my-app', '--help']])(
    '%s shows the usage, and writes nothing',
    (...args) => {
      expect(cli(args)).toEqual({
        status: 0,
        stdout: expect.stringContaining('create <folder>'),
        stderr: '',
      });
      expect(namesIn(here)).toEqual([]);
    },
  );

  test.each(['--version', '-v'])('%s shows the version', (flag) => {
    expect(cli([flag])).toEqual({ status: 0, stdout: `${version}\n`, stderr: '' });
  });

  test.each([
    [[], /a command is needed[^]*Usage/],
    [['my-app'], /no command "my-app".*npx redux-ahead create/],
    [['create'], /needs a folder/],
    [['create', ''], /needs a folder/],
    [['create', 'my', 'app'], /one folder, and was given 2.*quotes/],
    [['create', 'my-app', '--force'], /no option --force/],
  ])('%j is refused', (args, message) => {
    expect(cli(args)).toEqual(failure(message));
    expect(namesIn(here)).toEqual([]);
  });

  test.each([
    ['My App', /only lower-case.*Try "my-app"/],
    ['new/Café!', /only lower-case.*Try "cafe"/],
    ['日本', /only lower-case.*Try "my-app"/],
    ['.hidden', /begins and ends with.*Try "hidden"/],
    ['shop.', /begins and ends with.*Try "shop"/],
    ['node_modules', /reserves/],
    ['nul', /reserves.*Try "my-app"/],
    ['a'.repeat(215), /at most 214/],
  ])('the name %s is refused, with one that would do', (name, message) => {
    expect(cli(['create', name])).toEqual(failure(message));
    expect(namesIn(here)).toEqual([]);
  });
});

describe('the folder', () => {
  test("gets the starter's files, under its own name", () => {
    expect(cli(['create', 'apps/shop/'])).toMatchObject({ status: 0, stderr: '' });
    const expected = filesIn(join(root, 'starter')).map((name) => name.replace('_gitignore', '.gitignore'));
    expect(filesIn(join(here, 'apps/shop'))).toEqual([...expected, join(VENDORED)].sort());
    expect(manifestOf('apps/shop').name).toBe('shop');
  });

  test('may be the current one, whatever its name, and may have a .git', () => {
    put('My Shop/.git/HEAD', 'mine');
    const { stdout } = cli(['create', '.'], { cwd: 'My Shop' });
    expect(stdout).toMatch(/run:\n\n {2}npm install\n/);
    expect([manifestOf('My Shop').name, read('My Shop/.git/HEAD')]).toEqual(['my-shop', 'mine']);
  });

  test.each(['package.json', '.env'])('is left alone if it has %s', (name) => {
    put(`shop/${name}`, 'mine');
    expect(cli(['create', 'shop'])).toEqual(failure(`is not empty: it has ${name}.*new or empty folder`));
    expect([namesIn(join(here, 'shop')), read(`shop/${name}`)]).toEqual([[name], 'mine']);
  });

  test.each(['shop', 'shop/apps/one'])('%s is refused if shop is a file', (path) => {
    put('shop', 'mine');
    expect(cli(['create', path])).toEqual(failure(/shop exists, and is not a folder/));
    expect([namesIn(here), read('shop')]).toEqual([['shop'], 'mine']);
  });

  onPosix('is not written through a broken link', () => {
    symlinkSync('gone', join(here, 'shop'));
    expect(cli(['create', 'shop'])).toEqual(failure(/shop exists, and is not a folder/));
    expect(readdirSync(here)).toEqual(['shop']);
  });

  onPosix.each(['new/apps/shop', 'empty', 'cloned'])('%s is as it was after a failure half-way', (path) => {
    mkdirSync(join(here, 'empty'));
    put('cloned/.git/HEAD', 'mine');
    const before = namesIn(here);
    // The starter's files are within this limit on a file's size, and the tarball, which comes last, is not.
    const args = [
      '-c',
      'ulimit -f 100 && exec "$@"',
      'sh',
      process.execPath,
      join(root, BIN),
      'create',
      path,
    ];
    const result = spawnSync('sh', args, { cwd: here, encoding: 'utf8' });
    expect(result).toMatchObject(failure(/could not be written \(EFBIG.*Nothing was changed/));
    expect(namesIn(here)).toEqual(before);
  });
});

describe('the next commands', () => {
  test.each([
    ['pnpm/10.0.0 npm/? node/v20.20.0', 'pnpm'],
    ['yarn/4.0.0 npm/? node/v20.20.0', 'yarn'],
    ['other/1.0.0', 'npm'],
  ])('under %s are for %s', (agent, manager) => {
    expect(cli(['create', 'shop'], { agent }).stdout).toContain(
      `  cd shop\n  ${manager} install\n  ${manager} run dev\n`,
    );
  });

  onPosix('lead a shell to a path that needs quotes', () => {
    const path = "Jo's $HOME apps/shop";
    const [cd] = /^ {2}cd .*/m.exec(cli(['create', path]).stdout);
    expect(execFileSync('sh', ['-c', `${cd} && pwd`], { cwd: here, encoding: 'utf8' })).toBe(
      `${join(here, path)}\n`,
    );
  });
});

describe('the dependency', () => {
  const IN_NPM = 'node_modules/redux-ahead';
  const inPnpm = (source) => `node_modules/.pnpm/redux-ahead@${source}/${IN_NPM}`;
  const ofRegistry = `https://registry.example/redux-ahead/-/redux-ahead-${version}.tgz`;
  const range = `^${version}`;

  /** Runs a copy at `place` in a project that asks for `spec`, and for which npm has recorded `entry`. */
  function createFrom(place, spec, entry) {
    const copy = join(here, 'project', place);
    for (const path of ['package.json', BIN, 'starter', 'react-router-5']) {
      cpSync(join(root, path), join(copy, path), { recursive: true });
    }
    put('project/package.json', { dependencies: { 'redux-ahead': spec } });
    if (entry) put('project/node_modules/.package-lock.json', { packages: { [IN_NPM]: entry } });
    expect(cli(['create', 'shop'], { copy }).stderr).toBe('');
    return [
      manifestOf('shop').dependencies['redux-ahead'],
      readdirSync(join(here, 'shop')).includes('vendor'),
    ];
  }

  test.each([
    ['npm', IN_NPM, range, { version, resolved: ofRegistry }],
    ['npm, set to name no registry', IN_NPM, range, { version }],
    ['pnpm', inPnpm(`${version}_react@19.0.0`), version, undefined],
  ])("is a range for a registry's copy from %s", (_, place, spec, entry) => {
    expect(createFrom(place, spec, entry)).toEqual([range, false]);
  });

  test.each([
    ['a tarball', IN_NPM, 'file:../a.tgz', { version, resolved: 'file:../a.tgz' }],
    ["a URL like a registry's", IN_NPM, ofRegistry, { version, resolved: ofRegistry }],
    ["npm's override", IN_NPM, range, { version, resolved: 'git+https://git.example/a.git#abc' }],
    ["pnpm's override", inPnpm('file+..+a.tgz'), range, undefined],
    ["pnpm's URL", inPnpm(version), 'https://files.example/a.tgz', undefined],
    ["a copy other than npm's record says", IN_NPM, range, { version: '0.0.0' }],
    ['a manager that leaves no record', IN_NPM, range, undefined],
    ["another package's own copy", `node_modules/other/${IN_NPM}`, range, { version }],
  ])('is a tarball in the app for %s', (_, place, spec, entry) => {
    expect(createFrom(place, spec, entry)).toEqual([`file:${VENDORED}`, true]);
  });

  test('as a tarball has just what npm would pack, byte for byte', () => {
    cli(['create', 'shop']);
    execFileSync('tar', ['-xzf', `shop/${VENDORED}`], { cwd: here });
    const listing = execSync('npm pack --dry-run --ignore-scripts --json', { cwd: root, encoding: 'utf8' });
    const [{ files }] = JSON.parse(listing.slice(listing.search(/^\[/m)));
    const names = filesIn(join(here, 'package'));
    expect(names).toEqual(files.map(({ path }) => join(path)).sort());
    const isSame = (name) => readFileSync(join(here, 'package', name)).equals(readFileSync(join(root, name)));
    expect(names.filter((name) => !isSame(name))).toEqual([]);
  });
});
