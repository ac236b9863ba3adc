import { createMemoryHistory } from 'history';
import React from 'react';
import { Router, useParams } from 'react-router';
import {
  asyncConnect,
  defineLoader,
  invalidate,
  LoaderProvider,
  loadSuccess,
  resetLoaders,
  selectLoader,
  updateData,
  useLoader,
  useLoaderValue,
  usePendingNavigation,
  usePrefetch,
  whenIdle,
} from 'redux-ahead/react-router-5';
import { Provider } from 'react-redux';
import { answer, makeStore, mount, refuse, serve, source, step, takeLogs, view } from './kit';

const byId = (key, promise, options?) =>
  defineLoader({ key, args: ({ params }) => params.id, promise, ...options });
const Reading = ({ of, args = undefined }) => {
  const { data = '', loading, error } = useLoader(of, args);
  return `[${data}${loading ? '…' : ''}${error ? `!${error.message}` : ''}]`;
};

/** An app at `/1`, whose page has loaded `one`. */
async function atFirstItem({ loader: options = {}, Page = undefined, ...props } = {}) {
  const promise = source();
  const item = byId('item', promise, options);
  const component = () => (Page ? <Page item={item} /> : <Reading of={item} />);
  const app = await mount([{ path: '/:id', component, promises: [item] }], {
    url: '/1',
    fallback: 'wait',
    ...props,
  });
  await answer(promise, 'one');
  return { app, promise, item };
}

describe('defined loaders', () => {
  test("those of nested routes start together, needs come first, and the server's values hydrate", async () => {
    const [menu, item, related] = [source(), source(), source()];
    const itemLoader = byId('item', item);
    const Page = asyncConnect([
      itemLoader,
      defineLoader({ key: 'related', needs: { item: itemLoader }, promise: related }),
    ])(view('page', 'item', 'related'));
    const Layout = asyncConnect([defineLoader({ key: 'menu', promise: menu })])(view('layout', 'menu'));
    const routes = [{ component: Layout, routes: [{ path: '/:id', component: Page }] }];

    const serving = serve(routes, '/1');
    expect([menu, item, related].map(({ calls }) => calls.length)).toEqual([1, 1, 0]);
    await answer(item, 'I');
    expect(related.last.context.needs).toEqual({ item: 'I' });
    await answer(related, 'R');
    await answer(menu, 'M');
    const app = await mount(routes, { from: await serving });
    expect([app.text(), app.store.actions]).toEqual(['layout(M)page(I,R)', []]);

    await app.go('/2');
    expect([menu, item].map(({ calls }) => calls.length)).toEqual([1, 2]);
  });

  test('Back reuses the value, and a change of hash loads nothing', async () => {
    const { app, promise } = await atFirstItem();
    await app.go('/2');
    await answer(promise, 'two');
    await app.back();
    await app.go('/1#top');
    expect([app.text(), promise.calls.length]).toEqual(['[one]', 2]);
  });

  test('staleTime reuses a value on entering by link', async () => {
    const { app, promise } = await atFirstItem({ loader: { staleTime: Infinity } });
    await app.go('/2');
    await answer(promise, 'two');
    await app.go('/1');
    expect([app.text(), promise.calls.length]).toEqual(['[one]', 2]);
  });

  test('the last navigation wins, and no render pairs params with other data', async () => {
    const seen = new Set();
    const Page = ({ item }) => {
      seen.add(`${useParams().id}:${useLoaderValue(item)}`);
      return null;
    };
    const { app, promise } = await atFirstItem({ Page });
    await app.go('/2');
    await app.go('/3');
    expect(promise.calls.map(({ signal }) => signal.aborted)).toEqual([false, true, false]);
    await answer(promise, 'three');
    await step(() => promise.calls[1].resolve('two'));
    expect([...seen]).toEqual(['1:one', '3:three']);
  });

  test('a failure shows on the page, with no value from other args', async () => {
    const { app, promise } = await atFirstItem();
    await app.go('/2');
    await refuse(promise, new Error('down'));
    expect(app.text()).toBe('[!down]');
  });

  test.each(['server', 'never'])("with wait: '%s' the page shows at once, loading", async (wait) => {
    const { app, promise } = await atFirstItem({ loader: { wait } });
    await app.go('/2');
    expect([app.text(), app.store.slice().loaded]).toEqual(['[…]', true]);
    await answer(promise, 'two');
    expect(app.text()).toBe('[two]');
  });

  test.each([{ ssr: false }, { wait: 'never' }])(
    'with %j the browser loads it after hydration',
    async (options) => {
      const promise = source();
      const item = byId('item', promise, options);
      const routes = [{ path: '/:id', component: () => <Reading of={item} />, promises: [item] }];
      const from = await serve(routes, '/1');
      expect([from.text, promise.calls.length]).toEqual(['[…]', 0]);
      const app = await mount(routes, { from });
      await answer(promise, 'one');
      expect(app.text()).toBe('[one]');
    },
  );

  test('StrictMode loads nothing twice', async () => {
    const promise = source();
    const routes = [{ component: asyncConnect([{ key: 'a', promise }, byId('b', promise)])(view('page')) }];
    const [store, history] = [makeStore(), createMemoryHistory()];
    await mount(routes, {
      around: (host) => (
        <Provider store={store}>
          <Router history={history}>
            <React.StrictMode>{host}</React.StrictMode>
          </Router>
        </Provider>
      ),
    });
    expect(promise.calls.map(({ signal }) => signal.aborted)).toEqual([false, false]);
  });

  test('unmounting aborts the load and ends the navigation', async () => {
    const { app, promise } = await atFirstItem();
    await app.go('/2');
    await app.unmount();
    await whenIdle(app.store);
    expect([promise.last.signal.aborted, app.store.slice().loaded]).toEqual([true, true]);
  });
});

