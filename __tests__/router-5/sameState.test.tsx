import React from 'react';
import { connect } from 'react-redux';
import { handleActions } from 'redux-actions';
import * as ahead from 'redux-ahead/react-router-5';
import * as reduxConnect from 'redux-connect';
import * as reduxConnectStore from 'redux-connect/lib/store';
import { combineReducers } from 'redux';
import { testSame } from './bothLibraries';
import { answer, kitFor, mount, refuse, source, view } from './kit';

const tableOf = (lib, promise) => [
  { component: lib.asyncConnect([{ key: 'a', promise }])(view('page', 'a')) },
];

test('the entry has every export of redux-connect and of its store', () => {
  const names = Object.keys({ ...reduxConnect, ...reduxConnectStore }).filter(
    (name) => !/^(default|__esModule)$/.test(name),
  );
  expect(names).toHaveLength(13);
  expect(names.filter((name) => !ahead[name])).toEqual([]);
});

test.each([
  ['beginGlobalLoad', []],
  ['endGlobalLoad', []],
  ['load', ['a']],
  ['loadSuccess', ['a', 1]],
  ['loadFail', ['a', new Error('down')]],
  ['clearKey', ['a']],
])('%s makes the same action, and turns into the same string', (name, args) => {
  expect(ahead[name](...args)).toEqual(reduxConnectStore[name](...args));
  expect(String(ahead[name])).toBe(String(reduxConnectStore[name]));
});

test('state that redux-connect wrote hydrates with no load, failures too', async () => {
  const promise = jest.fn(async ({ location }) => location.pathname);
  const failing = jest.fn(() => Promise.reject({ status: 503 }));
  const keyless = jest.fn();
  const routesOf = ({ asyncConnect }) => {
    const items = [{ key: 'a', promise }, { key: 'b', promise: failing }, { promise: keyless }];
    return [{ component: asyncConnect(items)(view('page', 'a', 'b')) }];
  };
  const from = await kitFor(reduxConnect).serve(routesOf(reduxConnect), '/1');
  const app = await mount(routesOf(ahead), { from });
  expect([app.text(), app.store.actions]).toEqual(['page(/1,)', []]);
  expect(app.store.slice().loadState.b.error).toEqual({ status: 503 });
  for (const each of [promise, failing, keyless]) expect(each).toHaveBeenCalledTimes(1);
  await app.go('/2');
  expect(app.text()).toBe('page(/2,)');
});

test('state that we wrote hydrates on redux-connect, so a release can be rolled back', async () => {
  const promise = jest.fn(async () => 'A');
  const from = await kitFor(ahead).serve(tableOf(ahead, promise), '/');
  const app = await kitFor(reduxConnect).mount(tableOf(reduxConnect, promise), { from });
  expect([app.text(), promise.mock.calls.length]).toEqual(['page(A)', 1]);
});

describe('state and actions, as in redux-connect', () => {
  testSame("an app's reducers follow the actions, by type and by creator", async (lib) => {
    const progress = handleActions(
      {
        [lib.beginGlobalLoad]: () => 'begun',
        '@redux-conn/END_GLOBAL_LOAD': (state) => `${state}, ended`,
        [lib.loadSuccess]: (state, { payload }) => `${state}, ${payload.key}=${payload.data}`,
      },
      'idle',
    );
    const promise = source();
    const { store } = await lib.mount(tableOf(lib, promise), {
      store: lib.makeStore(undefined, { reducers: { progress } }),
    });
    await answer(promise, 'A');
    expect(store.getState().progress).toBe('begun, a=A, ended');
  });

  testSame('loaded drives a spinner', async (lib) => {
    const Spinner = connect((state) => state.reduxAsyncConnect)(({ loaded }) => (loaded ? null : 'spinner '));
    const promise = source();
    const app = await lib.mount(tableOf(lib, promise), { beside: <Spinner /> });
    await answer(promise, 'A');
    expect(app.text()).toBe('page(A)');
    await app.go('/next');
    expect(app.text()).toBe('spinner page(A)');
    await refuse(promise, 'down');
    expect(app.text()).toBe('page(A)');
  });

  testSame('an app dispatches loadSuccess, load, loadFail and CLEAR itself', async (lib) => {
    const app = await lib.mount(tableOf(lib, async () => 'A'));
    const texts = [];
    const clear = { type: '@redux-conn/CLEAR', payload: 'a' };
    for (const action of [
      lib.loadSuccess('a', 'own'),
      lib.load('a'),
      lib.loadFail('a', new Error('no')),
      clear,
    ]) {
      await app.dispatch(action);
      lib.compare();
      texts.push(app.text());
    }
    expect(texts).toEqual(['page(own)', 'page(own)', 'page(own)', 'page()']);
  });

  testSame('a keyless item stores values and failures through the creators', async (lib) => {
    const promise = async ({ store }) => {
      store.dispatch(lib.loadSuccess('a', 'A'));
      store.dispatch(lib.loadFail('b', { status: 410 }));
    };
    const Page = lib.asyncConnect([{ promise }, { key: 'a', promise() {} }])(view('page', 'a'));
    const { text, state } = await lib.serve([{ component: Page }], '/');
    expect([text, state.reduxAsyncConnect.loadState.b.error.status]).toEqual(['page(A)', 410]);
  });

  testSame('loadState gives the status of a failure', async (lib) => {
    const { store } = await lib.serve(
      tableOf(lib, () => Promise.reject({ status: 404, body: 'none' })),
      '/',
    );
    expect(store.slice().loadState.a.error).toEqual({ status: 404, body: 'none' });
  });

  testSame('a server that only dispatches endGlobalLoad keeps the browser from loading', async (lib) => {
    const promise = source();
    const store = lib.makeStore();
    store.dispatch(lib.endGlobalLoad());
    await lib.mount(tableOf(lib, promise), { store });
    expect(promise.calls).toEqual([]);
  });

  testSame("an app's own reset of the store reloads nothing until the next navigation", async (lib) => {
    const slices = combineReducers({ reduxAsyncConnect: lib.reducer });
    const root = (state, action) => slices(action.type === 'signOut' ? undefined : state, action);
    const promise = jest.fn(async () => 'A');
    const app = await lib.mount(tableOf(lib, promise), { store: lib.makeStore(undefined, { root }) });
    await app.dispatch({ type: 'signOut' });
    expect([app.text(), promise.mock.calls.length]).toEqual(['page()', 1]);
    lib.compare();
    await app.go('/next');
    expect(app.text()).toBe('page(A)');
  });
});
