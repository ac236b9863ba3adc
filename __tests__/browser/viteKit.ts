// Runs Vite's own command on a copy of fixtures/viteApp.
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { createServer } from 'node:http';
import type { RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { createDesk, eventually } from '../support/desk';
import { isFullRun } from '../support/extent';
import { routing } from '../support/routing';
import { launch, openTab, startServer } from './chromium';

const ROOT = join(__dirname, '../..');

/** Each major, with the workspace that has it and its React plugin. */
export const ALL_MAJORS = [
  [8, 'examples/atlas'],
  [7, '__tests__/vite-7'],
] as const;

export const MAJORS = isFullRun ? ALL_MAJORS : ALL_MAJORS.slice(0, 1);

const packageIn = (workspace, name) =>
  [workspace, '.'].map((from) => join(ROOT, from, 'node_modules', name)).find(existsSync);

export const viteIn = (workspace) => join(packageIn(workspace, 'vite'), 'bin/vite.js');

/** Vite treats a linked package as source, and a plugin imports the Vite that is nearest to it. So these two are copied. */
export function createProject(workspace) {
  mkdirSync(join(ROOT, workspace, '.cache'), { recursive: true });
  const folder = mkdtempSync(join(ROOT, workspace, '.cache/app-'));
  const copy = (from, to) => cpSync(from, join(folder, to), { recursive: true });
  for (const name of ['dist', 'package.json']) copy(join(ROOT, name), `node_modules/redux-ahead/${name}`);
  copy(packageIn(workspace, '@vitejs/plugin-react'), 'node_modules/@vitejs/plugin-react');
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  return folder;
}

/** Puts the app on the router of this run, as its author would. No line moves. */
function chooseRouter(folder) {
  const edit = (name, from, to) =>
    writeFileSync(join(folder, name), readFileSync(join(folder, name), 'utf8').replace(from, to));
  if (routing.version === 8) {
    cpSync(join(ROOT, 'node_modules/react-router-8'), join(folder, 'node_modules/react-router'), {
      recursive: true,
    });
  }
  if (!routing.isData) return;
  for (const [name, start] of [
    ['src/main.tsx', 'startApp'],
    ['src/server.ts', 'createHandler'],
  ]) {
    edit(name, `import { ${start} }`, `import { dataRouter, ${start} }`);
    edit(name, `${start}({`, `${start}({ router: dataRouter,`);
  }
  if (routing.hasMiddleware)
    edit('src/routes.tsx', "{ path: '/',", "{ path: '/', middleware: [(_, next) => next()],");
}

/** Runs in the page. It notes each colour that a frame has shown for each of these elements. */
function watchPaints() {
  const paints = (window['paints'] = {});
  (function onFrame() {
    for (const element of document.querySelectorAll('h1, main, aside')) {
      paints[element.localName] = [
        ...new Set([...(paints[element.localName] ?? []), getComputedStyle(element).color]),
      ];
    }
    requestAnimationFrame(onFrame);
  })();
}

export const grey = (level) => `rgb(${level}, ${level}, ${level})`;

/** Gives each test of a file its own copy of the app, and ends all that it starts. */
export function setUpVite(major, workspace) {
  const bin = viteIn(workspace);
  const closers = [];
  let browser;
  let folder;
  let desk;
  let deskOrigin;

  async function listen(listener: RequestListener) {
    const server = createServer(listener).listen(0, '127.0.0.1');
    await once(server, 'listening');
    closers.push(() => server.close().closeAllConnections());
    return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  }

  async function start(args, env) {
    const server = await startServer(args, { cwd: folder, env: { DESK: deskOrigin, NO_COLOR: '1', ...env } });
    closers.push(server.stop);
    return server;
  }

  beforeAll(async () => {
    expect(parseInt(JSON.parse(readFileSync(join(bin, '../../package.json'), 'utf8')).version)).toBe(major);
    browser = await launch();
  }, 60_000);
  beforeEach(async () => {
    folder = createProject(workspace);
    cpSync(join(__dirname, 'fixtures/viteApp'), folder, { recursive: true });
    chooseRouter(folder);
    desk = createDesk();
    deskOrigin = await listen(({ url }, response) =>
      desk.ask(url.slice(1)).then(
        (text) => response.end(text),
        () => response.writeHead(500).end(),
      ),
    );
  });
  afterEach(async () => {
    for (const close of closers.splice(0).reverse()) await close();
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  });
  afterAll(() => browser?.close());

  const path = (name) => join(folder, name);
  const read = (name) => readFileSync(path(name), 'utf8');
  return {
    path,
    read,
    listen,
    desk: () => desk,
    async edit(name, from, to) {
      // Vite's watcher drops a change that follows another to the same file within 50 ms.
      await eventually(() => expect(Date.now() - statSync(path(name)).mtimeMs).toBeGreaterThan(250));
      expect(read(name)).toContain(from);
      writeFileSync(path(name), read(name).replace(from, to));
    },
    /** The number of the line that has `text`. */
    lineOf: (name, text) =>
      read(name)
        .split('\n')
        .findIndex((line) => line.includes(text)) + 1,
    dev: (env?) => start((port) => [bin, '--port', port], env),
    preview: (env?) => start((port) => [bin, 'preview', '--port', port], env),
    serve: (env?) => start(['serve.mjs'], { NODE_ENV: 'production', ...env }),
    /** Resolves to what the command printed, and rejects with that if it fails. */
    run: (command, env?) =>
      new Promise<string>((resolve, reject) => {
        const options = {
          cwd: folder,
          env: { ...process.env, NODE_ENV: undefined, DESK: deskOrigin, ...env },
        };
        const child = execFile(
          process.execPath,
          [bin, ...command.split(' ')],
          options,
          (error, stdout, stderr) => (error ? reject(new Error(stdout + stderr)) : resolve(stdout + stderr)),
        );
        closers.push(() => child.kill());
      }),
    async newTab(options?) {
      const { page, logs, requests, close } = await openTab(browser, options);
      closers.push(close);
      await page.addInitScript(watchPaints);
      const shows = (selector, text) =>
        eventually(async () => expect((await page.textContent(selector)).trim()).toBe(text));
      /** React has attached to the element. */
      const hydrated = (selector = 'main') =>
        page.waitForFunction(
          (wanted) =>
            Object.keys(document.querySelector(wanted) ?? {}).some((key) => key.startsWith('__reactProps')),
          selector,
        );
      return {
        page,
        requests,
        shows,
        hydrated,
        problems: () =>
          logs.filter((log) => !/^\[vite\] (?!Internal)|React DevTools|InvariantMiddleware took/.test(log)),
        hasColour: (selector, colour) =>
          eventually(async () =>
            expect(await page.$eval(selector, (element) => getComputedStyle(element).color)).toBe(colour),
          ),
        paints: () =>
          page.evaluate(
            () => new Promise((resolve) => requestAnimationFrame(() => resolve(window['paints']))),
          ),
        /** Opens the page, and clicks once to see that it works. */
        async open(url) {
          await page.goto(url, { waitUntil: 'commit' });
          await hydrated();
          await page.click('button');
          await shows('button', '1 clicks');
        },
      };
    },
  };
}
