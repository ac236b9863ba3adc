/** @jest-environment node */
// What protects a server and its visitors, which must hold in production too.
import {
  defineLoader,
  fetchFlowMiddleware,
  awaitFlow,
  loadingReducer,
  loadOnServer,
  withInitialProps,
} from 'redux-ahead';
import { evictShared } from 'redux-ahead/server';
import { flushPromises, inProduction, makeStore, source, takeLogs } from '../support/basics';
import { handlerFor, stateIn } from '../support/handler';

const promise = () => 1;
const shared = { ttl: 60_000 };
const load = (promises, options?) =>
  loadOnServer({ store: makeStore(), routes: [{ path: '/', promises }], location: '/', ...options });

afterEach(() => jest.useRealTimers());

describe('in production', () => {
  const guard = defineLoader({ key: 'user', guard: true, promise });

  test.each([
    ['a shared guard', () => defineLoader({ key: 'user', guard: true, shared, promise }), 'Remove shared'],
    [
      'a guard that skips the server',
      () => defineLoader({ key: 'user', guard: true, ssr: false, promise }),
      'is a guard',
    ],
    ['a copy of a guard that is shared', () => load([{ ...guard, shared }]), 'Remove shared'],
    ['a plain item as a guard', () => load([{ guard: true, promise }]), 'Wrap it in defineLoader'],
    [
      'a plain item that needs a guard',
      () => load([{ needs: { guard }, promise }]),
      'Wrap it in defineLoader',
    ],
    [
      "another loader with a guard's key",
      () => load([guard, defineLoader({ key: 'user', promise })]),
      'two different',
    ],
    [
      "a guard as a route's loader",
      () => load([], { routes: [{ path: '/', loader: guard }] }),
      'Write promises',
    ],
  ])('%s is refused', async (_, use, cure) => {
    await expect(inProduction(async () => use())).rejects.toThrow(cure);
  });

  test("two shared loaders with one key never get each other's value", async () => {
    const routes = ['a', 'b'].map((name) => ({
      path: `/${name}`,
      promises: [defineLoader({ key: 'list', shared, promise: () => `of ${name}` })],
    }));
    await inProduction(async () => {
      const handle = handlerFor(routes);
      await (await handle('/a')).text();
      const second = await handle('/b');
      expect([second.status, await second.text()]).toEqual([500, expect.not.stringContaining('of a')]);
    });
    expect(takeLogs()).toMatch(/two different shared loaders have the key "list".*Give each its own key/);
  });

  test('nor do they if each request makes its own table', async () => {
    const cache = new Map();
    const values = [];
    for (const fetcher of [() => 'of a', () => 'of b', () => 'of a']) {
      const store = makeStore();
      await inProduction(() =>
        load([defineLoader({ key: 'list', shared, promise: fetcher })], { cache, store }),
      );
      values.push(store.slice().list);
    }
    expect([values, takeLogs()]).toEqual([
      ['of a', 'of b', 'of a'],
      expect.stringContaining('two different shared loaders'),
    ]);
  });

  test("a flow's failure is hidden from visitors, though the server defines window", async () => {
    const fail =
      ({ dispatch }) =>
      (next) =>
      (action) => {
        if (action.type === 'X_REQUESTED') dispatch({ type: 'X_FAILED', payload: new Error('secret') });
        return next(action);
      };
    const store = makeStore(undefined, {
      reducers: { loading: loadingReducer },
      middleware: [fetchFlowMiddleware, fail],
      checks: false,
    });
    globalThis.window = {};
    try {
      await inProduction(() =>
        load([{ promise: (context) => awaitFlow(context, { type: 'X_REQUESTED' }) }], { store }),
      );
    } finally {
      delete globalThis.window;
    }
    expect(store.getState().loading['@ahead'].flows.X.error.message).toBe('Unexpected server error');
  });
});

describe('a callback that rejects is logged, and the page is answered', () => {
  const rejecting = () => Promise.reject(new Error('the callback failed'));
  const Page = withInitialProps(Object.assign(() => null, { initialPropsDidGet: rejecting }));

  test.each([
    [
      'onError',
      { promises: [{ promise: () => Promise.reject(new Error('no')) }] },
      { onError: rejecting },
      500,
    ],
    ['initialPropsDidGet', { Component: Page }, {}, 200],
    ['headers', {}, { headers: rejecting }, 500],
    ['isCrawler', {}, { isCrawler: rejecting }, 500],
  ])('%s', async (_, route, options, status) => {
    const response = await handlerFor([{ path: '/', ...route }], options)();
    await response.text();
    expect([response.status, takeLogs()]).toEqual([status, expect.stringContaining('the callback failed')]);
  });
});

