// Under `startApp`, a click's visit begins before React has rendered its location. An app with `wrap` waits for that
// render, and is the oracle.
import { act } from '@testing-library/react';
import fc from 'fast-check';
import React from 'react';
import { Navigate, Outlet, redirect, useLocation, useNavigate, useNavigationType } from 'react-router';
import { defineLoader, Link, resetLoaders, useLoaderValue } from 'redux-ahead';
import { startApp } from 'redux-ahead/browser';
import { flushPromises, makeStore, step } from '../support/app';

const WRAPPED = { wrap: (page) => page };
const TARGETS = ['/items/1', '/items/2', '/items/2?tab=b', '/items/2#end', '/moved', '/sent', '/lazy', '/'];

let root;
const stop = () => step(() => root?.unmount());
afterEach(stop);

async function start({ basename = '', ...options } = {}) {
  const calls = [];
  const session = { name: 'ada' };
  const item = defineLoader({
    key: 'item',
    args: ({ params }) => params.id,
    promise: async ({ args }) => (calls.push(`${args} for ${session.name}`), `item ${args}`),
  });
  // From one value of it to the next, the page is rendered urgently, so that the fallback shows.
  const lateItem = defineLoader({
    key: 'late',
    wait: 'never',
    args: ({ params }) => params.id,
    promise: ({ args }) => (args === '1' ? 'one' : new Promise(() => {})),
  });
  const LateItem = () => useLoaderValue(lateItem);
  let bringCode;
  const code = new Promise((resolve) => (bringCode = () => resolve({ default: () => 'lazy' })));
  const shown = [];
  const store = makeStore();

  function Layout() {
    const navigate = useNavigate();
    const { pathname, search, hash, state } = useLocation();
    const place = `${useNavigationType()} ${pathname}${search}${hash} ${state}`;
    React.useLayoutEffect(() => void shown.push(pathname), [pathname]);
    const signIn = (event) => {
      event.preventDefault();
      void navigate('/items/1');
      session.name = 'bob';
    };
    const signOut = (event) => {
      event.preventDefault();
      store.dispatch(resetLoaders());
      void navigate('/');
    };
    return (
      <>
        {[...TARGETS, '/later/1', '/later/2'].map((to) => (
          <Link key={to} id={to} to={to} state={to} />
        ))}
        <button id="sign in" onClick={signIn} />
        <form onSubmit={(event) => event.preventDefault()}>
          <button id="submit" onClick={() => navigate('/items/1')} />
        </form>
        <button id="sign out" onClick={signOut} />
        <Link id="stopped" to="/items/1" onClick={(event) => event.stopPropagation()} />
        {place}: <Outlet />
      </>
    );
  }
  const children = [
    { index: true, element: 'home' },
    { path: 'items/:id', promises: [item], Component: () => useLoaderValue(item) },
    {
      path: 'later/:id',
      promises: [lateItem],
      element: (
        <React.Suspense fallback="wait">
          <LateItem />
        </React.Suspense>
      ),
    },
    { path: 'moved', promises: [{ promise: async () => redirect('/items/1') }] },
    { path: 'sent', element: <Navigate to="/items/2" replace /> },
    { path: 'lazy', Component: React.lazy(() => code) },
  ];
  // A new entry drops those that an earlier test has left ahead.
  history.pushState(null, '', `${basename}/`);
  const firstEntry = history.length;
  document.body.innerHTML = '<div id="root"></div>';
  await act(async () => {
    const routes = [{ path: '/', Component: Layout, children }];
    ({ root } = await startApp({ routes, createStore: () => store, basename, ...options }));
  });
  await step();
  const press = (id) => document.getElementById(id).click();
  const popped = () => new Promise((resolve) => addEventListener('popstate', resolve, { once: true }));
  return {
    calls,
    shown,
    store,
    press,
    click: (id) => step(() => press(id)),
    /** A browser runs the microtasks of one listener before it calls the next, which it does for no script's click. */
    async clickAsVisitor(id) {
      await act(async () => {
        let held;
        document.addEventListener('click', (event) => (held = event).stopPropagation(), { once: true });
        press(id);
        await flushPromises();
        const rest = new MouseEvent('click', { cancelable: true });
        if (held.defaultPrevented) rest.preventDefault();
        dispatchEvent(rest);
        await flushPromises();
      });
      await step();
    },
    bringCode: () => step(bringCode),
    canGoBack: () => history.state.idx > 0,
    async back(first = () => {}) {
      await act(() => (first(), history.back(), popped()));
      await step();
    },
    look: () => ({
      text: document.body.textContent,
      url: location.href,
      entries: history.length - firstEntry,
    }),
  };
}

