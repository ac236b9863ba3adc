import { render } from '@testing-library/react';
import React from 'react';
import { Provider } from 'react-redux';
import { MemoryRouter, Route, Routes, useLocation, useNavigate } from 'react-router';
import { configureStore } from '@reduxjs/toolkit';
import { fetchFlowMiddleware, loadingReducer, withFetchFlow, withReduxFlow } from 'redux-ahead';
import { answer, HOSTS, makeStore, mount, onServer, refuse, source, step, takeLogs } from '../support/app';
import { flowLoopCases } from '../support/flowLoopCases';

/** Answers each request action with what `api` gives. */
const worker =
  (api) =>
  ({ dispatch }) =>
  (next) =>
  (action) => {
    if (action.type === 'TODO_REQUESTED') {
      const reply = (type) => (payload) => dispatch({ type, payload, meta: action.meta });
      api({ args: action.payload }).then(reply('TODO_SUCCESS'), reply('TODO_FAILED'));
    }
    return next(action);
  };
const flowStore = (api, state?) =>
  makeStore(state, { reducers: { loading: loadingReducer }, middleware: [fetchFlowMiddleware, worker(api)] });

const HOCS = {
  withReduxFlow: () =>
    withReduxFlow({
      component: <>wait</>,
      flag: 'todo',
      getFetchAction: ({ match }) => ({ type: 'TODO_REQUESTED', payload: match.params.id }),
    }),
  withFetchFlow: (api) =>
    withFetchFlow({
      component: () => 'wait',
      flag: 'todo',
      onRequest: ({ match }, { signal }) => api({ args: match.params.id, signal }),
    }),
};

async function underPlainRoutes(Page, store) {
  let navigate;
  const Remote = () => ((navigate = useNavigate()), null);
  const tree = (
    <MemoryRouter initialEntries={['/todo/1']}>
      <Remote />
      <Routes>
        <Route path="/" element="home" />
        <Route path="/todo/:id" element={<Page />} />
      </Routes>
    </MemoryRouter>
  );
  let view;
  await step(
    () =>
      (view = render(
        <React.StrictMode>{store ? <Provider store={store}>{tree}</Provider> : tree}</React.StrictMode>,
      )),
  );
  return { text: () => view.container.textContent, go: (to) => step(() => navigate(to)) };
}

describe.each(Object.keys(HOCS).flatMap((hoc) => ['plain Routes', ...HOSTS].map((where) => [hoc, where])))(
  '%s under %s',
  (hoc, where) => {
    async function setUp() {
      const api = source();
      const renders = [];
      const Page = HOCS[hoc](api)(({ match, isLoading, dataLoaded, error }) => {
        renders.push(isLoading);
        return `todo ${match.params.id} ${dataLoaded} ${error}`;
      });
      const onlyFlow =
        hoc === 'withReduxFlow' &&
        configureStore({
          reducer: { loading: loadingReducer },
          middleware: () => [fetchFlowMiddleware, worker(api)],
        });
      const app = await (where === 'plain Routes'
        ? underPlainRoutes(Page, onlyFlow)
        : mount(
            where,
            [
              { path: '/', element: 'home' },
              { path: '/todo/:id', Component: Page },
            ],
            { url: '/todo/1', store: flowStore(api), strict: true },
          ));
      return { api, app, renders, asked: () => api.calls.map(({ args }) => args).join() };
    }

    test('the page never renders before its answer, and asks again for a changed parameter', async () => {
      const { api, app, renders, asked } = await setUp();
      expect([app.text(), renders]).toEqual(['wait', []]);
      await answer(api, 'x');
      expect(app.text()).toBe('todo 1 true null');
      await app.go('/todo/2');
      await app.go('/todo/3');
      await step(() => api.calls[1].resolve('late'));
      expect(app.text()).toBe('wait');
      await answer(api, 'y');
      expect([app.text(), asked(), renders.includes(true)]).toEqual(['todo 3 true null', '1,2,3', false]);
    });

    test('every push asks, a hash does not, and Back asks only for another URL than the last', async () => {
      const { api, app, asked } = await setUp();
      await answer(api, 'x');
      await app.go('/');
      await app.go(-1);
      expect([app.text(), asked()]).toEqual(['todo 1 true null', '1']);
      for (const to of ['/todo/1', '/todo/2', -1]) {
        await app.go(to);
        expect(app.text()).toBe('wait');
        await answer(api, 'x');
      }
      await app.go('/todo/1#part');
      expect([app.text(), asked()]).toEqual(['todo 1 true null', '1,1,2,1']);
    });

    test('a failure ends the wait, and reaches the page', async () => {
      const { api, app } = await setUp();
      await refuse(api, 'no');
      expect(app.text()).toBe('todo 1 false no');
    });
  },
);

