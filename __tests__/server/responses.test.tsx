/** @jest-environment node */
// What loaders and failures make of a response's status and headers, and what is logged.
import React from 'react';
import { Provider } from 'react-redux';
import { data, redirect, StaticRouter } from 'react-router';
import {
  defineLoader,
  LoaderProvider,
  loadOnServer,
  ReduxAsyncConnect,
  Status,
  useLoader,
  useLoaderValue,
  withInitialProps,
} from 'redux-ahead';
import { loadTree } from 'redux-ahead/server';
import { flushPromises, inProduction, makeStore, source, takeLogs } from '../support/basics';
import { handlerFor, messagesIn, stateIn, turnUntil } from '../support/handler';

const Reader = ({ of }) => <p>{useLoaderValue(of)}</p>;
const PUBLIC = { headers: () => ({ 'Cache-Control': 'public', Vary: 'Origin' }) };
const COOKIE = { headers: { 'Set-Cookie': 'id=secret; HttpOnly' } };
const throwing = (error) => () => {
  throw error;
};

afterEach(() => jest.useRealTimers());

describe('headers', () => {
  const personal = defineLoader({
    key: 'personal',
    async promise({ responseHeaders, request }) {
      responseHeaders.set('Cache-Control', 'private');
      responseHeaders.set('Vary', 'Cookie');
      return request.url;
    },
  });

  test("those that a component's load writes before the shell leaves are sent, and Vary adds up", async () => {
    const { headers } = await handlerFor([{ path: '/', element: <Reader of={personal} /> }], PUBLIC)();
    expect([headers.get('Cache-Control'), headers.get('Vary')]).toEqual(['private', 'Origin, Cookie']);
  });

  test.each([
    ['a visitor', false, 200],
    ['a crawler', true, 302],
  ])('those of a redirect that the page does not wait for reach %s once', async (_, isCrawler, status) => {
    const [blocking, late] = [source(), source()];
    const promises = [{ promise: blocking }, { key: 'late', wait: 'never', promise: late }];
    const responding = handlerFor([{ path: '/', promises }], { isCrawler: () => isCrawler })();
    await turnUntil(() => late.last);
    late.last.resolve(redirect('/elsewhere', { headers: { ...COOKIE.headers, 'Cache-Control': 'public' } }));
    await flushPromises();
    blocking.last.resolve();
    const response = await responding;
    expect([response.status, response.headers.getSetCookie()]).toEqual([status, ['id=secret; HttpOnly']]);
    expect(response.headers.has('Cache-Control')).toBe(false);
  });

  test("under loadTree, a component's load has the request and the headers of loadOnServer", async () => {
    const [store, routes] = [makeStore(), [{ path: '/', element: <Reader of={personal} /> }]];
    const { headers } = await loadOnServer({
      store,
      routes,
      location: '/',
      request: new Request('http://localhost/'),
    });
    await loadTree(
      <Provider store={store}>
        <StaticRouter location="/">
          <ReduxAsyncConnect routes={routes} />
        </StaticRouter>
      </Provider>,
    );
    expect([headers.get('Cache-Control'), JSON.stringify(store.slice())]).toEqual([
      'private',
      expect.stringContaining('http://localhost/'),
    ]);
  });

  test("those of a component's data() are kept if it answers before the page is decided", async () => {
    const [store, promise] = [makeStore(), source()];
    const own = defineLoader({ key: 'own', promise: async () => data('value', COOKIE) });
    const routes = [{ path: '/', promises: [{ promise }] }];
    const loading = loadOnServer({ store, routes, location: '/' });
    await loadTree(
      <Provider store={store}>
        <LoaderProvider>
          <Reader of={own} />
        </LoaderProvider>
      </Provider>,
    );
    promise.last.resolve();
    expect((await loading).headers.getSetCookie()).toEqual(['id=secret; HttpOnly']);
  });

  test.each([
    [
      'responseHeaders',
      (call) => call.resolve(call.context.responseHeaders.append('Set-Cookie', 'id=secret')),
    ],
    ['data()', (call) => call.resolve(data('value', COOKIE))],
  ])(
    'one that comes through %s after the response has left warns in development, and is nowhere',
    async (_, write) => {
      const promise = source();
      const response = await handlerFor([
        { path: '/', promises: [{ key: 'late', wait: 'never', promise }] },
      ])();
      write(promise.last);
      expect([await response.text(), response.headers.getSetCookie(), takeLogs()]).toEqual([
        expect.not.stringContaining('secret'),
        [],
        expect.stringMatching(/wrote the header "set-cookie" too late/i),
      ]);
    },
  );
});

