/** @jest-environment node */
// What `router: dataRouter` adds to the handler. The other suites in this folder run on it too.
import React from 'react';
import {
  createBrowserRouter,
  createContext,
  createMemoryRouter,
  createStaticHandler,
  data,
  Form,
  Outlet,
  redirect,
  useActionData,
  useLoaderData,
  useMatches,
  useRouteError,
} from 'react-router';
import { connectRoutes, defineLoader, useLoaderValue, useLoadError } from 'redux-ahead';
import { dataRouter as browserRouter } from 'redux-ahead/browser';
import { dataRouter } from 'redux-ahead/server';
import { ADDRESS, siteWith } from '../forms/postKit';
import { inProduction, makeStore, source, takeLogs } from '../support/basics';
import { handlerFor, readerOf, turnUntil } from '../support/handler';

const serverFor = (routes, options?) => handlerFor(routes, { router: dataRouter, ...options });
const textOf = async (response) =>
  /<div id="root">([^]*)<\/div>/
    .exec(await response.text())[1]
    .replace(/<[^>]*>/g, '')
    .replaceAll('&quot;', '"');
const posting = (fields = { name: 'Ada' }, init = {}) => ({
  method: 'POST',
  body: new URLSearchParams(fields),
  ...init,
});
const withCookie = (cookie) => ({ headers: { 'Set-Cookie': cookie } });

const Data = () => (
  <>
    {`[${String(useLoaderData() ?? '')}|${String(useActionData() ?? '')}]`}
    <Outlet />
  </>
);
const Problem = () => `problem ${useLoadError().status}`;
const guardOf = (promise) => defineLoader({ key: 'guard', guard: true, promise });

