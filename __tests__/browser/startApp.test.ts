// With no Vite. The app is a plain script in the head, so it runs before there is a body.
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { startApp } from 'redux-ahead/browser';
import { createHandler, dataRouter } from 'redux-ahead/server';
import { createDesk, eventually } from '../support/desk';
import { launch, openTab } from './chromium';
import { createStore } from './fixtures/common';
import { bundle } from './fixtures/site';
import { routes, wrap } from './fixtures/startApp';

const ENTRY = `
  import { dataRouter, startApp } from 'redux-ahead/browser';
  import { createStore } from './common';
  import { routes, wrap } from './startApp';
  Object.assign(window, { wrap, dataRouter });
  window.start = (options) =>
    startApp({ routes, createStore, helpers: { name: 'browser', later: 'own' }, ...options }).then(
      (app) => (window.app = app),
      (error) => (window.refusal = error.message),
    );`;

const BODY = '<body><div id="root"><!--app--></div></body></html>';
const pageWith = (options = '', body = BODY) =>
  `<!doctype html><html><head><link rel="icon" href="data:,"><script src="/app.js"></script><script>start(${options})</script></head>${body}`;

let browser;
let script;
const closers = [];
beforeAll(async () => void ([browser, script] = await Promise.all([launch(), bundle(ENTRY)])), 120_000);
afterEach(() => Promise.all(closers.splice(0).map((close) => close())));
afterAll(() => browser?.close());

