/** @jest-environment node */
import Keyv from 'keyv';
import { LRUCache } from 'lru-cache';
import { data, redirect } from 'react-router';
import { defineLoader, loadOnServer, updateData } from 'redux-ahead';
import { evictShared } from 'redux-ahead/server';
import { flushPromises, makeStore, source, takeLogs } from '../../support/basics';
import { importDevalue } from '../../support/devalue';
import { handlerFor, stateIn } from '../../support/handler';

const sharedLoader = (promise, options?) =>
  defineLoader({ key: 'item', args: ({ params }) => params.id, shared: { ttl: 1000 }, promise, ...options });
const counting = () => {
  const promise = jest.fn(async () => promise.mock.calls.length);
  return promise;
};

async function visit(cache, loader, options?) {
  const store = makeStore();
  const { status } = await loadOnServer({
    store,
    routes: [{ path: '/:id', promises: [loader] }],
    location: '/1',
    cache,
    ...options,
  });
  await flushPromises();
  return status === 200 ? store.slice()[loader.key] : status;
}

afterEach(() => jest.useRealTimers());

test.each([
  ['Keyv', () => new Keyv()],
  ['a Map', () => new Map()],
  [
    'the manual’s bounded store',
    () => new Keyv(new LRUCache({ maxSize: 1000, sizeCalculation: (text) => text.length })),
  ],
])('a value is kept in %s by args, until its ttl or its eviction', async (_, create) => {
  jest.useFakeTimers();
  const [cache, loader] = [create(), sharedLoader(counting())];
  expect([
    await visit(cache, loader),
    await visit(cache, loader),
    await visit(cache, loader, { location: '/2' }),
  ]).toEqual([1, 1, 2]);
  jest.advanceTimersByTime(1001);
  expect(await visit(cache, loader)).toBe(3);
  await evictShared(cache, loader, '1');
  expect([await visit(cache, loader), jest.getTimerCount()]).toEqual([4, 0]);
});

test('createHandler shares in memory by default', async () => {
  const promise = counting();
  const handle = handlerFor([{ path: '/:id', promises: [sharedLoader(promise)] }]);
  for (const url of ['/1', '/1']) await (await handle(url)).text();
  expect(promise).toHaveBeenCalledTimes(1);
});

test("it loads once however many wait, gets nothing of the visitor's, and outlives the first to leave", async () => {
  const [cache, promise] = [new Keyv(), source()];
  const loader = sharedLoader(promise);
  const leaving = new AbortController();
  const visits = [
    visit(cache, loader, { signal: leaving.signal, request: new Request('http://localhost/') }),
    visit(cache, loader),
    visit(cache, loader),
  ];
  await flushPromises();
  expect(Object.keys(promise.last.context).sort()).toEqual(['args', 'helpers', 'needs', 'signal']);
  leaving.abort();
  expect(promise.last.signal.aborted).toBe(false);
  promise.last.resolve('value');
  expect([await Promise.all(visits), promise.calls.length]).toEqual([[499, 'value', 'value'], 1]);
});

test('it is aborted when the last visitor leaves', async () => {
  const promise = source();
  const leaving = new AbortController();
  const visiting = visit(new Keyv(), sharedLoader(promise), { signal: leaving.signal });
  await flushPromises();
  leaving.abort();
  expect([await visiting, promise.last.signal.aborted]).toEqual([499, true]);
});

test('a load that was in flight during an eviction is not kept', async () => {
  const [cache, promise] = [new Map(), source()];
  const loader = sharedLoader(promise);
  const visiting = visit(cache, loader);
  await flushPromises();
  await evictShared(cache, loader, '1');
  promise.last.resolve('old');
  expect([await visiting, cache.size]).toEqual(['old', 0]);
});

test.each([
  ['a failure', () => Promise.reject(new Error('no')), {}],
  ['a thrown redirect', () => Promise.reject(redirect('/x')), {}],
  ['a returned redirect', () => redirect('/x'), {}],
  [
    'what needs an unshared loader',
    () => 1,
    { needs: { user: defineLoader({ key: 'user', promise: () => 'ada' }) } },
  ],
])('%s is never shared', async (_, answer, options) => {
  const [cache, promise] = [new Map(), jest.fn(answer)];
  const loader = sharedLoader(promise, options);
  await visit(cache, loader);
  await visit(cache, loader);
  expect([promise.mock.calls.length, cache.size]).toEqual([2, 0]);
});

