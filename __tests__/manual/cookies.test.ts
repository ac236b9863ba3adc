/** @jest-environment node */
// The manual's samples that set cookies, as they are printed. The API here rotates its tokens.
import { once } from 'node:events';
import express from 'express';
import * as library from 'redux-ahead';
import * as server from 'redux-ahead/server';
import ts from 'typescript';
import { makeStore } from '../support/basics';
import { stateIn } from '../support/handler';
import { filesOfApp, samplesOf } from '../support/manual';

function run(code, imports) {
  const exports = {};
  const { outputText } = ts.transpileModule(code, { compilerOptions: { module: ts.ModuleKind.CommonJS } });
  new Function('exports', 'require', outputText)(exports, (name) => imports[name]);
  return exports;
}

const sample = (wanted) => samplesOf('docs/recipes.md').find(({ name }) => name === wanted).code;
const session = (key) => ({ key, promise: ({ helpers }) => helpers.api.session() });

const { default: handle } = run(sample('server.ts'), {
  'redux-ahead/server': server,
  'virtual:redux-ahead': { template: '<!--app-->' },
  './src/api': run(filesOfApp()['src/api.ts'], { 'redux-ahead': library }),
  './src/routes': {
    routes: [{ path: '/', promises: [session('first'), session('second')], element: 'page' }],
  },
  './src/store': { createStore: makeStore },
  './tokens.server': run(sample('tokens.server.ts'), {}),
});

let api, renewals;
beforeAll(async () => {
  api = express()
    .post('/token', express.json(), ({ body }, response) => {
      renewals++;
      const isValid = body.refresh === 'r1' && body.secret === 'shh';
      response.status(isValid ? 200 : 401).json({ access: 'a2', refresh: 'r2', expiresIn: 600 });
    })
    .get('/api/session', ({ headers }, response) => response.json(headers.authorization ?? null))
    .listen(0, '127.0.0.1');
  await once(api, 'listening');
  Object.assign(process.env, { API_ORIGIN: `http://127.0.0.1:${api.address().port}`, API_SECRET: 'shh' });
});
afterAll(() => api.close().closeAllConnections());

describe.each([
  ['a page', '/', async (response) => stateIn(await response.text()).reduxAsyncConnect.second],
  ["the browser's own call", '/api/session', (response) => response.json()],
])('for %s', (_, path, read) => {
  test.each([
    ['a valid token is used as it is', 'access=a1; refresh=r1', 'Bearer a1', [], 0],
    ['an expired one is renewed once', 'refresh=r1', 'Bearer a2', ['access=a2', 'refresh=r2'], 1],
    ['a refused renewal leaves the visitor signed out', 'refresh=old', null, [], 1],
  ])('%s', async (_, Cookie, ...expected) => {
    renewals = 0;
    const response = await handle(new Request(`http://localhost${path}`, { headers: { Cookie } }));
    const cookies = response.headers.getSetCookie().map((cookie) => cookie.split(';')[0]);
    expect([await read(response), cookies, renewals]).toEqual(expected);
  });
});

test("the guide's session lasts from its beginning to its end, and no other cookie opens it", () => {
  const { code } = samplesOf('docs/guides/signing-in.md').find(({ name }) => name === 'sessions.server.ts');
  const { openSession } = run(code, {});
  const headers = new Headers();
  const open = (Cookie) => openSession(new Request('http://localhost/', { headers: { Cookie } }), headers);

  open('').begin('ada');
  const [cookie] = headers.getSetCookie()[0].split(';');
  const names = [`a=1; ${cookie}`, '', 'session=ada', `x${cookie}`].map((sent) => open(sent).name);
  expect(names).toEqual(['ada', undefined, undefined, undefined]);
  open(cookie).end();
  expect([open(cookie).name, headers.getSetCookie()[1]]).toEqual([
    undefined,
    expect.stringContaining('Max-Age=0'),
  ]);
});
