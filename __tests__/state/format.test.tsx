// State that a release has serialized must open whole in every later release. Never edit a fixture.
import { readFileSync } from 'node:fs';
import React from 'react';
import { useSelector } from 'react-redux';
import { data } from 'react-router';
import {
  defineLoader,
  fetchFlowMiddleware,
  invalidate,
  loadingReducer,
  selectFlow,
  withReduxFlow,
} from 'redux-ahead';
import { makeStore, mount, onServer, page, Problem } from '../support/app';

const host = 'ReduxAsyncConnect';
const url = '/countries/FRA?lang=fr';
const fixture = () => JSON.parse(readFileSync(`${__dirname}/../fixtures/format-1.json`, 'utf8'));

function createApp(preloaded?) {
  const calls = [];
  const giving = (key, value) => () => (calls.push(key), Promise.resolve(value));
  const country = defineLoader({
    key: 'country',
    tags: ['atlas'],
    args: ({ params, query }) => ({ lang: query.get('lang'), code: params.code }),
    promise: giving('country', 'France'),
  });
  const capital = defineLoader({ key: 'capital', needs: { country }, promise: giving('capital', 'Paris') });
  const late = defineLoader({ key: 'late', wait: 'never', promise: giving('late', 'later') });
  const failing = () => (calls.push('failing'), Promise.reject(data(null, { status: 410 })));
  const Layout = withReduxFlow({ flag: 'news', getFetchAction: () => ({ type: 'NEWS_REQUESTED' }) })(() => (
    <>
      {String(useSelector((state) => selectFlow(state, 'NEWS').loaded))}{' '}
      {page('c', 'regions', country, capital, late)}
    </>
  ));
  const worker =
    ({ dispatch }) =>
    (next) =>
    (action) => {
      next(action);
      if (action.type === 'NEWS_REQUESTED') void giving('news', { type: 'NEWS_SUCCESS' })().then(dispatch);
    };
  const routes = [
    {
      path: '/countries',
      Component: Layout,
      promises: [{ key: 'regions', promise: giving('regions', 'Europe') }, capital, late],
      children: [{ path: ':code', ErrorBoundary: Problem, promises: [{ promise: failing }] }],
    },
  ];
  return {
    calls,
    routes,
    store: makeStore(preloaded, {
      reducers: { loading: loadingReducer },
      middleware: [fetchFlowMiddleware, worker],
    }),
  };
}

const WHOLE_PAGE = 'true c(Europe,France,Paris,later)problem:410:HTTP 410';

test('a page in format 1 hydrates whole, and loads only what its server left', async () => {
  const { calls, routes, store } = createApp(fixture().state);
  const app = await mount(host, routes, { url, store, from: fixture() });
  expect([app.text(), calls.splice(0)]).toEqual([WHOLE_PAGE, ['late']]);
  await app.dispatch(invalidate({ tags: ['atlas'] }));
  expect(calls).toEqual(['country', 'capital']);
});

test('this release writes format 1', async () => {
  const { routes, store } = createApp();
  const { html, state } = await onServer(host, routes, url, { store });
  expect({ html, state }).toEqual(fixture());
});

test('state in an unknown later format is loaded afresh, not misread', async () => {
  const { state } = fixture();
  Object.assign(state.reduxAsyncConnect, {
    country: 'misread',
    '@ahead': { v: 2, entries: 'of another shape' },
  });
  state.loading['@ahead'] = { v: 2 };
  const { calls, routes, store } = createApp(state);
  expect(JSON.stringify(store.getState())).not.toMatch(/misread|newsLoaded/);
  const app = await mount(host, routes, { url, store });
  expect([app.text(), calls.sort()]).toEqual([
    WHOLE_PAGE,
    ['capital', 'country', 'failing', 'late', 'news', 'regions'],
  ]);
});
