import React from 'react';
import { useDispatch, useSelector } from 'react-redux';
import { matchRoutes, useParams } from 'react-router';
import { asyncConnect, defineLoader, invalidate, loadSuccess } from 'redux-ahead';
import {
  answer,
  HOSTS,
  makeStore,
  mount,
  onServer,
  page,
  Problem,
  source,
  step,
  takeLogs,
  Value,
} from '../../support/app';

describe.each(HOSTS)('hydration with %s', (host) => {
  test('loads nothing again and dispatches nothing, in StrictMode too', async () => {
    const promise = jest.fn(async () => 'x');
    const defined = defineLoader({ key: 'defined', promise });
    const routes = [
      {
        path: '/',
        promises: [
          { key: 'plain', promise },
          { promise },
          { key: 'falsy', promise: () => void promise() },
          defined,
        ],
        element: page('a', 'plain', 'falsy', defined),
      },
    ];
    const from = await onServer(host, routes, '/');
    const app = await mount(host, routes, { from, strict: true, fallback: 'wait' });
    expect([from.text, app.text(), promise.mock.calls.length, app.store.actions]).toEqual([
      'a(x,,x)',
      'a(x,,x)',
      4,
      [],
    ]);
  });

  test('runs only what the server left undone or filtered out', async () => {
    const calls = [];
    const item = (key, options?) => ({ key, promise: async () => (calls.push(key), key), ...options });
    const browserOnly = defineLoader(item('browserOnly', { ssr: false }));
    const dependent = defineLoader(item('dependent', { needs: { browserOnly } }));
    const routes = [
      {
        path: '/',
        promises: [
          item('server', { wait: 'server' }),
          item('never', { wait: 'never' }),
          item('filtered', { deferred: true }),
          item(undefined, { ssr: false }),
          dependent,
        ],
        element: page('a', 'server', 'never', 'filtered', dependent),
      },
    ];
    const from = await onServer(host, routes, '/', { filter: (loader) => !loader.deferred });
    expect(calls.splice(0)).toEqual(['server']);
    const app = await mount(host, routes, { from });
    expect(calls).toEqual(['never', 'filtered', undefined, 'browserOnly', 'dependent']);
    expect([from.text, app.text()]).toEqual(['a(server,…,…,…)', 'a(server,never,filtered,dependent)']);
  });

  test("keeps the server's failure, with its status and code and no stack, and starts what is unfinished", async () => {
    const failing = jest.fn(() =>
      Promise.reject(Object.assign(new Error('no'), { status: 409, code: 'CLASH' })),
    );
    const late = source();
    const routes = [
      {
        path: '/',
        promises: [
          { key: 'bad', promise: failing },
          { key: 'late', wait: 'never', promise: late },
        ],
        element: page('a', 'bad', 'late'),
      },
    ];
    const from = await onServer(host, routes, '/');
    expect(from.state.reduxAsyncConnect.loadState.bad.error).toEqual({
      name: 'Error',
      message: 'no',
      status: 409,
      code: 'CLASH',
    });
    expect(JSON.stringify(from.state)).not.toContain('hydration.test');
    const app = await mount(host, routes, { from });
    expect([app.text(), failing.mock.calls.length, late.calls.length]).toEqual(['a(!no,…)', 1, 1]);
  });

  test("waits for lazy code with the server's HTML in place", async () => {
    const promise = jest.fn(async () => 'x');
    const module = { Component: asyncConnect([{ key: 'a', promise }])(({ a }) => <p>{a}</p>) };
    const from = await onServer(host, [{ path: '/', lazy: async () => module }], '/');
    const code = source();
    const app = await mount(host, [{ path: '/', lazy: () => code() }], {
      from: {
        ...from,
        hydrationData: from.hydrationData && { loaderData: { ...from.hydrationData.loaderData } },
      },
      fallback: 'wait',
    });
    const node = app.container.querySelector('p');
    expect(app.text()).toBe('x');
    await answer(code, module);
    expect([app.container.querySelector('p') === node, promise.mock.calls.length]).toEqual([true, 1]);
  });

  test("a lazy route that injects its reducer finds the server's values", async () => {
    const { combineSlices, configureStore } = await import('@reduxjs/toolkit');
    const { reducer } = await import('redux-ahead');
    const setUp = (preloadedState?) => {
      const root = combineSlices({ reduxAsyncConnect: reducer });
      const store = configureStore({ reducer: root, preloadedState });
      const lazy = async () => {
        root.inject({
          reducerPath: 'cart',
          reducer: (state = 'empty', action) => (action.type === 'fill' ? 'full' : state),
        });
        return {
          promises: [{ promise: ({ dispatch }) => void dispatch({ type: 'fill' }) }],
          Component: () => useSelector((state) => state.cart),
        };
      };
      return {
        store: Object.assign(store, { slice: () => store.getState().reduxAsyncConnect }),
        routes: [{ path: '/', lazy }],
      };
    };
    const server = setUp();
    const from = await onServer(host, server.routes, '/', { store: server.store });
    const browser = setUp(from.state);
    expect((await mount(host, browser.routes, { from, store: browser.store })).text()).toBe('full');
    // Redux's own warning, for any reducer that is injected late.
    expect(takeLogs()).toMatch(/^Unexpected key "cart"[^\n]*$/);
  });

  test('a store-subscribed header and two navigations log nothing', async () => {
    const Header = () => (useSelector((state) => state.reduxAsyncConnect.loaded) ? 'idle ' : 'busy ');
    const routes = [
      {
        path: '/:id',
        promises: [{ key: 'a', promise: async ({ params }) => params.id }],
        element: page('a', 'a'),
      },
    ];
    const from = await onServer(host, routes, '/1', { beside: <Header /> });
    const app = await mount(host, routes, { url: '/1', from, beside: <Header /> });
    await app.go('/2');
    await app.go('/3');
    expect([app.text(), takeLogs()]).toEqual(['idle a(3)', '']);
  });

  test('a boundary that hydrates late keeps its DOM through a dispatch and a browser-only load, then follows', async () => {
    const Inner = () => (
      <p>
        <Value of="a" />/<Value of="browser" />
      </p>
    );
    const Dispatcher = () => {
      const dispatch = useDispatch();
      React.useEffect(() => void dispatch(loadSuccess('a', 'new')), [dispatch]);
      return null;
    };
    const table = (Child) => [
      {
        path: '/',
        promises: [
          { key: 'a', promise: () => 'old' },
          { key: 'browser', ssr: false, promise: async () => 'here' },
        ],
        element: (
          <>
            <Dispatcher />
            <React.Suspense fallback="fallback">
              <Child />
            </React.Suspense>
          </>
        ),
      },
    ];
    const from = await onServer(host, table(Inner), '/');
    const code = source();
    const app = await mount(host, table(React.lazy(() => code())), { from });
    const node = app.container.querySelector('p');
    expect([app.text(), app.store.slice().browser]).toEqual(['old/…', 'here']);
    await answer(code, { default: Inner });
    expect([app.text(), app.container.querySelector('p') === node]).toEqual(['new/here', true]);
  });

  test("state for another URL is not shown: the new URL's data is loaded", async () => {
    const routes = [
      {
        path: '/:id',
        promises: [{ key: 'a', promise: async ({ params }) => params.id }],
        element: page('a', 'a'),
      },
    ];
    const { state } = await onServer(host, routes, '/1');
    const app = await mount(host, routes, { url: '/2', store: makeStore(state) });
    expect(app.text()).toBe('a(2)');
  });

  test("a link followed while the server's leftovers load shows the new URL's data", async () => {
    const late = source();
    const routes = [
      { path: '/:id', promises: [{ key: 'a', wait: 'never', promise: late }], element: page('a', 'a') },
    ];
    const app = await mount(host, routes, { url: '/1', from: await onServer(host, routes, '/1') });
    await app.go('/2');
    await answer(late, 'two');
    await step(() => late.calls[0].resolve('one'));
    expect(app.text()).toBe('a(two)');
  });

  test('what is invalidated before hydration reloads after it', async () => {
    let count = 0;
    const defined = defineLoader({ key: 'defined', promise: async () => ++count });
    const routes = [
      {
        path: '/',
        promises: [defined, { key: 'plain', promise: async () => ++count }],
        element: page('a', defined, 'plain'),
      },
    ];
    const from = await onServer(host, routes, '/');
    const store = makeStore(from.state);
    store.dispatch(invalidate());
    expect([from.text, (await mount(host, routes, { from, store })).text()]).toEqual(['a(1,2)', 'a(3,4)']);
  });

  test('a blocking loader that only the browser runs fails into the boundary', async () => {
    const routes = [
      {
        path: '/',
        ErrorBoundary: Problem,
        promises: [{ ssr: false, promise: () => Promise.reject(new Error('no')) }],
        element: 'page',
      },
    ];
    const from = await onServer(host, routes, '/');
    expect([from.text, (await mount(host, routes, { from })).text()]).toEqual(['page', 'problem::no']);
  });

  test("a host that mounts again does not bring back the server's failure once that is repaired", async () => {
    const promise = jest.fn(async () => 'ok').mockRejectedValueOnce(new Error('no'));
    const routes = [
      { path: '/', ErrorBoundary: Problem, promises: [{ key: 'a', promise }], element: page('a', 'a') },
    ];
    const app = await mount(host, routes, { from: await onServer(host, routes, '/') });
    await app.dispatch(invalidate());
    await app.unmount();
    expect((await mount(host, routes, { store: app.store })).text()).toBe('a(ok)');
  });

  test('a basename may also be the name of a route', async () => {
    const routes = ['/', '/blog'].map((path) => ({
      path,
      promises: [{ key: 'a', promise: () => path }],
      element: page('a', 'a'),
    }));
    expect((await onServer(host, routes, '/blog', { basename: '/blog' })).text).toBe('a(/)');
  });

  test('undefined counts as loaded', async () => {
    const promise = jest.fn(async () => undefined);
    const defined = defineLoader({ key: 'defined', promise });
    const routes = [
      { path: '/', promises: [{ key: 'plain', promise }, defined], element: page('a', 'plain', defined) },
    ];
    const app = await mount(host, routes, { from: await onServer(host, routes, '/') });
    expect([app.text(), promise.mock.calls.length, app.store.slice().loadState.plain.loaded]).toEqual([
      'a(,)',
      2,
      true,
    ]);
  });

  test('a persisted store whose loads were cut short has no flag left loading', async () => {
    const defined = defineLoader({ key: 'defined', promise: source() });
    const routes = [
      { path: '/', element: 'home' },
      { path: '/slow', promises: [defined, { key: 'plain', promise: source() }] },
    ];
    const first = await mount(host, routes);
    await first.go('/slow');
    const persisted = JSON.stringify(first.store.getState());
    await first.unmount();
    const app = await mount(host, routes, { store: makeStore(JSON.parse(persisted)) });
    expect([
      persisted.includes('"loading":true'),
      JSON.stringify(app.store.getState()).includes('"loading":true'),
      app.text(),
    ]).toEqual([true, false, 'home']);
  });
});

