import { act, render } from '@testing-library/react';
import React from 'react';
import { Provider } from 'react-redux';
import { BrowserRouter, data, redirect } from 'react-router';
import { asyncConnect, invalidate, Redirect, ReduxAsyncConnect, useLoadError } from 'redux-ahead';
import {
  answer,
  flushPromises,
  HOSTS,
  makeStore,
  mount,
  onServer,
  page,
  Problem,
  refuse,
  source,
  step,
  takeLogs,
} from './support/app';

const home = { path: '/', element: 'home' };
const throwing = (value) => () => {
  throw value;
};
const httpError = (status, message = 'no') => Object.assign(new Error(message), { status });

describe.each(HOSTS)('failures with %s', (host) => {
  test.each([
    ['an error', new Error('broken'), 500, 'problem::broken'],
    ['an error with a status', httpError(403), 403, 'problem:403:no'],
    ['an error with a status that is no failure', httpError(200), 500, 'problem:200:no'],
    ['a Response', new Response(null, { status: 410, statusText: 'Gone' }), 410, 'problem:410:Gone'],
    ['data()', data({ id: 1 }, { status: 404 }), 404, 'problem:404:HTTP 404'],
    ['undefined', undefined, 500, 'problem::undefined'],
  ])(
    '%s shows the nearest boundary, the same by link, on the server and after hydration',
    async (_, thrown, status, text) => {
      const promise = jest.fn(throwing(thrown));
      const routes = [
        {
          element: page('root'),
          errorElement: 'too far',
          children: [
            home,
            {
              path: '/a',
              ErrorBoundary: Problem,
              element: page('a'),
              children: [{ path: 'b', promises: [{ promise }], element: 'b' }],
            },
          ],
        },
      ];
      const from = await onServer(host, routes, '/a/b');
      expect([from.status, from.text]).toEqual([status, `root()${text}`]);
      const app = await mount(host, routes, { url: '/a/b', from });
      expect([app.text(), promise.mock.calls.length]).toEqual([`root()${text}`, 1]);
      await app.go('/');
      expect(app.text()).toBe('root()home');
      await app.go('/a/b');
      expect(app.text()).toBe(`root()${text}`);
    },
  );

  test('with no boundary, the page renders with the error beside the old value', async () => {
    const item = source();
    const onError = jest.fn();
    const Page = () => (
      <>
        {page('a', 'a')}
        {useLoadError()?.code}
      </>
    );
    const app = await mount(
      host,
      [{ path: '/:id', promises: [{ key: 'a', promise: item }], Component: Page }],
      { url: '/1', onError },
    );
    await answer(item, 'old');
    await app.go('/2');
    const original = Object.assign(new TypeError('no'), { code: 'E_NO', secret: 1 });
    await refuse(item, original);
    expect(app.text()).toBe('a(old!no)E_NO');
    expect(app.store.slice().loadState.a).toEqual({
      loading: false,
      loaded: false,
      error: { name: 'TypeError', message: 'no', code: 'E_NO' },
    });
    expect(onError.mock.calls).toEqual([
      [original, { key: 'a', location: expect.objectContaining({ pathname: '/2' }) }],
    ]);
  });

  test('serializeError replaces the stored form', async () => {
    const app = await mount(
      host,
      [{ path: '/', promises: [{ key: 'a', promise: throwing(new Error('x')) }], element: page('a', 'a') }],
      { serializeError: (error) => `mine ${error.message}` },
    );
    expect(app.text()).toBe('a(!mine x)');
  });

  test('a boundary catches render errors, until the next page', async () => {
    const app = await mount(
      host,
      [
        {
          ErrorBoundary: Problem,
          children: [home, { path: '/a', Component: throwing(new Error('render')) }],
        },
      ],
      { url: '/a' },
    );
    expect([app.text(), takeLogs()]).toEqual(['problem::render', expect.stringContaining('render')]);
    await app.go('/');
    expect(app.text()).toBe('home');
  });

  test("no matching route is a 404, shown by the root's boundary", async () => {
    const routes = [{ path: '/', ErrorBoundary: Problem, children: [{ index: true, element: 'home' }] }];
    const from = await onServer(host, routes, '/nowhere');
    expect([from.status, from.text]).toEqual([404, 'problem:404:Not Found']);
    const app = await mount(host, routes, { url: '/nowhere', from });
    await app.go('/');
    await app.go('/elsewhere');
    expect([app.text(), app.store.slice().loaded]).toEqual(['problem:404:Not Found', true]);
  });

  test('a failed reload swaps in no boundary, and a reload that works takes one away', async () => {
    const item = source();
    const app = await mount(host, [
      { path: '/', ErrorBoundary: Problem, promises: [{ key: 'a', promise: item }], element: page('a', 'a') },
    ]);
    await refuse(item, new Error('first'));
    expect(app.text()).toBe('problem::first');
    await app.dispatch(invalidate());
    await answer(item, 'value');
    expect(app.text()).toBe('a(value)');
    await app.dispatch(invalidate('a'));
    await refuse(item, new Error('second'));
    expect(app.text()).toBe('a(value!second)');
  });

  test('a loader that does not hold the page fails quietly, even while a parent is loading', async () => {
    const [parent, child] = [source(), source()];
    const { defineLoader } = await import('redux-ahead');
    const late = defineLoader({ key: 'late', wait: 'never', promise: child });
    const app = await mount(host, [
      {
        ErrorBoundary: Problem,
        promises: [{ promise: parent }],
        children: [{ path: '/', promises: [late], element: page('a', late) }],
      },
    ]);
    await refuse(child, new Error('early'));
    await answer(parent);
    expect(app.text()).toBe('a(!early)');
  });

  test('the order of declaration decides among failures and redirects, never timing', async () => {
    const [first, second] = [source(), source()];
    const app = await mount(host, [
      home,
      { path: '/a', ErrorBoundary: Problem, promises: [{ promise: first }, { promise: second }] },
      { path: '/b', element: 'b' },
    ]);
    await app.go('/a');
    await refuse(second, redirect('/b'));
    await refuse(first, httpError(403));
    expect([app.text(), app.url()]).toEqual(['problem:403:no', '/a']);
    await app.go('/a');
    await refuse(second, httpError(500));
    await refuse(first, redirect('/b'));
    expect(app.text()).toBe('b');
  });

  test('a boundary follows the present failure, and stays through a retry that redirects', async () => {
    const [first, second] = [source(), source()];
    const Page = jest.fn(() => 'page');
    const app = await mount(host, [
      {
        path: '/',
        Component: Page,
        ErrorBoundary: Problem,
        promises: [{ promise: first }, { promise: second }],
      },
      { path: '/slow', promises: [{ promise: source() }] },
    ]);
    const fail = (thrown) => step(() => (first.last.reject(thrown), second.last.resolve()));
    await fail(httpError(401));
    await app.dispatch(invalidate());
    await fail(httpError(404));
    await app.dispatch(invalidate());
    await fail(redirect('/slow'));
    expect([app.text(), Page.mock.calls.length]).toEqual(['problem:404:no', 0]);
  });

  test('a route whose redirect is overruled by a failure does not render', async () => {
    const app = await mount(host, [
      {
        element: page('root'),
        children: [
          {
            path: '/',
            element: 'secret',
            promises: [{ promise: throwing(httpError(500)) }, { promise: () => redirect('/login') }],
          },
        ],
      },
    ]);
    expect([app.text(), app.url()]).toEqual(['root()', '/']);
  });

  test('a timeout aborts the signal and fails with 504, over all tries', async () => {
    jest.useFakeTimers();
    const item = source();
    const app = await mount(
      host,
      [
        {
          path: '/',
          ErrorBoundary: Problem,
          promises: [{ key: 'a', promise: item, timeout: 1000, retry: 5 }],
        },
      ],
      { timeout: 10 },
    );
    await refuse(item, new Error('again'));
    await step(() => jest.advanceTimersByTime(999));
    expect([item.calls.length, item.last.signal.aborted]).toEqual([2, false]);
    await step(() => jest.advanceTimersByTime(1));
    expect([app.text(), item.last.signal.aborted]).toEqual(['problem:504:"a" timed out after 1000 ms', true]);
  });

  test('the default timeout in the browser is 60 s', async () => {
    jest.useFakeTimers();
    const app = await mount(
      host,
      [{ path: '/', ErrorBoundary: Problem, promises: [{ promise: source() }] }],
      { fallback: 'wait' },
    );
    await step(() => jest.advanceTimersByTime(59_999));
    expect(app.text()).toBe('wait');
    await step(() => jest.advanceTimersByTime(1));
    expect(app.text()).toMatch(/^problem:504/);
  });

  test.each([
    ['a 500', httpError(500), 3],
    ['a 404', httpError(404), 1],
    ['a redirect', redirect('/'), 1],
  ])('retry: 2 after %s makes %#', async (_, thrown, calls) => {
    jest.useFakeTimers();
    const promise = jest.fn(throwing(thrown));
    const app = await mount(host, [home, { path: '/a', promises: [{ promise, retry: 2 }] }]);
    await app.go('/a');
    expect(promise).toHaveBeenCalledTimes(1);
    for (let wait = 0; wait < 4; wait++) await step(() => jest.advanceTimersByTime(1000));
    expect(promise).toHaveBeenCalledTimes(calls);
  });

  test('an abort ends the retries', async () => {
    jest.useFakeTimers();
    const promise = jest.fn(throwing(new Error('no')));
    const app = await mount(host, [home, { path: '/a', promises: [{ promise, retry: 2 }] }]);
    await app.go('/a');
    await app.go('/');
    await step(() => jest.advanceTimersByTime(10_000));
    expect(promise).toHaveBeenCalledTimes(1);
  });
});

