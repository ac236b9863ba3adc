// Runs the migration guide's recipe, as it is printed there.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import React from 'react';
import { renderRoutes } from 'react-router-config';
import * as ahead from 'redux-ahead/react-router-5';
import ts from 'typescript';
import { answer, kitFor, source, step, view } from './kit';

const guide = readFileSync(join(__dirname, '../../docs/older-libraries/redux-connect.md'), 'utf8');
const [, code] = /^\/\/ addOns.jsx\n([^]*?)^```/m.exec(guide);
const compilerOptions = { jsx: ts.JsxEmit.React, module: ts.ModuleKind.CommonJS, esModuleInterop: true };
const recipe = {};
new Function('exports', 'require', ts.transpileModule(code, { compilerOptions }).outputText)(recipe, require);

function setUp() {
  const calls = [];
  const item = (key, value = key) => ({ key, promise: async () => (calls.push(key), value) });
  let mounts = 0;
  function App({ route }) {
    React.useEffect(() => void mounts++, []);
    const values = [ahead.useLoader('content'), ahead.useLoader('menu'), ahead.useLoader('feed')];
    return (
      <>
        {values.map(({ data }) => data).join()} {renderRoutes(route.routes)}
      </>
    );
  }
  const Child = ahead.asyncConnect([item('own')])(view('child', 'own'));
  const routes = [{ component: App, items: [item('content'), item('menu')], routes: [{ component: Child }] }];
  const addOns = [];
  const { Pages, loadPages } = recipe.withAddOns(routes, () => addOns);
  return {
    calls,
    item,
    addOns,
    loadPages,
    mounts: () => mounts,
    ...kitFor({ ...ahead, ReduxAsyncConnect: Pages, loadOnServer: loadPages }),
  };
}

test('add-ons that register late add, replace and remove items by path, on both sides', async () => {
  const { calls, item, addOns, mounts, serve, mount } = setUp();
  addOns.push(
    { path: '/news', extend: (items) => (items.push(item('feed')), items) },
    {
      path: '/news/:id',
      extend: (items) => items.map((each) => (each.key === 'content' ? item('content', 'article') : each)),
    },
    { path: '/print', exact: true, extend: (items) => items.filter(({ key }) => key !== 'menu') },
  );
  const from = await serve(undefined, '/news/1');
  expect([from.text, calls.splice(0)]).toEqual([
    'article,menu,feed child(own)',
    ['content', 'menu', 'feed', 'own'],
  ]);

  const app = await mount(undefined, { from });
  expect([app.text(), calls]).toEqual([from.text, []]);
  await app.go('/print');
  expect(calls.splice(0)).toEqual(['content', 'own']);
  await app.go('/news');
  expect([app.text(), calls, mounts()]).toEqual([
    'content,menu,feed child(own)',
    ['content', 'menu', 'feed', 'own'],
    1,
  ]);
});

test("an add-on's item holds the page, is dropped when abandoned, and gives the server its status", async () => {
  const { addOns, serve, mount } = setUp();
  const promise = source();
  addOns.push({ path: '/news', extend: (items) => [...items, { key: 'feed', promise }] });
  const app = await mount(undefined);
  await app.go('/news/1');
  await app.go('/news/2');
  expect(app.text()).toBe('content,menu, child(own)');
  await answer(promise, 'second');
  await step(() => promise.calls[0].resolve('first'));
  expect(app.text()).toBe('content,menu,second child(own)');

  const serving = serve(undefined, '/news');
  await step(() => promise.last.reject({ status: 410 }));
  expect((await serving).result.status).toBe(410);
});

test.each([
  ['a string', { location: '/café/1?q' }],
  ['an encoded path', { location: { pathname: '/caf%C3%A9/1', search: null, hash: null } }],
  ['a basename', { location: '/app/café', basename: '/app' }],
])('the server finds the add-ons for %s', async (_, options) => {
  const { calls, item, addOns, makeStore, loadPages } = setUp();
  addOns.push({ path: '/café', extend: (items) => [...items, item('feed')] });
  await loadPages({ store: makeStore(), ...options });
  expect(calls).toContain('feed');
});
