// No value that was asked for before a change may undo it, whichever way either comes.
import { applyMiddleware, combineReducers, createAsyncThunk, legacy_createStore } from '@reduxjs/toolkit';
import React from 'react';
import { redirect } from 'react-router';
import {
  defineInfiniteLoader,
  defineLoader,
  defineMutation,
  invalidate,
  loadSuccess,
  reducer,
  resetLoaders,
  selectLoader,
  setData,
  updateAll,
  updateData,
  useInfiniteLoader,
} from 'redux-ahead';
import { answer, HOSTS, makeStore, mount, onServer, page, refuse, source, step, Value } from '../support/app';
import { byId, home, httpError, itemRoute } from '../support/loaders';
import { atItem } from './kit';

const append = (letter) => (draft) => void draft.push(letter);
const include = (letter) => (draft) => void (draft.includes(letter) || draft.push(letter));

describe.each(HOSTS)('a push with %s', (host) => {
  test.each([
    ['updateData', (item) => updateData(item, '1', include('b'))],
    ['updateAll', (item) => updateAll(item, include('b'))],
  ])('by %s is applied to an older answer, if it cannot count twice', async (_, push) => {
    const { app, read, item } = await atItem(host);
    await app.dispatch(invalidate());
    await app.dispatch(push(item));
    const seen = new Set();
    app.store.subscribe(() => seen.add(String(app.store.slice().item)));
    await answer(read, ['A']);
    expect([app.text(), read.calls.length, seen.has('A')]).toEqual(['c(A,b)', 2, false]);
  });

  test.each([[['A']], [['A', 'b']]])(
    'that could count twice sets the older answer %j aside',
    async (older) => {
      const { app, read, item } = await atItem(host);
      await app.dispatch(invalidate());
      await app.dispatch(updateData(item, '1', append('b')));
      await answer(read, older);
      expect(app.text()).toBe('c(a,b…)');
      await answer(read, ['A', 'b']);
      expect([app.text(), read.calls.length]).toEqual(['c(A,b)', 3]);
    },
  );

  test.each([
    [include, 'c(a,b…)', 2],
    [append, 'c(a…)', 2],
  ])('reaches an entry whose first load is under way (%#)', async (recipe, text, calls) => {
    const read = source();
    const item = byId(read);
    const app = await mount(host, [itemRoute(item)], { url: '/c/1' });
    await app.dispatch(updateData(item, '1', recipe('b')));
    await answer(read, ['a']);
    expect([app.text(), read.calls.length]).toEqual([text, calls]);
  });

  test('that was applied to an older answer can still be undone, and one that is undone first is not applied', async () => {
    const { app, read, item } = await atItem(host);
    await app.dispatch(invalidate());
    let edits;
    await step(
      () => (edits = [...'bc'].map((letter) => app.store.dispatch(updateData(item, '1', include(letter))))),
    );
    await step(edits[1].undo);
    await answer(read, ['A']);
    expect(app.text()).toBe('c(A,b)');
    await step(edits[0].undo);
    expect(app.text()).toBe('c(A)');
  });

  test.each([
    ['shows it', [], 'c(new…)'],
    ['waits for the load, and so may have been given a seed', undefined, 'c(old…)'],
  ])(
    'by setData during a first load ends on the newer value, if the page %s',
    async (_, promises, meanwhile) => {
      const read = source();
      const item = byId(read);
      const app = await mount(host, [{ ...itemRoute(item), ...(promises && { promises }) }], { url: '/c/1' });
      await app.dispatch(setData(item, '1', 'new'));
      await answer(read, 'old');
      expect(app.text()).toBe(meanwhile);
      await answer(read, 'new and full');
      expect(app.text()).toBe('c(new and full)');
    },
  );

  test("that covers a write's edit leaves it to the server which came last", async () => {
    const { app, read, write, add, item } = await atItem(host, {
      mutation: (loader) => ({ optimistic: (letter, { update }) => update(loader, '1', () => [letter]) }),
    });
    await app.dispatch(add('mine'));
    await app.dispatch(updateData(item, '1', () => ['theirs']));
    expect(app.text()).toBe('c(mine)');
    await answer(write);
    await answer(read, ['theirs']);
    expect(app.text()).toBe('c(theirs)');
  });

  test("that echoes one write stays beneath the next one's edit, and shows if that fails", async () => {
    const { app, read, write, add, item } = await atItem(host, {
      mutation: (loader) => ({
        optimistic: (state, { update }) => update(loader, '1', (draft) => void (draft[0] = state)),
      }),
    });
    for (const state of ['done', 'open']) await app.dispatch(add(state));
    const seen = new Set();
    const stop = app.store.subscribe(() => seen.add(String(app.store.slice().item)));
    await app.dispatch(updateAll(item, (draft) => void Object.assign(draft, ['DONE', 'title'])));
    await step(write.calls[0].resolve);
    stop();
    await refuse(write, new Error('no'));
    expect([[...seen], app.text()]).toEqual([['open,title'], 'c(DONE,title…)']);
    await answer(read, ['DONE', 'title']);
  });

  test.each([
    ['takes the first row', ['a', 'b'], (draft) => void draft.shift(), ['b']],
    ['counts down to zero', [2], ([count]) => [Math.max(0, count - 1)], [1]],
  ])(
    'that %s does not count twice in an answer where a third time would do nothing',
    async (_, first, recipe, last) => {
      const { app, read, item } = await atItem(host);
      await app.dispatch(setData(item, '1', first));
      await app.dispatch(invalidate());
      await app.dispatch(updateData(item, '1', recipe));
      await answer(read, last);
      expect(app.text()).toBe(`c(${last}…)`);
      await answer(read, last);
    },
  );

  test('by setData is not covered by an older failure, though a later one stands', async () => {
    const { app, read, item } = await atItem(host);
    await app.dispatch(invalidate());
    await app.dispatch(setData(item, '1', 'new'));
    await refuse(read, httpError(404));
    expect([app.text(), selectLoader(app.store.getState(), item, '1').error]).toEqual(['c(new…)', null]);
    await refuse(read, httpError(404));
    expect([read.calls.length, selectLoader(app.store.getState(), item, '1').error.status]).toEqual([3, 404]);
  });

  test.each(['push', 'write'])(
    'does not let a guard pass on the cached value of a need, by a %s',
    async (kind) => {
      const [read, write] = [source(), source()];
      const me = defineLoader({ key: 'me', promise: read });
      const admin = defineLoader({
        key: 'admin',
        guard: true,
        needs: { me },
        promise: async ({ needs }) => needs.me.isAdmin || redirect('/no'),
      });
      const secret = jest.fn(async () => 'secret');
      const app = await mount(host, [
        { ...home, promises: [me] },
        { path: '/no', element: 'no' },
        {
          path: '/admin',
          promises: [admin, defineLoader({ key: 'secret', promise: secret })],
          element: 'admin',
        },
      ]);
      await answer(read, { isAdmin: true, unread: 0 });
      await app.go('/no');
      await app.go('/admin');
      const raise = (draft) => void draft.unread++;
      const optimistic = (_, editors) => editors.updateAll(me, raise);
      const save = defineMutation({ key: 'save', promise: () => write({}), optimistic });
      await app.dispatch(kind === 'push' ? updateAll(me, raise) : save());
      await answer(read, { isAdmin: false, unread: 0 });
      expect([app.text(), secret.mock.calls.length]).toEqual(['no', 0]);
      expect(selectLoader(app.store.getState(), me).data).toEqual({ isAdmin: false, unread: 1 });
      await step(() => write.last?.resolve());
    },
  );

  test('that is its own loader’s does not reload it', async () => {
    const read = jest.fn(async ({ dispatch }) => (dispatch(updateData(item, '1', append('…'))), ['a']));
    const item = byId(read);
    const app = await mount(host, [itemRoute(item)], { url: '/c/1' });
    await app.dispatch(invalidate());
    expect([app.text(), read.mock.calls.length]).toEqual(['c(a)', 2]);
  });
});

