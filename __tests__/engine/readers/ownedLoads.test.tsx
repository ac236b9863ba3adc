import { fireEvent, render, screen } from '@testing-library/react';
import React from 'react';
import { Provider } from 'react-redux';
import { Outlet, redirect, useParams } from 'react-router';
import {
  defineLoader,
  invalidate,
  LoaderProvider,
  resetLoaders,
  useLoader,
  useLoaderValue,
} from 'redux-ahead';
import {
  answer,
  HOSTS,
  makeStore,
  mount,
  onServer,
  page,
  refuse,
  source,
  step,
  takeLogs,
  Value,
} from '../../support/app';

const home = { path: '/', element: 'home' };
const Suspending = ({ of, args = undefined }) => useLoaderValue(of, args);
const suspended = (loader, args?) => (
  <React.Suspense fallback="wait">
    <Suspending of={loader} args={args} />
  </React.Suspense>
);

class Retry extends React.Component {
  state = { error: undefined };
  static getDerivedStateFromError = (error) => ({ error });
  render() {
    return this.state.error ? (
      <button onClick={() => this.setState({ error: undefined })}>{this.state.error.message}</button>
    ) : (
      this.props.children
    );
  }
}

describe.each(HOSTS)('loads that components own, with %s', (host) => {
  test('many instances load side by side, share actions, and leave [key] and loadState alone', async () => {
    const promise = source();
    const loader = defineLoader({ key: 'card', promise });
    const app = await mount(
      host,
      [{ path: '/', element: [1, 2, 2, 3].map((id, index) => <Value key={index} of={loader} args={id} />) }],
      { strict: true },
    );
    expect([app.text(), promise.calls.length]).toEqual(['…………', 3]);
    await step(() => promise.calls.forEach(({ resolve, args }) => resolve(args)));
    expect([app.text(), app.store.slice().loadState, 'card' in app.store.slice()]).toEqual([
      '1223',
      {},
      false,
    ]);
    expect(app.store.actions.filter(({ type }) => type.startsWith('@ahead/'))).toHaveLength(2);
  });

  test('with 200 readers of different entries, reloading one renders one', async () => {
    const loader = defineLoader({ key: 'row', promise: async () => Math.random() });
    const rendered = new Set();
    const reloads = [];
    const Row = ({ id }) => {
      reloads[id] = useLoader(loader, id).reload;
      rendered.add(id);
      return null;
    };
    await mount(host, [
      { path: '/', element: Array.from({ length: 200 }, (_, id) => <Row key={id} id={id} />) },
    ]);
    rendered.clear();
    await step(reloads[7]);
    expect([...rendered]).toEqual([7]);
  });

  test('with many loads in flight, answers that come one by one are stored once a frame', async () => {
    jest.useFakeTimers();
    const promise = source();
    const loader = defineLoader({ key: 'row', promise });
    const app = await mount(host, [
      { path: '/', element: Array.from({ length: 60 }, (_, id) => <Value key={id} of={loader} args={id} />) },
    ]);
    const shown = () => app.text().replaceAll('…', '');
    for (const call of promise.calls.slice(0, 3)) await step(() => call.resolve('x'));
    expect(shown()).toBe('x');
    await step(() => jest.advanceTimersByTime(16));
    expect(shown()).toBe('xxx');
    await step(() => promise.calls.forEach((call) => call.resolve('x')));
    expect(app.text()).toBe('x'.repeat(60));
  });

  test('a load is aborted when its last reader unmounts, or when the page of a suspended one changes', async () => {
    const promise = source();
    const loader = defineLoader({ key: 'card', promise });
    const Toggle = () => {
      const [count, setCount] = React.useState(2);
      return (
        <button onClick={() => setCount(count - 1)}>
          {Array.from({ length: count }, (_, index) => (
            <Value key={index} of={loader} args="mounted" />
          ))}
        </button>
      );
    };
    const app = await mount(
      host,
      [
        home,
        {
          path: '/a',
          element: (
            <>
              <Toggle />
              {suspended(loader, 'suspended')}
            </>
          ),
        },
      ],
      { url: '/a' },
    );
    const aborted = () =>
      promise.calls
        .filter(({ signal }) => signal.aborted)
        .map(({ args }) => args)
        .sort();
    await step(() => fireEvent.click(screen.getByRole('button')));
    expect(aborted()).toEqual([]);
    await step(() => fireEvent.click(screen.getByRole('button')));
    expect(aborted()).toEqual(['mounted']);
    await app.go('/');
    expect(aborted()).toEqual(['mounted', 'suspended']);
  });

  test('a reader in a layout keeps its load across pages, and takes args from the page', async () => {
    const [steady, changing] = [source(), jest.fn(async ({ args }) => args)];
    const loaders = [
      defineLoader({ key: 'steady', promise: steady }),
      defineLoader({ key: 'changing', args: ({ params }) => params.id, promise: changing }),
    ];
    const app = await mount(host, [{ element: page('l', ...loaders), children: [{ path: '/:id' }] }], {
      url: '/1',
    });
    await app.go('/2');
    await answer(steady, 'S');
    await app.back();
    expect([app.text(), steady.calls.length, changing.mock.calls.length]).toEqual(['l(S,1)', 1, 2]);
  });

  test('Back reuses what its page shows at once, but not for components that mount later', async () => {
    const promise = jest.fn(async () => 'x');
    const loader = defineLoader({ key: 'card', promise });
    const Toggle = () => {
      const [isOpen, setOpen] = React.useState(true);
      return <button onClick={() => setOpen(!isOpen)}>{isOpen && <Value of={loader} />}</button>;
    };
    const app = await mount(host, [home, { path: '/a', Component: Toggle }], { url: '/a' });
    await app.go('/');
    await app.back();
    expect(promise).toHaveBeenCalledTimes(1);
    for (let click = 0; click < 2; click++) await step(() => fireEvent.click(screen.getByRole('button')));
    expect(promise).toHaveBeenCalledTimes(2);
  });

  test('a route and a component in it make one request, also on returning', async () => {
    const promise = jest.fn(async () => 'x');
    const loader = defineLoader({ key: 'both', args: () => 1, promise });
    const app = await mount(
      host,
      [
        home,
        {
          path: '/a',
          promises: [loader],
          element: (
            <>
              <Value of={loader} args={1} />
              {suspended(loader)}
            </>
          ),
        },
      ],
      { url: '/a' },
    );
    await app.go('/');
    await app.go('/a');
    expect([app.text(), promise.mock.calls.length]).toEqual(['xx', 2]);
  });

  test('a value that a layout reads is not loaded again when its route is left', async () => {
    const promise = jest.fn(async () => 'x');
    const loader = defineLoader({ key: 'both', promise });
    const app = await mount(
      host,
      [{ element: page('l', loader), children: [home, { path: '/a', promises: [loader] }] }],
      { url: '/a' },
    );
    await app.go('/');
    expect([app.text(), promise.mock.calls.length]).toEqual(['l(x)home', 1]);
  });

  test('a suspended reader keeps the old value through a reload, even one that fails', async () => {
    const promise = source();
    const loader = defineLoader({ key: 'card', promise });
    const app = await mount(host, [{ path: '/', element: suspended(loader) }]);
    expect(app.text()).toBe('wait');
    await answer(promise, 'old');
    await app.dispatch(invalidate(loader));
    expect([app.text(), promise.calls.length]).toEqual(['old', 2]);
    await refuse(promise, new Error('no'));
    expect(app.text()).toBe('old');
  });

  test.each(['owned', 'declared'])(
    'a failed %s load reaches the boundary, and each retry from there makes one more call',
    async (kind) => {
      const promise = source();
      const loader = defineLoader({ key: 'card', wait: 'never', promise });
      const app = await mount(
        host,
        [
          {
            path: '/',
            promises: kind === 'declared' ? [loader] : [],
            element: <Retry>{suspended(loader)}</Retry>,
          },
        ],
        { strict: true },
      );
      for (const [index, message] of ['first', 'second'].entries()) {
        await refuse(promise, new Error(message));
        expect([app.text(), promise.calls.length]).toEqual([message, index + 1]);
        await step(() => fireEvent.click(screen.getByRole('button')));
      }
      await answer(promise, 'data');
      expect([app.text(), promise.calls.length, takeLogs()]).toEqual([
        'data',
        3,
        expect.stringContaining('first'),
      ]);
    },
  );

  test('a value that does not hold the page does not hold it through a Suspense boundary either', async () => {
    const promise = source();
    const late = defineLoader({ key: 'late', wait: 'never', args: ({ params }) => params.id, promise });
    // A data router's own transition holds a boundary that is showing, unless that gets a new key.
    const Page = () => (
      <>
        <Value of="id" />
        <p key={useParams()[host === 'connectRoutes' ? 'id' : '']}>{suspended(late)}</p>
      </>
    );
    const app = await mount(
      host,
      [
        {
          path: '/:id',
          promises: [late, { key: 'id', promise: ({ params }) => params.id }],
          element: <Page />,
        },
      ],
      { url: '/1' },
    );
    await answer(promise, 'one');
    await app.go('/2');
    expect(app.text()).toBe('2wait');
  });

  test('a reader that suspends with no boundary during hydration still gets its load', async () => {
    const promise = source();
    const loader = defineLoader({ key: 'card', promise });
    const table = (element) => [{ path: '/', element }];
    const from = await onServer(host, table('value'), '/');
    const mounted = jest.fn();
    const Reader = () => (React.useEffect(mounted, []), useLoaderValue(loader));
    const app = await mount(host, table(<Reader />), { from, store: makeStore(from.state) });
    await answer(promise, 'value');
    expect([mounted.mock.calls.length, app.text(), promise.calls.length, app.store.log()]).toEqual([
      1,
      'value',
      1,
      [],
    ]);
  });

  test("a component's load can redirect", async () => {
    const loader = defineLoader({ key: 'card', promise: () => redirect('/') });
    const app = await mount(
      host,
      [{ element: <Outlet />, children: [home, { path: '/a', element: suspended(loader) }] }],
      { url: '/a' },
    );
    expect(app.text()).toBe('home');
  });
});

