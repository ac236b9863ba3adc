/** @jest-environment node */
import Keyv from 'keyv';
import { redirect } from 'react-router';
import { defineLoader, loadOnServer } from 'redux-ahead';
import { evictShared } from 'redux-ahead/server';
import { flushPromises, makeStore, source } from './support/basics';
import { handlerFor } from './support/handler';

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