describe('a returned data()', () => {
  const answer = () => data({ name: 'Ada' }, { ...COOKIE, status: 202 });

  test.each([
    ['a defined loader', { promises: [defineLoader({ key: 'user', promise: answer })] }, 'user'],
    ['a plain item', { promises: [{ key: 'user', promise: answer }] }, 'user'],
    [
      'getInitialProps',
      { Component: withInitialProps(Object.assign(() => null, { getInitialProps: answer })) },
      'initialProps0',
    ],
  ])('of %s is stored as its value, and gives the response its status and headers', async (_, route, key) => {
    const response = await handlerFor([{ path: '/', ...route }])();
    const html = await response.text();
    expect([
      response.status,
      response.headers.getSetCookie(),
      stateIn(html).reduxAsyncConnect[key],
      html,
    ]).toEqual([202, ['id=secret; HttpOnly'], { name: 'Ada' }, expect.not.stringContaining('secret')]);
  });

  test('is streamed as its value', async () => {
    const promise = source();
    const response = await handlerFor([{ path: '/', promises: [{ key: 'late', wait: 'never', promise }] }])();
    promise.last.resolve(data('value', 404));
    expect([response.status, messagesIn(await response.text())[1].result]).toEqual([
      200,
      { status: 'done', data: 'value' },
    ]);
  });

  test.each([['outer'], ['inner']])(
    'of the innermost route decides, but keeps a page private, when the %s answers first',
    async (first) => {
      const promises = { outer: source(), inner: source() };
      const [outer, inner] = Object.entries(promises).map(([key, promise]) => [
        defineLoader({ key, promise }),
      ]);
      const routes = [{ path: '/', promises: outer, children: [{ index: true, promises: inner }] }];
      const loading = loadOnServer({ store: makeStore(), routes, location: '/' });
      const answers = {
        outer: data(1, { status: 201, headers: { 'X-By': 'outer', 'Cache-Control': 'private' } }),
        inner: data(2, {
          status: 202,
          headers: { 'X-By': 'inner', 'Cache-Control': 'public', 'Content-Length': '1' },
        }),
      };
      for (const key of [first, 'outer', 'inner']) {
        promises[key].last.resolve(answers[key]);
        await flushPromises();
      }
      const { status, headers } = await loading;
      expect([status, Object.fromEntries(headers)]).toEqual([
        202,
        { 'cache-control': 'private', 'x-by': 'inner' },
      ]);
    },
  );

  test('gives way to a failure, whose own headers are sent too', async () => {
    const promises = [
      { promise: () => data(1, 202) },
      { promise: throwing(data(null, { ...COOKIE, status: 401 })) },
    ];
    const { status, headers } = await handlerFor([{ path: '/', promises }])();
    expect([status, headers.getSetCookie()]).toEqual([401, ['id=secret; HttpOnly']]);
  });

  test.each([
    ['is private by default', [], { headers: () => ({ 'Cache-Control': 'no-store' }) }, 'no-store'],
    ['has failed', [{ promise: throwing(data(null, 404)) }], {}, null],
    ['is neither', [], {}, 'public'],
  ])('that says public, on a page that %s', async (_, others, options, expected) => {
    const promises = [{ promise: () => data(1, { headers: { 'Cache-Control': 'public' } }) }, ...others];
    expect((await handlerFor([{ path: '/', promises }], options)()).headers.get('Cache-Control')).toBe(
      expected,
    );
  });

  test('may have a statusText in any alphabet', async () => {
    const promise = throwing(data(null, { status: 404, statusText: 'Не найдено' }));
    expect((await handlerFor([{ path: '/', promises: [{ promise }] }])()).status).toBe(404);
  });

  test('is not imitated by JSON from an API', async () => {
    const json = JSON.parse(JSON.stringify(answer()));
    const response = await handlerFor([{ path: '/', promises: [{ key: 'a', promise: () => json }] }])();
    expect([
      response.status,
      response.headers.getSetCookie(),
      stateIn(await response.text()).reduxAsyncConnect.a,
    ]).toEqual([200, [], json]);
  });
});

