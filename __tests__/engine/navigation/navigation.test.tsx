import { fireEvent, screen } from '@testing-library/react';
import React from 'react';
import {
  Link,
  Navigate,
  Outlet,
  useLocation,
  useNavigationType,
  useOutletContext,
  useParams,
} from 'react-router';
import {
  asyncConnect,
  invalidate,
  loadSuccess,
  useLoader,
  usePendingNavigation,
  whenIdle,
} from 'redux-ahead';
import { answer, HOSTS, mount, page, refuse, source, step, Value } from '../../support/app';

describe.each(HOSTS)('navigation with %s', (host) => {
  const home = { path: '/', element: 'home' };

  test('the fallback shows until the first page is ready, never the page without its data', async () => {
    const [outer, inner] = [source(), source()];
    const app = await mount(
      host,
      [
        {
          path: '/a',
          promises: [{ key: 'a', promise: outer }],
          element: page('a', 'a'),
          children: [{ path: 'b', promises: [{ key: 'b', promise: inner }], element: page('b', 'b') }],
        },
      ],
      { url: '/a/b', fallback: 'wait' },
    );
    expect([app.text(), inner.calls.length]).toEqual(['wait', 0]);
    await answer(outer, 1);
    expect(app.text()).toBe('wait');
    await answer(inner, 2);
    expect(app.text()).toBe('a(1)b(2)');
    expect(app.store.log()).toEqual(['BEGIN', 'LOAD a', 'LOAD_SUCCESS a', 'LOAD b', 'LOAD_SUCCESS b', 'END']);
  });

  test('the old page keeps its location, params and data, and all swap in one commit', async () => {
    const [first, second] = [source(), source()];
    const commits = [];
    const Item = asyncConnect([
      { key: 'name', promise: first },
      { key: 'size', promise: second },
    ])(({ name, match, location }) => {
      const line = [
        useParams().id,
        match.params.id,
        useLocation().pathname,
        location.pathname,
        name,
        useLoader('size').data,
      ].join();
      React.useLayoutEffect(() => void commits.push(line));
      return line;
    });
    const app = await mount(host, [{ path: '/:id', Component: Item }], { url: '/1' });
    await answer(first, 'one');
    await answer(second, 'small');
    await app.go('/2');
    await answer(first, 'two');
    expect(app.store.slice()).toMatchObject({ name: 'two', loaded: false });
    expect(app.text()).toBe('1,1,/1,/1,one,small');
    await answer(second, 'large');
    // A data router renders the old page again itself, to tell it of the navigation.
    const old = Array(host === 'connectRoutes' ? 2 : 1).fill('1,1,/1,/1,one,small');
    expect(commits).toEqual([...old, '2,2,/2,/2,two,large']);
  });

  test('a held page still sees keys that the next page does not load', async () => {
    const app = await mount(host, [
      { path: '/', element: page('home', 'note') },
      { path: '/slow', promises: [{ key: 'slow', promise: source() }], element: 'slow' },
    ]);
    await app.go('/slow');
    await app.dispatch(loadSuccess('note', 'hello'));
    expect(app.text()).toBe('home(hello)');
  });

  test('a shared layout stays mounted, and hands on its outlet context', async () => {
    let mounts = 0;
    const Layout = () => {
      React.useEffect(() => void mounts++, []);
      return <Outlet context="from the layout" />;
    };
    const Leaf = () => `${useNavigationType()} ${useOutletContext()}`;
    const app = await mount(host, [
      {
        path: '/',
        Component: Layout,
        children: [
          { index: true, element: 'index' },
          { path: 'a', children: [{ path: 'b', promises: [{ promise: async () => {} }], Component: Leaf }] },
        ],
      },
    ]);
    await app.go('/a/b');
    expect([app.text(), mounts]).toEqual(['PUSH from the layout', 1]);
  });

  test('the last navigation wins: the others are aborted and dropped, in one BEGIN and END', async () => {
    const item = source();
    const app = await mount(host, [
      home,
      { path: '/:id', promises: [{ key: 'item', promise: item }], element: page('item', 'item') },
    ]);
    app.store.actions.length = 0;
    await app.go('/1');
    await app.go('/2');
    expect(item.calls.map(({ signal }) => signal.aborted)).toEqual([true, false]);
    await answer(item, 'two');
    await step(() => item.calls[0].resolve('one'));
    expect([app.text(), app.store.slice().item]).toEqual(['item(two)', 'two']);
    expect(app.store.log()).toEqual(['BEGIN', 'LOAD item', 'LOAD item', 'LOAD_SUCCESS item', 'END']);
  });

  test('a navigation that is given up leaves the old page its data, and nothing loading', async () => {
    const slow = source();
    const app = await mount(host, [
      { path: '/', promises: [{ key: 'a', promise: async () => 'A' }], element: page('a', 'a') },
      { path: '/b', promises: [{ key: 'b', promise: slow }], element: 'b' },
    ]);
    await app.go('/b');
    // A data router has not pushed B yet, so there Back is a navigation to the page shown.
    await (host === 'connectRoutes' ? app.go('/') : app.back());
    await answer(slow, 'B');
    expect(app.text()).toBe('a(A)');
    expect(app.store.slice()).toMatchObject({
      loaded: true,
      loadState: { b: { loading: false, loaded: false, error: null } },
    });
    expect(app.store.slice().b).toBeUndefined();
  });

  test('a change of hash while a page is held ends that navigation', async () => {
    const slow = source();
    const app = await mount(host, [
      home,
      { path: '/b', promises: [{ key: 'b', promise: slow }], element: 'b' },
    ]);
    await app.go('/b');
    await app.go('/#top');
    expect([app.text(), slow.last.signal.aborted, app.store.slice().loaded]).toEqual(['home', true, true]);
  });

  test('a change of hash alone loads nothing, and reaches the page', async () => {
    const promise = jest.fn(async () => 1);
    const Page = asyncConnect([{ key: 'a', promise }])(({ location }) => location.hash + useLocation().hash);
    const app = await mount(host, [{ path: '/', Component: Page }]);
    await app.go('/#part');
    expect([app.text(), promise.mock.calls.length]).toEqual(['#part#part', 1]);
    expect(app.store.log()).toEqual(['BEGIN', 'LOAD a', 'LOAD_SUCCESS a', 'END']);
  });

  test('a plain item runs on every navigation, the same URL and Back included', async () => {
    const promise = jest.fn();
    const app = await mount(host, [
      { promises: [{ promise }], children: [home, { path: '/a', element: 'a' }] },
    ]);
    await app.go('/a');
    await app.go('/a');
    await app.back();
    expect(promise).toHaveBeenCalledTimes(4);
  });

  test('StrictMode, inline helpers and a parent that renders again load nothing twice', async () => {
    const promise = jest.fn(async () => 'x');
    const app = await mount(
      host,
      [{ path: '/', promises: [{ key: 'a', promise }], element: page('a', 'a') }],
      { strict: true, helpers: {} },
    );
    await app.rerender({ helpers: {} });
    expect([app.text(), promise.mock.calls.length]).toEqual(['a(x)', 1]);
    expect(app.store.log()).toEqual(['BEGIN', 'LOAD a', 'LOAD_SUCCESS a', 'END']);
  });

  test('an item gets the store, the very helpers, the URL and its own route', async () => {
    const promise = source();
    const helpers = {};
    const routes = [
      { path: '/users/:user', promises: [{ promise }], children: [{ path: 'posts/:post', element: 'post' }] },
    ];
    const app = await mount(host, routes, { url: '/users/ada/posts/7?page=2', helpers });
    const { context } = promise.last;
    expect(context).toMatchObject({
      store: app.store,
      dispatch: app.store.dispatch,
      getState: app.store.getState,
      params: { user: 'ada', post: '7' },
      location: { pathname: '/users/ada/posts/7', search: '?page=2' },
      match: { path: '/users/:user', url: '/users/ada', isExact: false },
    });
    expect([
      context.helpers === helpers,
      context.route === routes[0],
      context.routes === routes,
      context.query.get('page'),
    ]).toEqual([true, true, true, '2']);
    expect([context.request, context.responseHeaders]).toEqual([undefined, undefined]);
  });

  test("a child's item starts once its parents' blocking loaders have settled, failed or not", async () => {
    const [good, bad, late, child] = [source(), source(), source(), source()];
    await mount(host, [
      {
        promises: [{ key: 'good', promise: good }, { promise: bad }, { promise: late, wait: 'never' }],
        children: [{ path: '/', promises: [{ promise: child }] }],
      },
    ]);
    await answer(good, 'value');
    expect(child.calls).toHaveLength(0);
    await refuse(bad, new Error('no'));
    expect(child.last.context.getState().reduxAsyncConnect.good).toBe('value');
  });

  test('a falsy value stores nothing without a promise, and is stored with one', async () => {
    const values = ['first', 0, Promise.resolve(0), { then: (resolve) => resolve('thenable') }];
    const app = await mount(host, [
      { path: '/', promises: [{ key: 'a', promise: () => values.shift() }], element: page('a', 'a') },
    ]);
    const seen = [app.text()];
    for (let click = 0; click < 3; click++) {
      await app.go('/');
      seen.push(app.text());
    }
    expect(seen).toEqual(['a(first)', 'a(first)', 'a(0)', 'a(thenable)']);
  });

  test.each(['server', 'never'])(
    "wait: '%s' shows the page at once, and never with the last page's value",
    async (wait) => {
      const item = source();
      const app = await mount(
        host,
        [{ path: '/:id', promises: [{ key: 'item', wait, promise: item }], element: page('item', 'item') }],
        { url: '/1' },
      );
      expect([app.text(), app.store.slice().loaded]).toEqual(['item(…)', true]);
      await answer(item, 'one');
      await app.go('/2');
      expect(app.text()).toBe('item(…)');
      await app.go('/3');
      expect(item.calls[1].signal.aborted).toBe(true);
      await answer(item, 'three');
      expect(app.text()).toBe('item(three)');
    },
  );

  test("loading a URL again does not bring back the last URL's value", async () => {
    const item = source();
    const app = await mount(
      host,
      [
        {
          path: '/:id',
          promises: [{ key: 'item', wait: 'never', promise: item }],
          element: page('item', 'item'),
        },
      ],
      { url: '/1' },
    );
    await answer(item, 'one');
    await app.go('/1');
    expect(app.text()).toBe('item(one…)');
    await app.go('/2');
    await app.go('/2');
    expect(app.text()).toBe('item(…)');
  });

  test('filter sees the fields of an item and its component', async () => {
    const [kept, dropped] = [jest.fn(), jest.fn()];
    const Page = asyncConnect([{ promise: kept }, { promise: dropped, deferred: true }])(() => 'page');
    const filter = jest.fn((item) => !item.deferred);
    await mount(host, [{ path: '/', Component: Page }], { filter });
    expect([kept.mock.calls.length, dropped.mock.calls.length]).toEqual([1, 0]);
    expect(filter).toHaveBeenCalledWith(expect.objectContaining({ deferred: true }), Page);
  });

  test('usePendingNavigation counts the blocking loaders, inside the host and beside it', async () => {
    const [first, second] = [source(), source()];
    const Bar = () => {
      const pending = usePendingNavigation();
      return pending ? `[${pending.location.pathname} ${pending.done}/${pending.total}]` : '[]';
    };
    const app = await mount(
      host,
      [
        {
          element: (
            <>
              <Bar />
              <Outlet />
            </>
          ),
          children: [
            home,
            {
              path: '/a',
              promises: [
                { promise: first },
                { key: 'b', promise: second },
                { promise: source(), wait: 'never' },
              ],
              element: 'a',
            },
          ],
        },
      ],
      { beside: <Bar /> },
    );
    expect(app.text()).toBe('[][]home');
    await app.go('/a');
    expect(app.text()).toBe('[/a 0/2][/a 0/2]home');
    await answer(first);
    expect(app.text()).toBe('[/a 1/2][/a 1/2]home');
    await answer(second);
    expect(app.text()).toBe('[][]a');
  });

  test('a spinner waits for `delay`, then stays for `minimum`', async () => {
    jest.useFakeTimers();
    const item = source();
    const Spinner = () => (usePendingNavigation({ delay: 200, minimum: 500 }) ? '*' : '');
    const app = await mount(host, [home, { path: '/:id', promises: [{ promise: item }], element: 'item' }], {
      beside: <Spinner />,
    });
    const after = async (ms) => (await step(() => jest.advanceTimersByTime(ms)), app.text());
    await app.go('/quick');
    expect(await after(199)).toBe('home');
    await answer(item);
    expect(await after(1000)).toBe('item');
    await app.go('/slow');
    expect(await after(200)).toBe('*item');
    await answer(item);
    expect([await after(499), await after(1)]).toEqual(['*item', 'item']);
  });

  test('a reader beside the host follows the page shown', async () => {
    const [name, slow] = [source(), source()];
    const app = await mount(
      host,
      [{ path: '/:id', promises: [{ key: 'name', promise: name }, { promise: slow }], element: '.' }],
      { url: '/1', beside: <Value of="name" /> },
    );
    await answer(name, 'one');
    await answer(slow);
    await app.go('/2');
    await answer(name, 'two');
    expect(app.text()).toBe('one.');
    await answer(slow);
    expect(app.text()).toBe('two.');
  });

  test('a rendered redirect whose target is slow redirects once', async () => {
    const target = source();
    const app = await mount(host, [
      home,
      { path: '/old', element: <Navigate to="/new" replace /> },
      { path: '/new', promises: [{ promise: target }], element: 'new' },
    ]);
    await app.go('/old');
    await app.rerender();
    await answer(target);
    expect([app.text(), target.calls.length]).toEqual(['new', 1]);
  });

  test('relative links resolve from their own route', async () => {
    const app = await mount(
      host,
      [
        {
          path: '/c/:name',
          element: (
            <>
              <Link to="edit">edit</Link>
              <Outlet />
            </>
          ),
          children: [{ path: 'edit', element: <Link to="..">up</Link> }],
        },
      ],
      { url: '/c/caf%C3%A9' },
    );
    await step(() => fireEvent.click(screen.getByText('edit')));
    expect([app.url(), screen.getByText('up').getAttribute('href')]).toEqual(['/c/café/edit', '/c/café']);
  });

  test('reload and invalidate run a plain item again, keeping its value meanwhile', async () => {
    const [item, keyless] = [source(), jest.fn()];
    let reading;
    const Page = () => ((reading = useLoader('a')), (<Value of="a" />));
    const app = await mount(host, [
      { path: '/', promises: [{ key: 'a', promise: item }, { promise: keyless }], Component: Page },
    ]);
    await answer(item, 1);
    let reloaded;
    await step(() => (reloaded = reading.reload()));
    expect(app.text()).toBe('1…');
    await answer(item, 2);
    expect([await reloaded, item.calls.length, keyless.mock.calls.length]).toEqual([2, 2, 1]);
    await app.dispatch(invalidate());
    await answer(item, 3);
    expect([app.text(), keyless.mock.calls.length]).toEqual(['3', 2]);
  });

  test('whenIdle waits for loads that do not hold the page', async () => {
    const late = source();
    const app = await mount(host, [{ path: '/', promises: [{ promise: late, wait: 'never' }] }]);
    const idle = jest.fn();
    await step(() => whenIdle(app.store).then(idle));
    expect(idle).not.toHaveBeenCalled();
    await answer(late);
    expect(idle).toHaveBeenCalled();
  });

  test('unmounting aborts the navigation and ends its flags', async () => {
    const slow = source();
    const app = await mount(host, [home, { path: '/a', promises: [{ key: 'a', promise: slow }] }]);
    await app.go('/a');
    await app.unmount();
    expect(slow.last.signal.aborted).toBe(true);
    expect(app.store.slice()).toMatchObject({ loaded: true, loadState: { a: { loading: false } } });
  });

  test('only actions that can delay nothing on screen carry the auto-batch mark', async () => {
    const app = await mount(host, [
      {
        path: '/',
        promises: [
          { key: 'held', promise: async () => 1 },
          {
            key: 'late',
            wait: 'never',
            promise: () => new Promise((resolve) => (globalThis.finish = resolve)),
          },
        ],
      },
    ]);
    await step(() => globalThis.finish(2));
    const marked = app.store.actions
      .filter(({ meta }) => meta?.RTK_autoBatch)
      .map(({ type, payload }) => `${type} ${payload.key}`);
    expect(marked).toEqual(['@redux-conn/LOAD held', '@redux-conn/LOAD late']);
  });

  test('a leaving page that stays mounted keeps its own params and data', async () => {
    const { useOutlet } = await import('react-router');
    const Presence = () => {
      const outlet = useOutlet();
      const { pathname } = useLocation();
      const [kept] = React.useState(() => new Map());
      kept.set(pathname, outlet);
      return [...kept].map(([key, element]) => <React.Fragment key={key}>{element}</React.Fragment>);
    };
    const Item = () => `[${useParams().id}=${useLoader('name').data}]`;
    const app = await mount(
      host,
      [
        {
          Component: Presence,
          children: [
            {
              path: '/:id',
              promises: [{ key: 'name', promise: async ({ params }) => `name${params.id}` }],
              Component: Item,
            },
          ],
        },
      ],
      { url: '/1' },
    );
    await app.go('/2');
    await app.go('/3');
    expect(app.text()).toBe('[1=name1][2=name2][3=name3]');
  });
});