describe("a route's own loader", () => {
  test('runs beside ours with helpers and the store, and the page waits for both', async () => {
    const [ours, own] = [source(), source()];
    const name = defineLoader({ key: 'name', promise: ours });
    const store = makeStore();
    const Page = () => `${useLoaderValue(name)} ${useLoaderData()}`;
    const routes = [{ path: '/:id', Component: Page, promises: [name], loader: own }];
    const answer = serverFor(routes, { helpers: () => 'the helpers', createStore: () => store })('/7');
    await turnUntil(() => ours.calls.length && own.calls.length);
    expect(own.last.context).toMatchObject({ helpers: 'the helpers', store, params: { id: '7' } });
    own.last.resolve('theirs');
    ours.last.resolve('ours');
    expect(await textOf(await answer)).toBe('ours theirs');
  });

  test('waits for the guards down to its route, and for no other', async () => {
    const [check, outer, inner] = [source(), source(), source()];
    const children = [{ index: true, Component: Data, promises: [guardOf(check)], loader: inner }];
    const answer = serverFor([{ path: '/', Component: Data, loader: outer, children }])();
    await turnUntil(() => check.calls.length && outer.calls.length);
    outer.last.resolve('outer');
    await new Promise(setImmediate);
    expect(inner.calls).toEqual([]);
    check.last.resolve(true);
    await turnUntil(() => inner.calls.length);
    inner.last.resolve('inner');
    expect([await textOf(await answer), check.calls.length]).toEqual(['[outer|][inner|]', 1]);
  });

  describe.each(['plain', 'lazy'])('on a %s route', (kind) => {
    const routeWith = (fields) => (kind === 'lazy' ? { lazy: async () => fields } : fields);
    function guardedBy(promise) {
      const [loader, action, onError] = [jest.fn(), jest.fn(), jest.fn()];
      const children = [{ path: 'page', ...routeWith({ Component: Data, loader, action }) }];
      const routes = [{ path: '/', ErrorBoundary: Problem, promises: [guardOf(promise)], children }];
      return { send: serverFor(routes, { basename: '/base', onError }), loader, action, onError };
    }

    test.each([
      ['GET', undefined, 307],
      ['POST', posting(), 303],
    ])('neither it nor the action runs for a %s that a guard redirects', async (_, init, status) => {
      const site = guardedBy(() => redirect('/sign-in', { status: 307, ...withCookie('from=guard') }));
      const { headers, ...response } = await site
        .send('/base/page', init)
        .then((each) => ({ status: each.status, headers: each.headers }));
      expect([response.status, headers.get('Location'), headers.getSetCookie()]).toEqual([
        status,
        '/base/sign-in',
        ['from=guard'],
      ]);
      expect([site.loader.mock.calls, site.action.mock.calls]).toEqual([[], []]);
    });

    test.each([
      ['GET', undefined],
      ['POST', posting()],
    ])('nor for a %s that a guard refuses, which is asked and reported once', async (_, init) => {
      const check = jest.fn(() => Promise.reject(new Response('internal detail', { status: 403 })));
      const site = guardedBy(check);
      const response = await site.send('/base/page', init);
      const html = await response.text();
      expect([response.status, check.mock.calls.length, site.onError.mock.calls.length]).toEqual([403, 1, 1]);
      expect(html).toContain('problem 403');
      expect(html).not.toContain('internal detail');
      expect([site.loader.mock.calls, site.action.mock.calls]).toEqual([[], []]);
    });

    test('a failure that no route catches has its own status', async () => {
      const loader = () => Promise.reject(data('gone', 410));
      const response = await serverFor([{ path: '/', ...routeWith({ Component: Data, loader }) }])();
      expect([response.status, await textOf(response)]).toEqual([410, expect.stringContaining('410')]);
      takeLogs();
    });
  });

  test('does not keep a value of ours from streaming', async () => {
    const later = defineLoader({ key: 'later', wait: 'never', promise: source() });
    const Later = () => useLoaderValue(later);
    const element = (
      <>
        <Data />
        <React.Suspense fallback="waiting">
          <Later />
        </React.Suspense>
      </>
    );
    const until = readerOf(
      await serverFor([{ path: '/', element, promises: [later], loader: () => 'own' }])(),
    );
    expect(await until('waiting')).toContain('[own|]');
    later.promise.last.resolve('arrived');
    await until('arrived');
  });

  test('stops ours when it redirects, and its response is cached nowhere', async () => {
    const later = defineLoader({ key: 'later', wait: 'never', promise: source() });
    const cached = {
      promise: ({ responseHeaders }) => responseHeaders.set('Cache-Control', 'public, max-age=60'),
    };
    const loader = () => redirect('/next', withCookie('a=1'));
    const { status, headers } = await serverFor([{ path: '/', promises: [later, cached], loader }], {
      basename: '/base',
    })('/base');
    expect([status, ...headers].filter((each) => each[0] !== 'server-timing')).toEqual([
      302,
      ['cache-control', 'no-store'],
      ['location', '/base/next'],
      ['set-cookie', 'a=1'],
    ]);
    expect(later.promise.last.signal.aborted).toBe(true);
  });

  test("gives the page the headers of its data(), but of an API's response only the cookies and what it forbids", async () => {
    const headers = { 'Set-Cookie': 'b=2', 'X-Internal': 'yes', 'Cache-Control': 'private, max-age=5' };
    const children = [{ index: true, Component: Data, loader: () => Response.json('inner', { headers }) }];
    const loader = () =>
      data('outer', { headers: { 'Set-Cookie': 'a=1', 'X-Own': 'yes', 'Cache-Control': 'public' } });
    const response = await serverFor([{ path: '/', Component: Data, loader, children }])();
    expect(response.headers.getSetCookie()).toEqual(['a=1', 'b=2']);
    expect(['X-Own', 'X-Internal', 'Cache-Control'].map((name) => response.headers.get(name))).toEqual([
      'yes',
      null,
      'private',
    ]);
    expect(await textOf(response)).toBe('[outer|][inner|]');
  });

  test('has its failure reported, and in production the page hides the cause', async () => {
    const error = new Error('db at 10.0.0.1 is down');
    const onError = jest.fn();
    const ErrorBoundary = () => `${useRouteError() instanceof Error} ${useRouteError().message}`;
    const send = serverFor([{ path: '/', ErrorBoundary, loader: () => Promise.reject(error) }], { onError });
    const [status, html] = await inProduction(() =>
      send().then(async (each) => [each.status, await each.text()]),
    );
    expect([status, onError.mock.calls.map(([cause]) => cause)]).toEqual([500, [error]]);
    expect(html).toContain('true Unexpected server error');
    expect(html).not.toContain('10.0.0.1');
  });

  test.each([
    ['ours', 404],
    ['theirs', 500],
  ])('when both fail, the outer failure, %s, decides', async (outer, status) => {
    const failing = {
      ours: { promises: [{ promise: () => Promise.reject(data(null, 404)) }] },
      theirs: { loader: () => Promise.reject(data(null, 500)) },
    };
    const children = [
      { index: true, ErrorBoundary: Problem, ...failing[outer === 'ours' ? 'theirs' : 'ours'] },
    ];
    const send = serverFor([{ path: '/', ErrorBoundary: Problem, ...failing[outer], children }], {
      onError() {},
    });
    const response = await send();
    expect([response.status, await textOf(response)]).toEqual([status, `problem ${status}`]);
  });

  test('stays text in the page, which has it under the nonce', async () => {
    const text = '</script><script>alert(1)</script>';
    const html = await (
      await serverFor([{ path: '/', loader: () => text }], { nonce: () => 'abc' })()
    ).text();
    const [, json] = /id="redux-ahead-router" nonce="abc">([^<]*)<\/script>/.exec(html);
    expect(JSON.parse(json).loaders['0-0']).toEqual({ data: text });
  });
});

