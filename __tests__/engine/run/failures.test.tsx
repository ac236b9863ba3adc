import React from 'react';
import { data, redirect } from 'react-router';
import { defineLoader, invalidate, useLoadError, useLoaderValue } from 'redux-ahead';
import {
  answer,
  HOSTS,
  mount,
  onServer,
  page,
  Problem,
  refuse,
  source,
  step,
  takeLogs,
} from '../../support/app';
import { home, httpError, throwing } from '../../support/loaders';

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

  test('a boundary goes once a value that the page read has loaded, however often it failed', async () => {
    const promise = source();
    const late = defineLoader({ key: 'late', wait: 'never', promise });
    const Page = () => useLoaderValue(late);
    const element = (
      <React.Suspense fallback="waiting">
        <Page />
      </React.Suspense>
    );
    const app = await mount(host, [{ path: '/', element, ErrorBoundary: Problem, promises: [late] }]);
    await step(() => promise.last.reject(httpError(500)));
    await app.dispatch(invalidate());
    await step(() => promise.last.reject(httpError(503)));
    expect(app.text()).toMatch(/^problem:50/);
    await app.dispatch(invalidate());
    await step(() => promise.last.resolve('here'));
    expect(app.text()).toBe('here');
    takeLogs();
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
});