test.each([
  ['in the click', {}, ['1 for ada']],
  ['after the render, if there is a wrap', WRAPPED, []],
  ['after the render, if there is a reloadOnPropsChange', { reloadOnPropsChange: () => true }, []],
])("a link's loaders start %s", async (_, options, atOnce) => {
  const app = await start(options);
  let early;
  await act(async () => {
    app.press('/items/1');
    await flushPromises();
    early = [...app.calls];
  });
  await step();
  expect([early, app.calls, app.look().text]).toEqual([
    atOnce,
    ['1 for ada'],
    'PUSH /items/1 /items/1: item 1',
  ]);
});

test('they see what the handler did after it had navigated', async () => {
  const app = await start();
  await app.click('sign in');
  expect(app.calls).toEqual(['1 for bob']);
});

test('a click whose default action is still to come, such as a submit, starts none', async () => {
  const app = await start();
  let early;
  await act(async () => {
    app.press('submit');
    await flushPromises();
    early = [...app.calls];
  });
  await step();
  expect([early, app.calls]).toEqual([[], ['1 for ada']]);
});

test('a second click on a link to a hash, before React has rendered the first, adds no entry', async () => {
  const app = await start();
  await app.click('/items/2');
  await act(async () => {
    app.press('/items/2#end');
    await flushPromises();
    app.press('/items/2#end');
  });
  await step();
  expect(app.look().entries).toBe(2);
});

test("the app's own change to the URL in that click loads nothing twice", async () => {
  const app = await start();
  app.store.actions.length = 0;
  await step(() => (app.press('/items/1'), history.replaceState(history.state, '', '?from=ad')));
  expect(app.store.log()).toEqual(['BEGIN', 'LOAD item', 'LOAD_SUCCESS item', 'END']);
});

test('a click that never reaches the window is followed all the same', async () => {
  const app = await start();
  await app.click('stopped');
  expect(app.look().text).toBe('PUSH /items/1 null: item 1');
});

test('Back from a page that is waiting for its code never shows that page', async () => {
  const app = await start();
  await app.click('/lazy');
  await app.back();
  await app.bringCode();
  expect([app.look().text, app.shown]).toEqual(['POP / null: home', ['/']]);
});

test('nor does Back before React has rendered anything of the click', async () => {
  const app = await start();
  await app.back(() => app.press('/items/1'));
  expect([app.calls, app.look().text, app.shown]).toEqual([['1 for ada'], 'POP / null: home', ['/']]);
});

test('a page that React renders before its location does not send the visitor back', async () => {
  const app = await start();
  await app.click('/later/1');
  app.store.actions.length = 0;
  await app.click('/later/2');
  expect([app.look().text, app.store.log()]).toEqual([
    expect.stringMatching(/^PUSH \/later\/2 .*wait$/),
    ['BEGIN', 'LOAD late', 'END'],
  ]);
});

test('a click after the app has unmounted loads nothing', async () => {
  const app = await start();
  document.addEventListener('click', () => root.unmount(), { once: true });
  await app.click('/items/1');
  expect([app.calls, document.body.textContent]).toEqual([[], '']);
});

test('any clicks and Backs give the pages, loads and actions of an app with a wrap', async () => {
  async function play(moves, options) {
    const app = await start(options);
    const looks = [];
    for (const move of moves) {
      // After a reset, React holds the oracle's next location back with the page that lacks its code.
      if (move === 'code' || move === 'sign out') await app.bringCode();
      if (move === 'back' && app.canGoBack()) await app.back();
      if (move !== 'back' && move !== 'code') await app.clickAsVisitor(move);
      looks.push(app.look());
    }
    await stop();
    return { looks, calls: app.calls, actions: app.store.actions.map(({ type }) => type) };
  }
  const move = fc.constantFrom(...TARGETS, 'sign in', 'sign out', 'back', 'back', 'code');
  await fc.assert(
    fc.asyncProperty(
      fc.array(move, { minLength: 3 }),
      fc.constantFrom('', '/shop'),
      async (moves, basename) => {
        expect(await play(moves, { basename })).toEqual(await play(moves, { basename, ...WRAPPED }));
      },
    ),
    { numRuns: 60, seed: 1 },
  );
}, 120_000);