test('an entry with needs is evicted by their args', async () => {
  const cache = new Map();
  const dependent = defineLoader({
    key: 'dependent',
    shared: { ttl: 1000 },
    needs: { item: sharedLoader(() => 0) },
    promise: counting(),
  });
  await visit(cache, dependent);
  await expect(evictShared(cache, dependent)).rejects.toThrow('the args of "item"');
  await evictShared(cache, dependent, undefined, { item: '1' });
  expect(await visit(cache, dependent)).toBe(2);
});

test.each([
  ['is down', () => Promise.reject(new Error('down'))],
  ['throws', () => JSON.parse('{')],
  ['holds something else', () => 'not ours'],
])('a cache that %s is skipped', async (_, call) => {
  expect(await visit({ get: call, set: call, delete: call }, sharedLoader(counting()))).toBe(1);
});

test('a busy event loop does not make a healthy cache count as slow', async () => {
  const [cache, loader] = [new Map(), sharedLoader(counting())];
  await visit(cache, loader);
  // As a socket's would, this answer comes after the timers that are due.
  const get = (key) => new Promise((resolve) => setTimeout(() => setImmediate(resolve, cache.get(key))));
  const visiting = visit({ get, set() {}, delete() {} }, loader);
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 150);
  expect(await visiting).toBe(1);
});

test('a slow cache costs one request 100 ms, and is used again once it answers', async () => {
  jest.useFakeTimers();
  const get = source();
  const [cache, loader] = [{ get, set() {}, delete() {} }, sharedLoader(counting())];
  const first = visit(cache, loader);
  await jest.advanceTimersByTimeAsync(100);
  expect([await first, await visit(cache, loader), get.calls.length]).toEqual([1, 2, 1]);
  get.last.resolve(undefined);
  await flushPromises();
  const third = visit(cache, loader);
  get.last.resolve(undefined);
  expect([await third, get.calls.length]).toEqual([3, 2]);
});

describe('only a public value crosses between requests', () => {
  const overlap = async (promise, options?) => {
    const handle = handlerFor([{ path: '/:id', promises: [sharedLoader(promise, options)] }], {
      helpers: ({ headers }) => headers.get('Cookie'),
      onError() {},
    });
    const responses = ['ada', 'bob'].map((name) => handle('/1', { headers: { Cookie: name } }));
    await flushPromises();
    return responses;
  };

  test.each([
    ['a redirect', (call, init) => call.resolve(redirect('/x', init))],
    ['a returned data()', (call, init) => call.resolve(data('value', init))],
    ['a failure', (call, init) => call.reject(data(null, { ...init, status: 429 }))],
  ])('after %s, the others load for themselves', async (_, end) => {
    const promise = source();
    const responses = await overlap(promise);
    for (const count of [1, 2]) {
      expect(promise.calls).toHaveLength(count);
      end(promise.last, { headers: { 'Set-Cookie': promise.last.context.helpers } });
      await flushPromises();
    }
    expect((await Promise.all(responses)).map(({ headers }) => headers.getSetCookie())).toEqual([
      ['ada'],
      ['bob'],
    ]);
  });

  test('a load that hangs for the first visitor is made again for one who still has time', async () => {
    jest.useFakeTimers();
    const [cache, promise] = [new Map(), source()];
    const loader = sharedLoader(promise, { timeout: 1000 });
    const first = visit(cache, loader);
    await jest.advanceTimersByTimeAsync(600);
    const second = visit(cache, loader);
    await jest.advanceTimersByTimeAsync(400);
    promise.calls[1].resolve('value');
    expect([await first, await second, promise.calls[0].signal.aborted]).toEqual([504, 'value', true]);
  });

  test('a visitor who waited in vain has the whole timeout for their own load', async () => {
    jest.useFakeTimers();
    const [cache, promise] = [new Map(), source()];
    const loader = sharedLoader(promise, { timeout: 300 });
    const visits = [visit(cache, loader), visit(cache, loader)];
    for (const call of [0, 1]) {
      await jest.advanceTimersByTimeAsync(200);
      promise.calls[call].reject(data(null, 404));
      await flushPromises();
    }
    expect([await Promise.all(visits), jest.getTimerCount()]).toEqual([[404, 404], 0]);
  });

  test('a shared loader gets its args in their own order', async () => {
    const loader = sharedLoader(({ args }) => Object.keys(args), { args: () => ({ name: 1, age: -1 }) });
    expect(await visit(new Map(), loader)).toEqual(['name', 'age']);
  });

  test('a shared loader sees no edit to its need, and a private one does', async () => {
    const need = defineLoader({ key: 'need', shared: { ttl: 1000 }, promise: () => ['public'] });
    const editor = ({ dispatch }) => dispatch(updateData(need, undefined, (list) => void list.push('edit')));
    const dependent = (key, shared) =>
      defineLoader({ key, shared, needs: { need }, promise: ({ needs }) => needs.need });
    const guard = defineLoader({
      key: 'guard',
      guard: true,
      needs: { need },
      promise: (context) => !!editor(context),
    });
    const store = makeStore();
    const promises = [guard, dependent('shared', { ttl: 1000 }), dependent('own', undefined)];
    await loadOnServer({ store, routes: [{ path: '/', promises }], location: '/', cache: new Map() });
    expect([store.slice().shared, store.slice().own]).toEqual([['public'], ['public', 'edit']]);
  });
});

