import { ConnectedRouter, connectRouter, push, routerMiddleware } from 'connected-react-router';
import { createHashHistory, createMemoryHistory } from 'history';
import React from 'react';
import { Provider } from 'react-redux';
import { renderRoutes } from 'react-router-config';
import { NavLink, Prompt, Redirect, Route, Router, useLocation, useParams } from 'react-router-dom';
import { onEach, testSame } from './bothLibraries';
import { answer, source, step, view } from './kit';

const pageOf = (lib, name, promise = async ({ match }) => match.url) =>
  lib.asyncConnect([{ key: name, promise }])(view(name, name));

describe('route tables, as in redux-connect', () => {
  testSame('patterns, lists of paths, exact and strict choose the same route', async (lib) => {
    const routes = [
      {
        component: view('root'),
        routes: [
          { path: '/', exact: true, component: pageOf(lib, 'home') },
          { path: '/n/:id(\\d+)', component: pageOf(lib, 'number') },
          { path: ['/n/:name', '/name/:name?'], component: pageOf(lib, 'name') },
          { path: '/strict/', strict: true, component: pageOf(lib, 'strict') },
          { path: '/drawn', render: () => 'drawn' },
          { component: pageOf(lib, 'rest') },
        ],
      },
    ];
    const texts = [];
    for (const url of ['/', '/n/12', '/n/ab', '/name', '/strict/', '/strict', '/drawn']) {
      texts.push((await lib.serve(routes, url)).text.replace('root()', ''));
    }
    expect(texts).toEqual([
      'home(/)',
      'number(/n/12)',
      'name(/n/ab)',
      'name(/name)',
      'strict(/strict/)',
      'rest(/)',
      'drawn',
    ]);
  });

  testSame('a URL that no route matches renders nothing, and the app goes on', async (lib) => {
    const routes = [{ path: '/a', component: pageOf(lib, 'a') }];
    const app = await lib.mount(routes, { from: await lib.serve(routes, '/nowhere') });
    await app.go('/a');
    expect(app.text()).toBe('a(/a)');
    lib.compare();
    await app.go('/nowhere');
    expect(app.text()).toBe('');
  });

  testSame('a table may be built for each request and each render', async (lib) => {
    const promise = jest.fn(async () => 'A');
    const Page = pageOf(lib, 'a', promise);
    const tableOf = () => [{ path: '/a', component: Page }];
    const app = await lib.mount(tableOf(), { from: await lib.serve(tableOf(), '/a') });
    await app.rerender({ routes: tableOf() });
    expect([app.text(), promise.mock.calls.length]).toEqual(['a(A)', 1]);
  });

  testSame('a table may be changed after its first use', async (lib) => {
    const routes = [{ path: '/', exact: true, component: view('home') }];
    await lib.serve(routes, '/late');
    const app = await lib.mount(routes);
    lib.compare();
    routes.push({ path: '/late', component: pageOf(lib, 'late') });
    await app.go('/late');
    expect(app.text()).toBe('late(/late)');
    routes[1].component = pageOf(lib, 'later');
    expect((await lib.serve(routes, '/late')).text).toBe('later(/late)');
  });
});

