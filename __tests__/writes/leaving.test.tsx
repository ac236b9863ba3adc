// Writes and refreshes at the two ends of a page's life.
import { act, render } from '@testing-library/react';
import React from 'react';
import { Provider, useDispatch } from 'react-redux';
import { Outlet } from 'react-router';
import {
  defineLoader,
  defineMutation,
  invalidate,
  LoaderProvider,
  useMutation,
  useRefresh,
} from 'redux-ahead';
import {
  answer,
  flushPromises,
  HOSTS,
  makeStore,
  mount,
  onServer,
  page,
  source,
  step,
  Value,
} from '../support/app';
import { byId, counting } from '../support/loaders';

function sendingOnMount() {
  const promise = jest.fn(async (_, { helpers }) => helpers);
  const mutation = defineMutation({ key: 'seen', promise });
  function Sender() {
    const dispatch = useDispatch();
    React.useLayoutEffect(() => void dispatch(mutation()), [dispatch]);
    return 'page';
  }
  return { Sender, helpersOf: () => promise.mock.calls.map(([, { helpers }]) => helpers) };
}

test.each(HOSTS)(
  "a mutation in a layout effect of a page that hydrates has the host's helpers, with %s",
  async (host) => {
    const { Sender, helpersOf } = sendingOnMount();
    const routes = [{ path: '/', Component: Sender }];
    await mount(host, routes, { from: await onServer(host, routes, '/'), helpers: { api: 1 } });
    expect(helpersOf()).toEqual([{ api: 1 }]);
  },
);

test('so has one in the first render of a LoaderProvider', async () => {
  const { Sender, helpersOf } = sendingOnMount();
  await step(() =>
    render(
      <Provider store={makeStore()}>
        <LoaderProvider helpers={{ api: 1 }}>
          <Sender />
        </LoaderProvider>
      </Provider>,
    ),
  );
  expect(helpersOf()).toEqual([{ api: 1 }]);
});

describe.each(HOSTS)('a page that is being left with %s', (host) => {
  async function atRecord(isDeclared) {
    const [read, inLayout, next] = [counting(), counting(), source()];
    const item = byId(read);
    const badge = defineLoader({ key: 'badge', promise: inLayout });
    const list = defineLoader({ key: 'list', promise: next });
    const remove = defineMutation({ key: 'remove', promise: async () => {}, invalidates: [item, badge] });
    const hook = {};
    function Layout() {
      Object.assign(hook, useMutation(remove));
      return (
        <>
          <Value of={badge} /> <Outlet />
        </>
      );
    }
    const children = [
      { path: '/c/:id', promises: isDeclared ? [item] : [], element: page('c', item) },
      { path: '/list', promises: [list], element: 'list' },
    ];
    const app = await mount(host, [{ Component: Layout, children }], { url: '/c/1' });
    return { app, read, next, hook };
  }

  test.each([
    ['a route', true],
    ['a component', false],
  ])('does not reload a deleted record that %s loads, but its layout catches up', async (_, isDeclared) => {
    const { app, read, next, hook } = await atRecord(isDeclared);
    const ended = jest.fn();
    await step(() => (app.navigate('/list'), hook.mutate().then(ended)));
    expect([app.text(), ended.mock.calls.length]).toEqual([expect.stringMatching(/^#1.* c\(1#1/), 1]);
    await answer(next);
    expect([app.text(), read.mock.calls.length, hook.pending]).toEqual(['#2 list', 1, false]);
  });

  test('reloads after all if the visitor stays', async () => {
    const { app, read } = await atRecord(true);
    await app.go('/c/1?from');
    await app.back();
    await act(async () => {
      void app.navigate('/list');
      app.store.dispatch(invalidate('item'));
      await flushPromises();
      void app.navigate(host === 'connectRoutes' ? '/c/1' : -1);
    });
    await step();
    expect([app.text(), read.mock.calls.length]).toEqual(['#1 c(1#2)', 2]);
  });

  test("does not refresh the next page's cached value by its timer", async () => {
    jest.useFakeTimers();
    const [read, ask] = [counting(), source()];
    const cached = defineLoader({ key: 'cached', promise: read });
    const guard = defineLoader({ key: 'guard', guard: true, promise: ask });
    const Polling = () => (useRefresh({ every: 1000 }), 'polling');
    const app = await mount(host, [
      {
        path: '/',
        promises: [cached],
        children: [{ index: true, promises: [guard], element: page('p', cached) }],
      },
      { path: '/polling', Component: Polling },
    ]);
    await answer(ask);
    await app.go('/polling');
    await step(() => jest.advanceTimersByTime(5000));
    await app.back();
    await step(() => jest.advanceTimersByTime(2000));
    await answer(ask);
    expect([app.text(), read.mock.calls.length]).toEqual(['p(#1)', 1]);
  });
});