describe.each(HOSTS)('redirects with %s', (host) => {
  const target = { path: '/new', element: 'new' };

  test.each([
    ['thrown', throwing(redirect('/new'))],
    ['returned', () => redirect('/new')],
    ['resolved', async () => redirect('/new')],
  ])('a %s redirect never shows its page and stays out of the history', async (_, promise) => {
    const Old = jest.fn(() => 'old');
    const child = jest.fn();
    const app = await mount(host, [
      home,
      target,
      {
        path: '/old',
        promises: [{ key: 'old', promise }],
        Component: Old,
        children: [{ index: true, promises: [{ promise: child }] }],
      },
    ]);
    app.store.actions.length = 0;
    await app.go('/old');
    expect([app.text(), app.url(), Old.mock.calls.length, child.mock.calls.length]).toEqual([
      'new',
      '/new',
      0,
      0,
    ]);
    expect(app.store.log().filter((line) => !line.startsWith('LOAD '))).toEqual(['BEGIN', 'END']);
    await app.back();
    expect(app.url()).toBe('/');
  });

  test('the first page can redirect', async () => {
    const app = await mount(host, [target, { path: '/', promises: [{ promise: () => redirect('/new') }] }], {
      strict: true,
    });
    expect([app.text(), app.url()]).toEqual(['new', '/new']);
  });

  test.each(['/app', '/app/'])('the basename %s is applied once, on both sides', async (basename) => {
    const routes = [target, { path: '/old', promises: [{ promise: () => redirect('/new?a=1', 301) }] }];
    expect(await onServer(host, routes, '/app/old', { basename })).toMatchObject({
      status: 301,
      redirect: '/app/new?a=1',
    });
    const app = await mount(host, routes, { url: '/app/old', basename });
    expect([app.text(), app.url()]).toEqual(['new', '/new?a=1']);
  });

  test('a loop fails after 20 redirects in a row', async () => {
    const promise = jest.fn(() => redirect('/loop'));
    const app = await mount(host, [home, { path: '/loop', ErrorBoundary: Problem, promises: [{ promise }] }]);
    await app.go('/loop');
    for (let round = 0; round < 10; round++) await step();
    expect([app.text(), promise.mock.calls.length]).toEqual([
      expect.stringContaining('20 redirects in a row'),
      21,
    ]);
    expect(app.store.slice().loaded).toBe(true);
  });

  test('a later redirect replaces the page shown', async () => {
    const late = source();
    const app = await mount(host, [
      home,
      target,
      { path: '/a', promises: [{ promise: late, wait: 'server' }], element: 'a' },
    ]);
    await app.go('/a');
    expect(app.text()).toBe('a');
    await refuse(late, redirect('/new'));
    expect(app.text()).toBe('new');
    await app.back();
    expect(app.url()).toBe('/');
  });

  test('only http and https are followed', async () => {
    const response = new Response(null, { status: 302, headers: { Location: 'javascript:alert(1)' } });
    const app = await mount(host, [
      { path: '/', ErrorBoundary: Problem, promises: [{ promise: () => response }] },
    ]);
    expect(app.text()).toContain('refused a redirect to javascript:');
  });
});

