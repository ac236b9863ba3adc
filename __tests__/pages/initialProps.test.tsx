import React from 'react';
import { Outlet, redirect } from 'react-router';
import { invalidate, loadOnServer, loadPage, withInitialProps } from 'redux-ahead';
import { answer, HOSTS, makeStore, mount, onServer, Problem, refuse, source, step } from '../support/app';

/** A page that shows `name:text`, with … while it loads and !message after a failure. */
const pageWith = (name, statics) =>
  Object.assign(
    ({ text = '', isLoading, error }) => (
      <>
        {`${name}:${text}${isLoading ? '…' : ''}${error ? `!${error.message}` : ''}`}
        <Outlet />
      </>
    ),
    { displayName: name },
    statics,
  );
const routeOf = (path, name, statics) => ({ path, Component: withInitialProps(pageWith(name, statics)) });
const home = { path: '/', element: 'home' };

afterEach(() => (document.cookie = 'seen=; Path=/; Max-Age=0'));

describe.each(HOSTS)('getInitialProps pages with %s', (host) => {
  test('the fallback shows first, and after that the old page stays until the next has its props', async () => {
    const [first, second] = [source(), source()];
    const routes = [
      routeOf('/', 'A', { getInitialProps: first }),
      routeOf('/b', 'B', { getInitialProps: second }),
    ];
    const app = await mount(host, routes, { fallback: 'wait', strict: true });
    expect(app.text()).toBe('wait');
    await answer(first, { text: 'a' });
    await app.go('/b');
    expect(app.text()).toBe('A:a');
    await answer(second, { text: 'b' });
    expect([app.text(), first.calls.length, second.calls.length]).toEqual(['B:b', 1, 1]);
  });

  test('the hooks run in order with what came before, and initialPropsDidGet for the last load only', async () => {
    const load = source();
    const events = [];
    const route = routeOf('/:id', 'Item', {
      initialPropsWillGet: (now, before) => events.push(`will ${now.pathname} after ${before.pathname}`),
      getInitialProps(now, before) {
        events.push(`get ${now.params.id} after ${before.params?.id}`);
        return load(now);
      },
      initialPropsDidGet: (now, before) =>
        events.push(`did ${now.pathname} ${now.text} after ${before.text}`),
    });
    const app = await mount(host, [route], { url: '/1' });
    await answer(load, { text: 'one' });
    await app.go('/2');
    await app.go('/3');
    await answer(load, { text: 'three' });
    await step(() => load.calls[1].resolve({ text: 'two', __HTTP__: { redirectTo: '/4' } }));
    expect([app.text(), load.calls[1].signal.aborted]).toEqual(['Item:three', true]);
    expect(events).toEqual([
      'will /1 after undefined',
      'get 1 after undefined',
      'did /1 one after undefined',
      'will /2 after /1',
      'get 2 after 1',
      'will /3 after /1',
      'get 3 after 1',
      'did /3 three after one',
    ]);
  });

  test('a layout and the page in it each have their own props', async () => {
    const routes = [
      {
        ...routeOf('/', 'Layout', { getInitialProps: () => ({ text: 'outer' }) }),
        children: [
          routeOf('a', 'A', { getInitialProps: () => ({ text: 'inner' }) }),
          routeOf('b', 'Bare', {}),
        ],
      },
    ];
    const app = await mount(host, routes, { url: '/a' });
    expect(app.text()).toBe('Layout:outerA:inner');
    await app.go('/b');
    expect(app.text()).toBe('Layout:outerBare:');
  });

  test("a lazy page hydrates from the server's props, with no second call", async () => {
    const getInitialProps = jest.fn(({ isClient }) => ({ text: isClient ? 'browser' : 'server' }));
    const Page = pageWith('A', { getInitialProps, renderLoading: () => 'loading' });
    const table = () => [{ path: '/', lazy: loadPage(async () => ({ default: Page })) }];
    const from = await onServer(host, table(), '/');
    const app = await mount(host, table(), { from });
    expect([from.text, app.text(), getInitialProps.mock.calls.length]).toEqual(['A:server', 'A:server', 1]);
    await app.go('/');
    expect(app.text()).toBe('A:browser');
  });

  test('renderLoading shows at once, and never the props of another page or URL', async () => {
    const load = source();
    const renderLoading = ({ context, routeInfo }) => `${context.word} ${routeInfo.params.id}`;
    const routes = [
      routeOf('/', 'Home', { getInitialProps: () => ({ text: 'home' }) }),
      routeOf('/:id', 'Item', { getInitialProps: load, renderLoading }),
    ];
    const app = await mount(host, routes, { helpers: { word: 'loading' } });
    for (const id of [1, 2]) {
      await app.go(`/${id}`);
      expect(app.text()).toBe(`loading ${id}`);
      await answer(load, { text: id });
      expect(app.text()).toBe(`Item:${id}`);
    }
  });

  test('a page left while it shows renderLoading goes on showing that', async () => {
    const load = source();
    const routes = [
      routeOf('/:id', 'Item', { getInitialProps: load, renderLoading: () => 'loading' }),
      routeOf('/slow', 'Slow', { getInitialProps: source() }),
    ];
    const app = await mount(host, routes, { url: '/1' });
    await answer(load, { text: 'one' });
    await app.go('/2');
    await app.go('/slow');
    expect(app.text()).toBe('loading');
  });

  test('keepMounted keeps the instance and its last props, with isLoading', async () => {
    const load = source();
    let mounts = 0;
    class Item extends React.Component {
      static getInitialProps = load;
      static keepMounted = true;
      static renderLoading = () => 'first time';
      componentDidMount = () => void mounts++;
      render = () => `${this.props.params.id}:${this.props.text}:${this.props.isLoading}`;
    }
    const app = await mount(host, [{ path: '/:id', Component: withInitialProps(Item) }], { url: '/1' });
    expect(app.text()).toBe('first time');
    await answer(load, { text: 'one' });
    await app.go('/2');
    expect(app.text()).toBe('2:one:true');
    await answer(load, { text: 'two' });
    expect([app.text(), mounts]).toEqual(['2:two:false', 1]);
  });

  test('invalidate runs it again, and the page keeps its props meanwhile and after a failure', async () => {
    const load = source();
    const app = await mount(host, [routeOf('/', 'A', { getInitialProps: load })]);
    await answer(load, { text: 'old' });
    await app.dispatch(invalidate());
    expect(app.text()).toBe('A:old…');
    await refuse(load, new Error('down'));
    expect(app.text()).toBe('A:old!down');
  });

  test("with no boundary, a failure shows the error and never the last page's props", async () => {
    const load = source();
    const routes = [
      routeOf('/', 'A', { getInitialProps: () => ({ text: 'a' }) }),
      routeOf('/b', 'B', { getInitialProps: load }),
    ];
    const app = await mount(host, routes);
    await app.go('/b');
    await refuse(load, new Error('down'));
    expect(app.text()).toBe('B:!down');
    await app.dispatch(invalidate());
    expect(app.text()).not.toContain('B:a');
    await refuse(load, new Error('still down'));
    expect(app.text()).toBe('B:!still down');
  });

  test.each([
    ['throws', () => JSON.parse('{'), 'JSON'],
    ['rejects', () => Promise.reject(new Error('down')), 'down'],
    ['returns nothing', () => {}, 'getInitialProps of A gave undefined'],
    ['returns null', () => null, 'getInitialProps of A gave null'],
    ['returns an array', async () => [], 'getInitialProps of A gave an array'],
  ])('one that %s is an ordinary failure, on both sides', async (_name, getInitialProps, message) => {
    const routes = [{ ...routeOf('/', 'A', { getInitialProps }), ErrorBoundary: Problem }];
    const { status, text } = await onServer(host, routes, '/');
    expect([status, text]).toEqual([500, expect.stringContaining(message)]);
    expect((await mount(host, routes)).text()).toContain(message);
  });

  test.each([
    [{ __HTTP__: { redirectTo: '/' } }, 301],
    [{ __HTTP__: { redirectTo: '/', redirectStatusCode: 307 } }, 307],
    [redirect('/'), 302],
  ])('the result %j redirects with %i, on both sides', async (result, status) => {
    const routes = [home, routeOf('/old', 'Old', { getInitialProps: () => result })];
    expect(await onServer(host, routes, '/old')).toMatchObject({ status, redirect: '/' });
    const app = await mount(host, routes, { url: '/old' });
    expect([app.text(), app.url()]).toEqual(['home', '/']);
  });
});

