/** @jest-environment node */
import React from 'react';
import ReactDOMServer from 'react-dom/server';
import { Provider } from 'react-redux';
import { data, Outlet, redirect } from 'react-router';
import { createHandler, loadTree } from 'redux-ahead/server';
import {
  defineLoader,
  LoaderProvider,
  readServerState,
  Redirect,
  Status,
  useLoader,
  useLoaderValue,
} from 'redux-ahead';
import { inProduction, makeStore, source, takeLogs } from '../support/basics';
import { importDevalue } from '../support/devalue';
import { handlerFor, messagesIn, readerOf, stateIn, turnUntil } from '../support/handler';

const Reader = ({ of, args = undefined }) => <p>{useLoaderValue(of, args)}</p>;
const suspended = (loader, args?) => (
  <main>
    <React.Suspense fallback={<i>wait</i>}>
      <Reader of={loader} args={args} />
    </React.Suspense>
  </main>
);
const Broken = () => {
  throw new Error('secret cause');
};

describe.each(['Node', 'web'])("streaming with React's %s renderer", (renderer) => {
  const { renderToPipeableStream } = ReactDOMServer;
  beforeAll(() => void (renderer === 'web' && delete ReactDOMServer.renderToPipeableStream));
  afterAll(() => void Object.assign(ReactDOMServer, { renderToPipeableStream }));

  test('the shell leaves when the blocking loaders have settled, and later values follow with no second render', async () => {
    const [blocking, late] = [source(), source()];
    const slow = defineLoader({ key: 'slow', wait: 'never', promise: late });
    const Page = jest.fn(() => (
      <>
        {useLoader('first').data}
        {suspended(slow)}
      </>
    ));
    const responding = handlerFor([
      { path: '/', promises: [{ key: 'first', promise: blocking }, slow], Component: Page },
    ])();
    await turnUntil(() => blocking.last && late.last);
    blocking.last.resolve('shell');
    const until = readerOf(await responding);
    const shell = await until('/app.js');
    expect(shell).toMatch(/<div id="root">shell<main>.*<i>wait<\/i>.*<\/main><\/div><script async/);
    expect([stateIn(shell).reduxAsyncConnect.first, messagesIn(shell)]).toEqual([
      'shell',
      [{ position: 'slow()' }],
    ]);

    late.last.resolve('</script> $& é\n');
    const rest = await until('</body></html>');
    expect(rest).toContain('<p>&lt;/script&gt; $&amp; é\n</p>');
    expect(messagesIn(rest)).toEqual([
      { position: 'slow()', result: { status: 'done', data: '</script> $& é\n' } },
    ]);
    expect([Page.mock.calls.length, late.calls.length]).toEqual([1, 1]);
  });

  test('loads that components own are streamed, at any depth, and a keyless item is left to the browser', async () => {
    const keyless = jest.fn();
    const loader = defineLoader({ key: 'depth', promise: async ({ args }) => `value ${args}` });
    const Nest = ({ depth }) => (
      <>
        {useLoaderValue(loader, depth)}
        {depth < 2 && (
          <React.Suspense>
            <Nest depth={depth + 1} />
          </React.Suspense>
        )}
      </>
    );
    const Flags = () => String(useLoader(loader, 9).loading);
    const html = await (
      await handlerFor([
        {
          path: '/',
          promises: [{ wait: 'never', promise: keyless }],
          element: (
            <div>
              <Flags />
              <React.Suspense>
                <Nest depth={1} />
              </React.Suspense>
            </div>
          ),
        },
      ])()
    ).text();
    expect(
      messagesIn(html)
        .flatMap(({ result }) => result?.data ?? [])
        .sort(),
    ).toEqual(['value 1', 'value 2', 'value 9']);
    expect([html.includes('<div>true'), keyless.mock.calls.length]).toEqual([true, 0]);
  });

  test('a crawler gets the whole page, with nothing to run', async () => {
    const slow = defineLoader({ key: 'slow', wait: 'never', promise: async () => 'declared' });
    const owned = defineLoader({ key: 'owned', promise: async ({ args }) => args });
    const Flags = () => <b>{useLoader(owned, 'flagged').data}</b>;
    const handle = handlerFor([
      {
        path: '/',
        promises: [slow],
        element: (
          <>
            {suspended(slow)}
            {suspended(owned, 'x'.repeat(50_000))}
            <Flags />
          </>
        ),
      },
    ]);
    const html = await (await handle('/', { headers: { 'User-Agent': 'Googlebot/2.1' } })).text();
    expect(html).toMatch(/<p>declared<\/p>.*<p>x{50000}<\/p>.*<b>flagged<\/b>/);
    expect([/wait<|<script>|hidden/.test(html), stateIn(html).reduxAsyncConnect.slow]).toEqual([
      false,
      'declared',
    ]);
  });

  test.each(['node', 'curl/8.5.0', 'Mozilla/5.0 HeadlessChrome/147.0'])(
    '%s is streamed to',
    async (agent) => {
      const handle = handlerFor([
        { path: '/', element: suspended(defineLoader({ key: 'a', promise: source() })) },
      ]);
      const response = await handle('/', { method: 'HEAD', headers: { 'User-Agent': agent } });
      expect(response.status).toBe(200);
    },
  );

  test('a render error after the shell leaves its boundary to the browser, and is reported', async () => {
    const late = source();
    const loader = defineLoader({ key: 'late', promise: late });
    const Late = () => useLoaderValue(loader) && <Broken />;
    const onError = jest.fn();
    const response = await handlerFor(
      [
        {
          path: '/',
          element: (
            <div>
              <React.Suspense>
                <Late />
              </React.Suspense>
            </div>
          ),
        },
      ],
      { onError },
    )();
    const until = readerOf(response);
    await until('/app.js');
    late.last.resolve(true);
    expect([
      response.status,
      await until('</html>'),
      onError.mock.calls.map(([error]) => error.message),
    ]).toEqual([200, expect.stringContaining('$RX'), ['secret cause']]);
  });

  test.each(['aborted', 'cancelled'])('a response that is %s aborts its loads', async (how) => {
    const promise = source();
    const controller = new AbortController();
    const handle = handlerFor([
      {
        path: '/',
        promises: [{ key: 'a', wait: 'never', promise }],
        element: suspended(defineLoader({ key: 'owned', promise })),
      },
    ]);
    const response = await handle('/', { signal: controller.signal });
    if (how === 'aborted') controller.abort();
    else await response.body.cancel();
    expect(promise.calls.map(({ signal }) => signal.aborted)).toEqual([true, true]);
  });
});