describe('an action', () => {
  const ANSWERS = {
    'a value': () => 'saved',
    'data() with a status': () => data('wrong', { status: 422, ...withCookie('a=1') }),
    'a Response': () => Response.json('made', { status: 201, ...withCookie('a=1') }),
    'a thrown data()': () => Promise.reject(data('no', { status: 409, ...withCookie('a=1') })),
    'a thrown Error': () => Promise.reject(new Error('broken')),
    'a redirect': () => redirect('../next?a=b', withCookie('a=1')),
    'a thrown redirect': () => Promise.reject(redirect('/next', { status: 303, ...withCookie('a=1') })),
  };

  test.each(Object.entries(ANSWERS))(
    "that gives %s has React Router's status, target and cookies",
    async (_, action) => {
      const routes = [
        { path: '/list', children: [{ path: 'page', Component: Data, ErrorBoundary: Problem, action }] },
      ];
      const url = '/base/list/page';
      const alone = await createStaticHandler(routes, { basename: '/base' }).query(
        new Request(`http://localhost${url}`, posting()),
      );
      const expected =
        alone instanceof Response
          ? alone
          : { status: alone.statusCode, headers: alone.actionHeaders['0-0'] ?? new Headers() };
      const response = await serverFor(routes, { basename: '/base', onError() {} })(url, posting());
      const factsOf = ({ status, headers }) => [status, headers.get('Location'), headers.getSetCookie()];
      expect(factsOf(response)).toEqual(factsOf(expected));
      expect(response.headers.get('Cache-Control')).toBe('no-store');
    },
  );

  test('runs after the guards and before our loaders, which see a GET, and the page is whole', async () => {
    const order = [];
    let name = 'old';
    const guard = guardOf(() => (order.push('guard'), data(name, withCookie(`seen=${name}`))));
    const later = defineLoader({
      key: 'later',
      wait: 'never',
      promise: async ({ request }) => (order.push(request.method), name),
    });
    async function action({ request, helpers }) {
      order.push(helpers);
      name = (await request.formData()).get('name');
      return 'done';
    }
    const Later = () => `${useLoaderValue(guard)} ${useLoaderValue(later)}`;
    const element = (
      <Form method="post">
        <Data />
        <React.Suspense fallback="waiting">
          <Later />
        </React.Suspense>
      </Form>
    );
    const response = await serverFor([{ path: '/', element, promises: [guard, later], action }], {
      helpers: () => 'action',
    })('/', posting());
    expect([await textOf(response), order]).toEqual(['[|done]Ada Ada', ['guard', 'action', 'guard', 'GET']]);
    expect(response.headers.getSetCookie()).toEqual(['seen=old', 'seen=Ada']);
  });

  test("of a layout is not kept waiting by its page's guard", async () => {
    const children = [
      { index: true, ErrorBoundary: Problem, promises: [guardOf(() => Promise.reject(data(null, 401)))] },
    ];
    const response = await serverFor([{ path: '/', Component: Data, action: () => 'done', children }])(
      '/',
      posting(),
    );
    expect([response.status, await textOf(response)]).toEqual([401, '[|done]problem 401']);
  });

  test.each([
    [403, posting(undefined, { headers: { Origin: 'https://other.example' } })],
    [403, posting(undefined, { method: 'DELETE', headers: { 'Sec-Fetch-Site': 'cross-site' } })],
    [413, posting({ name: 'x'.repeat(200) })],
  ])('is refused with %i before any of the routes has run', async (status, init) => {
    const run = jest.fn();
    const routes = [
      { path: '/', middleware: [run], promises: [guardOf(run)], lazy: async () => ({ action: run }) },
    ];
    const response = await serverFor(routes, { maxFormSize: 100 })('/', init);
    expect([response.status, run.mock.calls]).toEqual([status, []]);
  });

  test.each(['POST', 'OPTIONS'])(
    'where no route has one, a %s is answered with the page, as on the default router',
    async (method) => {
      const routes = [
        { path: '/', Component: Data, loader: ({ request }) => request.method, middleware: [() => {}] },
      ];
      const response = await serverFor(routes)('/', { method, headers: { Origin: 'https://pay.example' } });
      expect([response.status, await textOf(response)]).toEqual([200, '[GET|]']);
    },
  );
});

