import { act, render } from '@testing-library/react';
import React from 'react';
import { Provider } from 'react-redux';
import { BrowserRouter, redirect } from 'react-router';
import { Redirect, ReduxAsyncConnect } from 'redux-ahead';
import {
  answer,
  flushPromises,
  HOSTS,
  makeStore,
  mount,
  onServer,
  Problem,
  refuse,
  source,
  step,
  takeLogs,
} from '../../support/app';
import { home, throwing } from '../../support/loaders';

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