/** Opens a page whose text the test sends by hand. */
async function open(path = '/') {
  const desk = createDesk();
  let document;
  const server = createServer(({ url }, response) => {
    if (url === '/app.js') return void response.end(script);
    document = response.writeHead(200, { 'Content-Type': 'text/html; charset=utf-8' });
    void desk.ask('document');
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { page, logs, close } = await openTab(browser);
  closers.push(close, () => server.close().closeAllConnections());
  void page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}${path}`).catch(() => {});
  await desk.hear('document');
  return {
    page,
    logs,
    document,
    shows: (selector, text) => eventually(async () => expect(await page.textContent(selector)).toBe(text)),
    started: () => page.waitForFunction('window.app', null, { polling: 20 }),
    refusal: async () => (await page.waitForFunction('window.refusal')).jsonValue(),
  };
}

/** The server's shell, and a function that gives the rest once the streamed value is in. */
async function render(template, { path = '/', name = 'server', ...options } = {}) {
  let resolve;
  const later = new Promise((given) => (resolve = given));
  const handler = createHandler({
    routes,
    template,
    createStore: () => createStore(),
    helpers: () => ({ name, later }),
    ...options,
  });
  const reader = (await handler(new Request(`http://localhost${path}`))).body
    .pipeThrough(new TextDecoderStream())
    .getReader();
  const { value: shell } = await reader.read();
  async function rest() {
    resolve('streamed');
    let text = '';
    for (let read; !(read = await reader.read()).done;) text += read.value;
    return text;
  }
  return { shell, rest };
}

test.each([
  BODY,
  '<div id="root"><!--app--></div></html>',
  '<div id="root"><!--app--></div>',
  '<body><div><div id="root"><!--app--></div></div><footer></footer></body>',
])('it waits for the shell, but not for the end of the stream, in %s', async (body) => {
  const { shell, rest } = await render(pageWith('', body));
  const tab = await open();
  const cut = shell.indexOf('<button');
  tab.document.write(shell.slice(0, cut));
  await tab.shows('h1', 'server');
  // As a third party's script does. The root element has a sibling now, and is still unfinished.
  await tab.page.evaluate(() => void document.body.append(document.createElement('iframe')));
  await tab.page.evaluate(() => new Promise((resolve) => setTimeout(resolve)));
  expect(await tab.page.evaluate('window.app')).toBeUndefined();

  tab.document.write(shell.slice(cut));
  await tab.started();
  await tab.page.click('button');
  await tab.shows('button', '1');
  await tab.shows('p', 'waiting');
  tab.document.end(await rest());
  await tab.shows('main', 'server1streamed');
  await eventually(async () =>
    expect(await tab.page.evaluate('app.store.getState().reduxAsyncConnect.later')).toBe('streamed'),
  );
  expect(tab.logs).toEqual([]);
});

test('a page that has no comment after its shell hydrates at its end', async () => {
  const { shell, rest } = await render(pageWith());
  const tab = await open();
  expect(shell).toContain('<!--redux-ahead-shell-->');
  tab.document.end(shell.replace('<!--redux-ahead-shell-->', '') + (await rest()));
  await tab.started();
  await tab.page.click('button');
  await tab.shows('main', 'server1streamed');
  expect(tab.logs).toEqual([]);
});

test('with no server state it renders, and gives the store and the root', async () => {
  const tab = await open();
  tab.document.end(pageWith());
  await tab.shows('main', 'browser0own');
  expect(await tab.page.evaluate('app.store.getState().reduxAsyncConnect.name')).toBe('browser');
  await tab.page.evaluate('app.root.unmount()');
  await tab.shows('#root', '');
  expect(tab.logs).toEqual([]);
});

test('root, basename, serializer and wrap do as they do on the server', async () => {
  const serializer = { stringify: (value) => `!${JSON.stringify(value)}` };
  const options = `{ root: '.app', basename: '/shop', wrap, serializer: { parse: (text) => JSON.parse(text.slice(1)) } }`;
  const template = pageWith(options, '<body><div class="app"><!--app--></div></body>');
  const { shell, rest } = await render(template, {
    path: '/shop',
    basename: '/shop',
    serializer,
    wrap,
    nonce: () => 'abc',
  });
  const tab = await open('/shop');
  tab.document.end(shell + (await rest()));
  await tab.started();
  await tab.page.click('button');
  await tab.shows('main', 'server1streamed');
  expect(await tab.page.getAttribute('section', 'title')).toBe('reduxAsyncConnect abc');
  expect(await tab.page.getAttribute('a', 'href')).toBe('/shop/next');
  expect(tab.logs).toEqual([]);
});

test("other options are the host's", async () => {
  const tab = await open();
  tab.document.end(pageWith("{ helpers: { name: new Promise(() => {}) }, fallback: 'One moment' }"));
  await tab.shows('#root', 'One moment');
});

test.each([
  ['', '<body><div id="app"></div></body>', /no root element, given "#root". Put <div id="root">/],
  [
    "{ root: document.getElementById('root') }",
    BODY,
    /no root element, given null.* pass your element's selector/,
  ],
  ['{ routes: undefined }', BODY, /needs an array of routes .* Write startApp/],
  ['{ createStore: {} }', BODY, /a function that makes the store. Write startApp/],
  ['{ router: {} }', BODY, /not the browser's dataRouter. Import that from 'redux-ahead\/browser'/],
  ['{ createStore() {} }', BODY, /createStore gave no store. Return/],
])('start(%s) in %s is refused with the cure', async (options, body, message) => {
  const tab = await open();
  tab.document.end(pageWith(options, body));
  expect(await tab.refusal()).toMatch(message);
});

test.each([
  [
    { router: dataRouter },
    '',
    "createHandler has router: dataRouter, and startApp has not. Give it the dataRouter of 'redux-ahead/browser'",
  ],
  [
    {},
    '{ router: dataRouter }',
    "startApp has router: dataRouter, and createHandler has not. Give it the dataRouter of 'redux-ahead/server'",
  ],
])(
  'a router on one side alone is refused with the cure, and the page stays',
  async (onServer, inBrowser, message) => {
    const { shell, rest } = await render(pageWith(inBrowser), onServer);
    const tab = await open();
    tab.document.end(shell + (await rest()));
    expect(await tab.refusal()).toContain(message);
    await tab.shows('h1', 'server');
  },
);

test('on a data router with no server state, the providers of wrap outlast the fallback', async () => {
  const tab = await open();
  const name = 'new Promise((resolve) => (window.answer = resolve))';
  tab.document.end(
    pageWith(
      `{ router: dataRouter, wrap, fallback: 'One moment', helpers: { name: ${name}, later: 'own' } }`,
    ),
  );
  await tab.shows('section', 'One moment');
  await tab.page.evaluate("document.querySelector('section').id = 'kept', answer('browser')");
  await tab.shows('#kept main', 'browser0own');
  expect(tab.logs).toEqual([]);
});

test('on a data router, the serializer carries what its loaders gave', async () => {
  const serializer = { stringify: (value) => `!${JSON.stringify(value)}` };
  const options = '{ router: dataRouter, wrap, serializer: { parse: (text) => JSON.parse(text.slice(1)) } }';
  const { shell, rest } = await render(pageWith(options), { router: dataRouter, serializer, wrap });
  const tab = await open();
  tab.document.end(shell + (await rest()));
  await tab.started();
  await tab.page.click('button');
  await tab.shows('main', 'server1streamed');
  expect(tab.logs).toEqual([]);
});

test('on a server it says what to use', () =>
  expect(startApp({ routes, createStore })).rejects.toThrow('On a server, use createHandler'));