describe('getInitialProps on both sides', () => {
  const serve = (getInitialProps, options = {}) =>
    loadOnServer({
      store: makeStore(),
      routes: [routeOf('/:id', 'A', { getInitialProps })],
      location: '/1?q=x',
      ...options,
    });

  test('gets the same attributes, with the cookies and user agent of the visitor', async () => {
    const getInitialProps = jest.fn(() => ({}));
    const helpers = {};
    const headers = { cookie: 'seen=1', 'user-agent': navigator.userAgent };
    const request = new Request('http://localhost/1?q=x', { headers });
    await serve(getInitialProps, { helpers, request });
    await serve(getInitialProps, { helpers, req: { headers } });
    document.cookie = 'seen=1; Path=/';
    await mount(HOSTS[0], [routeOf('/:id', 'A', { getInitialProps })], { url: '/1?q=x', helpers });

    const seen = getInitialProps.mock.calls.map(([attributes]) => attributes);
    expect(seen.map(({ isClient }) => isClient)).toEqual([false, false, true]);
    expect(seen[0].request).toBe(request);
    for (const { context, routeInfo, ...rest } of seen) {
      expect(context).toBe(helpers);
      expect([routeInfo.query.get('q'), routeInfo.match.path]).toEqual(['x', '/:id']);
      expect(rest).toMatchObject({
        pathname: '/1',
        params: { id: '1' },
        cookies: 'seen=1',
        userAgent: navigator.userAgent,
      });
    }
  });

  test.each([
    ['a=1; HttpOnly', ['a=1; HttpOnly']],
    [
      ['a=1', 'b=2'],
      ['a=1', 'b=2'],
    ],
    [{ a: 'é;\n' }, ['a=%C3%A9%3B%0A; Path=/']],
  ])('__HTTP__ sends the cookie %j and headers, and stays out of the state', async (httpCookie, sent) => {
    const store = makeStore();
    const __HTTP__ = { httpCookie, headers: [{ 'Cache-Control': 'private' }] };
    const { headers } = await serve(() => ({ text: 'a', __HTTP__ }), { store });
    expect([headers.getSetCookie(), headers.get('Cache-Control')]).toEqual([sent, 'private']);
    expect(JSON.stringify(store.getState())).not.toContain('private');
  });

  test('__HTTP__ sets its cookie in the browser too', async () => {
    const getInitialProps = () => ({ __HTTP__: { httpCookie: { seen: 'yes' } } });
    await mount(HOSTS[0], [routeOf('/', 'A', { getInitialProps })]);
    expect(document.cookie).toBe('seen=yes');
  });
});