describe('the props of ReduxAsyncConnect', () => {
  const host = 'ReduxAsyncConnect';

  test('render gets the props, with the page as children', async () => {
    const app = await mount(host, [{ path: '/a', element: 'page' }], {
      url: '/a',
      helpers: 'H',
      render: ({ children, helpers, location }) => (
        <>
          {helpers} {location.pathname} {children}
        </>
      ),
    });
    expect(app.text()).toBe('H /a page');
  });

  test('reloadOnPropsChange returning false skips plain items only', async () => {
    const { defineLoader } = await import('redux-ahead');
    const plain = jest.fn(async () => 'plain');
    const defined = defineLoader({
      key: 'defined',
      args: ({ query }) => query.get('q'),
      promise: ({ args }) => args,
    });
    const app = await mount(
      host,
      [
        {
          path: '/:id',
          promises: [{ key: 'plain', promise: plain }, defined],
          element: page('p', 'plain', defined),
        },
      ],
      {
        url: '/a?q=1',
        reloadOnPropsChange: (before, after) => before.location.pathname !== after.location.pathname,
      },
    );
    await app.dispatch(invalidate());
    plain.mockClear();
    await app.go('/a?q=2');
    expect([app.text(), plain.mock.calls.length]).toEqual(['p(plain,2)', 0]);
    await app.go('/b');
    expect(plain).toHaveBeenCalledTimes(1);
  });

  test('a new table with the same paths and other loaders does not render before they have run', async () => {
    const app = await mount(host, [{ path: '/', element: 'public' }]);
    const promise = source();
    await app.rerender({ routes: [{ path: '/', element: 'private', promises: [{ promise }] }] });
    expect(app.text()).toBe('public');
    await answer(promise);
    expect(app.text()).toBe('private');
  });

  test('a new table brings new elements without a load, and loads if the URL now matches another route', async () => {
    const promise = jest.fn(async () => 'x');
    const table = (label) => [
      { path: '/:any', promises: [{ key: 'a', promise }], element: page(label, 'a') },
    ];
    const app = await mount(host, table('one'), { url: '/admin' });
    await app.rerender({ routes: table('two') });
    expect([app.text(), promise.mock.calls.length]).toEqual(['two(x)', 1]);
    await app.rerender({
      routes: [
        ...table('two'),
        { path: '/admin', promises: [{ key: 'b', promise: async () => 'y' }], element: page('admin', 'b') },
      ],
    });
    expect(app.text()).toBe('admin(y)');
  });
});
