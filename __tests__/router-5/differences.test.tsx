// One test for each row of "What differs" in docs/older-libraries/redux-connect.md.
import React from 'react';
import { connect } from 'react-redux';
import * as ahead from 'redux-ahead/react-router-5';
import { onEach } from './bothLibraries';
import { answer, mount, source, step, takeLogs, view } from './kit';

const pageOf = (lib, promise, fields?) =>
  lib.asyncConnect([{ key: 'a', promise, ...fields }])(view('page', 'a'));
const tableOf = (lib, promise, fields?) => [{ path: '/:id?', component: pageOf(lib, promise, fields) }];
const outcomeOf = (work) =>
  Promise.resolve()
    .then(work)
    .then(
      () => 'fine',
      ({ message }) => message,
    );

afterEach(() => jest.useRealTimers());

describe('state and actions', () => {
  test('the slice has @ahead, and actions have meta', async () => {
    const { theirs, ours } = await onEach(async (lib) => {
      const { store } = await lib.serve(
        tableOf(lib, async () => 'A'),
        '/',
      );
      return [Object.keys(store.slice()).sort(), store.actions.map((action) => 'meta' in action)];
    });
    expect(theirs).toEqual([
      ['a', 'loadState', 'loaded'],
      [false, false, false],
    ]);
    expect(ours).toEqual([
      ['@ahead', 'a', 'loadState', 'loaded'],
      [true, true, true],
    ]);
  });

  test('BEGIN comes before the first LOAD', async () => {
    const logs = await onEach(async (lib) => (await lib.mount(tableOf(lib, async () => 'A'))).store.log());
    expect(logs).toEqual({
      theirs: ['LOAD a', 'BEGIN', 'LOAD_SUCCESS a', 'END'],
      ours: ['BEGIN', 'LOAD a', 'LOAD_SUCCESS a', 'END'],
    });
  });

  test('an Error is stored as JSON, and onError gets the original', async () => {
    const error = Object.assign(new Error('gone'), { status: 410, response: { data: 'body' } });
    const onError = jest.fn();
    const { theirs, ours } = await onEach(async (lib) => {
      const { store } = await lib.serve(
        tableOf(lib, () => Promise.reject(error)),
        '/',
        { onError },
      );
      return store.slice().loadState.a.error;
    });
    expect(theirs).toBe(error);
    expect(ours).toStrictEqual({ name: 'Error', message: 'gone', status: 410 });
    expect(onError.mock.calls.map(([cause]) => cause)).toEqual([error]);
  });

  test('serializeError brings back the error as it was thrown', async () => {
    const error = new Error('gone');
    const { theirs, ours } = await onEach(async (lib) => {
      const app = await lib.mount(
        tableOf(lib, () => Promise.reject(error)),
        { serializeError: (cause) => cause },
      );
      return app.store.slice().loadState.a.error;
    });
    expect(theirs).toBe(error);
    expect(ours).toBe(error);
  });

  test('reserved keys are refused', async () => {
    const outcomes = await onEach((lib) => outcomeOf(() => pageOf(lib, () => {}, { key: 'loaded' })));
    expect(outcomes).toEqual({ theirs: 'fine', ours: expect.stringContaining('reserved key') });
  });
});