test.each(HOSTS)(
  'with %s, <Redirect> redirects again if its link is followed while the target loads',
  async (host) => {
    const slow = source();
    const app = await mount(host, [
      home,
      { path: '/old', element: <Redirect to="/new" /> },
      { path: '/new', element: 'new', promises: [{ promise: slow }] },
    ]);
    await app.go('/old');
    await app.go('/old');
    await answer(slow);
    expect([app.url(), app.text()]).toEqual(['/new', 'new']);
  },
);

test("a redirect is followed after the app's own history.replaceState", async () => {
  const late = source();
  const routes = [
    { path: '/a', promises: [{ wait: 'never', promise: late }] },
    { path: '/b', element: 'b' },
  ];
  history.pushState({ key: 'entry', idx: 0 }, '', '/a');
  const { container } = render(
    <Provider store={makeStore()}>
      <BrowserRouter>
        <ReduxAsyncConnect routes={routes} />
      </BrowserRouter>
    </Provider>,
  );
  history.replaceState(null, '', '/a');
  await refuse(late, redirect('/b'));
  expect(container.textContent).toBe('b');
});

test.each([
  ['gives way to it', [], '/other'],
  ['is made after all if they come straight Back', [-1], '/new'],
])('a redirect that comes as the visitor leaves %s', async (_, more, url) => {
  const promise = source();
  const app = await mount('ReduxAsyncConnect', [
    { path: '/', promises: [{ promise }] },
    { path: '/:any', element: 'page' },
  ]);
  await act(async () => {
    app.navigate('/other');
    promise.last.reject(redirect('/new'));
    await flushPromises();
    more.forEach((to) => app.navigate(to));
  });
  await refuse(promise, redirect('/new'));
  expect([app.url(), app.text(), app.store.slice().loaded]).toEqual([url, 'page', true]);
});