describe('LoaderProvider', () => {
  const show = async (store, element) => {
    let view;
    await step(
      () =>
        (view = render(
          <React.StrictMode>
            <Provider store={store}>{element}</Provider>
          </React.StrictMode>,
        )),
    );
    return () => view.container.textContent;
  };

  test('loads nest to any depth with no router, and start again after a reset', async () => {
    const promise = jest.fn(async ({ args, helpers }) => `${helpers.user}${args}`);
    const loader = defineLoader({ key: 'depth', promise });
    const helpers = { user: 'a' };
    const Nest = ({ depth }) => (
      <>
        {useLoaderValue(loader, depth)}
        {depth < 3 && <Nest depth={depth + 1} />}
      </>
    );
    const store = makeStore();
    const text = await show(
      store,
      <LoaderProvider helpers={helpers}>
        <React.Suspense>
          <Nest depth={1} />
        </React.Suspense>
        <Value of={loader} args={9} />
      </LoaderProvider>,
    );
    expect([text(), promise.mock.calls.length, store.log()]).toEqual(['a1a2a3a9', 4, []]);
    helpers.user = 'b';
    await step(() => store.dispatch(resetLoaders()));
    await step();
    expect(text()).toBe('b1b2b3b9');
  });

  test('it works below the Suspense boundary of its reader', async () => {
    const promise = source();
    const loader = defineLoader({ key: 'card', promise });
    const text = await show(
      makeStore(),
      <React.Suspense fallback="wait">
        <LoaderProvider>
          <Suspending of={loader} />
        </LoaderProvider>
      </React.Suspense>,
    );
    await answer(promise, 'value');
    expect([text(), promise.calls.length]).toEqual(['value', 1]);
  });
});