describe('hooks', () => {
  test('useLoaderValue suspends until the value arrives, and throws a failure to a boundary', async () => {
    class Boundary extends React.Component {
      state = {};
      static getDerivedStateFromError = (error) => ({ error });
      render = () => this.state.error?.message ?? this.props.children;
    }
    const Value = ({ item }) => useLoaderValue(item);
    const Page = ({ item }) => (
      <Boundary>
        <React.Suspense fallback="suspended">
          <Value item={item} />
        </React.Suspense>
      </Boundary>
    );
    const { app, promise } = await atFirstItem({ Page, loader: { wait: 'never' } });
    expect(app.text()).toBe('one');
    await app.go('/2');
    expect(app.text()).toBe('suspended');
    await refuse(promise, new Error('down'));
    expect(app.text()).toBe('down');
    expect(takeLogs()).toContain('The above error occurred in the <Value> component');
  });

  test('reload keeps the value meanwhile, and resolves to the new one', async () => {
    let reading;
    const Page = ({ item }) => (reading = useLoader(item)) && <Reading of={item} />;
    const { app, promise } = await atFirstItem({ Page });
    let reloading;
    await step(() => (reloading = reading.reload()));
    expect(app.text()).toBe('[one…]');
    await answer(promise, 'new');
    expect([app.text(), await reloading]).toEqual(['[new]', 'new']);
  });

  test('components own the loaders that no route declares, and abort them on leaving', async () => {
    const promise = source();
    const card = defineLoader({ key: 'card', promise });
    const Cards = () => ['a', 'b'].map((id) => <Reading key={id} of={card} args={id} />);
    const app = await mount([{ path: '/away', component: view('away') }, { component: Cards }]);
    await answer(promise, 'B');
    expect([app.text(), app.store.slice().card]).toEqual(['[…][B]', undefined]);
    await app.go('/away');
    expect(promise.calls.map(({ args, signal }) => [args, signal.aborted])).toEqual([
      ['a', true],
      ['b', false],
    ]);
  });

  test('LoaderProvider stands in for the host where there is no router', async () => {
    const greeting = defineLoader({ key: 'greeting', promise: async ({ helpers }) => helpers.word });
    const store = makeStore();
    const around = () => (
      <Provider store={store}>
        <LoaderProvider helpers={{ word: 'hello' }}>
          <Reading of={greeting} />
        </LoaderProvider>
      </Provider>
    );
    expect((await mount([], { around })).text()).toBe('[hello]');
  });

  test('usePendingNavigation tells where a held navigation goes, outside the host too', async () => {
    const Bar = () => {
      const pending = usePendingNavigation();
      return pending && `${pending.location.pathname} ${pending.done}/${pending.total} `;
    };
    const { app, promise } = await atFirstItem({ beside: <Bar /> });
    await app.go('/2');
    expect(app.text()).toBe('/2 0/1 [one]');
    await answer(promise, 'two');
    expect(app.text()).toBe('[two]');
  });

  test('usePrefetch loads defined loaders unseen, and the navigation uses the value', async () => {
    let prefetch;
    const Page = ({ item }) => (prefetch = usePrefetch()) && <Reading of={item} />;
    const { app, promise } = await atFirstItem({ Page });
    await step(() => prefetch('/caf%C3%A9'));
    await answer(promise, 'coffee');
    expect([app.text(), app.store.slice().item, promise.last.args]).toEqual(['[one]', 'one', 'café']);
    await app.go('/caf%C3%A9');
    expect([app.text(), promise.calls.length]).toEqual(['[coffee]', 2]);
  });

  test('a useLoader re-renders only when its own entry changes', async () => {
    const onRender = jest.fn();
    const Page = ({ item }) => onRender(useLoader(item)) ?? null;
    const { app } = await atFirstItem({ Page });
    onRender.mockClear();
    await app.dispatch(loadSuccess('other', 1));
    expect(onRender).not.toHaveBeenCalled();
  });
});

describe('actions', () => {
  test('invalidate reloads what is on screen, which keeps its value meanwhile', async () => {
    const { app, promise } = await atFirstItem({ loader: { tags: ['items'] } });
    await app.dispatch(invalidate({ tags: ['items'] }));
    expect(app.text()).toBe('[one…]');
    await answer(promise, 'new');
    expect(app.text()).toBe('[new]');
  });

  test('invalidate reloads a plain item, also on state that redux-connect wrote', async () => {
    const store = makeStore({ reduxAsyncConnect: { loaded: true, loadState: {}, a: 'old' } });
    const app = await mount(
      [{ component: asyncConnect([{ key: 'a', promise: async () => 'new' }])(view('page', 'a')) }],
      { store },
    );
    expect(app.text()).toBe('page(old)');
    await app.dispatch(invalidate('a'));
    expect(app.text()).toBe('page(new)');
  });

  test.each(['wait', undefined])(
    'resetLoaders forgets every value and loads again, with fallback %s',
    async (fallback) => {
      const { app, promise } = await atFirstItem({ fallback });
      await app.dispatch(resetLoaders());
      expect(app.text()).toBe(fallback ?? '');
      expect(JSON.stringify(app.store.getState())).not.toContain('one');
      await answer(promise, 'fresh');
      expect(app.text()).toBe('[fresh]');
    },
  );

  test('updateData edits a value, and undo takes that back', async () => {
    const { app, item } = await atFirstItem();
    let edit;
    await step(() => (edit = updateData(item, '1', () => 'edited')(app.store.dispatch, app.store.getState)));
    expect([app.text(), selectLoader(app.store.getState(), item).data]).toEqual(['[edited]', 'edited']);
    await step(edit.undo);
    expect(app.text()).toBe('[one]');
  });
});