test('another origin is a full page load', async () => {
  const app = await mount('ReduxAsyncConnect', [
    home,
    { path: '/out', promises: [{ promise: () => redirect('https://example.com/') }], element: 'out' },
  ]);
  await app.go('/out');
  // This is how jsdom reports that the document was asked to leave.
  expect(takeLogs()).toContain('Not implemented: navigation');
  expect([app.text(), app.store.slice().loaded]).toEqual(['home', true]);
});

describe.each(HOSTS)('lazy routes with %s', (host) => {
  test("code loads beside the route's promises, and brings loaders and a boundary", async () => {
    const [code, own, brought, child] = [source(), source(), source(), source()];
    const app = await mount(host, [
      home,
      {
        path: '/a',
        lazy: () => code(),
        promises: [{ key: 'own', promise: own }],
        children: [{ index: true, promises: [{ promise: child }] }],
      },
    ]);
    await app.go('/a');
    expect([code.calls.length, own.calls.length]).toEqual([1, 1]);
    await answer(own, 1);
    await answer(code, {
      ErrorBoundary: Problem,
      Component: asyncConnect([{ key: 'brought', promise: brought }])((props) => (
        <>
          {page('a', 'own')}
          {props.brought}
        </>
      )),
    });
    expect([app.text(), child.calls.length]).toEqual(['home', 0]);
    await answer(brought, 2);
    await answer(child);
    expect(app.text()).toBe('a(1)2');
    await app.go('/a');
    await answer(own, 1);
    await refuse(brought, new Error('no'));
    await answer(child);
    expect([app.text(), code.calls.length]).toEqual(['problem::no', 1]);
  });

  test('lazy may be an object of importers', async () => {
    const app = await mount(host, [
      {
        path: '/',
        lazy: { element: async () => page('a', 'a'), promises: async () => [{ key: 'a', promise: () => 1 }] },
      },
    ]);
    expect(app.text()).toBe('a(1)');
  });

  test('a failed import shows the same boundary directly and by link, and is tried again', async () => {
    let isBroken = true;
    const routes = [
      {
        ErrorBoundary: Problem,
        children: [
          home,
          {
            path: '/a',
            lazy: async () => (isBroken ? Promise.reject(new Error('offline')) : { element: 'a' }),
          },
        ],
      },
    ];
    const from = await onServer(host, routes, '/a');
    expect([from.status, from.text]).toEqual([500, 'problem::offline']);
    const app = await mount(host, routes, { url: '/a', from });
    expect(app.text()).toBe('problem::offline');
    await app.go('/');
    await app.go('/a');
    expect(app.text()).toBe('problem::offline');
    isBroken = false;
    await app.go('/a');
    expect(app.text()).toBe('a');
  });
});