describe('navigation', () => {
  async function overlap(lib) {
    const promise = source();
    const app = await lib.mount(tableOf(lib, promise));
    await answer(promise, 'home');
    app.store.actions.length = 0;
    await app.go('/1');
    await app.go('/2');
    return { app, first: promise.calls[1], second: promise.calls[2] };
  }

  test('a late answer to an abandoned navigation is dropped', async () => {
    const texts = await onEach(async (lib) => {
      const { app, first, second } = await overlap(lib);
      await step(() => second.resolve('second'));
      await step(() => first.resolve('first'));
      return app.text();
    });
    expect(texts).toEqual({ theirs: 'page(first)', ours: 'page(second)' });
  });

  test('overlapping navigations share one BEGIN and one END', async () => {
    const logs = await onEach(async (lib) => {
      const { app, first, second } = await overlap(lib);
      await step(() => first.resolve());
      await step(() => second.resolve());
      return app.store.log().filter((line) => /BEGIN|END/.test(line));
    });
    expect(logs).toEqual({ theirs: ['BEGIN', 'BEGIN', 'END', 'END'], ours: ['BEGIN', 'END'] });
  });

  test('an abandoned item adds @ahead/CHANGE to the log', async () => {
    const logs = await onEach(async (lib) => {
      const app = await lib.mount([
        { path: '/slow', component: pageOf(lib, source()) },
        { component: view('home') },
      ]);
      await app.go('/slow');
      await app.go('/');
      return [
        app.store.log().filter((line) => line.startsWith('@ahead/')),
        app.store.slice().loadState.a.loading,
      ];
    });
    expect(logs).toEqual({ theirs: [[], true], ours: [['@ahead/CHANGE'], false] });
  });

  test('a progress bar that restarts on each BEGIN runs on, and one on the pending location restarts', async () => {
    const starts = await onEach(
      async (lib) => (await overlap(lib)).app.store.log().filter((line) => line === 'BEGIN').length,
    );
    expect(starts).toEqual({ theirs: 2, ours: 1 });

    const seen = new Set();
    const Bar = () => (seen.add(ahead.usePendingNavigation()?.location.pathname), null);
    const app = await mount(tableOf(ahead, source()), { url: '/1', beside: <Bar /> });
    await app.go('/2');
    expect([...seen]).toEqual([undefined, '/1', '/2']);
  });

  test('on a route with no items, a progress bar that reads loaded never shows', async () => {
    const results = await onEach(async (lib) => {
      const seen = new Set();
      const Bar = connect(({ reduxAsyncConnect }) => ({ loaded: reduxAsyncConnect.loaded }))(
        ({ loaded }) => (seen.add(loaded), null),
      );
      const app = await lib.mount([{ component: view('page') }], { beside: <Bar /> });
      seen.clear();
      app.store.actions.length = 0;
      await app.go('/2');
      return [seen.has(false), app.store.log()];
    });
    expect(results).toEqual({ theirs: [true, ['BEGIN', 'END']], ours: [false, ['BEGIN', 'END']] });
  });

  test('a page never renders with the data of the next, nor before it has loaded', async () => {
    const renders = await onEach(async (lib) => {
      const seen = new Set();
      const promise = source();
      const Page = lib.asyncConnect([{ key: 'a', promise }])(({ match, a }) => {
        seen.add(`${match.params.id}:${a}`);
        return null;
      });
      const app = await lib.mount([{ path: '/:id', component: Page }], { url: '/1' });
      await answer(promise, 'one');
      seen.clear();
      await app.go('/2');
      await app.go('/3');
      await answer(promise, 'three');
      seen.delete('1:one');
      return [...seen];
    });
    expect(renders).toEqual({ theirs: ['2:one', '2:three', '3:three'], ours: ['3:three'] });
  });

  test('state for another URL is loaded afresh', async () => {
    const texts = await onEach(async (lib) => {
      const routes = tableOf(lib, async ({ match }) => match.url);
      const { state } = await lib.serve(routes, '/1');
      return (await lib.mount(routes, { url: '/2', store: lib.makeStore(state) })).text();
    });
    expect(texts).toEqual({ theirs: 'page(/1)', ours: 'page(/2)' });
  });

  test("what the server's filter left out runs after hydration", async () => {
    const texts = await onEach(async (lib) => {
      const routes = tableOf(lib, async () => 'A', { deferred: true });
      const from = await lib.serve(routes, '/', { filter: (item) => !item.deferred });
      return [from.text, (await lib.mount(routes, { from })).text()];
    });
    expect(texts).toEqual({ theirs: ['page()', 'page()'], ours: ['page()', 'page(A)'] });
  });

  test('a host that mounts again loads its page', async () => {
    const texts = await onEach(async (lib) => {
      const routes = tableOf(lib, async ({ match }) => match.url);
      const { store, unmount } = await lib.mount(routes, { url: '/1' });
      await unmount();
      return (await lib.mount(routes, { url: '/2', store })).text();
    });
    expect(texts).toEqual({ theirs: 'page(/1)', ours: 'page(/2)' });
  });
});

