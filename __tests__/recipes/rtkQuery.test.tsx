// `awaitQuery`, with real endpoints, `fetchBaseQuery` and RTK Query's own hooks.
import { createApi, fetchBaseQuery } from '@reduxjs/toolkit/query/react';
import React from 'react';
import { awaitQuery, defineMutation, invalidate, loadOnServer, resetLoaders } from 'redux-ahead';
import { HOSTS, makeStore, mount, Problem, source, step } from '../support/app';
import { byId, home, itemRoute } from '../support/loaders';

function createPosts(options?) {
  const fetchFn = source();
  const api = createApi({
    baseQuery: fetchBaseQuery({ baseUrl: 'http://api.test', fetchFn }),
    tagTypes: ['Post'],
    endpoints: (build) => ({
      post: build.query({ query: (id) => `/posts/${id}`, providesTags: ['Post'] }),
      rename: build.mutation({ query: (title) => ({ url: '/posts/1', method: 'PUT', body: title }) }),
    }),
    ...options,
  });
  const post = byId((context) => awaitQuery(context, api.endpoints.post, context.args));
  const store = makeStore(undefined, { reducers: { api: api.reducer }, middleware: [api.middleware] });
  const routes = [home, { ...itemRoute(post), ErrorBoundary: Problem }];
  /** Reading a body takes more than promises. */
  const respond = (body, status = 200) => {
    const text = async () => JSON.stringify(body);
    return step(() =>
      fetchFn.last.resolve({ status, text, clone: () => ({ text }), headers: new Headers() }),
    );
  };
  return { api, post, store, routes, fetchFn, respond };
}

const pass = (ms) => step(() => jest.advanceTimersByTime(ms));
beforeEach(() => jest.useFakeTimers({ doNotFake: ['queueMicrotask'] }));

describe.each(HOSTS)('awaitQuery with %s', (host) => {
  test('joins the request of a sidebar, which still gets it when the visitor leaves', async () => {
    const { api, store, routes, fetchFn, respond } = createPosts();
    const Sidebar = () => JSON.stringify(api.usePostQuery('1').data ?? '');
    const app = await mount(host, routes, { store, beside: <Sidebar /> });
    await app.go('/c/1');
    await app.go('/');
    await respond('one');
    await pass(100);
    expect([app.text(), fetchFn.calls.length, fetchFn.last.signal.aborted]).toEqual(['"one"home', 1, false]);
  });

  test('gets the data after a reset in mid-load, of ours or of both', async () => {
    const { api, store, routes, respond, fetchFn } = createPosts();
    const app = await mount(host, routes, { store, url: '/c/1' });
    await app.dispatch(resetLoaders());
    await respond('one');
    expect([app.text(), fetchFn.calls.length]).toEqual(['c(one)', 1]);
    await app.go('/c/2');
    await step(() => [api.util.resetApiState(), resetLoaders()].forEach((action) => store.dispatch(action)));
    await respond('two');
    expect(app.text()).toBe('c(two)');
  });

  test('is not cut off when an earlier value expires, and leaves no subscription or timer', async () => {
    const { store, routes, respond, fetchFn } = createPosts({ keepUnusedDataFor: 2 });
    const app = await mount(host, routes, { store, url: '/c/1' });
    await respond('old');
    await app.go('/');
    await app.go('/c/1');
    await pass(5000);
    await respond('new');
    expect([app.text(), fetchFn.calls.length]).toEqual(['c(new)', 2]);
    await pass(2100);
    const { queries, subscriptions } = store.getState().api;
    expect([queries, subscriptions, jest.getTimerCount(), app.text()]).toEqual([{}, {}, 0, 'c(new)']);
  });

  test.each(["a sidebar's", 'an abandoned'])(
    'does not take %s request from before an invalidation',
    async (whose) => {
      const { api, post, store, routes, respond } = createPosts();
      const app = await mount(host, routes, { store, url: '/c/1' });
      if (whose === 'an abandoned') await app.go('/');
      else {
        await respond('old');
        await app.dispatch(api.endpoints.post.initiate('1', { forceRefetch: true, subscribe: false }));
      }
      await app.dispatch(invalidate(post));
      if (whose === 'an abandoned') await app.go('/c/1');
      await respond('old');
      await respond('new');
      expect(app.text()).toBe('c(new)');
    },
  );

  test('fails with the status, and without one if there was no response', async () => {
    const { store, routes, respond, fetchFn } = createPosts();
    const app = await mount(host, routes, { store, url: '/c/1' });
    await respond({ reason: 'gone' }, 410);
    expect([app.text(), store.slice().loadState.item.error.data]).toEqual([
      'problem:410:HTTP 410',
      { reason: 'gone' },
    ]);
    await app.go('/c/2');
    await step(() => fetchFn.last.reject(new TypeError('offline')));
    expect(store.slice().loadState.item.error).toEqual({
      name: 'QueryError',
      message: 'TypeError: offline',
      code: 'FETCH_ERROR',
    });
  });

  test("asks again after a mutation of ours that sends one of RTK Query's", async () => {
    const { api, post, store, routes, respond } = createPosts();
    const rename = defineMutation({
      key: 'rename',
      promise: (title, { dispatch }) =>
        dispatch(api.endpoints.rename.initiate(title, { track: false })).unwrap(),
      invalidates: post,
    });
    const app = await mount(host, routes, { store, url: '/c/1' });
    await respond('old');
    await app.dispatch(rename('new'));
    await respond('ok');
    await respond('new');
    expect(app.text()).toBe('c(new)');
  });
});

test.each(HOSTS)(
  "with %s, a loader that only waits gives RTK Query's hook its data in the first render",
  async (host) => {
    const { api, store, respond, fetchFn } = createPosts();
    const ready = byId(async (context) => void (await awaitQuery(context, api.endpoints.post, context.args)));
    const Title = jest.fn(() => api.usePostQuery('1').data);
    const app = await mount(host, [{ path: '/c/:id', promises: [ready], Component: Title }], {
      store,
      url: '/c/1',
    });
    await respond('one');
    await pass(100);
    expect([Title.mock.results[0].value, fetchFn.calls.length]).toEqual(['one', 1]);
    await app.dispatch(api.util.invalidateTags(['Post']));
    await respond('two');
    await pass(100);
    expect(app.text()).toBe('two');
  },
);

test.each([200, 404, 503])(
  'on a server, awaitQuery gives the page status %i and leaves no timer',
  async (status) => {
    const { api, store, routes, respond } = createPosts();
    const loading = loadOnServer({ store, routes, location: '/c/1' });
    await step();
    await respond('one', status);
    // `configureStore` tells its subscribers of RTK Query's actions a frame later.
    await pass(100);
    expect([(await loading).status, jest.getTimerCount()]).toEqual([status, 0]);
    expect(api.endpoints.post.select('1')(store.getState()).data).toBe(status === 200 ? 'one' : undefined);
  },
);

test('awaitQuery names what it lacks', async () => {
  await expect(awaitQuery({}, createPosts().api.endpoints.post, '1')).rejects.toThrow(
    /with the whole context/,
  );
});
