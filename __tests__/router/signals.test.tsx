// What a host must not guess: who asks for a navigation, which side it is on, and what the router has decided.
import { render } from '@testing-library/react';
import React from 'react';
import { Provider } from 'react-redux';
import * as router from 'react-router';
import { Link, Navigate, redirect, useNavigate } from 'react-router';
import { connectRoutes, defineLoader, usePendingNavigation, useSearchParams } from 'redux-ahead';
import {
  answer,
  HOSTS,
  makeStore,
  mount,
  page,
  Problem,
  refuse,
  source,
  step,
  takeLogs,
} from '../support/app';
import { createWindow } from '../support/fakeWindow';

/** For a router that the test has made itself. */
async function renderRouter(store, dataRouter) {
  let view;
  await step(() => {
    view = render(
      <Provider store={store}>
        <router.RouterProvider router={dataRouter} />
      </Provider>,
    );
  });
  return view;
}

describe.each(HOSTS)('while a page loads, with %s', (host) => {
  async function hold(Home) {
    const slow = source();
    const routes = [
      { path: '/', Component: Home, errorElement: 'caught' },
      { path: '/slow', promises: [{ promise: slow }], element: 'slow' },
      { path: '/other', element: 'other' },
    ];
    const app = await mount(host, routes, { tab: createWindow('/') });
    await app.go('/slow');
    return { ...app, slow };
  }

  test.each([
    [{ replace: false, state: 1, relative: 'route' }],
    [{ state: 1, relative: 'route', replace: false }],
  ])('navigate with %j arrives', async (options) => {
    let navigate;
    const app = await hold(() => ((navigate = useNavigate()), 'home'));
    await step(() => navigate('/other', options));
    expect(app.text()).toBe('other');
  });

  test('so does the same call again, if the visitor asks for it', async () => {
    function Home() {
      const navigate = useNavigate();
      return (
        <button onClick={() => navigate('/slow?mine', { replace: false, state: 1, relative: 'route' })} />
      );
    }
    const app = await hold(Home);
    await app.click('button');
    await app.go('/slow?theirs');
    await app.click('button');
    await answer(app.slow);
    expect(app.url()).toBe('/slow?mine');
  });

  test.each([
    ["React Router's", router.useSearchParams],
    ['our', useSearchParams],
  ])('a click handler that awaits something can set the query with %s hook', async (_, useParams) => {
    const saving = source();
    function Home() {
      const [, setParams] = useParams();
      return <button onClick={() => saving().then(() => setParams({ q: 'saved' }))}>home</button>;
    }
    const app = await hold(Home);
    await app.click('button');
    await answer(saving);
    expect([app.text(), app.url()]).toEqual(['home', '/?q=saved']);
  });

  test('a <Navigate> with a new target on every render is named, and arrives', async () => {
    let count = 0;
    const slow = source();
    const Asker = () => (usePendingNavigation(), (<Navigate to={`/slow?nonce=${++count}`} />));
    const app = await mount(host, [
      { path: '/', Component: Asker },
      { path: '/slow', promises: [{ promise: slow }], element: 'slow' },
    ]);
    await answer(slow);
    expect([app.text(), slow.calls.length, takeLogs()]).toEqual([
      'slow',
      3,
      expect.stringContaining('a new target on every render'),
    ]);
  });

  test.each([
    ['a drag', () => window.dispatchEvent(new Event('pointermove'))],
    ['an animation', () => jest.advanceTimersByTime(16)],
  ])('%s that outruns its loader is no loop', async (_, frame) => {
    jest.useFakeTimers({ doNotFake: ['setImmediate', 'nextTick', 'queueMicrotask'] });
    let navigate;
    const app = await hold(() => ((navigate = useNavigate()), 'home'));
    for (let x = 1; x <= 120; x++) await step(() => (frame(), navigate(`/slow?x=${x}`, { replace: true })));
    await answer(app.slow);
    expect(app.url()).toBe('/slow?x=120');
  });

  test('a page that asks for a new target on every render ends in an error that names it', async () => {
    jest.useFakeTimers({ doNotFake: ['setImmediate', 'nextTick', 'queueMicrotask'] });
    let count = 0;
    let ask;
    const rejections = [];
    function Home() {
      const navigate = useNavigate();
      usePendingNavigation();
      ask = async () => navigate(`/slow?n=${++count}`);
      return 'home';
    }
    await hold(Home);
    while (!rejections.length && count < 200)
      await step(() => ask().catch((error) => rejections.push(error)));
    expect([count, String(rejections)]).toEqual([
      101,
      expect.stringMatching(/100 navigations in a row.*\/slow\?n=101/),
    ]);
  });
});

