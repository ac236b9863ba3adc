import { parse } from 'node:url';
import { testSame } from './bothLibraries';
import { answer, refuse, source, step, view } from './kit';

describe('items, as in redux-connect', () => {
  testSame(
    'a page loads on the server, hydrates with no load, and is held during a navigation',
    async (lib) => {
      const country = source();
      const Layout = lib.asyncConnect([{ key: 'menu', promise: async () => 'M' }])(view('layout', 'menu'));
      const Country = lib.asyncConnect([{ key: 'country', promise: country }])(view('country', 'country'));
      const routes = [{ component: Layout, routes: [{ path: '/:code', component: Country }] }];

      const serving = lib.serve(routes, '/fr');
      await step();
      await answer(country, 'France');
      const app = await lib.mount(routes, { from: await serving });
      expect([app.text(), country.calls.length]).toEqual(['layout(M)country(France)', 1]);
      lib.compare();

      await app.go('/de');
      expect(app.text()).toBe('layout(M)country(France)');
      expect(country.last.context.match.params).toEqual({ code: 'de' });
      lib.compare();
      await answer(country, 'Germany');
      expect(app.text()).toBe('layout(M)country(Germany)');
      lib.compare();

      await app.back();
      await answer(country, 'France again');
      expect(app.text()).toBe('layout(M)country(France again)');
    },
  );

  testSame('with no server state the first page renders at once, and its data follows', async (lib) => {
    const promise = source();
    const app = await lib.mount([
      { component: lib.asyncConnect([{ key: 'a', promise }])(view('home', 'a')) },
    ]);
    expect(app.text()).toBe('home()');
    lib.compare();
    await answer(promise, 'A');
    expect(app.text()).toBe('home(A)');
  });

  testSame("a route's items run side by side, after those of its parent, failed or not", async (lib) => {
    const [a, b, c] = [source(), source(), source()];
    const Parent = lib.asyncConnect([
      { key: 'a', promise: a },
      { key: 'b', promise: b },
    ])(view('parent'));
    const Child = lib.asyncConnect([{ key: 'c', promise: c }])(view('child'));
    await lib.mount([{ component: Parent, routes: [{ component: Child }] }]);
    await answer(b, 'B');
    expect(c.calls).toHaveLength(0);
    await refuse(a, 'down');
    expect(c.last.context.store.getState().reduxAsyncConnect.b).toBe('B');
    await answer(c, 'C');
  });

  for (const returned of [undefined, null, true, false, { type: 'visited' }]) {
    testSame(`a keyless item may dispatch and return ${JSON.stringify(returned)}`, async (lib) => {
      const promise = ({ store }) => {
        store.dispatch({ type: 'visited' });
        return returned;
      };
      const reducers = { visits: (count = 0, { type }) => count + Number(type === 'visited') };
      const Page = lib.asyncConnect([{ promise }], ({ visits }) => ({ visits }))(view('page', 'visits'));
      const routes = [{ component: Page }];
      const from = await lib.serve(routes, '/', { store: lib.makeStore(undefined, { reducers }) });
      const app = await lib.mount(routes, { from, store: lib.makeStore(from.state, { reducers }) });
      await app.go('/next');
      expect([from.text, app.text()]).toEqual(['page(1)', 'page(2)']);
    });
  }

  testSame('a keyless item holds the page until its promise settles, and stores no failure', async (lib) => {
    const promise = source();
    const app = await lib.mount([
      { path: '/next', component: lib.asyncConnect([{ promise }])(view('next')) },
      { component: view('home') },
    ]);
    await app.go('/next');
    expect(app.text()).toBe('home()');
    await refuse(promise, new Error('down'));
    expect(app.text()).toBe('next()');
  });

  testSame('a keyed item that returns nothing keeps its value', async (lib) => {
    const promise = ({ store }) =>
      store.getState().reduxAsyncConnect.user ? undefined : Promise.resolve('Ann');
    const app = await lib.mount([
      { component: lib.asyncConnect([{ key: 'user', promise }])(view('page', 'user')) },
    ]);
    lib.compare();
    await app.go('/next');
    expect(app.text()).toBe('page(Ann)');
    expect(app.store.log().filter((line) => line === 'LOAD user')).toHaveLength(1);
  });

  testSame('a value returned without a promise is stored unless it is falsy', async (lib) => {
    const Page = lib.asyncConnect([
      { key: 'a', promise: () => 'A' },
      { key: 'b', promise: () => 0 },
      { key: 'c', promise: async () => 0 },
    ])(view('page', 'a', 'b', 'c'));
    expect((await lib.serve([{ component: Page }], '/')).text).toBe('page(A,,0)');
  });

  testSame('a failure keeps the old value beside the error', async (lib) => {
    const promise = source();
    const app = await lib.mount([
      { component: lib.asyncConnect([{ key: 'a', promise }])(view('page', 'a')) },
    ]);
    await answer(promise, 'old');
    lib.compare();
    await app.go('/next');
    await refuse(promise, { reason: 'down' });
    expect([app.text(), app.store.slice().loadState.a.error]).toEqual(['page(old)', { reason: 'down' }]);
  });

  testSame('a change of query or hash, and a link to the same URL, load again', async (lib) => {
    const promise = async ({ location }) => location.search + location.hash;
    const app = await lib.mount([
      { component: lib.asyncConnect([{ key: 'a', promise }])(view('page', 'a')) },
    ]);
    for (const rest of ['?q', '?q#top', '?q#top']) {
      lib.compare();
      await app.go(`/${rest}`);
      expect(app.text()).toBe(`page(${rest})`);
    }
    expect(app.store.log().filter((line) => line === 'LOAD a')).toHaveLength(4);
  });
});

