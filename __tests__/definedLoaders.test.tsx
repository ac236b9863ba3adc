import { createAsyncThunk } from '@reduxjs/toolkit';
import { createApi } from '@reduxjs/toolkit/query';
import React from 'react';
import { useSelector } from 'react-redux';
import { data, redirect } from 'react-router';
import {
  asyncConnect,
  clearKey,
  defineLoader,
  invalidate,
  resetLoaders,
  selectLoader,
  updateData,
  useLoader,
  useLoaderValue,
} from 'redux-ahead';
import {
  answer,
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
const byId = (promise, options?) =>
  defineLoader({ key: 'item', args: ({ params }) => params.id, promise, ...options });
/** Gives `<args>#<how many calls so far>`. */
const counting = () => {
  const promise = jest.fn(async ({ args = '' }) => `${args}#${promise.mock.calls.length}`);
  return promise;
};
const itemRoute = (loader) => ({ path: '/c/:id', promises: [loader], element: page('c', loader) });

describe.each(HOSTS)('defined loaders with %s', (host) => {
  test('every independent loader starts before any has settled, and a dependent when its needs have', async () => {
    const [a, b, c, d] = [source(), source(), source(), source()];
    const need = defineLoader({ key: 'need', promise: c });
    const dependent = defineLoader({ key: 'dependent', needs: { first: need }, promise: d });
    const app = await mount(host, [
      {
        promises: [defineLoader({ key: 'a', promise: a })],
        children: [
          {
            promises: [defineLoader({ key: 'b', promise: b })],
            children: [{ path: '/', promises: [dependent], element: page('p', dependent, 'need') }],
          },
        ],
      },
    ]);
    expect([a, b, c, d].map(({ calls }) => calls.length)).toEqual([1, 1, 1, 0]);
    await answer(c, 'C');
    expect(d.last.context.needs).toEqual({ first: 'C' });
    expect(d.last.context).not.toHaveProperty('params');
    for (const each of [d, b, a]) await answer(each, 'x');
    expect(app.text()).toBe('p(x,C)');
  });

  test('a loader fails with its need, uncalled, and the failure is reported once', async () => {
    const [promise, onError] = [jest.fn(), jest.fn()];
    const need = defineLoader({ key: 'need', promise: () => Promise.reject(new Error('no')) });
    const dependent = defineLoader({ key: 'dependent', needs: { need }, promise });
    const app = await mount(host, [{ path: '/', promises: [dependent], element: page('p', dependent) }], {
      onError,
    });
    expect([app.text(), promise.mock.calls.length, onError.mock.calls.length]).toEqual(['p(!no)', 0, 1]);
  });

  test('only a loader whose args change runs again, whatever the order of their properties', async () => {
    const [layout, leaf] = [counting(), jest.fn()];
    const args = ({ query }) =>
      query.has('flip') ? { size: 1, page: query.get('page') } : { page: query.get('page'), size: 1 };
    const app = await mount(
      host,
      [
        {
          promises: [defineLoader({ key: 'layout', promise: layout })],
          children: [{ path: '/', promises: [defineLoader({ key: 'leaf', args, promise: leaf })] }],
        },
      ],
      { url: '/?page=1' },
    );
    for (const url of ['/?page=2', '/?page=2&flip', '/?page=2&flip#x']) await app.go(url);
    expect([layout.mock.calls.length, leaf.mock.calls.length]).toEqual([1, 2]);
  });

  test('Back and Forward ask for nothing, and a link asks again, also to the URL shown', async () => {
    const app = await mount(host, [itemRoute(byId(counting()))], { url: '/c/1', fallback: 'wait' });
    const seen = [];
    for (const to of ['/c/2', -1, 1, '/c/1', '/c/1']) {
      await app.go(to);
      seen.push(`${app.text()} ${app.store.slice().item}`);
    }
    expect(seen).toEqual(['c(2#2) 2#2', 'c(1#1) 1#1', 'c(2#2) 2#2', 'c(1#3) 1#3', 'c(1#4) 1#4']);
  });

  test("staleTime counts by the browser's clock, from hydration for the server's values", async () => {
    jest.useFakeTimers({ now: 9e12 });
    const routes = [home, itemRoute(byId(counting(), { staleTime: 1000 }))];
    const from = await onServer(host, routes, '/c/1');
    jest.setSystemTime(0);
    const app = await mount(host, routes, { url: '/c/1', from });
    const enterAt = async (time) => (
      await app.go('/'),
      jest.setSystemTime(time),
      await app.go('/c/1'),
      app.text()
    );
    expect([await enterAt(999), await enterAt(1000)]).toEqual(['c(1#1)', 'c(1#2)']);
  });

  test('a load that the next page needs is joined, and one that it does not is aborted', async () => {
    const [shared, own] = [source(), source()];
    const layout = defineLoader({ key: 'layout', promise: shared });
    const app = await mount(host, [
      home,
      { promises: [layout], element: page('l', layout), children: [itemRoute(byId(own))] },
    ]);
    await app.go('/c/1');
    await app.go('/c/2');
    expect([
      shared.calls.map(({ signal }) => signal.aborted),
      own.calls.map(({ signal }) => signal.aborted),
    ]).toEqual([[false], [true, false]]);
    await answer(shared, 'L');
    await app.go('/c/3');
    await answer(own, 'three');
    expect([app.text(), shared.calls.length]).toEqual(['l(L)c(three)', 1]);
  });

  test('a failure never shows a value loaded for other args, and is never reused', async () => {
    const item = source();
    const app = await mount(host, [home, itemRoute(byId(item))], { url: '/c/1' });
    await answer(item, 'one');
    await app.go('/');
    await app.go('/c/2');
    await refuse(item, new Error('no'));
    expect([app.text(), app.store.slice().item]).toEqual(['c(!no)', undefined]);
    await app.go('/');
    await app.back();
    expect(item.calls.map(({ args }) => args)).toEqual(['1', '2', '2']);
  });

  test('the state holds each value once, unfrozen and uncopied, and a falsy one like any other', async () => {
    const values = { 1: { name: 'first' }, 2: { name: 'second' }, 3: 0 };
    const loader = byId(({ args }) => values[args]);
    const app = await mount(host, [{ path: '/c/:id', promises: [loader] }], { url: '/c/1' });
    for (const to of ['/c/2', -1, '/c/2']) {
      await app.go(to);
      expect(
        JSON.stringify(app.store.getState())
          .match(/first|second/g)
          .sort(),
      ).toEqual(['first', 'second']);
    }
    expect([
      app.store.slice().item === values[2],
      Object.isFrozen(values[2]),
      selectLoader(app.store.getState(), loader, '1').data === values[1],
    ]).toEqual([true, false, true]);
    await app.go('/c/3');
    expect(selectLoader(app.store.getState(), loader)).toEqual({
      data: 0,
      loading: false,
      loaded: true,
      error: null,
    });
  });

  test('the cache keeps what is on screen and the most recently used others', async () => {
    const loader = byId(counting(), { staleTime: Infinity });
    const app = await mount(host, [itemRoute(loader)], { url: '/c/1', cacheSize: 2 });
    for (const id of [2, 3, 1, 4]) await app.go(`/c/${id}`);
    expect(['1', '2', '3', '4'].map((id) => selectLoader(app.store.getState(), loader, id).loaded)).toEqual([
      true,
      false,
      true,
      true,
    ]);
  });

  test('the default size is 50', async () => {
    const loader = byId(({ args }) => args);
    const app = await mount(host, [itemRoute(loader)], { url: '/c/0' });
    for (let id = 1; id <= 51; id++) await app.go(`/c/${id}`);
    expect(['0', '1'].map((id) => selectLoader(app.store.getState(), loader, id).loaded)).toEqual([
      false,
      true,
    ]);
  });

  test('args that throws fails its loader, so it can validate a parameter', async () => {
    const promise = jest.fn();
    const args = () => {
      throw data(null, { status: 404 });
    };
    const routes = [{ ...itemRoute(byId(promise, { args })), ErrorBoundary: Problem }];
    const from = await onServer(host, routes, '/c/x');
    const app = await mount(host, routes, { url: '/c/x', from });
    await app.go('/c/y');
    expect([from.status, app.text(), promise.mock.calls.length]).toEqual([404, 'problem:404:HTTP 404', 0]);
  });

  test('asyncConnect injects a defined loader beside a plain item', async () => {
    const Page = asyncConnect([byId(counting()), { key: 'plain', promise: () => 'P' }])(
      ({ item, plain }) => item + plain,
    );
    const app = await mount(host, [{ path: '/c/:id', Component: Page }], { url: '/c/1' });
    await app.go('/c/2');
    await app.back();
    expect(app.text()).toBe('1#1P');
  });

  test('selectLoader gives useSelector one answer for one state', async () => {
    const loader = byId(counting());
    const app = await mount(
      host,
      [
        {
          path: '/c/:id',
          promises: [loader],
          Component: () => useSelector((state) => selectLoader(state, loader)).data,
        },
      ],
      { url: '/c/1' },
    );
    expect([app.text(), takeLogs()]).toEqual(['1#1', '']);
  });
});

describe.each(HOSTS)('guards with %s', (host) => {
  function setUp(refusal, guardOptions?) {
    const gate = { isOpen: true };
    const check = jest.fn(async () => (gate.isOpen ? 'ada' : Promise.reject(refusal)));
    const behind = jest.fn(async () => 'secret');
    const session = defineLoader({ key: 'session', guard: true, promise: check, ...guardOptions });
    const secret = defineLoader({ key: 'secret', promise: behind });
    const routes = [
      {
        element: page('root'),
        children: [
          home,
          { path: '/login', element: 'login' },
          {
            path: '/private',
            promises: [secret, session, { promise: behind }],
            element: page('private', secret),
            children: [
              { index: true, promises: [defineLoader({ key: 'deep', wait: 'never', promise: behind })] },
            ],
          },
        ],
      },
    ];
    return { gate, check, behind, routes };
  }

  test.each([
    ['a redirect', redirect('/login'), 'root()login'],
    ['a failure', new Error('no'), 'root()'],
  ])(
    '%s keeps every loader behind it uncalled: on the server, on click and on Back',
    async (_, refusal, text) => {
      const { gate, behind, routes } = setUp(refusal);
      const app = await mount(host, routes, { url: '/private' });
      expect(app.text()).toBe('root()private(secret)');
      await app.go('/');
      gate.isOpen = false;
      behind.mockClear();
      await app.back();
      expect(app.text()).toBe(text);
      await app.go('/private');
      await app.dispatch(invalidate());
      expect(app.text()).toBe(text);
      await onServer(host, routes, '/private');
      expect(behind).not.toHaveBeenCalled();
    },
  );

  test('hydration starts nothing behind a guard that refused on the server, until it passes', async () => {
    const { gate, behind, routes } = setUp(new Error('no'));
    gate.isOpen = false;
    const app = await mount(host, routes, {
      url: '/private',
      from: await onServer(host, routes, '/private'),
    });
    expect([app.text(), behind.mock.calls.length]).toEqual(['root()', 0]);
    gate.isOpen = true;
    await app.dispatch(invalidate('session'));
    expect(app.text()).toBe('root()private(secret)');
  });

  test.each([
    [0, 3],
    [Infinity, 1],
  ])('with staleTime %d it runs %d times in three navigations', async (staleTime, calls) => {
    const { check, routes } = setUp(undefined, { staleTime });
    const app = await mount(host, routes, { url: '/private' });
    await app.go('/private?x');
    await app.back();
    expect(check).toHaveBeenCalledTimes(calls);
  });

  test('guards run in order, each after its needs, and hold the page whatever their wait', async () => {
    const [user, first, second, open] = [source(), source(), source(), source()];
    const needs = { user: defineLoader({ key: 'user', promise: user }) };
    const guards = [
      defineLoader({ key: 'first', guard: true, needs, promise: first }),
      defineLoader({ key: 'second', guard: true, wait: 'never', promise: second }),
    ];
    const app = await mount(
      host,
      [
        {
          promises: [defineLoader({ key: 'open', wait: 'never', promise: open })],
          children: [{ path: '/', promises: guards, element: 'in' }],
        },
      ],
      { filter: ({ guard }) => !guard },
    );
    const started = () => [open, user, first, second].map(({ calls }) => calls.length).join('');
    expect(started()).toBe('1100');
    await answer(user);
    expect(started()).toBe('1110');
    await answer(first);
    expect([started(), app.text()]).toEqual(['1111', '']);
    await answer(second);
    expect(app.text()).toBe('in');
  });
});

describe.each(HOSTS)('changing the cache with %s', (host) => {
  test('invalidate reloads what is on screen with its dependents, keeping values, and the rest on next use', async () => {
    const [item, dependent, other] = [source(), source(), counting()];
    const loader = byId(item, { tags: ['items'], staleTime: Infinity });
    const follower = defineLoader({
      key: 'follower',
      needs: { loader },
      staleTime: Infinity,
      promise: dependent,
    });
    const app = await mount(
      host,
      [
        {
          path: '/c/:id',
          promises: [follower, defineLoader({ key: 'other', promise: other })],
          element: page('c', loader, follower),
        },
      ],
      { url: '/c/1' },
    );
    const finish = async (value) => (
      await answer(item, value),
      answer(dependent, `${dependent.last.context.needs.loader}+`)
    );
    await finish('a');
    await app.go('/c/2');
    await finish('b');
    for (const [target, value] of [
      [{ tags: ['items'] }, 'c'],
      [loader, 'd'],
      ['item', 'e'],
    ]) {
      const before = app.text();
      await app.dispatch(invalidate(target));
      expect(app.text()).toBe(before.replace(/[,)]/g, '…$&'));
      await finish(value);
      expect(app.text()).toBe(`c(${value},${value}+)`);
    }
    await app.back();
    await finish('f');
    expect([app.text(), other.mock.calls.length, item.calls.length]).toEqual(['c(f,f+)', 1, 6]);
  });

  test('a dependent follows a need that has left the cache', async () => {
    const need = defineLoader({ key: 'need', promise: counting() });
    const dependent = defineLoader({
      key: 'dependent',
      needs: { need },
      promise: ({ needs }) => `${needs.need}+`,
    });
    const app = await mount(
      host,
      [home, { path: '/a', promises: [dependent], element: page('a', dependent) }],
      { url: '/a', cacheSize: 1 },
    );
    await app.go('/');
    await app.dispatch(invalidate(need));
    await app.back();
    expect(app.text()).toBe('a(#2+)');
  });

  test('an invalidated value stays stale through a failure and an abort', async () => {
    const item = source();
    const app = await mount(host, [home, itemRoute(byId(item, { staleTime: Infinity }))], { url: '/c/1' });
    await answer(item, 'old');
    await app.dispatch(invalidate());
    await refuse(item, new Error('no'));
    for (const to of ['/', '/c/1', '/', '/c/1']) await app.go(to);
    expect([app.text(), item.calls.length]).toEqual(['home', 4]);
  });

  test('invalidate loads what clearKey took', async () => {
    const app = await mount(host, [itemRoute(byId(counting()))], { url: '/c/1' });
    await app.dispatch(clearKey('item'));
    await app.dispatch(invalidate());
    expect(app.text()).toBe('c(1#2)');
  });

  test('invalidating during a load causes one more', async () => {
    const item = source();
    const app = await mount(host, [itemRoute(byId(item))], { url: '/c/1' });
    await app.dispatch(invalidate());
    await app.dispatch(invalidate());
    expect(item.calls).toHaveLength(1);
    await answer(item, 'old');
    await answer(item, 'new');
    expect([app.text(), item.calls.length]).toEqual(['c(new)', 2]);
  });

  test('reload from two places at once makes one request, and loaded stays true', async () => {
    const item = source();
    const loader = byId(item);
    const readings = [];
    const Reader = ({ index }) => ((readings[index] = useLoader(loader)), null);
    await mount(
      host,
      [
        {
          path: '/c/:id',
          promises: [loader],
          element: (
            <>
              <Reader index={0} />
              <Reader index={1} />
            </>
          ),
        },
      ],
      { url: '/c/1' },
    );
    await answer(item, 'old');
    let both;
    await step(() => (both = Promise.all(readings.map(({ reload }) => reload()))));
    expect(readings[0]).toMatchObject({ data: 'old', loading: true, loaded: true });
    await answer(item, 'new');
    expect([await both, item.calls.length]).toEqual([['new', 'new'], 2]);
  });

  const signOut = { type: 'signOut' };
  test.each([
    ['resetLoaders()', resetLoaders(), () => undefined],
    ["the app's own reset", signOut, () => undefined],
    ['a reset to the preloaded state', signOut, (preloaded) => preloaded],
  ])(
    '%s forgets everything, aborts, shows the fallback and loads the page again',
    async (_, action, stateAfter) => {
      let user = 'first';
      const slow = source();
      const loader = byId(async ({ args }) => ({ text: `${user} ${args}` }));
      const Page = asyncConnect([{ key: 'plain', promise: async () => ({ text: user }) }])(
        ({ plain }) => `${useLoaderValue(loader).text}/${plain.text}`,
      );
      const gate = source();
      const routes = [
        {
          path: '/c/:id',
          promises: [
            loader,
            { promise: slow, wait: 'never' },
            { promise: (context) => user !== 'first' && gate(context) },
          ],
          Component: Page,
        },
      ];
      const from = await onServer(host, routes, '/c/1');
      const store = makeStore(from.state, {
        wrapRoot: (root) => (state, next) =>
          root(next.type === 'signOut' ? stateAfter(from.state) : state, next),
      });
      const app = await mount(host, routes, { url: '/c/1', from, store, fallback: 'wait' });
      await app.go('/c/2');
      const inFlight = slow.last;
      user = 'second';
      await app.dispatch(action);
      expect([app.text(), inFlight.signal.aborted]).toEqual(['wait', true]);
      await answer(gate);
      expect([app.text(), JSON.stringify(store.getState())]).toEqual([
        'second 2/second',
        expect.not.stringContaining('first'),
      ]);
      await app.back();
      await answer(gate);
      expect(app.text()).toBe('second 1/second');
    },
  );

  test('clearKey takes a value away, and a suspending reader loads it again', async () => {
    const loader = byId(counting());
    const Reader = () => useLoaderValue(loader);
    const app = await mount(
      host,
      [
        {
          path: '/c/:id',
          promises: [loader],
          element: (
            <React.Suspense>
              <Reader />
            </React.Suspense>
          ),
        },
      ],
      { url: '/c/1' },
    );
    await app.dispatch(clearKey('item'));
    expect(app.text()).toBe('1#2');
  });

  test("updateData's undo keeps later changes, and gives way to a newer load", async () => {
    const loaded = ['a'];
    const list = defineLoader({ key: 'list', promise: () => loaded });
    const app = await mount(host, [{ path: '/', promises: [list], element: page('l', list) }]);
    const add = async (letter) => {
      let result;
      await step(
        () => (result = app.store.dispatch(updateData(list, undefined, (draft) => void draft.push(letter)))),
      );
      return () => step(result.undo);
    };
    const [undoB, undoC] = [await add('b'), await add('c')];
    expect([app.text(), loaded, Object.isFrozen(app.store.slice().list)]).toEqual(['l(a,b,c)', ['a'], false]);
    await undoB();
    await undoB();
    expect(app.text()).toBe('l(a,c)');
    await app.dispatch(invalidate());
    await add('d');
    await undoC();
    expect(app.text()).toBe('l(a,d)');
  });

  test('updateData reaches an entry that is off screen, and does nothing to one that is missing', async () => {
    const app = await mount(host, [itemRoute(byId(counting()))], { url: '/c/1' });
    await app.go('/c/2');
    await app.dispatch(
      updateData(
        byId(() => {}),
        '1',
        (text) => `${text}!`,
      ),
    );
    await app.dispatch(
      updateData(
        byId(() => {}),
        '9',
        () => 'never',
      ),
    );
    expect([app.text(), JSON.stringify(app.store.getState()).includes('never')]).toEqual(['c(2#2)', false]);
    await app.back();
    expect(app.text()).toBe('c(1#1!)');
  });
});

