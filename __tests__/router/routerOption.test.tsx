// `startApp` with `router: dataRouter`, where it meets visitors, resets and guards that fail later.
import { act } from '@testing-library/react';
import React from 'react';
import {
  data,
  Outlet,
  redirect,
  useActionData,
  useFetcher,
  useLoaderData,
  useNavigate,
  useRevalidator,
  useSubmit,
} from 'react-router';
import { defineLoader, invalidate, resetLoaders, setData, useLoaderValue } from 'redux-ahead';
import { dataRouter, startApp } from 'redux-ahead/browser';
import { answer, makeStore, Problem, source, step } from '../support/app';

let root;
afterEach(() => act(() => root.unmount()));

/** The page shows `visitor|loader's data|action's data|fetcher's data`. Its guard says who the visitor is. */
async function start({ guard = { identity: (name) => name }, ...fields } = {}) {
  const session = { name: 'ada', failure: undefined };
  const promise = async () => (session.failure ? Promise.reject(session.failure) : session.name);
  const visitor = defineLoader({ key: 'visitor', guard: true, promise, ...guard });
  const hooks = {};
  const seen = [];
  function Page() {
    const fetcher = useFetcher();
    Object.assign(hooks, {
      fetcher,
      submit: useSubmit(),
      navigate: useNavigate(),
      revalidate: useRevalidator().revalidate,
    });
    const text = [useLoaderValue(visitor), useLoaderData(), useActionData(), fetcher.data].join('|');
    React.useLayoutEffect(() => void seen.push(text), [text]);
    return text;
  }
  const loader = jest.fn(() => `of ${session.name}`);
  const children = [
    { index: true, Component: Page, ErrorBoundary: Problem, promises: [visitor], loader, ...fields },
    { path: 'other', element: 'other' },
  ];
  history.replaceState(null, '', '/');
  document.body.innerHTML = '<div id="root"></div>';
  const store = makeStore();
  await act(async () => {
    const routes = [{ path: '/', element: <Outlet />, children }];
    ({ root } = await startApp({ routes, createStore: () => store, router: dataRouter, fallback: 'wait' }));
  });
  await step();
  const SUBMITS = {
    form: () => hooks.submit({}, { method: 'post' }),
    fetcher: () => hooks.fetcher.submit({}, { method: 'post' }),
  };
  return {
    session,
    visitor,
    hooks,
    loader,
    seen,
    store,
    submit: (how) => step(SUBMITS[how]),
    becomes: (name, action = invalidate()) => step(() => ((session.name = name), store.dispatch(action))),
    text: () => document.body.textContent,
  };
}

describe.each(['form', 'fetcher'])("a %s's action", (how) => {
  test('is not sent for another person whom its guard finds', async () => {
    const action = jest.fn();
    const app = await start({ action });
    app.session.name = 'bob';
    await app.submit(how);
    expect([action.mock.calls, app.text().includes('ada')]).toEqual([[], false]);
  });

  test('has its answer forgotten when another person signs in', async () => {
    const app = await start({ action: () => 'receipt' });
    await app.submit(how);
    expect(app.text()).toContain('receipt');
    await app.becomes('bob');
    expect(app.text()).toBe('bob|of bob||');
  });

  test('does not give the next person an answer that comes late', async () => {
    const action = source();
    const app = await start({ action });
    await app.submit(how);
    await app.becomes('bob');
    await answer(action, 'receipt');
    expect(app.text()).toBe('bob|of bob||');
  });

  test.each([
    ['setData', ({ visitor }) => setData(visitor, undefined, 'bob')],
    ['resetLoaders', () => resetLoaders()],
  ])('that changes the visitor by %s still redirects, to one new entry', async (_, changeOf) => {
    function action({ store }) {
      app.session.name = 'bob';
      store.dispatch(changeOf(app));
      return redirect('/other');
    }
    const app = await start({ action });
    const { length } = history;
    await app.submit(how);
    expect([app.text(), history.length]).toEqual(['other', length + 1]);
  });

  test('that resets the loaders ends on a page with nothing of the last visitor', async () => {
    function action({ store }) {
      app.session.name = 'bob';
      store.dispatch(resetLoaders());
      return null;
    }
    const app = await start({ guard: {}, action });
    await app.submit(how);
    expect(app.seen).toEqual(['ada|of ada||', 'bob|of bob||']);
  });
});

test("after resetLoaders(), the fallback stays until the router's loader has answered too, whatever shouldRevalidate says", async () => {
  const loader = source();
  const app = await start({ guard: {}, loader, shouldRevalidate: () => false });
  await answer(loader, 'of ada');
  await app.becomes('bob', resetLoaders());
  expect(app.text()).toBe('wait');
  await answer(loader, 'of bob');
  expect(app.seen).toEqual(['ada|of ada||', 'bob|of bob||']);
});

test('a guard that fails while its page is showing leaves the page and its data', async () => {
  const app = await start();
  app.session.failure = data(null, 503);
  await step(app.hooks.revalidate);
  expect([app.text(), app.loader.mock.calls.length]).toEqual(['ada|of ada||', 1]);
  app.session.failure = undefined;
  await step(app.hooks.revalidate);
  expect([app.text(), app.loader.mock.calls.length]).toEqual(['ada|of ada||', 2]);
});

test('once the app has unmounted, its router hears no more of the history', async () => {
  const app = await start();
  await step(() => app.hooks.navigate('/other'));
  await step(() => root.unmount());
  await new Promise((resolve) => {
    window.addEventListener('popstate', resolve, { once: true });
    history.back();
  });
  await step();
  expect(app.loader).toHaveBeenCalledTimes(1);
});
