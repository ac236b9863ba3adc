import React from 'react';
import { connect } from 'react-redux';
import { Route } from 'react-router';
import { renderRoutes } from 'react-router-config';
import {
  asyncConnect,
  awaitFlow,
  defineLoader,
  fetchFlowMiddleware,
  loadingReducer,
  selectFlow,
  withFetchFlow,
  withReduxFlow,
} from 'redux-ahead/react-router-5';
import { withFetchFlow as ofFirstEntry } from '../../src/router/flow';
import { flowLoopCases } from '../support/flowLoopCases';
import { answer, makeStore, mount, refuse, serve, source, step, takeLogs, view } from './kit';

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

/** Each HOC with a `request` that the test answers, in each place where a page can stand. */
describe.each(
  ['withReduxFlow', 'withFetchFlow'].flatMap((hoc) => ['a route', 'no route'].map((where) => [hoc, where])),
)('%s on %s', (hoc, where) => {
  async function open(Inner, { url = '/list', isKeyed = false, ...options } = {}) {
    const request = source();
    const worker =
      ({ dispatch }) =>
      (next) =>
      (action) => {
        if (action.type === 'LIST_REQUESTED') {
          request(action.props).then(
            (payload) => dispatch({ type: 'LIST_SUCCESS', payload }),
            (payload) => dispatch({ type: 'LIST_FAILED', payload }),
          );
        }
        return next(action);
      };
    const common = { component: <>spinner</>, flag: 'list', ...options };
    const Page = (
      hoc === 'withFetchFlow'
        ? withFetchFlow({ ...common, onRequest: (props) => request(props) })
        : withReduxFlow({ ...common, getFetchAction: (props) => ({ type: 'LIST_REQUESTED', props }) })
    )(Inner);
    const store = makeStore(undefined, {
      reducers: { loading: loadingReducer },
      middleware: [fetchFlowMiddleware, worker],
    });
    const Around = ({ location }) => <Page key={isKeyed && location.key} />;
    const component = where === 'a route' && !isKeyed ? Page : Around;
    const app = await mount([away, { component }], { url, store });
    return { app, request };
  }

  const onMount = (navigate, forEachAnswer) =>
    class extends React.Component {
      componentDidMount() {
        navigate(this.props.history);
      }
      componentDidUpdate({ location }) {
        if (forEachAnswer && location !== this.props.location) navigate(this.props.history);
      }
      render = () => `list${this.props.location.search}`;
    };

  flowLoopCases({
    open: (navigate, { forEachAnswer = false, isKeyed = false } = {}) =>
      open(
        onMount(({ push, replace }) => navigate({ push, replace }), forEachAnswer),
        { isKeyed },
      ),
    takeLogs,
    answer,
    refuse,
    step,
  });

  test('it needs no flag, and it and its request get history', async () => {
    const { app, request } = await open(({ history, match }) => `${history.location.pathname} ${match.url}`, {
      flag: undefined,
    });
    expect([app.text(), request.last.context.history]).toEqual(['spinner', app.history]);
    await answer(request, 'x');
    expect(app.text()).toBe('/list /');
  });

  test('a replace from another page asks, though the last answer was for that URL', async () => {
    const { app, request } = await open(() => 'list');
    await answer(request, 'x');
    await app.go('/away');
    await step(() => app.history.replace('/list'));
    expect([app.text(), request.calls.length]).toEqual(['spinner', 2]);
  });
});

// One test for each row of "What differs" in docs/older-libraries/fetch-flow.md that no test above has.
describe('unlike in react-fetch-flow', () => {
  test('onRequest gets the props and a signal', async () => {
    const onRequest = jest.fn(async () => 'x');
    await mount([{ component: withFetchFlow({ flag: 'user', onRequest })(() => null) }]);
    expect(onRequest.mock.calls).toEqual([
      [expect.objectContaining({ match: expect.anything() }), { signal: expect.any(AbortSignal) }],
    ]);
  });

  test('a wrapped layout asks again for a child tab, and one with a defined loader does not', async () => {
    const Layout = ({ route }) => renderRoutes(route.routes);
    const tabs = ['a', 'b'].map((name) => ({ path: `/${name}`, component: view(name) }));
    const [onRequest, promise] = [jest.fn(async () => 'x'), jest.fn(async () => 'x')];
    for (const component of [
      withFetchFlow({ flag: 'user', onRequest })(Layout),
      asyncConnect([defineLoader({ key: 'layout', promise })])(Layout),
    ]) {
      const app = await mount([{ component, routes: tabs }], { url: '/a' });
      await app.go('/b');
      expect(app.text()).toBe('b()');
    }
    expect([onRequest.mock.calls.length, promise.mock.calls.length]).toEqual([2, 1]);
  });

  test('the request has meta.requestId and no refs, and the flags come in @ahead/FLOW', async () => {
    const store = flowStore();
    await mount([{ path: '/:id', component: UserPage }], { url: '/1', store });
    const ofFlow = store.actions.filter(({ type }) => !type.startsWith('@redux-conn/'));
    expect(ofFlow.map(({ type }) => type)).toEqual(['@ahead/FLOW', 'USER_REQUESTED']);
    expect(ofFlow[1]).toEqual({ type: 'USER_REQUESTED', id: '1', meta: { requestId: expect.any(String) } });
  });

  test('on a route of the table, getFetchAction gets the route props alone', async () => {
    const getFetchAction = jest.fn(() => ({ type: 'USER_REQUESTED' }));
    const component = connect(() => ({ extra: 1 }))(
      withReduxFlow({ flag: 'user', getFetchAction })(() => null),
    );
    await mount([{ component }], { store: flowStore() });
    expect(Object.keys(getFetchAction.mock.calls[0][0]).sort()).toEqual([
      'history',
      'location',
      'match',
      'route',
    ]);
  });
});

test("the first entry's HOCs name this entry", async () => {
  const Page = ofFirstEntry({ flag: 'user', onRequest: () => {} })(() => null);
  await expect(serve([{ component: Page }], '/')).rejects.toThrow(
    "With version 5, import from 'redux-ahead/react-router-5'",
  );
  takeLogs();
});