describe('createHandler', () => {
  test('status, several cookies and headers reach the response, and HEAD has no body', async () => {
    const late = source();
    const promise = ({ responseHeaders }) => {
      responseHeaders.append('Set-Cookie', 'a=1');
      responseHeaders.append('Set-Cookie', 'b=2');
      responseHeaders.set('Cache-Control', 'private');
      throw data(null, { status: 404 });
    };
    const handle = handlerFor(
      [{ path: '/', promises: [{ promise }, { key: 'late', wait: 'never', promise: late }] }],
      { headers: () => ({ 'Cache-Control': 'public', 'X-App': 'yes' }) },
    );
    const { status, headers, body } = await handle('/', { method: 'HEAD' });
    expect([
      status,
      headers.getSetCookie(),
      headers.get('Cache-Control'),
      headers.get('X-App'),
      headers.get('Content-Type'),
      body,
    ]).toEqual([404, ['a=1', 'b=2'], 'private', 'yes', 'text/html; charset=utf-8', null]);
    expect(late.last.signal.aborted).toBe(true);
  });

  test.each([
    ["a loader's redirect", { promises: [{ promise: () => redirect('/new', 308) }] }, 308, '/app/new'],
    [
      '<Redirect>',
      { element: <Redirect to={'/né w\r\nSet-Cookie: x?$&<b>'} status={301} /> },
      301,
      '/app/n%C3%A9%20w%0D%0ASet-Cookie:%20x?$&%3Cb%3E',
    ],
    ['<Status>', { element: <Status code={410}>gone</Status> }, 410, null],
  ])('%s decides the response', async (_, route, status, location) => {
    const response = await handlerFor([{ path: '/', ...route }], { basename: '/app' })('/app');
    expect([response.status, response.headers.get('Location'), !response.body]).toEqual([
      status,
      location,
      !!location,
    ]);
  });

  test("the page's title and meta go into the head, in place of the template's", async () => {
    const template =
      '<html><head><title>Default</title><meta name="description" content="default"><meta name="author" content="us"></head><body><!--app--></body></html>';
    const element = (
      <h1>
        Hi<title>{'$& <é>'}</title>
        <meta name="description" content="own" />
      </h1>
    );
    const html = await (await handlerFor([{ path: '/', element }], { template })()).text();
    expect(html.replace(/<script.*<\/script>/, '')).toBe(
      '<html><head><meta name="author" content="us"><title>$&amp; &lt;é&gt;</title><meta name="description" content="own"/></head><body><h1>Hi</h1></body></html>',
    );
  });

  test('every script has the nonce, and wrap and headers get it', async () => {
    const late = source();
    const Theme = React.createContext('');
    const handle = handlerFor(
      [
        {
          path: '/',
          element: (
            <>
              <Theme.Consumer>{(value) => value}</Theme.Consumer>
              {suspended(defineLoader({ key: 'a', promise: late }))}
            </>
          ),
        },
      ],
      {
        nonce: () => 'abc123',
        headers: ({ nonce }) => ({ 'Content-Security-Policy': `script-src 'nonce-${nonce}'` }),
        wrap: (page, { nonce }) => <Theme.Provider value={`wrapped ${nonce}`}>{page}</Theme.Provider>,
      },
    );
    const response = await handle();
    late.last.resolve('x');
    const html = await response.text();
    expect([response.headers.get('Content-Security-Policy'), html.includes('wrapped abc123')]).toEqual([
      "script-src 'nonce-abc123'",
      true,
    ]);
    expect(html.match(/<script[^>]*>/g).length).toBeGreaterThan(3);
    expect(html.match(/<script[^>]*>/g).filter((tag) => !tag.includes('nonce="abc123"'))).toEqual([]);
  });

  test('Server-Timing has a metric per loader, whatever its key, and is opt-in in production', async () => {
    const routes = [{ path: '/', promises: [{ key: 'é\n"; x', promise: () => 1 }] }];
    const timingOf = async (options?) =>
      (await handlerFor(routes, options)('/', { method: 'HEAD' })).headers.get('Server-Timing');
    expect((await timingOf()).replace(/\d+\.\d/g, 'N')).toBe(
      '%C3%A9%0A%22%3B%20x;dur=N;desc="start N", render;dur=N;desc="start N"',
    );
    expect(
      await inProduction(async () => [await timingOf(), await timingOf({ serverTiming: true })]),
    ).toEqual([null, expect.stringContaining('render')]);
  });

  test('a render error before the shell is a 500 that leaks nothing in production', async () => {
    const onError = jest.fn();
    const late = source();
    const handle = handlerFor(
      [{ path: '/', promises: [{ key: 'a', wait: 'never', promise: late }], Component: Broken }],
      { onError },
    );
    expect(await (await handle()).text()).toContain('secret cause');
    const response = await inProduction(handle);
    expect([
      response.status,
      await response.text(),
      onError.mock.calls.length,
      late.last.signal.aborted,
    ]).toEqual([500, 'Internal Server Error', 2, true]);
  });

  test('a streamed failure is sent in its stored form, and a value that JSON cannot hold is left to the browser', async () => {
    const promise = source();
    const onError = jest.fn();
    const response = await handlerFor(
      [{ path: '/', promises: ['bad', 'big'].map((key) => defineLoader({ key, wait: 'never', promise })) }],
      { onError, createStore: () => makeStore(undefined, { checks: false }) },
    )();
    promise.calls[0].reject(Object.assign(new Error('no'), { status: 404, secret: 'x' }));
    promise.calls[1].resolve({ id: 1n });
    expect(messagesIn(await response.text()).slice(2)).toEqual([
      {
        position: 'bad()',
        result: { status: 'failed', error: { name: 'Error', message: 'no', status: 404 } },
      },
      { position: 'big()', result: null },
    ]);
    expect(onError.mock.calls[1][0].message).toMatch(/"big".*id is a BigInt/);
  });

  test('with devalue as the serializer, dates and maps arrive whole', async () => {
    const devalue = importDevalue();
    const value = { at: new Date(0), byId: new Map([[1, '</script>']]) };
    const promises = [
      { key: 'now', promise: () => value },
      { key: 'late', wait: 'never', promise: async () => (await new Promise(setImmediate), value) },
    ];
    const html = await (
      await handlerFor([{ path: '/', promises }], {
        serializer: devalue,
        createStore: () => makeStore(undefined, { checks: false }),
      })()
    ).text();
    expect(devalue.parse(messagesIn(html)[1]).result.data).toEqual(value);

    const element = { textContent: JSON.stringify(stateIn(html)) };
    Object.assign(globalThis, {
      window: {},
      document: { getElementById: () => element, addEventListener() {} },
    });
    try {
      expect(readServerState(devalue).reduxAsyncConnect.now).toEqual(value);
      expect(() => readServerState()).toThrow('Pass the same one');
    } finally {
      delete globalThis.window;
      delete globalThis.document;
    }
  });

  test('a slow reader stops the rendering of text, and then gets all of it', async () => {
    const promise = source();
    const loader = defineLoader({ key: 'part', promise });
    const stringify = jest.fn(JSON.stringify);
    const parts = Array.from({ length: 20 }, (_, index) => (
      <React.Fragment key={index}>{suspended(loader, index)}</React.Fragment>
    ));
    const reader = (
      await handlerFor([{ path: '/', element: parts }], { serializer: { stringify } })()
    ).body.getReader();
    await reader.read();
    stringify.mockClear();
    for (const call of promise.calls) {
      call.resolve('x'.repeat(100_000));
      await new Promise(setImmediate);
    }
    expect(stringify).not.toHaveBeenCalled();
    const pieces = [];
    for (let next = await reader.read(); !next.done; next = await reader.read())
      pieces.push(Buffer.from(next.value).toString());
    const htmlPerPiece = pieces.map((piece) => piece.split('<p>x').length - 1);
    expect([htmlPerPiece.reduce((a, b) => a + b), Math.max(...htmlPerPiece)]).toEqual([20, 1]);
  });

  test.each([
    [{ template: '<div></div>' }, 'exactly one <!--app-->'],
    [{ template: '<!--app--><!--app-->' }, 'exactly one <!--app-->'],
    [{ createStore: makeStore() }, 'functions of the request'],
    [{ routes: [{ component: Outlet }] }, 'redux-ahead/react-router-5'],
  ])('wrong options are refused at the start: %#', (options, message) => {
    expect(() =>
      createHandler({ routes: [], template: '<!--app-->', createStore: makeStore, ...options }),
    ).toThrow(message);
  });

  test("a 500 keeps the app's headers and its loaders' cookies", async () => {
    const promise = ({ responseHeaders }) => responseHeaders.append('Set-Cookie', 'a=1');
    const { status, headers } = await handlerFor(
      [{ path: '/', promises: [{ promise }], Component: Broken }],
      { onError() {}, headers: () => ({ 'X-Frame-Options': 'DENY' }) },
    )();
    expect([status, headers.get('X-Frame-Options'), headers.getSetCookie()]).toEqual([500, 'DENY', ['a=1']]);
  });

  test('a crawler is redirected by a loader that does not hold the page', async () => {
    const handle = handlerFor(
      [{ path: '/', promises: [{ key: 'a', wait: 'never', promise: async () => redirect('/new') }] }],
      { isCrawler: () => true },
    );
    expect((await handle()).headers.get('Location')).toBe('/new');
  });

  test("with no onError, a loader's 5xx is logged", async () => {
    await handlerFor([{ path: '/', promises: [{ promise: Broken }] }])('/', { method: 'HEAD' });
    expect(takeLogs()).toContain('secret cause');
  });

  test('a store is never used for a second visitor', async () => {
    const store = makeStore();
    const handle = handlerFor([{ path: '/' }], { createStore: () => store });
    expect([(await handle('/', { method: 'HEAD' })).status, (await handle()).status, takeLogs()]).toEqual([
      200,
      500,
      expect.stringContaining('Make a new one'),
    ]);
  });

  test('a createStore that throws is a logged 500', async () => {
    expect((await handlerFor([], { createStore: Broken })()).status).toBe(500);
    expect(takeLogs()).toContain('secret cause');
  });
});