describe('with two servers on one cache', () => {
  /** Each server has a client of its own. */
  const clientOf = (map) => ({
    get: async (key) => map.get(key),
    set: async (key, text) => map.set(key, text),
    delete: async (key) => map.delete(key),
  });
  function setUp() {
    const [map, read] = [new Map(), source()];
    const loader = defineLoader({ key: 'price', shared, promise: read });
    async function visit(cache) {
      const store = makeStore();
      const loading = load([loader], { cache, store });
      await flushPromises();
      const call = read.last;
      return async (settle) => {
        settle?.(call);
        await loading;
        await flushPromises();
        return store.slice().price;
      };
    }
    return { map, read, loader, visit, a: clientOf(map), b: clientOf(map) };
  }
  const giving = (value) => (call) => call.resolve(value);

  test('a load that one began before the other evicted is not cached, even over a newer value', async () => {
    const { read, loader, visit, a, b } = setUp();
    const endOld = await visit(b);
    await evictShared(a, loader);
    const endNew = await visit(a);
    expect([await endNew(giving('new')), await endOld(giving('old'))]).toEqual(['new', 'old']);
    expect([await (await visit(b))(), read.calls.length]).toEqual(['new', 2]);
  });

  test('with no later load, the cache stays empty', async () => {
    const { map, loader, visit, a, b } = setUp();
    const end = await visit(b);
    await evictShared(a, loader);
    await end(giving('old'));
    expect(map.size).toBe(0);
  });

  test('loads that overlap with no eviction fill the cache with the first answer', async () => {
    const { read, visit, a, b } = setUp();
    const [endA] = [await visit(a), await visit(b)];
    await endA(giving('first'));
    expect(await (await visit(a))()).toBe('first');
    read.last.resolve('second');
  });

  test('two that miss at the same moment both hear of an eviction', async () => {
    const { map, read, loader, visit, a, b } = setUp();
    const ends = await Promise.all([visit(a), visit(b)]);
    await evictShared(clientOf(map), loader);
    read.calls.forEach(giving('old'));
    await Promise.all(ends.map((end) => end()));
    expect([read.calls.length, map.size]).toEqual([2, 0]);
  });

  test('a write that hangs does not keep a value past its time', async () => {
    jest.useFakeTimers();
    const { visit, a } = setUp();
    const hanging = { ...a, set: source() };
    await (
      await visit(hanging)
    )(giving('first'));
    await jest.advanceTimersByTimeAsync(100);
    expect(await (await visit(hanging))(giving('second'))).toBe('second');
  });

  test('a load that fails leaves nothing', async () => {
    const { map, visit, a } = setUp();
    await (
      await visit(a)
    )((call) => call.reject(new Error('no')));
    expect(map.size).toBe(0);
  });

  test('a cache that shows its writes late is still filled', async () => {
    const { map, visit, a } = setUp();
    await (
      await visit({ ...a, get: async () => undefined })
    )(giving('value'));
    expect([...map.values()]).toEqual([expect.stringContaining('"data":"value"')]);
  });
});

test("the handler's own cache keeps a value no longer when the clock is set back", async () => {
  jest.useFakeTimers({ doNotFake: ['setImmediate', 'nextTick', 'queueMicrotask'] });
  let count = 0;
  const handle = handlerFor([
    { path: '/', promises: [defineLoader({ key: 'count', shared, promise: () => ++count })] },
  ]);
  const visit = async () => stateIn(await (await handle()).text()).reduxAsyncConnect.count;
  await visit();
  jest.setSystemTime(Date.now() - 3_600_000);
  jest.advanceTimersByTime(shared.ttl);
  expect(await visit()).toBe(2);
});

test('needs that repeat a long query at every level fail with 414, in a page of bounded size', async () => {
  let top = defineLoader({ key: 'query', args: ({ query }) => query.get('q'), promise });
  for (let level = 0; level < 7; level++) {
    const [left, right] = ['left', 'right'].map((side) =>
      defineLoader({ key: side + level, needs: { top }, promise }),
    );
    top = defineLoader({ key: `top${level}`, needs: { left, right }, promise });
  }
  const handle = handlerFor([{ path: '/', promises: [top] }]);
  const [short, long] = [await handle('/?q=tea'), await handle(`/?q=${'x'.repeat(30_000)}`)];
  const html = await long.text();
  expect([short.status, long.status, html.length < 1_000_000]).toEqual([200, 414, true]);
  expect(html).toContain('are over the limit of 100000 characters');
  await short.text();
});