describe.each(HOSTS)('steady pushes with %s', (host) => {
  test('of rows starve no reload, and neither lose nor double a row', async () => {
    const { app, read, item } = await atItem(host);
    await app.dispatch(invalidate());
    const rows = [];
    for (const [had, lacked] of ['bc', 'de', 'fg']) {
      for (const letter of [had, lacked]) await app.dispatch(updateData(item, '1', append(letter)));
      await answer(read, ['A', 'x', ...rows, had]);
      rows.push(had, lacked);
    }
    expect([app.text(), read.calls.length]).toEqual(['c(A,x,b,c,d,e,f,g)', 4]);
  });

  test('of whole values cause one reload and no more', async () => {
    const { app, read, item } = await atItem(host);
    await app.dispatch(invalidate());
    for (const value of ['one', 'two']) {
      await app.dispatch(setData(item, '1', value));
      await answer(read, 'older');
    }
    expect([app.text(), read.calls.length]).toEqual(['c(two)', 3]);
  });

  test('that a loader makes through the store come to an end', async () => {
    const read = jest.fn(async ({ store }) => {
      store.dispatch(updateData(item, '1', (count) => count * 2 + 1));
      return read.mock.calls.length * 1000;
    });
    const item = byId(read);
    const app = await mount(host, [itemRoute(item)], { url: '/c/1' });
    for (let round = 0; round < 5; round++) await step();
    expect([app.text(), read.mock.calls.length]).toEqual(['c(21000)', 21]);
  });

  test('of invalidations keep mutate waiting for one reload only', async () => {
    const { app, read, write, hook } = await atItem(host, {
      mutation: { optimistic: undefined, invalidates: true },
    });
    await app.dispatch(invalidate());
    const ended = jest.fn();
    await step(() => hook.current.mutate('b').then(ended));
    await answer(write);
    await answer(read, ['from before']);
    expect([ended.mock.calls.length, hook.current.pending]).toEqual([0, true]);
    await app.dispatch(invalidate());
    await answer(read, ['a', 'b']);
    expect([app.text(), ended.mock.calls.length, hook.current.pending]).toEqual(['c(a,b…)', 1, false]);
  });

  test.each(['needs', 'guard'])('of invalidations do not starve what waits for its %s', async (kind) => {
    const ask = source();
    const first = defineLoader({ key: 'first', guard: kind === 'guard', promise: ask });
    const read = jest.fn(async () => read.mock.calls.length);
    const second = defineLoader({
      key: 'second',
      needs: kind === 'needs' ? { first } : undefined,
      promise: read,
    });
    const app = await mount(host, [{ path: '/', promises: [first, second], element: page('p', second) }]);
    await answer(ask);
    await app.dispatch(invalidate());
    for (let round = 0; round < 3; round++) {
      await app.dispatch(invalidate());
      await answer(ask);
    }
    expect(app.text()).toMatch(/^p\(2/);
  });
});

describe.each(HOSTS)("a write's answer with %s", (host) => {
  const setsList = (item, write) => ({
    promise: async (args, { dispatch }) => void dispatch(setData(item, '1', await write({ args }))),
  });

  test.each([
    ['the second first', [1, 'abc'], [0, 'ab']],
    ['the first first, but made last', [0, 'acb'], [1, 'ac']],
  ])('shows no row twice, and loses none, when two are answered %s', async (_, ...answers) => {
    const write = source();
    const { app, read, add } = await atItem(host, { mutation: (item) => setsList(item, write) });
    for (const letter of 'bc') await app.dispatch(add(letter));
    const seen = new Set();
    app.store.subscribe(() => seen.add([...app.store.slice().item].sort().join('')));
    for (const [index, list] of answers) await step(() => write.calls[index].resolve([...list]));
    await answer(read, [...'abc']);
    expect([app.text(), [...seen]]).toEqual(['c(a,b,c)', ['abc']]);
  });

  test('keeps a push that came after it was sent', async () => {
    const write = source();
    const { app, read, add, item } = await atItem(host, { mutation: (loader) => setsList(loader, write) });
    await app.dispatch(add('b'));
    await app.dispatch(updateData(item, '1', include('p')));
    await answer(write, ['a', 'B']);
    expect(app.text()).toBe('c(a,B,p…)');
    await answer(read, ['a', 'B', 'p']);
  });

  test('does not cancel an invalidation that came after it was sent', async () => {
    const write = source();
    const { app, read, add } = await atItem(host, { mutation: (item) => setsList(item, write) });
    await app.dispatch(add('b'));
    await app.dispatch(invalidate());
    await answer(write, ['a', 'B']);
    await answer(read, ['a', 'B', 'news']);
    expect(app.text()).toBe('c(a,B,news)');
  });

  test('does not hide the failure of a later reload that a page is waiting with', async () => {
    const [write, slow] = [source(), source()];
    const other = defineLoader({
      key: 'other',
      args: ({ location }) => location.search,
      promise: (c) => c.args && slow(c),
    });
    const { app, read, add } = await atItem(host, {
      mutation: (item) => setsList(item, write),
      promises: [other],
    });
    await app.dispatch(add('b'));
    await app.dispatch(invalidate('item'));
    await app.go('/c/1?again');
    await refuse(read, new Error('no'));
    await answer(write, ['a', 'B']);
    await answer(slow);
    await answer(read, ['a', 'B', 'news']);
    expect(app.text()).toBe('c(a,B,news)');
  });

  const editsWith = (write, recipeOf) => (item) => ({
    optimistic: undefined,
    promise: async (_, { dispatch }) => void dispatch(updateData(item, '1', recipeOf(await write({})))),
  });

  test('does not edit a newer value that has been set meanwhile', async () => {
    const write = source();
    const { app, read, add, item } = await atItem(host, {
      mutation: editsWith(write, (name) => () => [name]),
    });
    await app.dispatch(add());
    await app.dispatch(setData(item, '1', ['newer']));
    await answer(write, 'older');
    expect(app.text()).toBe('c(newer…)');
    await answer(read, ['newer']);
  });

  test('is a success even if its recipe would throw a second time', async () => {
    const write = source();
    const rename = (name) => (draft) => void (draft.find((row) => row.name === 'a').name = name);
    const { app, read, hook } = await atItem(host, { mutation: editsWith(write, rename) });
    await step(() => void hook.current.mutate());
    await app.dispatch(invalidate());
    await answer(read, [{ name: 'a' }]);
    await answer(write, 'b');
    await answer(read, [{ name: 'b' }]);
    expect([hook.current.error, app.store.slice().item]).toEqual([null, [{ name: 'b' }]]);
  });

  test('is not added to a list that has been loaded with it meanwhile', async () => {
    const write = source();
    const { app, read, add } = await atItem(host, {
      mutation: (item) => ({
        optimistic: undefined,
        promise: async (_, { dispatch }) => void dispatch(updateData(item, '1', append(await write({})))),
      }),
    });
    await app.dispatch(add());
    await app.dispatch(invalidate());
    await answer(read, ['a', 'b']);
    await answer(write, 'b');
    expect(app.text()).toBe('c(a,b…)');
    await answer(read, ['a', 'b']);
  });
});

describe.each(HOSTS)('an unanswered write with %s', (host) => {
  async function writing(recipe, store?) {
    const [read, write] = [source(), source()];
    const item = byId(read);
    const optimistic = (_, { update }) => update(item, '1', recipe);
    const app = await mount(host, [home, itemRoute(item)], { store });
    await app.dispatch(defineMutation({ key: 'add', promise: () => write({}), optimistic })());
    await app.go('/c/1');
    await answer(read, ['a']);
    return { app, read, write, item };
  }

  test('sets no load aside in an entry that it could not edit', async () => {
    const { app, read, write } = await writing(append('b'));
    await app.dispatch(invalidate());
    await answer(read, ['A']);
    expect([app.text(), read.calls.length]).toEqual(['c(A)', 2]);
    await answer(write);
    await answer(read, ['A', 'b']);
    expect(app.text()).toBe('c(A,b)');
  });

  test.each([
    ['resetLoaders', resetLoaders()],
    ["the app's own reset", { type: 'signOut' }],
  ])('does not cross %s while no host is mounted', async (_, reset) => {
    const wrapRoot = (root) => (state, action) => root(action.type === 'signOut' ? undefined : state, action);
    const store = makeStore(undefined, { wrapRoot });
    const { app, read, write, item } = await writing(include('ann'), store);
    await app.unmount();
    app.router?.dispose();
    await step(() => store.dispatch(reset));
    const next = await mount(host, [itemRoute(item)], { url: '/c/1', store });
    await answer(read, ['bob']);
    await answer(write);
    expect(next.text()).toBe('c(bob)');
  });
});

describe.each(HOSTS)('what a loader dispatches with %s', (host) => {
  async function withSeeder(store?) {
    const [read, slow] = [source(), source()];
    const item = byId(read, { staleTime: Infinity, tags: ['items'] });
    const seeder = defineLoader({ key: 'seeder', wait: 'never', promise: slow });
    const routes = [{ promises: [seeder], children: [home, itemRoute(item)] }];
    const app = await mount(host, routes, { store });
    return { app, read, slow, item, dispatch: slow.last.context.dispatch };
  }

  test.each([
    ['resetLoaders', resetLoaders()],
    ["the app's own reset", { type: 'signOut' }],
  ])('puts nothing in the cache after %s', async (_, reset) => {
    const wrapRoot = (root) => (state, action) => root(action.type === 'signOut' ? undefined : state, action);
    const { app, slow, item, dispatch } = await withSeeder(makeStore(undefined, { wrapRoot }));
    await app.dispatch(reset);
    await step(() => slow.last.context.dispatch(setData(item, '1', 'for bob')));
    const late = [
      setData(item, '2', 'ann'),
      updateData(item, '1', () => 'ann'),
      updateAll(item, () => 'ann'),
      loadSuccess('x', 'ann'),
    ];
    await step(() => late.forEach((action) => dispatch(action)));
    const state = JSON.stringify(app.store.getState());
    expect([state.includes('for bob'), state.includes('ann')]).toEqual([true, false]);
  });

  test('seeds no value over one that has loaded since, or that has changed', async () => {
    const { app, read, item, dispatch } = await withSeeder();
    await app.go('/c/1');
    await answer(read, 'full');
    await step(() => dispatch(setData(item, '1', 'seed')));
    expect([app.text(), read.calls.length]).toEqual(['c(full)', 1]);
  });

  test.each([[undefined], [{ tags: ['items'] }]])(
    'is stale if %j was invalidated after it was asked for, though the entry was not there',
    async (target) => {
      const { app, read, item, dispatch } = await withSeeder();
      await app.dispatch(invalidate(target));
      await step(() => dispatch(setData(item, '1', 'seed')));
      await app.go('/c/1');
      await answer(read, 'loaded');
      expect(app.text()).toBe('c(loaded)');
    },
  );

  test('is news once the promise of an aborted load has ended', async () => {
    const read = source();
    const item = byId(read);
    const app = await mount(host, [home, itemRoute(item)]);
    await app.go('/c/1');
    const aborted = read.last;
    await app.go('/');
    await step(() => aborted.reject(aborted.context.signal.reason));
    await app.go('/c/1');
    await answer(read, 'loaded');
    await step(() => aborted.context.dispatch(setData(item, '1', 'pushed')));
    expect(app.text()).toBe('c(pushed)');
  });

  test('is not replaced on screen by an older first load while it may show a write', async () => {
    const [read, readList, write] = [source(), source(), source()];
    const item = byId(read);
    const list = defineLoader({ key: 'list', promise: readList });
    const app = await mount(host, [
      { path: '/', element: [<Value key="i" of={item} args="1" />, <Value key="l" of={list} />] },
    ]);
    await app.dispatch(defineMutation({ key: 'save', promise: () => write({}) })());
    await step(() => readList.last.context.dispatch(setData(item, '1', 'saved')));
    await answer(readList, '.');
    await answer(read, 'unsaved');
    expect(app.text()).toBe('saved….');
    await answer(read, 'saved and full');
    await answer(write);
    expect(app.text()).toBe('saved and full.');
  });

  test('comes to rest when two entries seed each other', async () => {
    const read = source();
    const item = byId(async (context) => {
      await read(context);
      context.dispatch(setData(item, context.args === '1' ? '2' : '1', 'seed'));
      return 'full';
    });
    const element = ['1', '2'].map((id) => <Value key={id} of={item} args={id} />);
    const app = await mount(host, [{ path: '/', element }]);
    for (const call of read.calls.slice()) await step(call.resolve);
    expect([app.text(), read.calls.length]).toEqual(['fullfull', 2]);
  });

  test.each([
    ['its dispatch', (context) => context],
    ['the store', (context) => context.store],
  ])('through %s gives way to the full value on a server, however often it is set', async (_, via) => {
    const item = byId(async (context) => {
      const { dispatch } = via(context);
      for (const part of ['one', 'two']) dispatch(setData(item, '1', await part));
      return 'full';
    });
    const { text, state } = await onServer(host, [itemRoute(item)], '/c/1');
    expect([text, JSON.stringify(state).includes('stale')]).toEqual(['c(full)', false]);
  });

  test('gives way to the full value that a page waits for, even in an entry that had a value', async () => {
    const [read, readList] = [source(), source()];
    const item = byId(read);
    const list = defineLoader({ key: 'list', promise: readList });
    const app = await mount(host, [home, { ...itemRoute(item), promises: [list, item] }]);
    await app.dispatch(setData(item, '1', 'old'));
    await app.go('/c/1');
    await step(() => readList.last.context.dispatch(setData(item, '1', 'seed')));
    await answer(readList);
    await answer(read, 'full');
    expect([app.text(), read.calls.length]).toEqual(['c(full)', 1]);
  });

  test('may be nothing at all, if middleware takes that', async () => {
    const skipFalsy = () => (next) => (action) => action && next(action);
    const store = legacy_createStore(
      combineReducers({ reduxAsyncConnect: reducer }),
      applyMiddleware(skipFalsy),
    );
    store.slice = () => store.getState().reduxAsyncConnect;
    const item = byId(async ({ dispatch }) => (dispatch(null), 'ok'));
    expect((await mount(host, [itemRoute(item)], { url: '/c/1', store })).text()).toBe('c(ok)');
  });

  test('is news once its load has ended, as from a socket that it opened', async () => {
    const { app, read, slow, item, dispatch } = await withSeeder();
    await answer(slow, 1);
    await app.go('/c/1');
    await answer(read, 'loaded');
    await step(() => dispatch(setData(item, '1', 'pushed')));
    expect([app.text(), read.calls.length]).toEqual(['c(pushed)', 1]);
  });

  test("reaches the app's own thunks as the store's would", async () => {
    const { dispatch } = await withSeeder();
    const thunk = createAsyncThunk('own', async (number) => number + 1);
    expect(await dispatch(thunk(1)).unwrap()).toBe(2);
  });
});

describe.each(HOSTS)('a next page with %s', (host) => {
  async function atFeed(options?) {
    const [read, write] = [source(), source()];
    const feed = defineInfiniteLoader({
      key: 'feed',
      first: 0,
      promise: read,
      next: (each, cursor) => (each.isLast ? undefined : cursor + 1),
      ...options,
    });
    const hook = {};
    function List() {
      Object.assign(hook, useInfiniteLoader(feed));
      return hook.pages.map(({ rows }) => rows.join('')).join(' ');
    }
    const app = await mount(host, [{ path: '/', promises: [feed], element: <List /> }]);
    const give = (rows, isLast?) => answer(read, { rows: [...rows], isLast });
    await give('ab');
    return { app, read, write, feed, hook, give };
  }
  const without =
    (letter) =>
    ({ pages }) => {
      for (const each of pages) each.rows = each.rows.filter((row) => row !== letter);
    };

  test.each(['a write that is accepted before it arrives', 'a push'])(
    'never shows a row that %s has removed',
    async (by) => {
      const { app, read, write, feed, hook } = await atFeed();
      await step(hook.loadMore);
      const more = read.last;
      if (by === 'a push') await app.dispatch(updateAll(feed, without('c')));
      else {
        const optimistic = (_, editors) => editors.updateAll(feed, without('c'));
        await app.dispatch(defineMutation({ key: 'remove', promise: () => write({}), optimistic })());
        await answer(write);
      }
      await step(() => more.resolve({ rows: [...'cd'] }));
      expect(app.text()).toBe('ab d');
    },
  );

  test.each(['write', 'push'])(
    'takes the place of a row that a %s has added, if it has that row',
    async (by) => {
      const { app, write, feed, hook, give } = await atFeed();
      await step(hook.loadMore);
      const add = ({ pages }) =>
        void (pages.some(({ rows }) => rows.includes('x')) || pages[0].rows.push('x'));
      const optimistic = (_, editors) => editors.updateAll(feed, add);
      const save = defineMutation({ key: 'save', promise: () => write({}), optimistic });
      await app.dispatch(by === 'push' ? updateAll(feed, add) : save());
      expect(app.text()).toBe('abx');
      await give('cx');
      expect(app.text()).toBe('ab cx');
      await step(() => write.last?.reject(new Error('no')));
    },
  );

  test('does not count a push twice when a write that hid its row fails', async () => {
    const { app, write, feed, hook, give } = await atFeed();
    const optimistic = (_, editors) => editors.updateAll(feed, without('c'));
    await app.dispatch(defineMutation({ key: 'remove', promise: () => write({}), optimistic })());
    await step(hook.loadMore);
    const reply = ({ pages }) => void pages.find(({ rows }) => rows.includes('c'))?.rows.push('!');
    await app.dispatch(updateAll(feed, reply));
    await give('c!');
    await refuse(write, new Error('no'));
    expect(app.text()).toBe('ab c!');
    for (const rows of ['ab', 'c!']) await give(rows);
  });

  test("keeps a write's edit in the page that was added before it", async () => {
    const { app, write, feed, hook, give } = await atFeed();
    const optimistic = (_, editors) => editors.updateAll(feed, without('c'));
    await app.dispatch(defineMutation({ key: 'remove', promise: () => write({}), optimistic })());
    for (const rows of ['cd', 'ef']) {
      await step(hook.loadMore);
      await give(rows);
    }
    expect(app.text()).toBe('ab d ef');
    await refuse(write, new Error('no'));
    expect(app.text()).toBe('ab cd ef');
  });

  test('does not lose a row that a push has moved to the top', async () => {
    const { app, feed, hook, give } = await atFeed();
    await step(hook.loadMore);
    await app.dispatch(
      updateAll(feed, (list) => {
        if (!list.pages.some(({ rows }) => rows.includes('c'))) return;
        without('c')(list);
        list.pages[0].rows.unshift('c');
      }),
    );
    await give('cd');
    expect(app.text()).toBe('cab d');
    for (const rows of ['ca', 'bd']) await give(rows);
  });

  test('is not starved by steady invalidations', async () => {
    const { app, hook, give } = await atFeed();
    await app.dispatch(invalidate());
    await step(hook.loadMore);
    for (let round = 0; round < 2; round++) {
      await app.dispatch(invalidate());
      await give('AB');
    }
    await give('cd');
    expect([app.text(), hook.loadingMore]).toEqual(['AB cd', false]);
  });

  test('is fetched by a reload of a list that was read to its end, if a new row has pushed the last one there', async () => {
    const { app, read, hook, give } = await atFeed();
    await step(hook.loadMore);
    await give('cd', true);
    await app.dispatch(invalidate());
    for (const rows of ['xa', 'bc']) await give(rows);
    await give('d', true);
    expect([app.text(), read.calls.length]).toEqual(['xa bc d', 5]);

    await app.dispatch(invalidate());
    for (const rows of ['12', '34', '56', '78']) await give(rows);
    expect([app.text(), hook.loading]).toEqual(['12 34 56 78', false]);
  });

  test('that fails in a reload is tried again without the pages before it', async () => {
    jest.useFakeTimers();
    const { app, read, hook, give } = await atFeed({ retry: 1 });
    await step(hook.loadMore);
    await give('cd');
    await app.dispatch(invalidate());
    await give('AB');
    await refuse(read, new Error('no'));
    await step(() => jest.advanceTimersByTime(250));
    await give('CD');
    expect([app.text(), read.calls.map(({ context }) => context.cursor)]).toEqual(['AB CD', [0, 1, 0, 1, 1]]);
  });
});