describe('loadPage', () => {
  const open = async (importPage) => {
    const logger = { error: jest.fn(), timing: jest.fn() };
    const routes = [{ path: '/', lazy: loadPage(importPage, logger), ErrorBoundary: Problem }];
    return { logger, app: await mount(HOSTS[0], routes) };
  };

  test('the logger hears of timings and failures, and a page that is wrapped already loads once', async () => {
    const load = source();
    const { app, logger } = await open(async () => ({
      default: withInitialProps(pageWith('A', { getInitialProps: load })),
    }));
    await answer(load, { text: 'a' });
    expect([app.text(), load.calls.length]).toEqual(['A:a', 1]);
    expect(logger.timing.mock.calls).toEqual([[{ name: 'A', pathname: '/', duration: expect.any(Number) }]]);
    const error = new Error('down');
    await app.go('/');
    await refuse(load, error);
    expect(logger.error.mock.calls).toEqual([['getInitialProps of A failed', error]]);
  });

  test('a module without a default export is named', async () => {
    const importAbout = async () => ({ About: () => null });
    const { app, logger } = await open(() => importAbout());
    expect(app.text()).toMatch(/importAbout.*has no default export, only: About/);
    expect(logger.error).toHaveBeenCalledTimes(1);
  });

  test('what is no function or no component is refused', () => {
    expect(() => loadPage(Promise.resolve({}))).toThrow('loadPage(() => import(');
    expect(() => withInitialProps(undefined)).toThrow('withInitialProps');
  });
});