describe('the recipes for Redux Toolkit', () => {
  async function check(loader, request, store) {
    const app = await mount('ReduxAsyncConnect', [home, itemRoute(loader)], { store });
    await app.go('/c/1');
    await app.go('/c/2');
    expect(request.calls.map(({ signal }) => signal.aborted)).toEqual([true, false]);
    await answer(request, 'two');
    expect(app.text()).toBe('c(two)');
  }

  test('a loader dispatches a createAsyncThunk thunk and passes the abort on', async () => {
    const request = source();
    const fetchItem = createAsyncThunk('item', (id, { signal }) => request({ signal }));
    await check(
      byId(({ args, dispatch, signal }) => dispatch(fetchItem(args, { signal })).unwrap()),
      request,
      makeStore(),
    );
  });

  test('a loader dispatches an RTK Query endpoint and passes the abort on', async () => {
    const request = source();
    const api = createApi({
      baseQuery: async (_, { signal }) => ({ data: await request({ signal }) }),
      keepUnusedDataFor: 0,
      endpoints: (build) => ({ item: build.query({ query: (id) => id }) }),
    });
    const loader = byId(({ args, dispatch, signal }) => {
      const query = dispatch(api.endpoints.item.initiate(args, { subscribe: false, forceRefetch: true }));
      signal.addEventListener('abort', () => query.abort());
      return query.unwrap();
    });
    await check(
      loader,
      request,
      makeStore(undefined, { reducers: { api: api.reducer }, middleware: [api.middleware] }),
    );
  });
});

test.each(HOSTS)('on %s, a returned data() is stored as its value', async (host) => {
  const user = defineLoader({ key: 'user', promise: () => data('Ada', { status: 202 }) });
  const promises = [user, { key: 'item', promise: () => data('plain') }];
  const app = await mount(host, [{ path: '/', promises, element: page('home', user, 'item') }]);
  expect(app.text()).toBe('home(Ada,plain)');
});