describe('withReduxFlow', () => {
  const routes = [
    { path: '/', element: 'home' },
    {
      path: '/todo/:id',
      Component: HOCS.withReduxFlow()(({ dataLoaded, dispatch }) => `${dataLoaded} ${typeof dispatch}`),
    },
  ];

  test.each(HOSTS)('with %s the server waits for it, and hydration repeats nothing', async (host) => {
    const api = jest.fn(async () => 'x');
    const from = await onServer(host, routes, '/todo/1', { store: flowStore(api) });
    const app = await mount(host, routes, { url: '/todo/1', from, store: flowStore(api, from.state) });
    expect([from.text, app.text(), api.mock.calls.length]).toEqual(['true function', 'true function', 1]);
    expect(from.state.loading).toMatchObject({ todoLoading: false, todoLoaded: true, todoError: null });
  });

  test('leaving clears its flags', async () => {
    const app = await mount(HOSTS[0], routes, { url: '/todo/1', store: flowStore(source()) });
    expect(app.store.getState().loading.todoLoading).toBe(true);
    await app.go('/');
    expect(app.store.getState().loading).toMatchObject({
      todoLoading: false,
      todoLoaded: false,
      todoError: null,
    });
  });

  test.each([
    [{ reducers: { loading: loadingReducer } }, 'no fetchFlowMiddleware'],
    [{ middleware: [fetchFlowMiddleware] }, 'no loadingReducer'],
  ])('a store that lacks a part is named: %#', async (parts, message) => {
    const app = await mount(HOSTS[0], [{ errorElement: 'caught', children: routes }], {
      url: '/todo/1',
      store: makeStore(undefined, parts),
    });
    expect([app.text(), takeLogs()]).toEqual(['caught', expect.stringContaining(message)]);
  });
});

test.each(HOSTS)(
  'on %s, two pages that send each other back and forth are stopped, though their answers come at once',
  async (host) => {
    let requests = 0;
    const instant =
      ({ dispatch }) =>
      (next) =>
      (action) => {
        const result = next(action);
        if (action.type === 'TODO_REQUESTED' && ++requests < 300)
          dispatch({ type: 'TODO_SUCCESS', meta: action.meta });
        return result;
      };
    const later = [];
    const pageTo = (to) =>
      HOCS.withReduxFlow()(function Page() {
        const navigate = useNavigate();
        React.useEffect(() => void later.push(() => navigate(to)), [navigate]);
        return 'page';
      });
    const store = makeStore(undefined, {
      reducers: { loading: loadingReducer },
      middleware: [fetchFlowMiddleware, instant],
    });
    const routes = [
      { path: '/a', Component: pageTo('/b') },
      { path: '/b', Component: pageTo('/a') },
    ];
    const app = await mount(host, routes, { url: '/a', store });
    while (later.length) await step(later.splice(0).pop());
    expect([requests <= 102, app.text()]).toEqual([true, 'wait']);
    expect(takeLogs()).toContain('navigates without end');
  },
);

test('withFetchFlow gives its value as the prop named by flag, and aborts when the page is left', async () => {
  const api = source();
  const app = await underPlainRoutes(HOCS.withFetchFlow(api)(({ todo }) => todo));
  await answer(api, 'milk');
  expect(app.text()).toBe('milk');
  await app.go('/todo/2');
  await app.go('/');
  expect(api.last.signal.aborted).toBe(true);
});

describe.each(Object.keys(HOCS).flatMap((hoc) => ['plain Routes', ...HOSTS].map((where) => [hoc, where])))(
  '%s under %s',
  (hoc, where) => {
    async function open(onMount, { forEachAnswer = false, isKeyed = false } = {}) {
      const request = source();
      const Flow = HOCS[hoc](request)(function List({ location }) {
        const navigate = useNavigate();
        const [history] = React.useState({
          push: navigate,
          replace: (to) => navigate(to, { replace: true }),
        });
        const answered = forEachAnswer && location;
        React.useEffect(() => void onMount(history), [history, answered]);
        return `list${location.search}`;
      });
      const Page = isKeyed ? () => <Flow key={useLocation().key} /> : Flow;
      const store = flowStore(request);
      if (where !== 'plain Routes')
        return {
          request,
          app: await mount(where, [{ path: '/list/:n?', Component: Page }], { url: '/list', store }),
        };
      let view;
      await step(
        () =>
          (view = render(
            <Provider store={store}>
              <MemoryRouter initialEntries={['/list']}>
                <Page />
              </MemoryRouter>
            </Provider>,
          )),
      );
      return { request, app: { text: () => view.container.textContent } };
    }
    flowLoopCases({ open, answer, refuse, step, takeLogs });
  },
);
