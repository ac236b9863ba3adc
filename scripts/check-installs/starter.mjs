// Runs `npx redux-ahead create` as docs/getting-started.md says, uses the app in a browser, and makes that page's first change.
import assert from 'node:assert/strict';
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { shows, whileServing } from './gettingStarted.mjs';
import { npm, run } from './run.mjs';

const PAGE = readFileSync(new URL('../../docs/getting-started.md', import.meta.url), 'utf8');
/** What the folded panel shows, and a text that only its code has. */
const PANEL = { label: 'Devtools', code: 'longest chain' };

const read = (...path) => readFileSync(join(...path), 'utf8');

const hasText = (folder, text) =>
  readdirSync(folder, { recursive: true }).some(
    (name) => statSync(join(folder, name)).isFile() && read(folder, name).includes(text),
  );

/** Puts the package at `path`, as a tarball or a repository, and gives what npx calls it. */
async function placeSource(path, { tarball, repository }) {
  if (tarball) copyFileSync(tarball, path);
  else await run('git', ['clone', '--quiet', repository, path]);
  return tarball ? `file:${path}` : `git+${pathToFileURL(path).href}`;
}

/** npx keeps each package that it has run. Those of ours are the ones from `folder`. */
async function removeNpxCopies(folder) {
  const kept = join((await npm(['config', 'get', 'cache'], folder)).trim(), '_npx');
  const mark = `${basename(dirname(folder))}/${basename(folder)}/`;
  const copies = readdirSync(kept)
    .map((name) => join(kept, name))
    .filter((copy) => existsSync(join(copy, 'package.json')) && read(copy, 'package.json').includes(mark));
  for (const copy of copies) rmSync(copy, { recursive: true });
  return copies.length;
}