describe('items', () => {
  test('a synchronous throw is a failure of that item', async () => {
    const promise = () => {
      throw new Error('typo');
    };
    const outcomes = await onEach((lib) =>
      Promise.resolve()
        .then(() => lib.serve(tableOf(lib, promise), '/'))
        .then(
          ({ result, store }) => [result.status, store.slice().loadState.a.error.message],
          () => 'rejected',
        ),
    );
    expect(outcomes).toEqual({ theirs: 'rejected', ours: [500, 'typo'] });
  });

  test('an item that never answers fails after 30 seconds on the server', async () => {
    jest.useFakeTimers();
    const statuses = await onEach(async (lib) => {
      let status = 'waiting';
      void lib.serve(tableOf(lib, source()), '/').then(({ result }) => (status = result.status));
      await jest.advanceTimersByTimeAsync(30_000);
      return status;
    });
    expect(statuses).toEqual({ theirs: 'waiting', ours: 504 });
  });

  test('the names of our options have their meaning, on an item and on the call', async () => {
    const texts = await onEach(async (lib) => [
      (
        await lib.serve(
          tableOf(lib, async () => 'A', { ssr: false }),
          '/',
        )
      ).text,
      (
        await lib.serve(
          tableOf(lib, async ({ timeout }) => timeout),
          '/',
          { timeout: 5000 },
        )
      ).text,
    ]);
    expect(texts).toEqual({ theirs: ['page(A)', 'page(5000)'], ours: ['page()', 'page()'] });
  });

  test('a keyed item in a static written by hand is stored', async () => {
    const values = await onEach(async (lib) => {
      const Page = Object.assign(view('page'), {
        reduxAsyncConnect: [{ key: 'a', promise: async () => 'A' }],
      });
      return (await lib.serve([{ component: Page }], '/')).store.slice().a;
    });
    expect(values).toEqual({ theirs: undefined, ours: 'A' });
  });

  test("calling the static's promise by hand dispatches nothing", async () => {
    const logs = await onEach(async (lib) => {
      const store = lib.makeStore();
      await pageOf(lib, async () => 'A').reduxAsyncConnect[0].promise({ store });
      return store.log();
    });
    expect(logs).toEqual({ theirs: ['LOAD a', 'LOAD_SUCCESS a'], ours: [] });
  });
});

describe('asyncConnect', () => {
  test('the wrapped component gets no static', async () => {
    const answers = await onEach((lib) => 'reduxAsyncConnect' in pageOf(lib, () => {}).WrappedComponent);
    expect(answers).toEqual({ theirs: true, ours: false });
  });

  test('used twice on one component, it runs both lists', async () => {
    const texts = await onEach(async (lib) => {
      const load = (key) => lib.asyncConnect([{ key, promise: async () => key }]);
      return (await lib.serve([{ component: load('a')(load('b')(view('page', 'a', 'b'))) }], '/')).text;
    });
    expect(texts).toEqual({ theirs: 'page(a,)', ours: 'page(a,b)' });
  });

  test('items that no route runs get a warning in development', async () => {
    const logs = await onEach(async (lib) => {
      const Page = pageOf(lib, async () => 'A');
      await lib.mount([{ component: () => <Page /> }]);
      return takeLogs();
    });
    expect(logs).toEqual({ theirs: '', ours: expect.stringContaining('<View> is wrapped in asyncConnect') });
  });
});
