import React from 'react';
import { connect } from 'react-redux';
import { Route } from 'react-router';
import {
  asyncConnect,
  awaitFlow,
  fetchFlowMiddleware,
  loadingReducer,
  selectFlow,
  withFetchFlow,
  withReduxFlow,
} from 'redux-ahead/react-router-5';
import { answer, makeStore, mount, refuse, serve, source, step, view } from './kit';

const user = (state = '', { type, payload }) => (type === 'USER_SUCCESS' ? payload : state);
const flowStore = (state?) =>
  makeStore(state, { reducers: { loading: loadingReducer, user }, middleware: [fetchFlowMiddleware] });
const requestsOf = ({ actions }) =>
  actions.filter(({ type }) => type === 'USER_REQUESTED').map(({ id }) => id);
const reply = (store, payload, type = 'USER_SUCCESS') => step(() => store.dispatch({ type, payload }));

const Profile = ({ match, error, user }) => `${match.params.id}:${error?.message ?? user}`;
const UserPage = withReduxFlow({
  component: <>spinner</>,
  flag: 'user',
  getFetchAction: ({ match }) => ({ type: 'USER_REQUESTED', id: match.params.id }),
})(connect(({ user }) => ({ user }))(Profile));

const away = { path: '/away', component: view('away') };

describe.each([
  ['on a route of the table', [away, { path: '/:id', component: UserPage }]],
  ['under a plain Route', [away, { component: () => <Route path="/:id" component={UserPage} /> }]],
])('withReduxFlow %s', (_, routes) => {
  test('shows its component until the request is answered, on entering and on each push', async () => {
    const store = flowStore();
    const app = await mount(routes, { url: '/1', store });
    expect([app.text(), store.getState().loading.userLoading]).toEqual(['spinner', true]);
    await reply(store, 'Ann');
    expect(app.text()).toBe('1:Ann');
    await app.go('/2');
    expect(app.text()).toBe('spinner');
    await reply(store, new Error('down'), 'USER_FAILED');
    expect([app.text(), requestsOf(store)]).toEqual(['2:down', ['1', '2']]);
  });

  test('does not fetch on Back to the URL that it last loaded', async () => {
    const store = flowStore();
    const app = await mount(routes, { url: '/1', store });
    await reply(store, 'Ann');
    await app.go('/away');
    await app.back();
    expect([app.text(), requestsOf(store)]).toEqual(['1:Ann', ['1']]);
  });
});

test('the server waits for withReduxFlow, and hydration asks for nothing', async () => {
  const routes = [{ path: '/:id', component: UserPage }];
  const store = flowStore();
  const serving = serve(routes, '/1', { store });
  await reply(store, 'Ann');
  const from = await serving;
  const app = await mount(routes, { from, store: flowStore(from.state) });
  expect([from.text, app.text(), requestsOf(app.store)]).toEqual(['1:Ann', '1:Ann', []]);
});

test('awaitFlow holds the page until the request is answered', async () => {
  const item = { key: 'name', promise: (context) => awaitFlow(context, { type: 'USER_REQUESTED' }) };
  const store = flowStore();
  const app = await mount([away, { component: asyncConnect([item])(view('page', 'name')) }], {
    url: '/away',
    store,
  });
  await app.go('/');
  expect([app.text(), selectFlow(store.getState(), 'USER').loading]).toEqual(['away()', true]);
  await reply(store, 'Ann');
  expect(app.text()).toBe('page(Ann)');
});

test('withFetchFlow gives the value or the failure as a prop, and aborts a request that is left', async () => {
  const request = source();
  const onRequest = ({ match }, { signal }) => request({ args: match.params.id, signal });
  const Page = withFetchFlow({ component: () => 'spinner', flag: 'user', onRequest })(Profile);
  const app = await mount([{ path: '/:id', component: Page }], { url: '/1' });
  await app.go('/2');
  expect(app.text()).toBe('spinner');
  expect(request.calls.map(({ args, signal }) => [args, signal.aborted])).toEqual([
    ['1', true],
    ['2', false],
  ]);
  await answer(request, 'Bob');
  expect(app.text()).toBe('2:Bob');
  await app.go('/3');
  await refuse(request, new Error('down'));
  expect(app.text()).toBe('3:down');
});