/** Writes the app, and then deletes every other copy of the package, so that the app must do with its own. */
async function create(folder, app, origin) {
  const [cwd, source] = [dirname(app), join(folder, origin.tarball ? 'source.tgz' : 'source')];
  mkdirSync(cwd, { recursive: true });
  const spec = await placeSource(source, origin);
  const npx = (name) => run('npx', ['--yes', spec, 'create', name], cwd);

  assert.match(await npx('my-app'), /cd my-app\n +npm install\n +npm run dev\n/);
  writeFileSync(join(app, 'README.md'), 'Mine');
  await assert.rejects(npx('my-app'), /my-app is not empty/);
  await assert.rejects(npx('My App'), /cannot be an app's name/);
  assert.deepEqual([readdirSync(cwd), read(app, 'README.md')], [['my-app'], 'Mine']);
  assert.equal(
    read(app, '.gitignore'),
    readFileSync(new URL('../../starter/_gitignore', import.meta.url), 'utf8'),
  );

  rmSync(source, { recursive: true });
  assert.equal(await removeNpxCopies(folder), 1);
}

/** Writes the page's new file, and applies its diffs, whose hunks have an empty line between them. */
function makeFirstChange(app) {
  for (const [, language, file, code] of PAGE.matchAll(/^```(tsx|diff)\n\/\/ (\S+)\n([^]*?)\n```/gm)) {
    if (language === 'tsx') {
      writeFileSync(join(app, file), code);
      continue;
    }
    for (const hunk of code.split('\n\n')) {
      const without = (sign) =>
        hunk
          .split('\n')
          .flatMap((line) => (line.startsWith(sign) ? [] : line.slice(1)))
          .join('\n');
      assert.ok(read(app, file).includes(without('+')), `${file} does not have:\n${without('+')}`);
      writeFileSync(join(app, file), read(app, file).replace(without('+'), without('-')));
    }
  }
}

const follow = (page, name) => page.getByRole('link', { name }).click();
const counts = (page, text) => page.getByRole('status').getByText(text, { exact: true }).waitFor();

async function filterList(page) {
  await follow(page, /^Finished$/);
  await counts(page, '2 books');
  await page.getByRole('searchbox').fill('eliot');
  await page.keyboard.press('Enter');
  await counts(page, '1 book');
  assert.deepEqual(Object.fromEntries(new URL(page.url()).searchParams), { q: 'eliot', shelf: 'Finished' });
}

async function addBook(page, title) {
  await follow(page, 'Add a book');
  const save = async (name, text) => {
    await page.getByRole('textbox', { name, exact: true }).fill(text);
    await page.getByRole('button', { name: 'Save' }).click();
  };
  await save('Title', 'Middlemarch');
  await page.getByRole('alert').getByText('Enter the author.').waitFor();
  await save('Author', 'George Eliot');
  await page.getByRole('alert').getByText('You have this book already.').waitFor();
  await save('Title', title);
  await shows(page, title);
  assert.equal(await page.title(), `${title} · Bookshelf`);
  await follow(page, 'See all books');
  await page.getByRole('link', { name: title }).waitFor();
}

async function openSlowBook(page) {
  let answer;
  const answered = new Promise((resolve) => (answer = resolve));
  await page.route('/api/books/3', (route) => answered.then(() => route.continue()));
  await follow(page, 'Kokoro');
  await page.getByRole('progressbar').waitFor();
  await shows(page, 'Your books');
  answer();
  await shows(page, 'Kokoro');
}

/** All in one document, so a reload for a dependency that Vite has found late fails this too. */
async function browseWithScript(page) {
  let documents = 0;
  page.on('request', (request) => void (request.isNavigationRequest() && documents++));
  assert.match(await (await page.goto('/')).text(), /Middlemarch/);
  await page.waitForFunction(() =>
    Object.keys(document.querySelector('h1')).some((key) => key.startsWith('__react')),
  );
  await filterList(page);
  await addBook(page, 'Beowulf');
  await openSlowBook(page);
  assert.equal(documents, 1);
}

async function browseWithoutScript(scripted) {
  const baseURL = new URL(scripted.url()).origin;
  const page = await scripted.context().browser().newPage({ baseURL, javaScriptEnabled: false });
  assert.match(await (await page.goto('/')).text(), /Beowulf/);
  await filterList(page);
  await addBook(page, 'Gilgamesh');
  assert.equal((await page.goto('/books/99')).status(), 404);
  await shows(page, 'Not found');
  assert.ok((await page.request.get('/favicon.svg')).ok());
}

async function develop(page, app) {
  await browseWithScript(page);
  await page.getByRole('button', { name: PANEL.label }).click();
  await page.getByRole('option', { name: /in use.*book\(/ }).waitFor();
  await page.keyboard.press('Escape');
  await browseWithoutScript(page);
  assert.doesNotMatch(await (await page.request.get('/src/db.server.ts')).text(), /Middlemarch/);

  makeFirstChange(app);
  await follow(page, 'Natsume Sōseki');
  await shows(page, 'Natsume Sōseki');
  assert.match(await (await page.reload()).text(), /<li>Kokoro<\/li>/);
}

async function build(app) {
  assert.equal(await npm(['run', 'build'], app, 'stderr'), '');
  assert.ok(hasText(join(app, 'node_modules/redux-ahead/dist/devtools'), PANEL.code));
  assert.ok(!hasText(join(app, 'dist'), PANEL.code), "The build has the panel's code.");
}

async function browseBuild(page) {
  await browseWithScript(page);
  assert.equal(await page.getByText(PANEL.label).count(), 0);
  await browseWithoutScript(page);
}

async function checkTestsCanFail(app) {
  const schemas = join(app, 'src/schemas.ts');
  writeFileSync(schemas, read(schemas).replace(".min(1, 'Enter the author.')", ''));
  await assert.rejects(npm(['test'], app), /1 failed/);
}

/** Named steps, each of which needs the one before it. `origin` has the path of a `tarball` or of a `repository`. */
export function starterSteps(folder, origin) {
  const app = join(folder, 'empty/my-app');
  return Object.entries({
    'is written, and overwrites nothing': () => create(folder, app, origin),
    installs: () => npm(['install', '--no-force', '--no-legacy-peer-deps', '--no-audit', '--no-fund'], app),
    'works in development, and takes the first change': () =>
      whileServing('npm run dev', app, (page) => develop(page, app)),
    'checks its types': () => npm(['run', 'typecheck'], app),
    'passes its tests': () => npm(['test'], app),
    'builds with no warning and no panel': () => build(app),
    'works in production': () => whileServing('npm start', app, browseBuild),
    'fails its tests when it is broken': () => checkTestsCanFail(app),
  });
}