describe('URLs as people bring them', () => {
  const host = 'ReduxAsyncConnect';
  const table = (promise) => {
    const view = (name) => ({
      promises: [{ key: 'seen', promise }],
      Component: () => `${name} ${JSON.stringify(useParams())}`,
    });
    return [
      {
        path: '/',
        ErrorBoundary: Problem,
        children: [
          { index: true, id: 'index', ...view('index') },
          { path: 'café', id: 'café', ...view('café') },
          { path: 'c/:name', id: 'c', ...view('c') },
          { path: '*', id: 'rest', ...view('rest') },
        ],
      },
    ];
  };

  test.each([
    ['/c/a/'],
    ['/c//a'],
    ['/c/a//'],
    ['/C/A'],
    ['/c/a?'],
    ['/c/a?x=1&x=2&y='],
    ['/c/a?q=a+b', '/c/a?q=a%20b'],
    ['/c/a+b'],
    ['/c/a%20b'],
    ['/café', '/caf%C3%A9'],
    ['/caf%c3%a9', '/caf%C3%A9'],
    ['/c/a?q=é', '/c/a?q=%C3%A9'],
    ['/c/a%2Fb'],
    ['/c/100%25'],
    ['/c/%2525'],
    ['/c/100%'],
    ['/c/a?q=%'],
    ['//example.com/c/a'],
    ['http://localhost/c/a?x=1', '/c/a?x=1'],
    ['/c/a', '/c/a#part'],
  ])(
    '%s gives the page that React Router matches, with no second load',
    async (...[onTheWire, inBrowser = onTheWire]) => {
      const promise = jest.fn(async () => 1);
      const routes = table(promise);
      const { route, params } = matchRoutes(routes, inBrowser).at(-1);
      const from = await onServer(host, routes, onTheWire);
      const app = await mount(host, routes, { url: inBrowser, from, fallback: 'wait' });
      expect([from.status, app.text(), promise.mock.calls.length]).toEqual([
        200,
        `${route.id} ${JSON.stringify(params)}`,
        1,
      ]);
      // React Router warns of a stray percent sign itself.
      expect(takeLogs().replace(/The URL path .* could not be decoded.*\n?/g, '')).toBe('');
    },
  );

  test.each([
    ['/app', '/app'],
    ['/app', '/app/'],
    ['/app/', '/app/'],
    ['app', '/APP/c/a'],
    ['/app/', '/app/c/a'],
  ])('the basename %s at %s hydrates with no second load', async (basename, url) => {
    for (const each of HOSTS.filter((name) => name === host || basename.startsWith('/'))) {
      const promise = jest.fn(async () => 1);
      const routes = table(promise);
      const from = await onServer(each, routes, url, { basename });
      const app = await mount(each, routes, { url, basename, from });
      expect([from.status, app.text().split(' ')[0], promise.mock.calls.length]).toEqual([
        200,
        url.includes('/c/') ? 'c' : 'index',
        1,
      ]);
    }
  });
});
