import React from 'react';
import {
  asyncConnect,
  clearKey,
  defineLoader,
  invalidate,
  resetLoaders,
  updateData,
  useLoader,
  useLoaderValue,
} from 'redux-ahead';
import { answer, HOSTS, makeStore, mount, onServer, page, refuse, source, step } from '../../support/app';
import { byId, counting, home, itemRoute } from '../../support/loaders';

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
