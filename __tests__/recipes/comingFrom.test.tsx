// The recipes of docs/older-libraries/others.md that no other suite covers.
import { fireEvent, render, screen } from '@testing-library/react';
import React from 'react';
import { Provider } from 'react-redux';
import {
  BrowserRouter,
  data,
  HashRouter,
  MemoryRouter,
  Outlet,
  redirect,
  useLocation,
  useMatch,
  useNavigate,
  useNavigationType,
} from 'react-router';
import {
  asyncConnect,
  createPathTo,
  defineLoader,
  Link,
  loadOnServer,
  NavLink,
  Redirect,
  ReduxAsyncConnect,
  usePendingNavigation,
} from 'redux-ahead';
import {
  answer,
  HOSTS,
  makeStore,
  mount,
  onServer,
  page,
  Problem,
  refuse,
  source,
  step,
} from '../support/app';

const home = { id: 'home', path: '/', element: 'home' };
const click = (text) => step(() => fireEvent.click(screen.getByText(text)));

describe.each(HOSTS)('recipes with %s', (host) => {
  test('links, loader redirects and <Redirect> go by name', async () => {
    const toUser = (id) => pathTo('user', { id }, { tab: 'posts' });
    const user = defineLoader({ key: 'user', args: ({ params }) => params.id, promise: ({ args }) => args });
    const routes = [
      { path: '/', Component: () => <Link to={toUser('a b')}>link</Link> },
      { path: '/loader', promises: [{ promise: () => redirect(toUser('c/d')) }] },
      { path: '/render', Component: () => <Redirect to={toUser('é')} /> },
      { id: 'user', path: '/users/:id', promises: [user], element: page('user', user) },
    ];
    const pathTo = createPathTo(routes);
    const app = await mount(host, routes, { url: '/app', basename: '/app', strict: true });
    await click('link');
    expect([app.text(), app.url()]).toEqual(['user(a b)', '/users/a%20b?tab=posts']);
    await app.go('/loader');
    expect(app.text()).toBe('user(c/d)');
    await app.go('/render');
    expect(app.text()).toBe('user(é)');
    await app.back();
    expect(app.text()).toBe('user(c/d)');
  });

  test('a link turns active when its page shows, which is after that has loaded', async () => {
    const promise = source();
    const Menu = () => (
      <>
        <NavLink to="/slow">link</NavLink>
        {useMatch('/slow') ? ' on ' : ' off '}
        <Outlet />
      </>
    );
    const children = [home, { path: '/slow', promises: [{ key: 'a', promise }], element: page('slow', 'a') }];
    const app = await mount(host, [{ Component: Menu, children }]);
    const current = () => screen.getByText('link', { selector: 'a' }).getAttribute('aria-current');
    await step(() => fireEvent.click(app.container.querySelector('a')));
    expect([app.text(), current()]).toEqual(['link off home', null]);
    await answer(promise, 1);
    expect([app.text(), current()]).toEqual(['link on slow(1)', 'page']);
  });

  test('a parameter that breaks its constraint is a 404 whose boundary hydrates, with nothing loaded', async () => {
    const promise = jest.fn();
    function args({ params }) {
      if (!/^\d+$/.test(params.id)) throw data(null, { status: 404 });
      return Number(params.id);
    }
    const routes = [
      { path: '/:id', promises: [defineLoader({ key: 'a', args, promise })], ErrorBoundary: Problem },
    ];
    const from = await onServer(host, routes, '/abc');
    const app = await mount(host, routes, { url: '/abc', from });
    expect([from.status, app.text(), promise.mock.calls]).toEqual([404, from.text, []]);
    expect(from.text).toContain('problem:404');
  });

  test('a maximum wait swaps in a spinner, and the wait has a start and an end', async () => {
    jest.useFakeTimers();
    const promise = source();
    const Layout = () => (usePendingNavigation({ delay: 500 }) ? 'spinner' : <Outlet />);
    const children = [home, { path: '/slow', promises: [{ promise }], element: 'slow' }];
    const app = await mount(host, [{ Component: Layout, children }]);
    app.store.actions.length = 0;
    await app.go('/slow');
    await step(() => jest.advanceTimersByTime(499));
    expect([app.text(), app.store.log()]).toEqual(['home', ['BEGIN']]);
    await step(() => jest.advanceTimersByTime(1));
    expect(app.text()).toBe('spinner');
    await answer(promise);
    expect([app.text(), app.store.log()]).toEqual(['slow', ['BEGIN', 'END']]);
  });

  test('a minimum wait is an item that only waits, and runs beside the data', async () => {
    jest.useFakeTimers();
    const pause = { ssr: false, promise: () => new Promise((resolve) => setTimeout(resolve, 300)) };
    const promises = [pause, { key: 'a', promise: async () => 1 }];
    const app = await mount(host, [home, { path: '/next', promises, element: page('next', 'a') }]);
    await app.go('/next');
    await step(() => jest.advanceTimersByTime(299));
    expect([app.text(), app.store.slice().a]).toEqual(['home', 1]);
    await step(() => jest.advanceTimersByTime(1));
    expect(app.text()).toBe('next(1)');
  });

  test('each navigation has a key, and its state reaches loaders and the page through push, replace and go', async () => {
    const visits = [];
    function Listener() {
      const { key, state } = useLocation();
      const type = useNavigationType();
      React.useEffect(() => void visits.push({ key, line: `${type} ${state}` }), [key, state, type]);
      return page('state', 'state');
    }
    const promises = [{ key: 'state', promise: async ({ location }) => location.state }];
    const app = await mount(host, [{ path: '/', promises, Component: Listener }]);
    await app.go('/', { state: 'a' });
    await app.go('/', { state: 'b' });
    await app.go('/', { state: 'c', replace: true });
    expect(app.text()).toBe('state(c)');
    await app.go(-1);
    expect(app.text()).toBe('state(a)');
    expect(visits.map(({ line }) => line)).toEqual(['POP null', 'PUSH a', 'PUSH b', 'REPLACE c', 'POP a']);
    expect(new Set(visits.map(({ key }) => key)).size).toBe(4);
  });

  test('a page shown at once goes through loading, error and data, and is whole from the server', async () => {
    const promise = source();
    const item = defineLoader({ key: 'item', wait: 'server', promise });
    const routes = [home, { path: '/item', promises: [item], element: page('item', item) }];
    const app = await mount(host, routes);
    await app.go('/item');
    expect(app.text()).toBe('item(…)');
    await refuse(promise, new Error('down'));
    expect(app.text()).toBe('item(!down)');
    await app.go('/item');
    await answer(promise, 1);
    expect(app.text()).toBe('item(1)');

    const serving = onServer(host, routes, '/item');
    await step();
    await answer(promise, 2);
    expect((await serving).text).toBe('item(2)');
  });
});