describe('the router, as in redux-connect', () => {
  testSame('a rendered Redirect sets context.url, and a page sets a status on staticContext', async (lib) => {
    const Missing = lib.asyncConnect([{ key: 'a', promise: async () => 'A' }])(({ staticContext }) => {
      staticContext.status = 404;
      return 'missing';
    });
    const routes = [{ path: '/old', component: () => <Redirect to="/new" /> }, { component: Missing }];
    expect((await lib.serve(routes, '/old')).context.url).toBe('/new');
    expect((await lib.serve(routes, '/other')).context).toEqual({ status: 404 });
  });

  test.each(['/', '/old'])('a rendered Redirect leads once to a slow page, starting from %s', async (url) => {
    const { ours, theirs } = await onEach(async (lib) => {
      const promise = source();
      const routes = [
        { path: '/old', component: () => <Redirect to="/new" /> },
        { path: '/new', component: pageOf(lib, 'new', promise) },
      ];
      const app = await lib.mount(routes, { url });
      if (url === '/') await app.go('/old');
      await answer(promise, 'N');
      return [app.text(), app.url(), promise.calls.length, app.store.slice().loaded];
    });
    expect(ours).toEqual(['new(N)', '/new', 1, true]);
    expect(theirs).toEqual(ours);
  });

  testSame('the held page keeps its location in props, hooks, Route and NavLink', async (lib) => {
    const promise = source();
    const Page = lib.asyncConnect([{ promise }])(({ match, location }) => (
      <p>
        {[match.params.id, location.pathname, useParams().id, useLocation().state].join()}
        <Route path="/2">{({ match }) => (match ? ' second' : ' first')}</Route>
        <NavLink to="/2" />
      </p>
    ));
    const app = await lib.mount([{ path: '/:id', component: Page }], { url: '/1' });
    await answer(promise);
    lib.compare();
    await app.go('/2', 'own state');
    expect(app.text()).toBe('1,/1,1, first');
    lib.compare();
    await answer(promise);
    expect(app.text()).toBe('2,/2,2,own state second');
  });

  testSame('a layout stays mounted, and passes extra props through renderRoutes', async (lib) => {
    const onMount = jest.fn();
    const Layout = ({ route }) => {
      React.useEffect(() => void onMount(), []);
      return renderRoutes(route.routes, { theme: 'dark' });
    };
    const Page = lib.asyncConnect([{ promise: async () => {} }])(view('page', 'theme'));
    const app = await lib.mount([{ component: Layout, routes: [{ path: '/:id?', component: Page }] }]);
    await app.go('/2');
    expect([app.text(), onMount.mock.calls.length]).toEqual(['page(dark)', 1]);
  });

  testSame('a navigation that a Prompt refuses loads nothing', async (lib) => {
    const history = createMemoryHistory({ getUserConfirmation: (_, reply) => reply(false) });
    const routes = [
      { path: '/a', component: pageOf(lib, 'a') },
      { component: () => <Prompt message="Stay" /> },
    ];
    const app = await lib.mount(routes, { history });
    await app.go('/a');
    expect(app.store.log()).toEqual(['BEGIN', 'END']);
  });

  testSame('a hash history navigates', async (lib) => {
    window.history.replaceState(null, '', '/#/a');
    const app = await lib.mount([{ path: '/:id', component: pageOf(lib, 'a') }], {
      history: createHashHistory(),
    });
    await app.go('/b');
    expect(app.text()).toBe('a(/b)');
  });

  testSame('connected-react-router navigates by action', async (lib) => {
    const promise = source();
    const history = createMemoryHistory();
    const router = connectRouter(history);
    // Each location has a random key, which the comparison must not see.
    const withoutKeys = () => (next) => (action) =>
      next(
        action.payload?.location
          ? JSON.parse(JSON.stringify(action, (name, value) => (name === 'key' ? '' : value)))
          : action,
      );
    const store = lib.makeStore(undefined, {
      reducers: { router },
      middleware: [routerMiddleware(history), withoutKeys],
    });
    const around = (host) => (
      <Provider store={store}>
        <ConnectedRouter history={history} noTimeTravelDebugging>
          {host}
        </ConnectedRouter>
      </Provider>
    );
    const routes = [{ path: '/a', component: pageOf(lib, 'a', promise) }, { component: view('home') }];
    const app = await lib.mount(routes, { store, history, around });
    await step(() => store.dispatch(push('/a')));
    expect([app.text(), store.getState().router.location.pathname]).toEqual(['home()', '/a']);
    await answer(promise, 'A');
    expect([app.text(), promise.calls.length]).toEqual(['a(A)', 1]);
  });
});

describe("the host's props, as in redux-connect", () => {
  testSame("filter gets an item's own fields and its component", async (lib) => {
    const Page = lib.asyncConnect([
      { key: 'a', promise: async () => 'A' },
      { key: 'b', promise: async () => 'B', deferred: true },
    ])(view('page', 'a', 'b'));
    const filter = (item, component) => component === Page && !item.deferred;
    const routes = [{ component: Page }];
    const app = await lib.mount(routes, { from: await lib.serve(routes, '/', { filter }), filter });
    await app.go('/next');
    expect(app.text()).toBe('page(A,)');
  });

  testSame('render gets the routes, the location and the props of the app', async (lib) => {
    const render = ({ routes, location, title }) => (
      <section title={title + location.pathname}>{renderRoutes(routes)}</section>
    );
    const promise = source();
    const app = await lib.mount([{ component: pageOf(lib, 'a', promise) }], { render, title: 'at ' });
    await answer(promise, 'A');
    await app.go('/next');
    lib.compare();
    await answer(promise, 'B');
    expect(app.html()).toBe('<section title="at /next"><div>a(B)</div></section>');
  });

  testSame('reloadOnPropsChange decides which navigations load', async (lib) => {
    const Page = lib.asyncConnect([
      { key: 'a', promise: async ({ location }) => location.pathname + location.search },
    ])(({ a, location }) => `${a} at ${location.search}`);
    const reloadOnPropsChange = (props, next) => props.location.pathname !== next.location.pathname;
    const app = await lib.mount([{ component: Page }], { reloadOnPropsChange });
    lib.compare();
    await app.go('/?q');
    expect(app.text()).toBe('/ at ?q');
    lib.compare();
    await app.go('/next?r');
    expect(app.text()).toBe('/next?r at ?r');
  });

  testSame('a store in a context of its own serves the host and the pages', async (lib) => {
    const context = React.createContext(null);
    const Page = lib.asyncConnect(
      [{ key: 'a', promise: async ({ location }) => location.pathname }],
      null,
      null,
      null,
      { context },
    )(view('page', 'a'));
    const store = lib.makeStore();
    const history = createMemoryHistory();
    const around = (host) => (
      <Provider store={store} context={context}>
        <Router history={history}>{host}</Router>
      </Provider>
    );
    const app = await lib.mount([{ component: Page }], { store, history, around, context });
    await app.go('/next');
    expect(app.text()).toBe('page(/next)');
  });
});