describe('what an item gets, as in redux-connect', () => {
  const tableOf = (lib, promise) => [
    {
      path: '/c/:code',
      title: 'own',
      component: lib.asyncConnect([{ key: 'a', promise }])(view('page', 'a')),
    },
  ];

  for (const location of [
    parse('/c/fr'),
    parse('/c/fr?q=1'),
    parse('/c/fr?q=1', true),
    { pathname: '/c/fr' },
  ]) {
    testSame(`the location is the very object given: ${JSON.stringify(location.query)}`, async (lib) => {
      const promise = jest.fn(async () => 'A');
      const routes = tableOf(lib, promise);
      const from = await lib.serve(routes, location.href ?? '/c/fr?unknown', { location });
      const app = await lib.mount(routes, { from });
      expect(app.text()).toBe('page(A)');
      expect(promise).toHaveBeenCalledTimes(1);
      expect(promise.mock.calls[0][0].location).toBe(location);
    });
  }

  for (const helpers of [['client'], new (class Client {})()]) {
    testSame(`helpers is the very ${helpers.constructor.name} given`, async (lib) => {
      const routes = tableOf(lib, async (context) => String(context.helpers === helpers));
      const app = await lib.mount(routes, { url: '/c/fr', helpers });
      expect([app.text(), (await lib.serve(routes, '/c/fr', { helpers })).text]).toEqual([
        'page(true)',
        'page(true)',
      ]);
    });
  }

  testSame(
    "it gets the store, route, table and match, and the call's or the host's other fields",
    async (lib) => {
      const promise = jest.fn(async () => 'A');
      const routes = tableOf(lib, promise);
      const served = await lib.serve(routes, '/c/fr/more', { locale: 'fr' });
      const app = await lib.mount(routes, { url: '/c/fr/more', locale: 'fr' });
      const [[onServer], [inBrowser]] = promise.mock.calls;
      const match = { path: '/c/:code', url: '/c/fr', isExact: false, params: { code: 'fr' } };
      for (const [context, { store }] of [
        [onServer, served],
        [inBrowser, app],
      ]) {
        expect(context).toMatchObject({ match, locale: 'fr' });
        expect(context.store).toBe(store);
        expect(context.route).toBe(routes[0]);
        expect(context.routes).toBe(routes);
      }
      expect(inBrowser.history).toBe(app.history);
      expect(inBrowser.location).toBe(app.history.location);
    },
  );

  testSame("the app's own params and query reach it", async (lib) => {
    const routes = tableOf(lib, async ({ params, query }) => [params.own, query.own].join());
    const fields = { params: { own: 1 }, query: { own: 2 } };
    expect((await lib.serve(routes, '/c/fr', fields)).text).toBe('page(1,2)');
    expect((await lib.mount(routes, { url: '/c/fr', ...fields })).text()).toBe('page(1,2)');
  });

  for (const code of ['caf%C3%A9', 'a%2Fb', 'a%20b']) {
    testSame(`the parameter ${code} is encoded alike, and hydrates with no load`, async (lib) => {
      const promise = jest.fn(async ({ match }) => match.params.code);
      const routes = tableOf(lib, promise);
      const app = await lib.mount(routes, { from: await lib.serve(routes, `/c/${code}`) });
      expect([app.text(), promise.mock.calls.length]).toEqual([`page(${code})`, 1]);
      await app.go(`/c/${code}`);
      expect(app.text()).toBe(`page(${decodeURI(code)})`);
    });
  }
});
