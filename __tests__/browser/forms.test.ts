// Where a form meets hydration, in development builds of each React.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'esbuild';
import { eventually } from '../support/desk';
import { bundling, routing } from '../support/routing';
import { launch, openTab, startServer } from './chromium';

jest.setTimeout(60_000);

const SERVER = `import express from 'express';
  import { createListener } from 'redux-ahead/node';
  import { createHandler, dataRouter } from 'redux-ahead/server';
  import { onRouter } from '../../support/routing';
  import { app } from './forms';
  let note = null;
  const helpers = { read: async () => note, write: async (next) => void (note = next) };
  const template = '<!doctype html><head><link rel="icon" href="data:,"></head><body><div id="root"><!--app--></div><script async src="/browser.js"></script></body>';
  express()
    .get('/note', (_, response) => response.json(note))
    .put('/note', express.json(), ({ body }, response) => response.json((note = body)))
    .use(express.static('.'), createListener(createHandler(onRouter({ ...app, createStore: () => app.createStore(), template, helpers: () => helpers }, dataRouter))))
    .listen(process.env.PORT, 'localhost', () => console.log(process.env.PORT));`;

const BROWSER = `import { dataRouter, startApp } from 'redux-ahead/browser';
  import { onRouter } from '../../support/routing';
  import { app } from './forms';
  const read = async () => (await fetch('/note')).json();
  const write = (note) => fetch('/note', { method: 'PUT', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(note) });
  startApp(onRouter({ ...app, helpers: { read, write } }, dataRouter));`;

