import React from 'react';
import { renderToString } from 'react-dom/server';
import { Provider } from 'react-redux';
import {
  createStaticHandler,
  createStaticRouter,
  data,
  redirect,
  RouterContextProvider,
  StaticRouterProvider,
  useLoaderData,
} from 'react-router';
import { connectRoutes, defineLoader } from 'redux-ahead';
import { inProduction, makeStore, mount, page, Problem, step, takeLogs } from '../support/app';

const HOST = 'connectRoutes';

/** A layout with data around `/` and `/admin`, which has `fields`. */
function siteWith(fields) {
  const secret = jest.fn(async () => 'secret');
  const menu = defineLoader({ key: 'menu', promise: async () => 'menu' });
  const admin = {
    path: 'admin',
    promises: [{ key: 'secret', promise: secret }],
    element: page('admin', 'secret'),
    errorElement: <Problem name="admin" />,
    ...fields,
  };
  const routes = [
    {
      path: '/',
      promises: [menu],
      element: page('layout', menu),
      children: [{ index: true, element: 'home' }, admin],
    },
  ];
  return { routes, secret };
}

const refuse = () => {
  throw Object.assign(new Error('no'), { status: 403 });
};

describe.each([
  ['on the route', (middleware) => ({ middleware })],
  ['in lazy', (middleware) => ({ lazy: { middleware: async () => middleware } })],
])('middleware %s', (_name, fieldsOf) => {
  test("that throws shows the route's boundary in its layout, and loads nothing of the route", async () => {
    let isAllowed = false;
    const { routes, secret } = siteWith(fieldsOf([() => void (isAllowed || refuse())]));
    const first = await mount(HOST, routes, { url: '/admin' });
    expect(first.text()).toBe('layout(menu)admin:403:no');
    const app = await mount(HOST, routes);
    await app.go('/admin');
    expect([app.text(), secret.mock.calls.length]).toEqual(['layout(menu)admin:403:no', 0]);
    await app.back();
    expect(app.text()).toBe('layout(menu)home');
    await app.go('/admin');
    isAllowed = true;
    await app.go('/admin');
    expect(app.text()).toBe('layout(menu)admin(secret)');
    isAllowed = false;
    await app.go('/admin');
    expect([app.text(), secret.mock.calls.length]).toEqual(['layout(menu)admin:403:no', 1]);
  });

  test('may redirect', async () => {
    const { routes, secret } = siteWith(fieldsOf([() => Promise.reject(redirect('/'))]));
    const app = await mount(HOST, routes, { url: '/admin' });
    expect([app.text(), secret.mock.calls.length]).toEqual(['layout(menu)home', 0]);
  });

  test('that throws on a server gives its status and the same page, which hydrates', async () => {
    const { routes, secret } = siteWith(fieldsOf([() => Promise.reject(data(null, 403))]));
    const store = makeStore();
    const { query, dataRoutes } = createStaticHandler(connectRoutes(routes, { store }));
    const request = new Request('http://localhost/admin', { headers: { Host: 'localhost' } });
    let context;
    let html;
    await query(request, {
      requestContext: new RouterContextProvider(),
      async generateMiddlewareResponse(load) {
        context = await load(request);
        const app = (
          <StaticRouterProvider
            router={createStaticRouter(dataRoutes, context)}
            context={context}
            hydrate={false}
          />
        );
        html = renderToString(<Provider store={store}>{app}</Provider>);
        return new Response(html);
      },
    });
    const text = 'layout(menu)admin:403:undefined';
    expect([context.statusCode, html.replace(/<[^>]*>/g, '')]).toEqual([403, text]);
    const hydrationData = { loaderData: context.loaderData, errors: context.errors };
    const app = await mount(HOST, routes, {
      url: '/admin',
      from: { html, state: store.getState(), hydrationData },
    });
    expect([app.text(), secret.mock.calls.length]).toEqual([text, 0]);
  });
});

test("a layout that lacks its own loader's data is left out of a refusal", async () => {
  const { routes } = siteWith({ middleware: [refuse] });
  const app = await mount(
    HOST,
    [
      {
        ...routes[0],
        loader: () => ({ name: 'x' }),
        element: undefined,
        Component: () => useLoaderData().name,
      },
    ],
    { url: '/admin' },
  );
  expect(app.text()).toBe('admin:403:no');
});

test.each([
  ['middleware', { middleware: [refuse] }],
  ['a render', { middleware: [() => {}], element: undefined, Component: refuse }],
])('a failure of %s that no route catches is shown and logged, and Back recovers', async (_name, fields) => {
  const app = await mount(HOST, siteWith({ errorElement: undefined, ...fields }).routes);
  await app.go('/admin');
  expect([app.text(), takeLogs()]).toEqual([
    'Unexpected Application Error!no',
    expect.stringContaining('Error: no'),
  ]);
  await app.back();
  expect(app.text()).toBe('layout(menu)home');
});

test('middleware that a lazy function brings is named, in production too', async () => {
  const { routes } = siteWith({ lazy: async () => ({ middleware: [refuse] }) });
  await inProduction(() => mount(HOST, routes, { url: '/admin' }));
  expect(takeLogs()).toMatch(
    /^redux-ahead: lazy of the route "admin" has "middleware".*Write lazy: { middleware }.$/,
  );
});

describe('under ReduxAsyncConnect', () => {
  const FIELDS = {
    middleware: [refuse],
    loader: refuse,
    action: refuse,
    shouldRevalidate: refuse,
    HydrateFallback: refuse,
  };

  test.each(Object.keys(FIELDS))('%s is named once, and in production only middleware is', async (name) => {
    async function logs() {
      // A new table on every render, as one written inline is.
      const table = () => [{ path: '*', element: 'page', [name]: FIELDS[name] }];
      const app = await mount('ReduxAsyncConnect', table());
      await app.rerender({ routes: table() });
      await app.go('/next');
      return takeLogs();
    }
    const warning = `redux-ahead: the route "*" has "${name}", which <ReduxAsyncConnect> does not run. Use connectRoutes.`;
    expect([await logs(), await inProduction(logs)]).toEqual([warning, name === 'middleware' ? warning : '']);
  });
});

test('lazy middleware runs in order around the loaders, and a failure that one of them catches still refuses', async () => {
  const log = [];
  let isAllowed = true;
  const around = async (_args, next) => (
    log.push('before'),
    await next().catch(() => {}),
    void log.push('after')
  );
  const lazy = {
    middleware: async () => [around, () => log.push('plain'), () => void (isAllowed || refuse())],
  };
  const app = await mount(HOST, siteWith({ lazy, loader: () => log.push('loader') }).routes, {
    url: '/admin',
  });
  expect([app.text(), log]).toEqual(['layout(menu)admin(secret)', ['before', 'plain', 'loader', 'after']]);
  isAllowed = false;
  await app.go('/admin');
  expect(app.text()).toBe('layout(menu)admin:403:no');
});

test.each([
  ['a revalidation', (router) => router.revalidate()],
  ['an action', (router) => router.navigate('/admin', { formMethod: 'post', formData: new FormData() })],
])(
  "middleware that refuses %s shows its own route's boundary, although a layout has middleware too",
  async (_, ask) => {
    let isAllowed = true;
    const { routes } = siteWith({ middleware: [() => void (isAllowed || refuse())], action: () => null });
    const app = await mount(HOST, [{ ...routes[0], middleware: [() => {}] }], { url: '/admin' });
    isAllowed = false;
    await step(() => ask(app.router));
    expect(app.text()).toBe('layout(menu)admin:403:no');
  },
);