test.each([
  ['Back', (app) => app.back()],
  [
    'a link, and the wheel',
    (app) => app.go('/slow?again').then(() => window.dispatchEvent(new Event('wheel'))),
  ],
])('under ReduxAsyncConnect, a debounced query does not undo %s', async (_, leave) => {
  let setParams;
  const slow = source();
  const routes = [
    { path: '/slow', promises: [{ promise: slow }], element: 'slow' },
    { path: '/search', Component: () => (([, setParams] = router.useSearchParams()), (<input />)) },
  ];
  const app = await mount('ReduxAsyncConnect', routes, { tab: createWindow('/slow') });
  await answer(slow);
  await app.go('/search');
  await app.click('input');
  await leave(app);
  await step(() => setParams({ q: 'late' }));
  await answer(slow);
  expect(app.text()).toBe('slow');
});

test('<Navigate> passes the options by which its repeats are known, and a link those by which it is', async () => {
  const push = jest.fn();
  const navigator = { push, createHref: router.createPath };
  let view;
  await step(() => {
    view = render(
      <router.Router location="/" navigator={navigator}>
        <Navigate to="/a" />
        <Link to="/b" />
      </router.Router>,
    );
  });
  await step(() => view.container.querySelector('a').click());
  expect(push.mock.calls.map(([, , options]) => Object.keys(options).sort())).toEqual([
    ['relative', 'replace', 'state'],
    expect.arrayContaining(['relative', 'viewTransition']),
  ]);
});

describe("the app's wrapper, added after mounting, hears every navigation", () => {
  const routes = [{ path: '/:name?', element: 'page' }];

  test('around router.navigate, also once the host has unmounted', async () => {
    const app = await mount('connectRoutes', routes, { strict: true });
    const wrapper = (app.router.navigate = jest.fn(app.router.navigate));
    for (const url of ['/a', '/b', '/c']) await app.go(url);
    await app.unmount();
    expect([wrapper.mock.calls.length, app.router.navigate === wrapper]).toEqual([3, true]);
  });

  test("around a history's push", async () => {
    let history;
    const Spy = () => ((history = React.useContext(router.UNSAFE_NavigationContext).navigator), null);
    const Parent = ({ children }) => [
      <Spy key="spy" />,
      <React.Fragment key="page">{children}</React.Fragment>,
    ];
    const app = await mount('ReduxAsyncConnect', routes, { Parent });
    const wrapper = (history.push = jest.fn(history.push));
    for (const url of ['/a', '/b', '/c']) await app.go(url);
    await app.unmount();
    expect([wrapper.mock.calls.length, history.push === wrapper]).toEqual([3, true]);
  });
});

describe('the side', () => {
  const sideOf = ({ responseHeaders }) => (responseHeaders ? 'server' : 'browser');
  const routes = [{ path: '/', promises: [{ key: 'side', promise: sideOf }], element: page('on', 'side') }];

  test('is the server under a static handler, though there is a window and no Host', async () => {
    const store = makeStore();
    await router
      .createStaticHandler(connectRoutes(routes, { store }))
      .query(new Request('http://localhost/'));
    expect(store.slice().side).toBe('server');
  });

  test('is the browser under any other router, before that has rendered', async () => {
    const store = makeStore();
    await step(() => router.createMemoryRouter(connectRoutes(routes, { store })));
    expect(store.slice().side).toBe('browser');
  });

  test("if the app's wrapper hides the router from our loader, the first page loads as on a server", async () => {
    const store = makeStore();
    const [root] = connectRoutes([...routes, { ...routes[0], path: '/next' }], { store });
    const wrapped = router.createMemoryRouter([{ ...root, loader: (args) => root.loader(args) }]);
    const view = await renderRouter(store, wrapped);
    expect(view.container.textContent).toBe('on(server)');
    await step(() => wrapped.navigate('/next'));
    expect(view.container.textContent).toBe('on(browser)');
  });
});