describe('a value that JSON changes', () => {
  const date = new Date(0);
  async function valuesOnMissAndHit(options) {
    const seen = [];
    const item = sharedLoader(jest.fn(() => date));
    const reader = defineLoader({
      key: 'reader',
      needs: { item },
      promise: ({ needs }) => seen.push(needs.item),
    });
    const createStore = () => makeStore(undefined, { checks: false });
    const handle = handlerFor([{ path: '/:id', promises: [reader] }], { createStore, ...options });
    for (const url of ['/1', '/1']) await (await handle(url)).text();
    expect(item.promise).toHaveBeenCalledTimes(1);
    return seen;
  }

  test('is its JSON on a miss as on a hit, with a warning', async () => {
    expect(await valuesOnMissAndHit({})).toEqual([date.toJSON(), date.toJSON()]);
    expect(takeLogs()).toMatch(/"item" gave something that JSON changes \(value is a Date\)/);
  });

  test('is whole on both with a serializer that can parse', async () => {
    expect(await valuesOnMissAndHit({ serializer: importDevalue() })).toEqual([date, date]);
  });
});

describe('records', () => {
  // As format 1 has it. Never edit it.
  const record = ['redux-ahead:1:item("1")', '{"data":{"name":"kept"},"expires":9007199254740991}'];
  const routes = [{ path: '/:id', promises: [sharedLoader(() => 'loaded')] }];

  test('one in format 1 opens, with or without a serializer', async () => {
    const serializer = importDevalue();
    const stateWith = async (options) =>
      stateIn(await (await handlerFor(routes, { cache: new Map([record]), ...options })('/1')).text());
    expect([
      (await stateWith({})).reduxAsyncConnect.item,
      serializer.parse(await stateWith({ serializer })).reduxAsyncConnect.item,
    ]).toEqual([{ name: 'kept' }, { name: 'kept' }]);
  });

  test('without a serializer, this release writes format 1', async () => {
    const cache = new Map();
    await visit(
      cache,
      sharedLoader(() => ({ name: 'kept' }), { shared: { ttl: Infinity } }),
    );
    expect([...cache]).toEqual([record]);
  });

  test('one that holds a whole data(), as format 1 could, is a miss', async () => {
    const text = JSON.stringify({
      data: data('value', { headers: { 'Set-Cookie': 'ada' } }),
      expires: Date.now() + 60_000,
    });
    expect(
      await visit(
        new Map([[record[0], text]]),
        sharedLoader(() => 'again'),
      ),
    ).toBe('again');
  });

  test("a serializer's is a miss for a server without it", async () => {
    const cache = new Map();
    await (await handlerFor(routes, { cache, serializer: importDevalue() })('/1')).text();
    expect([
      cache.size,
      await visit(
        cache,
        sharedLoader(() => 'again'),
      ),
    ]).toEqual([1, 'again']);
  });
});

describe('evictShared rejects', () => {
  const loader = sharedLoader(counting());

  test('a key in place of the loader', async () => {
    await expect(evictShared(new Map(), 'item')).rejects.toThrow('the loader itself');
  });

  test('with the failure that Keyv only emits', async () => {
    const refuse = () => Promise.reject(new Error('read only'));
    const cache = new Keyv(Object.assign(new Map(), { delete: refuse }));
    await expect(evictShared(cache, loader, '1')).rejects.toThrow('read only');
  });

  test('after 3 seconds without an answer', async () => {
    jest.useFakeTimers();
    const evicting = evictShared({ get() {}, set() {}, delete: source() }, loader, '1').catch(String);
    await jest.advanceTimersByTimeAsync(3000);
    expect([await evicting, jest.getTimerCount()]).toEqual([
      expect.stringContaining('timed out after 3000 ms'),
      0,
    ]);
  });
});