describe('middleware', () => {
  test("goes around the guards, the loaders and the render, and shares its context with the router's loaders", async () => {
    const user = createContext();
    const order = [];
    async function timing({ context, helpers }, next) {
      order.push(helpers);
      context.set(user, 'Ada');
      const response = await next();
      response.headers.set('X-Seen', `${response.status} ${order}`);
    }
    const promises = [guardOf(() => order.push('guard'))];
    const routes = [
      {
        path: '/',
        Component: Data,
        middleware: [timing],
        promises,
        loader: ({ context }) => context.get(user),
      },
    ];
    const response = await serverFor(routes, { helpers: () => 'middleware' })();
    expect([response.headers.get('X-Seen'), await textOf(response)]).toEqual([
      '200 middleware,guard',
      '[Ada|]',
    ]);
  });

  const refuse = () => Promise.reject(data(null, { status: 401, headers: { 'WWW-Authenticate': 'Basic' } }));
  const REFUSING = {
    middleware: { middleware: [refuse] },
    'lazy middleware': { lazy: { middleware: async () => [refuse] } },
  };

  test.each(Object.keys(REFUSING))(
    "%s that throws keeps a form's mutation from running, and shows the boundary",
    async (kind) => {
      const loaded = jest.fn();
      const page = { ...REFUSING[kind], ErrorBoundary: Problem, promises: [{ promise: loaded }] };
      const site = siteWith({ router: dataRouter, layout: { middleware: [() => {}] }, page });
      const response = await site.post();
      expect([response.status, response.headers.get('WWW-Authenticate'), await textOf(response)]).toEqual([
        401,
        'Basic',
        'problem 401',
      ]);
      expect([site.promise.mock.calls, loaded.mock.calls, site.onError.mock.calls.length]).toEqual([
        [],
        [],
        1,
      ]);
    },
  );

  test("can read a form's post, without its address", async () => {
    const seen = [];
    const read = async ({ request }) =>
      void seen.push(request.method, request.url, (await request.formData()).get('title'));
    const site = siteWith({ router: dataRouter, layout: { middleware: [read] } });
    const response = await site.post({ title: 'a b+c' }, { url: `/app/page?q=1&${ADDRESS}` });
    expect([response.status, seen]).toEqual([303, ['POST', 'http://localhost/app/page?q=1', 'a b+c']]);
    expect(site.promise.mock.calls[0][0]).toEqual({ title: 'a b+c' });
  });

  test.each([
    ['a redirect gets the basename', () => Promise.reject(redirect('/sign-in')), [302, '/base/sign-in', '']],
    ['a response is sent as it is', () => new Response('own', { status: 418 }), [418, null, 'own']],
  ])("in place of the page, %s, with the app's headers", async (_, middleware, expected) => {
    const options = { basename: '/base', headers: () => ({ 'X-App': 'yes' }) };
    const response = await serverFor([{ path: '/page', middleware: [middleware] }], options)('/base/page');
    expect([response.status, response.headers.get('Location'), await response.text()]).toEqual(expected);
    expect(response.headers.get('X-App')).toBe('yes');
  });

  test("leaves a guard's redirect as it is", async () => {
    const routes = [
      { path: '/', middleware: [(_, next) => next()], promises: [guardOf(() => redirect('/base'))] },
    ];
    expect((await serverFor(routes, { basename: '/base' })('/base')).headers.get('Location')).toBe(
      '/base/base',
    );
  });

  test.each([
    [302, () => redirect('/next')],
    [404, () => data(null, 404)],
  ])('that answers %i after next() stops the page that it has dropped', async (status, thrown) => {
    const later = defineLoader({ key: 'later', wait: 'never', promise: source() });
    const drop = (_, next) => next().then(() => Promise.reject(thrown()));
    const response = await serverFor([{ path: '/', middleware: [drop], promises: [later] }])();
    expect(response.status).toBe(status);
    await turnUntil(() => later.promise.last.signal.aborted);
  });
});