// React Router 8 needs React 19.
describe.each(routing.version === 8 ? [19] : [19, 18])('with React %i', (react) => {
  let folder, browser, site, tab;

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'redux-ahead-forms-'));
    const bundle = (contents, platform) =>
      build({
        stdin: { contents, resolveDir: join(__dirname, 'fixtures') },
        // Whoever imports React gets the copy that this folder finds.
        absWorkingDir: join(__dirname, react === 18 ? '../react-18' : '../..'),
        alias: { ...bundling.alias, react: 'react', 'react-dom': 'react-dom' },
        platform,
        bundle: true,
        outfile: join(folder, `${platform}.js`),
        tsconfigRaw: {},
        define: { ...bundling.define, 'process.env.NODE_ENV': '"development"' },
        logLevel: 'error',
      });
    await Promise.all([bundle(SERVER, 'node'), bundle(BROWSER, 'browser')]);
    [browser, site] = await Promise.all([launch(), startServer(['node.js'], { cwd: folder })]);
  }, 120_000);
  afterEach(() => tab?.close());
  afterAll(async () => {
    await browser?.close();
    site?.stop();
    rmSync(folder, { recursive: true, force: true });
  });

  /** The script does not arrive until `hydrate` is called. */
  async function open(path = '/notes?q=1') {
    tab = await openTab(browser);
    const { page } = tab;
    let release;
    const released = new Promise((resolve) => (release = resolve));
    await page.route('**/browser.js', (route) => released.then(() => route.continue()).catch(() => {}));
    await page.goto(`${site.origin}/base${path}`, { waitUntil: 'commit' });
    expect(await page.getAttribute('main', 'data-react')).toMatch(new RegExp(`^${react}\\.`));
    return {
      page,
      async hydrate() {
        release();
        await page.waitForFunction(() =>
          Object.keys(document.querySelector('#second') ?? {}).some((key) => key.startsWith('__reactProps')),
        );
      },
      async type(title) {
        await page.fill('#second [name=title]', title);
        await page.fill('#second textarea', '\n<b>"two\nlines');
        await page.selectOption('#second select', 'blue');
        await page.check('#second [type=checkbox]');
        await page.fill('#second [type=password]', 'hunter2');
      },
      /** What a submit would send, and the issue. */
      stateOf: (id) =>
        page.$eval(id, (form) => [
          ...Array.from(new FormData(form).values(), (value) => value.name ?? value),
          form.querySelector('p').textContent,
        ]),
      problems: () =>
        tab.logs.filter(
          (log) => !/React DevTools|Failed to load resource|InvariantMiddleware took/.test(log),
        ),
    };
  }

  const BLANK = ['', '', 'red', '', ''];
  const TYPED = ['\n<b>"two\nlines', 'blue', 'a'];

  test('a failed post keeps its text through hydration, and a success from the script then clears it', async () => {
    const { page, hydrate, type, stateOf, problems } = await open();
    await type('taken');
    const answered = page.waitForResponse((response) => response.request().method() === 'POST');
    await page.click('#second button', { noWaitAfter: true });
    const response = await answered;
    expect([response.status(), (await response.text()).includes('hunter2')]).toEqual([422, false]);
    await page.getByText('Taken', { exact: true }).waitFor();
    const failed = [BLANK, ['taken', ...TYPED, '', 'Taken']];
    expect([await stateOf('#first'), await stateOf('#second')]).toEqual(failed);

    await hydrate();
    expect([await stateOf('#first'), await stateOf('#second')]).toEqual(failed);
    expect(page.url()).toBe(`${site.origin}/base/notes?q=1`);

    await page.fill('#second [name=title]', 'free');
    await page.click('#second button');
    await eventually(async () => expect(await stateOf('#second')).toEqual(BLANK));
    expect([JSON.parse(await page.textContent('output')).title, problems()]).toEqual(['free', []]);
  });

  test('what is typed before the script arrives stays, and is sent by it', async () => {
    const { page, hydrate, type, stateOf, problems } = await open();
    await type('typed');
    await hydrate();
    expect(await stateOf('#second')).toEqual(['typed', ...TYPED, 'hunter2', '']);
    await page.click('#second button');
    await eventually(async () => expect(await stateOf('#second')).toEqual(BLANK));
    const [body, colour, tag] = TYPED;
    expect(JSON.parse(await page.textContent('output'))).toEqual({
      title: 'typed',
      body,
      colour,
      tags: [tag],
    });
    expect([tab.requests.filter((url) => url.includes('@post')), problems()]).toEqual([[], []]);
  });

  describe('a form that edits a record', () => {
    const OLD = { title: 'old', body: 'old', colour: 'red', size: 's', tags: ['a'] };
    const NEW = { title: 'new', body: 'new', colour: 'green', size: 'l', tags: ['b'] };
    const store = (note) =>
      fetch(`${site.origin}/note`, {
        method: 'PUT',
        headers: { 'Content-Type': 'application/json' },
        body: JSON.stringify(note),
      });

    async function openEditor() {
      await store(OLD);
      const { page, hydrate, stateOf, problems } = await open('/edit');
      await hydrate();
      return {
        page,
        problems,
        /** After the fields come the file's name, and whether it is pending. */
        shows: (note, file = '', status = '') =>
          eventually(async () =>
            expect(await stateOf('#second')).toEqual([...Object.values(note).flat(), file, status]),
          ),
        async reloadAs(note) {
          await store(note);
          await page.click('output');
          await page.locator('output', { hasText: note.title }).waitFor();
        },
        async choose() {
          await page.selectOption('select', 'blue');
          await page.check('[value=m]');
          await page.uncheck('[value=a]');
        },
      };
    }
    const CHOSEN = { colour: 'blue', size: 'm', tags: [] };

    test('follows it in every field, time after time', async () => {
      const { shows, reloadAs, problems } = await openEditor();
      for (const note of [NEW, OLD, NEW]) {
        await reloadAs(note);
        await shows(note);
      }
      expect(problems()).toEqual([]);
    });

    test('leaves the fields that the visitor has changed', async () => {
      const { page, shows, reloadAs, choose } = await openEditor();
      await page.fill('textarea', 'mine');
      await choose();
      await reloadAs(NEW);
      await shows({ ...NEW, body: 'mine', ...CHOSEN, tags: ['b'] });
    });

    test('keeps what is chosen during a save', async () => {
      const { page, shows, choose } = await openEditor();
      const held = new Promise((resolve) => void page.route('**/note', resolve, { times: 1 }));
      await page.fill('[name=title]', 'new');
      await page.click('button');
      await choose();
      await page.setInputFiles('[type=file]', {
        name: 'a.txt',
        mimeType: 'text/plain',
        buffer: Buffer.from('a'),
      });
      await shows({ ...OLD, title: 'new', ...CHOSEN }, 'a.txt', 'Saving');
      await (await held).continue();
      await shows({ ...OLD, title: 'new', ...CHOSEN }, 'a.txt');
    });

    test('keeps what it has saved if the reload fails, until the record changes', async () => {
      const { page, shows, reloadAs, choose } = await openEditor();
      await page.route('**/note', (route) =>
        route.request().method() === 'GET' ? route.abort() : route.continue(),
      );
      await page.fill('[name=title]', 'saved');
      await choose();
      await Promise.all([page.waitForEvent('requestfailed'), page.click('button')]);
      await shows({ ...OLD, title: 'saved', ...CHOSEN });
      await page.unroute('**/note');
      await reloadAs(NEW);
      await shows(NEW);
    });
  });
});
