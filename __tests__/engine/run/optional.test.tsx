import { redirect } from 'react-router';
import { defineLoader, invalidate } from 'redux-ahead';
import { createHandler } from 'redux-ahead/server';
import {
  answer,
  HOSTS,
  inProduction,
  makeStore,
  mount,
  onServer,
  page,
  Problem,
  refuse,
  source,
} from '../../support/app';
import { home, httpError } from '../../support/loaders';

const optional = (promise, more?) => defineLoader({ key: 'tags', optional: true, promise, ...more });
const failing = (status) => () => Promise.reject(httpError(status));
const routesWith = (...promises) => [
  home,
  { path: '/a', promises, element: page('a', ...promises), ErrorBoundary: Problem },
];

describe.each(HOSTS)('an optional loader with %s', (host) => {
  test('holds the page, which then shows with its failure and recovers on a reload', async () => {
    const [read, onError] = [source(), jest.fn()];
    const app = await mount(host, routesWith(optional(read)), { onError });
    await app.go('/a');
    expect(app.text()).toBe('home');
    await refuse(read, httpError(503));
    expect([app.text(), onError.mock.calls.length]).toEqual(['a(!no)', 1]);
    await app.dispatch(invalidate());
    await answer(read, 'tags');
    expect(app.text()).toBe('a(tags)');
  });

  test("leaves the server's status alone, and hydrates with its failure and no call", async () => {
    const read = jest.fn(failing(404));
    const routes = routesWith(optional(read));
    const from = await onServer(host, routes, '/a');
    const app = await mount(host, routes, { url: '/a', from });
    expect([from.status, from.text, app.text(), read.mock.calls.length]).toEqual([
      200,
      'a(!no)',
      'a(!no)',
      1,
    ]);
  });

  test('hides neither the failure nor the redirect of a loader after it', async () => {
    const after = (promise) => routesWith(optional(failing(503)), defineLoader({ key: 'main', promise }));
    expect(await onServer(host, after(failing(404)), '/a')).toMatchObject({
      status: 404,
      text: 'problem:404:no',
    });
    expect(
      await onServer(
        host,
        after(() => redirect('/')),
        '/a',
      ),
    ).toMatchObject({ status: 302, redirect: '/' });
  });

  test('fails what needs it, which reaches the boundary unless that is optional too', async () => {
    const dependent = (more?) =>
      defineLoader({ key: 'cloud', needs: { tags: optional(failing(404)) }, promise: () => 1, ...more });
    expect((await onServer(host, routesWith(dependent()), '/a')).text).toBe('problem:404:no');
    expect((await onServer(host, routesWith(dependent({ optional: true })), '/a')).text).toBe('a(!no)');
  });
});

test('a guard cannot be optional, in production either', async () => {
  const define = () => optional(() => true, { guard: true });
  expect(define).toThrow(/"tags".* is a guard, whose failure must keep the visitor out. Remove optional/);
  await inProduction(() => expect(define).toThrow(/Remove optional/));
});

test.each([
  [503, 'no-store'],
  [404, 'public, max-age=60'],
])('a page whose optional loader has failed with %s is sent as %s', async (status, policy) => {
  const handle = createHandler({
    routes: routesWith(optional(failing(status))),
    template: '<!doctype html><html><head></head><body><div id="root"><!--app--></div></body></html>',
    createStore: () => makeStore(),
    headers: () => ({ 'Cache-Control': 'public, max-age=60' }),
    onError() {},
  });
  const response = await handle(new Request('http://localhost/a'));
  await response.text();
  expect([response.status, response.headers.get('Cache-Control')]).toEqual([200, policy]);
});
