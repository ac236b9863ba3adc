/** @jest-environment node */
import { getEventListeners } from 'node:events';
import { parse } from 'node:url';
import { runInNewContext } from 'node:vm';
import { data, redirect } from 'react-router';
import { defineLoader, loadOnServer, whenIdle } from 'redux-ahead';
import { serializeState } from 'redux-ahead/server';
import { flushPromises, inProduction, makeStore, source, takeLogs } from '../../support/basics';

const load = (promises, options?) => {
  const store = makeStore();
  return Object.assign(
    loadOnServer({ store, routes: [{ path: '*', promises }], location: '/', ...options }),
    { store },
  );
};

afterEach(() => jest.useRealTimers());

describe('loadOnServer', () => {
  test('it resolves to the outcome, and dispatches END only, with no auto-batch mark', async () => {
    const failure = new Error('no');
    const loading = load([
      { key: 'a', promise: async () => 1 },
      { key: 'b', promise: () => Promise.reject(failure) },
    ]);
    const timing = (key) => ({ key, start: expect.any(Number), duration: expect.any(Number) });
    expect(await loading).toEqual({
      status: 500,
      redirect: undefined,
      headers: expect.any(Headers),
      errors: [{ key: 'b', error: failure }],
      timings: [timing('a'), timing('b')],
    });
    expect(loading.store.log()).toEqual(['LOAD a', 'LOAD b', 'LOAD_SUCCESS a', 'LOAD_FAIL b', 'END']);
    expect(loading.store.actions.filter(({ meta }) => meta.RTK_autoBatch)).toEqual([]);
  });

  test.each([
    ['a string', '/a/b?x=1#h'],
    ['a URL', new URL('https://example.com/a/b?x=1#h')],
    ['a url.parse result', parse('/a/b?x=1#h')],
    ['a history location', { pathname: '/a/b', search: '?x=1', hash: '#h', state: null, key: 'k' }],
  ])('location may be %s', async (_, location) => {
    const promise = jest.fn();
    await load([{ promise }], { location });
    expect(promise.mock.calls[0][0].location).toMatchObject({ pathname: '/a/b', search: '?x=1', hash: '#h' });
  });

  test.each([
    '',
    '//',
    '///x',
    '/%',
    '/%E0%A4%A',
    '/\\\\a',
    '*',
    'http://',
    'http://[',
    '?',
    '#',
    '/\0\n',
    '/\ud800',
    `/${'a/'.repeat(5000)}`,
  ])('the URL %# does not make it throw', async (location) => {
    const loader = defineLoader({
      key: 'a',
      args: ({ params, query }) => [params['*'], query.get('x')],
      promise: () => 1,
    });
    const loading = load([loader], { location });
    // React Router's splat does not match a line break.
    expect([(await loading).status, loading.store.slice().loaded]).toEqual([
      location.includes('\n') ? 404 : 200,
      true,
    ]);
    takeLogs();
  });

  test('a URL outside the basename is a 404', async () => {
    expect((await load([], { location: '/application', basename: '/app' })).status).toBe(404);
  });

  test("a loader reads the visitor's cookie, which stays out of the state, and writes headers", async () => {
    const request = new Request('http://localhost/', { headers: { Cookie: 'token=secret' } });
    const promise = ({ request: { headers }, responseHeaders, tenant }) => {
      responseHeaders.append('Set-Cookie', 'seen=1');
      return `${headers.get('Cookie').length} ${tenant}`;
    };
    const loading = load([{ key: 'plain', promise }, defineLoader({ key: 'defined', promise })], {
      request,
      tenant: 'north',
    });
    expect((await loading).headers.getSetCookie()).toEqual(['seen=1', 'seen=1']);
    expect(loading.store.slice()).toMatchObject({ plain: '12 north', defined: '12 undefined' });
    expect(serializeState(loading.store.getState())).not.toContain('secret');
  });

  test('it resolves as soon as a redirect is certain, with its cookies, and aborts the rest', async () => {
    const [before, after] = [source(), source()];
    const response = redirect('/next', {
      status: 303,
      headers: [
        ['Set-Cookie', 'a=1'],
        ['Set-Cookie', 'b=2'],
      ],
    });
    const loading = load([
      { promise: before },
      { promise: () => response },
      { key: 'after', promise: after },
    ]);
    const done = jest.fn();
    void loading.then(done);
    await flushPromises();
    expect(done).not.toHaveBeenCalled();
    before.last.resolve();
    const result = await loading;
    expect([
      result.status,
      result.redirect,
      result.headers.getSetCookie(),
      after.last.signal.aborted,
    ]).toEqual([303, '/next', ['a=1', 'b=2'], true]);
    expect(loading.store.slice().loadState.after.loading).toBe(false);
  });

  test.each([
    ['/café?q=é <b>', '/caf%C3%A9?q=%C3%A9%20%3Cb%3E'],
    ['//example.com/x', '/example.com/x'],
    ['/\\example.com', '/example.com'],
    ['/\t/example.com', '/%09/example.com'],
    ['/.//example.com', '/example.com'],
    ['https://example.com/x', 'https://example.com/x'],
    ['edit', '/posts/1/edit'],
    ['..', '/posts'],
    ['?page=2', '/posts/1?page=2'],
  ])('a redirect to %j goes to %s', async (target, expected) => {
    const response = new Response(null, { status: 302, headers: { Location: target } });
    expect((await load([{ promise: () => response }], { location: '/posts/1' })).redirect).toBe(expected);
  });

  test.each(['a%3Fb', 'a%23b', '100%25', 'a%5Cb'])(
    'a relative redirect keeps the parameter %s',
    async (id) => {
      const routes = [
        { path: '/c/:id', promises: [{ promise: () => redirect('edit') }], children: [{ path: 'below' }] },
      ];
      expect((await load([], { routes, location: `/c/${id}/below` })).redirect).toBe(`/c/${id}/edit`);
    },
  );

  test("it leaves wait: 'never' to the browser, unless a blocking loader needs it", async () => {
    const promise = jest.fn(() => 1);
    const needed = defineLoader({ key: 'needed', wait: 'never', promise });
    const loading = load([
      defineLoader({ key: 'left', wait: 'never', promise }),
      needed,
      defineLoader({ key: 'blocking', needs: { needed }, promise }),
    ]);
    await loading;
    expect(Object.keys(loading.store.slice().loadState)).toEqual(['needed', 'blocking']);
  });

  test('an abort resolves with 499, and one that came first calls nothing', async () => {
    const promise = source();
    const controller = new AbortController();
    const loading = load([{ key: 'a', promise }], { signal: controller.signal });
    controller.abort();
    expect([(await loading).status, promise.last.signal.aborted]).toEqual([499, true]);
    expect([(await load([{ promise }], { signal: controller.signal })).status, promise.calls.length]).toEqual(
      [499, 1],
    );
  });

  test('the default timeout is 30 s', async () => {
    jest.useFakeTimers();
    const promise = source();
    const loading = load([{ promise }]);
    jest.advanceTimersByTime(29_999);
    expect(promise.last.signal.aborted).toBe(false);
    jest.advanceTimersByTime(1);
    expect((await loading).status).toBe(504);
  });

  test.each([
    ['a page', () => 1],
    ['a redirect', () => redirect('/x')],
  ])('once it has resolved to %s, no timer or listener is left', async (_, ending) => {
    jest.useFakeTimers();
    const { signal } = new AbortController();
    const other = ending() === 1 ? async () => 2 : () => Promise.reject(new Error('tried again'));
    const loading = load(
      [
        { key: 'a', promise: async () => (await flushPromises(), ending()) },
        { key: 'b', retry: 3, promise: other },
      ],
      { signal },
    );
    await loading;
    await whenIdle(loading.store);
    expect([jest.getTimerCount(), getEventListeners(signal, 'abort')]).toEqual([0, []]);
  });

  test('two stores that share loaders do not wait for each other, and a failure stays with its request', async () => {
    const promise = source();
    const loaders = [defineLoader({ key: 'a', promise })];
    const [first, second] = [load(loaders), load(loaders)];
    promise.calls[1].resolve('second');
    expect([(await second).status, first.store.slice().a]).toEqual([200, undefined]);
    promise.calls[0].reject(new Error('no'));
    expect([(await first).status, (await load([])).status, promise.calls.length]).toEqual([500, 200, 2]);
  });

  test('one store in two overlapping calls gets a warning', async () => {
    const promises = [{ promise: async () => {} }];
    const first = load(promises);
    await Promise.all([first, load(promises, { store: first.store })]);
    expect(takeLogs()).toContain('Create a store per request');
  });

  test('in production only a 4xx keeps its message, and the originals go to onError', async () => {
    const onError = jest.fn();
    const fail = (key, thrown) => ({ key, promise: () => Promise.reject(thrown) });
    const foreign = runInNewContext('new Error("password")');
    const loading = await inProduction(async () => {
      const started = load(
        [
          fail('a', foreign),
          fail('b', Object.assign(new Error('Sign in'), { status: 401 })),
          fail('c', data({ field: 'x' }, { status: 422 })),
          fail('d', { own: true }),
        ],
        { onError },
      );
      await started;
      return { store: started.store };
    });
    expect(Object.values(loading.store.slice().loadState).map(({ error }) => error)).toEqual([
      { name: 'Error', message: 'Unexpected server error' },
      { name: 'Error', message: 'Sign in', status: 401 },
      { name: 'Response', message: 'HTTP 422', status: 422, data: { field: 'x' } },
      { own: true },
    ]);
    expect(onError.mock.calls[0][0]).toBe(foreign);
  });

  test('an onError that throws is logged, and a reducer that throws rejects', async () => {
    const onError = () => {
      throw new Error('logger');
    };
    expect((await load([{ promise: () => Promise.reject(new Error('no')) }], { onError })).status).toBe(500);
    expect(takeLogs()).toContain('logger');
    const buggy = (state = 0, { type }) => (type.endsWith('SUCCESS') ? state.missing.field : state);
    await expect(
      load([{ key: 'a', promise: async () => 1 }], { store: makeStore(undefined, { reducers: { buggy } }) }),
    ).rejects.toThrow('field');
  });
});

describe('serializeState', () => {
  test('markup and line separators stay text', () => {
    const state = { '</script>': '<!--<script>\u2028\u2029 $& é' };
    const json = serializeState(state);
    expect([/[<\u2028\u2029]/.test(json), JSON.parse(json)]).toEqual([false, state]);
  });

  test('a cycle and a BigInt are named by their path', () => {
    const node = { list: [] };
    node.list.push(node);
    expect(() => serializeState({ node })).toThrow('state.node.list[0] is a cycle');
    expect(() => serializeState({ a: { id: 1n } })).toThrow('state.a.id is a BigInt');
  });

  test('what JSON would change is named in development only', async () => {
    const state = { a: { at: new Date(0), byId: new Map() }, fine: undefined };
    serializeState(state);
    expect(takeLogs()).toContain('state.a.at is a Date; state.a.byId is a Map. JSON');
    await inProduction(() => serializeState(state));
    expect(takeLogs()).toBe('');
  });
});