describe.each([
  ['', []],
  [', in a table with a * route', [{ path: '*', promises: [{ promise: () => redirect('/') }] }]],
])('a child that patchRoutesOnNavigation adds to our layout%s', (_, more) => {
  async function open(url, child = {}) {
    const [asked, store] = [source(), makeStore()];
    const guard = defineLoader({ key: 'user', guard: true, promise: asked });
    const team = defineLoader({
      key: 'team',
      args: ({ params }) => params.team,
      promise: async ({ args }) => args,
    });
    const routes = [
      { path: '/', element: 'home' },
      {
        id: 'team',
        path: '/teams/:team',
        promises: [guard, team],
        element: page('team', team),
        ErrorBoundary: Problem,
      },
      ...more,
    ];
    const dataRouter = router.createMemoryRouter(connectRoutes(routes, { store, fallback: 'wait' }), {
      initialEntries: [url],
      async patchRoutesOnNavigation({ patch }) {
        patch('team', [{ path: 'people/:id', Component: () => router.useParams().id, ...child }]);
      },
    });
    const view = await renderRouter(store, dataRouter);
    return { asked, text: () => view.container.textContent, go: (to) => step(() => dataRouter.navigate(to)) };
  }

  describe.each([
    ['a direct load', 'wait', () => open('/teams/red/people/7')],
    ['a link', 'home', () => open('/').then(async (app) => (await app.go('/teams/red/people/7'), app))],
  ])('on %s', (_how, meanwhile, arrive) => {
    test('shows in that layout, once it has loaded', async () => {
      const app = await arrive();
      expect(app.text()).toBe(meanwhile);
      await answer(app.asked, 'ann');
      expect([app.text(), app.asked.calls.length]).toEqual(['team(red)7', 1]);
    });

    test("stays behind the layout's guard", async () => {
      const app = await arrive();
      await refuse(app.asked, new Error('no'));
      expect(app.text()).toBe('problem::no');
    });

    test("follows the guard's redirect", async () => {
      const app = await arrive();
      await answer(app.asked, redirect('/'));
      expect(app.text()).toBe('home');
    });
  });

  test('is named if it has promises, which do not run', async () => {
    await open('/teams/red/people/7', { promises: [] });
    expect(takeLogs()).toMatch(/"people\/:id" was added to the router later/);
  });
});

describe('after an action', () => {
  const POST = { formMethod: 'post', formData: new FormData() };
  async function open() {
    const [action, promise] = [source(), jest.fn(async () => promise.mock.calls.length)];
    const count = defineLoader({ key: 'count', staleTime: Infinity, promise });
    const item = jest.fn();
    const children = [
      { path: '/', id: 'home', action, errorElement: 'failed' },
      { path: '/next', action },
    ];
    const routes = [{ promises: [count, { promise: item }], element: page('count', count), children }];
    const app = await mount('connectRoutes', routes);
    const submit = (options, key = 'key') =>
      step(() => app.router.fetch(key, 'home', '/', { ...POST, ...options }));
    return { ...app, action, item, submit };
  }

  test("a fetcher's that throws, the page reloads", async () => {
    const app = await open();
    await app.submit();
    await refuse(app.action, new Error('no'));
    expect(app.text()).toBe('count(2)failed');
    await app.go('/next');
    expect(app.text()).toBe('count(2)');
  });

  test('one that ends after the visitor has moved on, the page that they are on reloads', async () => {
    const app = await open();
    await app.go('/', POST);
    await app.go('/next');
    await answer(app.action, 'saved');
    expect(app.text()).toBe('count(2)');
  });

  test.each([
    ['a fetcher', (app, options) => app.submit(options), 1],
    ['a form', (app, options) => app.go('/', { ...POST, ...options }), 1],
    ['a form of another page', (app, options) => app.go('/next', { ...POST, ...options }), 2],
  ])(
    'of %s with defaultShouldRevalidate: false, nothing is invalidated, then or later',
    async (_, submit, items) => {
      const app = await open();
      await submit(app, { defaultShouldRevalidate: false });
      await answer(app.action, 'saved');
      expect([app.text(), app.item.mock.calls.length]).toEqual(['count(1)', items]);
      await app.go('/?later');
      expect(app.text()).toBe('count(1)');
    },
  );

  test('that option speaks for its own action alone', async () => {
    const app = await open();
    await app.submit({}, 'loud');
    await app.submit({ defaultShouldRevalidate: false }, 'quiet');
    await step(() => app.action.calls.forEach(({ resolve }) => resolve('saved')));
    expect(app.text()).toBe('count(2)');
  });

  test('one that answers with a 4xx, the page reloads', async () => {
    const app = await open();
    await app.submit();
    await answer(app.action, router.data('wrong', { status: 422 }));
    expect(app.text()).toBe('count(2)');
  });
});
