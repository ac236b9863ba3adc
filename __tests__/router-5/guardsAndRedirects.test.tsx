import { createBrowserHistory, createHashHistory, createMemoryHistory } from 'history';
import React from 'react';
import { Prompt } from 'react-router';
import { renderRoutes } from 'react-router-config';
import { asyncConnect, defineLoader, loadOnServer, redirect } from 'redux-ahead/react-router-5';
import { answer, makeStore, mount, refuse, serve, source, view } from './kit';

function guardedApp() {
  const [guard, secret] = [source(), jest.fn(async () => 'S')];
  const Account = jest.fn(view('account', 'secret'));
  const account = {
    path: '/account',
    promises: [defineLoader({ key: 'session', guard: true, promise: guard })],
    component: asyncConnect([{ key: 'secret', promise: secret }])((props) => Account(props)),
  };
  const routes = [
    {
      component: view('layout'),
      routes: [account, { path: '/login', component: view('login') }, { component: view('home') }],
    },
  ];
  return { routes, guard, secret, Account };
}

describe('guards', () => {
  test('a route loads and renders only once its guard has passed, on the first page too', async () => {
    const { routes, guard, secret } = guardedApp();
    const app = await mount(routes, { url: '/account' });
    expect([app.text(), secret.mock.calls]).toEqual(['', []]);
    await answer(guard, 'Ann');
    expect(app.text()).toBe('layout()account(S)');
  });

  test.each([
    ['the default rendering', {}],
    ['a render prop', { render: ({ routes }) => renderRoutes(routes) }],
  ])('a refusal leaves the layout and nothing below, with %s', async (_, props) => {
    const { routes, guard, secret, Account } = guardedApp();
    const app = await mount(routes, props);
    await app.go('/account');
    await refuse(guard, { status: 403 });
    expect([app.text(), secret.mock.calls, Account.mock.calls]).toEqual(['layout()', [], []]);
  });

  test('a refusal holds when the table is built anew for each render', async () => {
    const { routes, guard, Account } = guardedApp();
    const copy = (table) => table?.map((route) => ({ ...route, routes: copy(route.routes) }));
    const app = await mount(routes);
    await app.go('/account');
    await refuse(guard, { status: 403 });
    await app.rerender({ routes: copy(routes) });
    expect([app.text(), Account.mock.calls]).toEqual(['layout()', []]);
  });

  test('a layout that ignores route.routes shows a refused page, but never its data', async () => {
    const { routes, guard, secret } = guardedApp();
    const app = await mount([{ ...routes[0], component: () => renderRoutes(routes[0].routes) }]);
    await app.go('/account');
    await refuse(guard, { status: 403 });
    expect([app.text(), secret.mock.calls]).toEqual(['account()', []]);
  });

  test('a guarded route that joins the table under the current URL does not render unasked', async () => {
    const { routes, Account } = guardedApp();
    const app = await mount([{ component: view('missing') }], { url: '/account' });
    await app.rerender({ routes });
    expect([app.text(), Account.mock.calls]).toEqual(['layout()', []]);
  });

  test("the server's refusal sets the status, and hydrates as it is", async () => {
    const { routes, guard, Account } = guardedApp();
    const serving = serve(routes, '/account');
    await refuse(guard, { status: 403 });
    const from = await serving;
    const app = await mount(routes, { from });
    expect([from.result.status, from.text, app.text()]).toEqual([403, 'layout()', 'layout()']);
    expect([guard.calls.length, Account.mock.calls]).toEqual([1, []]);
  });

  test('a guard runs although reloadOnPropsChange says no, and again on Back', async () => {
    const { routes, guard } = guardedApp();
    const app = await mount(routes, { reloadOnPropsChange: () => false });
    await app.go('/account');
    await answer(guard, 'Ann');
    await app.go('/');
    await app.back();
    await refuse(guard, redirect('/login'));
    expect([app.text(), guard.calls.length]).toEqual(['layout()login()', 2]);
  });

  test('state that redux-connect wrote opens no guard', async () => {
    const { routes, guard, Account } = guardedApp();
    await mount(routes, {
      url: '/account',
      store: makeStore({ reduxAsyncConnect: { loaded: true, loadState: {} } }),
    });
    expect([guard.calls.length, Account.mock.calls]).toEqual([1, []]);
  });
});