describe("middleware's own answer", () => {
  const headers = () => ({
    'Cache-Control': 'public, max-age=60',
    'CDN-Cache-Control': 'max-age=600',
    'X-App': 'yes',
  });
  const send = (middleware, init?, action?) =>
    serverFor([{ path: '/', middleware: [middleware], action }], { headers })('/', init);
  const cachingOf = (response) =>
    ['Cache-Control', 'CDN-Cache-Control'].map((name) => response.headers.get(name));

  test.each([
    [
      'is private',
      () => new Response('mine', { headers: { 'Cache-Control': 'private, no-store' } }),
      'private, no-store',
    ],
    ['redirects', () => redirect('/sign-in'), 'no-store'],
    ['refuses', () => new Response('no', { status: 403 }), 'no-store'],
  ])('is in no shared cache if it %s', async (_, middleware, policy) => {
    expect(cachingOf(await send(middleware))).toEqual([policy, null]);
  });

  test('has no body for a HEAD', async () => {
    expect((await send(() => new Response('text'), { method: 'HEAD' })).body).toBe(null);
  });

  test.each([
    [302, () => redirect('/next', withCookie('late=1'))],
    [403, () => data(null, { status: 403, ...withCookie('late=1') })],
  ])("of %i after next() has its own cookie, the action's, and the app's headers", async (status, thrown) => {
    const late = (_, next) => next().then(() => Promise.reject(thrown()));
    const response = await send(late, posting(), () => data(null, withCookie('action=1')));
    expect([response.status, response.headers.getSetCookie(), response.headers.get('X-App')]).toEqual([
      status,
      ['action=1', 'late=1'],
      'yes',
    ]);
  });
});