test.each([
  ['BrowserRouter', BrowserRouter, 'http://localhost/2?q=x'],
  ['HashRouter', HashRouter, 'http://localhost/#/2?q=x'],
  ['MemoryRouter', MemoryRouter, 'http://localhost/'],
])('pages load under %s', async (_name, Router, href) => {
  history.replaceState(null, '', '/');
  const promise = async ({ params, query }) => `${params.id} ${query.get('q')}`;
  function Start() {
    const navigate = useNavigate();
    return <button onClick={() => navigate('/2?q=x')}>go</button>;
  }
  const routes = [
    { path: '/', Component: Start },
    { path: '/:id', promises: [{ key: 'a', promise }], element: page('item', 'a') },
  ];
  await step(() =>
    render(
      <Provider store={makeStore()}>
        <Router>
          <ReduxAsyncConnect routes={routes} />
        </Router>
      </Provider>,
    ),
  );
  await click('go');
  expect([document.body.textContent, location.href]).toEqual(['item(2 x)', href]);
});

describe('recipes for the server', () => {
  test("one function on a component gets the store, the URL and the app's values, and is awaited", async () => {
    const store = makeStore(undefined, {
      reducers: { said: (state = 'Hello', { type, text }) => (type === 'say' ? text : state) },
    });
    async function promise({ dispatch, getState, params, query, location, helpers }) {
      const name = await helpers.nameOf(params.id);
      dispatch({ type: 'say', text: [getState().said, name, query.get('q'), location.pathname].join() });
    }
    const Component = asyncConnect([{ promise }], ({ said }) => ({ said }))(({ said }) => said);
    const helpers = { nameOf: async (id) => `user ${id}` };
    const { text } = await onServer(HOSTS[0], [{ path: '/:id', Component }], '/7?q=x', { store, helpers });
    expect(text).toBe('Hello,user 7,x,/7');
  });

  test('a branch resolves to data, errors and timings by key, with its matches and extra arguments', async () => {
    const store = makeStore();
    const error = new Error('down');
    const child = {
      path: ':id',
      promises: [
        { key: 'seen', promise: async ({ tenant, match }) => [tenant, match.path, match.params.id] },
      ],
    };
    const routes = [
      { path: '/a', promises: [{ key: 'bad', promise: () => Promise.reject(error) }], children: [child] },
    ];
    const { errors, timings } = await loadOnServer({ store, routes, location: '/a/1', tenant: 'acme' });
    expect([store.slice().seen, errors]).toEqual([['acme', '/a/:id', '1'], [{ key: 'bad', error }]]);
    expect(timings.map(({ key }) => key)).toEqual(['bad', 'seen']);
  });
});