test.each([
  ['the loader "a"', { promises: [{ key: 'a', promise: () => Promise.reject('the cause') }] }],
  ['the page', { lazy: () => Promise.reject('the cause') }],
])('the log of a 5xx names %s and the path, whatever is in it', async (subject, route) => {
  await handlerFor([{ path: '/:name', ...route }])('/caf%c3%a9?token=secret', { method: 'HEAD' });
  expect(takeLogs()).toBe(`redux-ahead: ${subject} failed at /caf%c3%a9. the cause`);
});

describe('every 5xx is logged once', () => {
  const unauthorized = Object.assign(new Error('the cause'), { status: 401 });
  const inBrowser = defineLoader({ key: 'inBrowser', ssr: false, promise: () => 1 });
  const failing = defineLoader({ key: 'failing', promise: throwing(new Error('the cause')) });

  test.each([
    ['helpers that reject with a 401', {}, { helpers: () => Promise.reject(unauthorized) }, 500, 'the cause'],
    [
      'helpers that throw for any unknown name',
      {},
      { helpers: () => new Proxy({}, { get: throwing(unauthorized) }) },
      500,
      'the cause',
    ],
    ['a createStore that throws a 401', {}, { createStore: throwing(unauthorized) }, 500, 'the cause'],
    ['a render that throws a 401', { Component: throwing(unauthorized) }, {}, 500, 'the cause'],
    ["a component's failed load in the shell", { element: <Reader of={failing} /> }, {}, 500, 'the cause'],
    [
      "a route's failed load with no boundary",
      { promises: [failing], element: <Reader of={failing} /> },
      {},
      500,
      'the cause',
    ],
    ['a value for the browser in the shell', { element: <Reader of={inBrowser} /> }, {}, 500, 'Suspense'],
    ['<Status>', { element: <Status code={503} /> }, {}, 503, 'answered with 503'],
    [
      'something that cannot be printed',
      {},
      { helpers: throwing(Object.create(null)) },
      500,
      'null prototype',
    ],
  ])('%s', async (_, route, options, status, cause) => {
    const response = await handlerFor([{ path: '/', ...route }], options)();
    expect([response.status, globalThis.unreadLogs.length, takeLogs()]).toEqual([
      status,
      1,
      expect.stringContaining(cause),
    ]);
  });
});

test('a failure that no boundary shows is named in development, with the cure, and onError gets it once', async () => {
  const onError = jest.fn();
  const failing = defineLoader({ key: 'failing', promise: throwing(new Error('API down')) });
  const response = await handlerFor([{ path: '/', promises: [failing], element: <Reader of={failing} /> }], {
    onError,
  })();
  expect([await response.text(), onError.mock.calls.length]).toEqual([
    expect.stringMatching(/"failing" failed \(API down\).*ErrorBoundary/),
    1,
  ]);
});

test.each([
  [{ template: Buffer.from('<!--app-->') }, "readFileSync(path, 'utf8')"],
  [{ nonce: 'abc' }, 'Write nonce: () =>'],
  [{ headers: {} }, 'Write headers: () =>'],
  [{ serializer: JSON.stringify }, 'serializer has no stringify'],
  [{ cache: 'redis://localhost' }, 'Pass a Keyv store'],
])('an option of the wrong kind is refused at the start: %#', (options, cure) => {
  expect(() => handlerFor([], options)).toThrow(cure);
});