test.each(['loader', 'middleware'])(
  "in production, the body of an API's 5xx that a %s throws is not sent",
  async (name) => {
    const fail = () => Promise.reject(new Response('db at 10.0.0.1 is down', { status: 502 }));
    const send = serverFor(
      [{ path: '/', ErrorBoundary: Problem, [name]: name === 'loader' ? fail : [fail] }],
      { onError() {} },
    );
    const html = await inProduction(async () => (await send()).text());
    expect([html.includes('problem 502'), html.includes('10.0.0.1')]).toEqual([true, false]);
  },
);

test.each([
  [
    "the action's code does not come",
    { lazy: jest.fn(async () => ({ action() {} })).mockRejectedValueOnce(new Error('gone')) },
    500,
  ],
  ['a loader then redirects with 307', { action: () => null, loader: () => redirect('/next', 307) }, 303],
  [
    'the action throws an error inside data()',
    { action: () => Promise.reject(data(new Error('no'), 403)) },
    403,
  ],
])('a post where %s has the status for that', async (_, fields, status) => {
  const response = await serverFor([{ path: '/', ErrorBoundary: Problem, ...fields }], { onError() {} })(
    '/',
    posting(),
  );
  expect(response.status).toBe(status);
});

test("a failed post of useForm shows its issues beside the router's own data", async () => {
  const site = siteWith({
    router: dataRouter,
    layout: { element: <Data />, loader: ({ request }) => request.method },
  });
  const response = await site.post({ title: '' });
  expect([response.status, await textOf(response)]).toEqual([422, '[GET|]No title||||']);
});

describe('renderTimeout', () => {
  afterEach(() => jest.useRealTimers());

  test.each(['middleware', 'loader', 'action'])(
    'ends a %s that hangs, and nothing goes on afterwards',
    async (name) => {
      jest.useFakeTimers({ doNotFake: ['setImmediate', 'nextTick', 'queueMicrotask'] });
      const hang = source();
      const later = defineLoader({ key: 'later', wait: 'never', promise: source() });
      const routes = [{ path: '/', promises: [later], [name]: name === 'middleware' ? [hang] : hang }];
      const answer = serverFor(routes, { renderTimeout: 1000, onError() {} })(
        '/',
        name === 'action' ? posting() : undefined,
      );
      await turnUntil(() => hang.calls.length);
      jest.advanceTimersByTime(1000);
      const response = await answer;
      expect([response.status, await response.text()]).toEqual([504, expect.stringContaining(name)]);
      hang.last.resolve();
      for (let turn = 0; turn < 5; turn++) await new Promise(setImmediate);
      expect(later.promise.calls.filter(({ signal }) => !signal.aborted)).toEqual([]);
    },
  );
});

test('a route has the id and the match that it has in the browser, wherever it stands in the table', async () => {
  const Matches = () =>
    JSON.stringify(useMatches().map(({ id, pathname, params }) => ({ id, pathname, params })));
  const leaf = { path: ':id/*', Component: Matches };
  const routes = [
    { path: '/a', ErrorBoundary: Matches, children: [{ index: true, Component: Matches }, leaf] },
    { path: '/b', id: 'named', children: [{ children: [leaf] }] },
  ];
  const send = serverFor(routes);
  for (const url of ['/a', '/a/', '/a/1', '/b/2/x/y', '/a/caf%C3%A9']) {
    const table = connectRoutes(routes, { store: makeStore() });
    const router = createMemoryRouter(table, {
      initialEntries: [url],
      hydrationData: { loaderData: { 'redux-ahead': null } },
    });
    const expected = router.state.matches.map(({ route: { id }, pathname, params }) => ({
      id,
      pathname,
      params,
    }));
    expect(JSON.parse(await textOf(await send(url)))).toEqual(expected);
  }
});

test.each([
  ["the browser's", browserRouter],
  ["React Router's own", createBrowserRouter],
])('%s router is refused, with the cure', (_, router) => {
  expect(() => handlerFor([], { router })).toThrow(
    "router is not the server's dataRouter. Import that from 'redux-ahead/server'",
  );
});