describe('loadTree', () => {
  test('it settles nested loads, siblings side by side, for renderToString', async () => {
    const promise = source();
    const loader = defineLoader({ key: 'node', promise });
    const Node = ({ path }) => {
      const { data: value, error } = useLoader(loader, path);
      return error
        ? '!'
        : value && (
            <>
              {value}
              {path.length < 2 && ['a', 'b'].map((next) => <Node key={next} path={path + next} />)}
            </>
          );
    };
    const app = (
      <Provider store={makeStore()}>
        <LoaderProvider helpers="H">
          <Node path="r" />
          <Reader of={loader} args="s" />
        </LoaderProvider>
      </Provider>
    );
    const loading = loadTree(app);
    for (const count of [2, 4]) {
      await turnUntil(() => promise.calls.length === count);
      for (const { args, context, resolve, reject } of promise.calls)
        (args === 'rb' ? reject : resolve)(context.helpers + args);
    }
    await loading;
    expect([ReactDOMServer.renderToStaticMarkup(app), promise.calls.length]).toEqual(['HrHra!<p>Hs</p>', 4]);
  });

  test('args that never settle down are named', async () => {
    const loader = defineLoader({ key: 'restless', promise: () => 1 });
    let count = 0;
    const Restless = () => useLoader(loader, count++).data;
    await expect(
      loadTree(
        <Provider store={makeStore(undefined, { checks: false })}>
          <LoaderProvider>
            <Restless />
          </LoaderProvider>
        </Provider>,
      ),
    ).rejects.toThrow('"restless"');
  });
});