describe('redirect', () => {
  const tableOf = (promise) => [
    { path: '/old', component: view('old'), promises: [{ promise }] },
    { path: '/new', component: view('new') },
    { component: view('home') },
  ];

  test('the page that redirects is never shown and is left out of the history', async () => {
    const { routes, guard, Account } = guardedApp();
    const app = await mount(routes);
    await app.go('/account');
    await refuse(guard, redirect('/login?from=account'));
    expect([app.text(), app.url(), Account.mock.calls]).toEqual([
      'layout()login()',
      '/login?from=account',
      [],
    ]);
    expect(app.history.entries.map(({ pathname }) => pathname)).toEqual(['/', '/login']);
    expect(app.store.log().filter((line) => /BEGIN|END/.test(line))).toEqual([
      'BEGIN',
      'END',
      'BEGIN',
      'END',
    ]);
  });

  test('the first page redirects, even without a promise', async () => {
    const app = await mount(
      tableOf(() => redirect('/new')),
      { url: '/old' },
    );
    expect([app.text(), app.url(), app.store.slice().loaded]).toEqual(['new()', '/new', true]);
  });

  test('the server gets the target under its basename, the status and the headers', async () => {
    const promise = () => redirect('/new', { status: 301, headers: { 'Set-Cookie': 'seen=1' } });
    const { result } = await serve(tableOf(promise), '/shop/old', { basename: '/shop' });
    expect([result.status, result.redirect, result.headers.get('Set-Cookie')]).toEqual([
      301,
      '/shop/new',
      'seen=1',
    ]);
  });

  test.each([
    ['a basename', '/shop/', () => createBrowserHistory({ basename: '/shop' }), '/new', '/shop/new'],
    [
      'a basename and a whole URL',
      '/shop/',
      () => createBrowserHistory({ basename: '/shop' }),
      'http://localhost/shop/new',
      '/shop/new',
    ],
    ['a hash history', '/#/', createHashHistory, '/new', '#/new'],
  ])('the browser follows it with %s', async (_, start, createHistory, to, url) => {
    window.history.replaceState(null, '', start);
    const app = await mount(
      tableOf(async () => redirect(to)),
      { history: createHistory() },
    );
    await app.go('/old');
    expect([app.text(), app.url()]).toEqual(['new()', url]);
  });

  test('one that a Prompt refuses ends the navigation', async () => {
    const history = createMemoryHistory({ getUserConfirmation: (_, reply) => reply(false) });
    const Form = () => <Prompt message={({ pathname }) => pathname !== '/new' || 'Stay'} />;
    const app = await mount([...tableOf(async () => redirect('/new')).slice(0, 2), { component: Form }], {
      history,
    });
    await app.go('/old');
    expect([app.text(), app.store.slice().loaded]).toEqual(['', true]);
  });

  test('a loop fails after 20 redirects', async () => {
    const onError = jest.fn();
    const app = await mount(
      tableOf(() => redirect('/old')),
      { onError },
    );
    await app.go('/old');
    expect(onError.mock.calls.map(([error]) => error.message)).toEqual([
      expect.stringContaining('20 redirects'),
    ]);
    expect(app.store.slice().loaded).toBe(true);
  });

  test('it refuses a status that is no redirect', () => {
    expect(() => redirect('/new', 200)).toThrow('3xx');
  });
});

describe('loadOnServer', () => {
  const item = defineLoader({
    key: 'item',
    args: ({ params, query }) => [params.id, query.get('q')],
    promise: ({ args }) => args,
  });
  const routes = [{ path: '/items/:id', promises: [item] }];
  const load = (location, options?) => loadOnServer({ store: makeStore(), routes, location, ...options });

  test.each([
    '/items/1/',
    '/ITEMS/1?',
    '/items/caf%C3%A9?q=a+b',
    '/items/café?q=a%20b',
    '/items/a%2Fb',
    '/items/100%25',
  ])('%s hydrates with no load', async (url) => {
    const table = [{ ...routes[0], component: view('item') }];
    const from = await serve(table, url, { location: url });
    const app = await mount(table, { from });
    expect([from.result.status, app.text(), app.store.actions]).toEqual([200, 'item()', []]);
  });

  test('it answers 404 where no route matches or outside the basename, and never throws for a URL', async () => {
    const results = [
      await load('//items/1'),
      await load('/items/1', { basename: '/shop' }),
      await load('/items/%'),
    ];
    expect(results.map(({ status }) => status)).toEqual([404, 404, 200]);
  });

  test('it names the cure for a table of React Router 7, and for no table', async () => {
    await expect(load('/', { routes: [{ path: '/', Component: view('home') }] })).rejects.toThrow(
      "Import from 'redux-ahead'",
    );
    await expect(load('/', { routes: {} })).rejects.toThrow('react-router-config table');
  });
});