describe('renderTimeout', () => {
  const Forever = throwing(new Promise(() => {}));
  const useTimers = () => jest.useFakeTimers({ doNotFake: ['setImmediate', 'queueMicrotask', 'nextTick'] });

  test.each([
    ['a render', { Component: Forever }, {}],
    ['createStore', {}, { createStore: source() }],
    ['helpers', {}, { helpers: source() }],
  ])('gives %s 2 minutes, and then a 504 that names it, in production too', async (_, route, options) => {
    useTimers();
    const onError = jest.fn();
    const ended = jest.fn();
    await inProduction(async () => {
      void handlerFor([{ path: '/', ...route }], { ...options, onError })().then(ended);
      await jest.advanceTimersByTimeAsync(119_999);
      expect(ended).not.toHaveBeenCalled();
      await jest.advanceTimersByTimeAsync(1);
    });
    const [response] = ended.mock.lastCall;
    expect([response.status, await response.text(), onError.mock.calls.length, jest.getTimerCount()]).toEqual(
      [504, expect.stringContaining('renderTimeout, 120000 ms'), 1, 0],
    );
  });

  test('does not count the time of the loaders that hold the page, nor that of a slow reader', async () => {
    useTimers();
    const [promise, late] = [source(), source()];
    const owned = defineLoader({ key: 'owned', promise: late });
    const Component = () => <p>{useLoader(owned).data}</p>;
    const responding = handlerFor([{ path: '/', promises: [{ promise }], Component }], {
      renderTimeout: 100,
    })();
    await jest.advanceTimersByTimeAsync(1000);
    promise.last.resolve();
    const response = await responding;
    late.last.resolve('value');
    await turnUntil(() => !jest.getTimerCount());
    expect([response.status, messagesIn(await response.text())[1].result.data]).toEqual([200, 'value']);
  });

  test('a visitor who leaves during createStore is answered at once', async () => {
    const leaving = new AbortController();
    const responding = handlerFor([], { createStore: source() })('/', { signal: leaving.signal });
    leaving.abort();
    expect((await responding).status).toBe(499);
  });

  test.each([0, NaN, '100'])('%p is refused', (renderTimeout) => {
    expect(() => handlerFor([], { renderTimeout })).toThrow('Pass a positive number');
  });
});

describe('a route field that only a data router runs', () => {
  const tableWith = (name) => {
    const field = { [name]: name === 'middleware' ? [() => {}] : () => {} };
    return [
      { path: '/', children: [{ path: 'plain', ...field }] },
      { path: '/lazy', lazy: async () => field },
    ];
  };
  const HOSTS = {
    createHandler: (routes) => handlerFor(routes, { router: undefined }),
    loadOnServer: (routes) => (location) => loadOnServer({ store: makeStore(), routes, location }),
  };
  async function logsOf(host, name) {
    const visit = HOSTS[host](tableWith(name));
    for (const url of ['/plain', '/lazy', '/plain', '/lazy']) await visit(url);
    return takeLogs().split('\n').filter(Boolean);
  }

  describe.each(Object.keys(HOSTS))('under %s', (host) => {
    test.each(['middleware', 'loader', 'action'])(
      '%s is named once for each route, and in production only middleware is',
      async (name) => {
        const warnings = ['plain', '/lazy'].map(
          (path) =>
            `redux-ahead: the route "${path}" has "${name}", which ${host} does not run. Use connectRoutes.`,
        );
        expect(await logsOf(host, name)).toEqual(warnings);
        expect(await inProduction(() => logsOf(host, name))).toEqual(name === 'middleware' ? warnings : []);
      },
    );
  });
});

test.each([
  ["script-src 'nonce-abc'"],
  ["default-src 'nonce-abc'; style-src 'unsafe-inline'"],
  ["default-src 'nonce-abc' 'sha256-xyz'"],
])('under %s, a <style precedence> with no nonce of its own is sent', async (policy) => {
  const element = (
    <style href="a" precedence="low">
      {'p{}'}
    </style>
  );
  const options = { nonce: () => 'abc', headers: () => ({ 'Content-Security-Policy': policy }) };
  expect(await (await handlerFor([{ path: '/', element }], options)()).text()).toMatch(
    /<style nonce="abc"[^>]*>p{}/,
  );
});
