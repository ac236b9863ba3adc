import { useSelector } from 'react-redux';
import { data } from 'react-router';
import { asyncConnect, defineLoader, selectLoader } from 'redux-ahead';
import { answer, HOSTS, mount, onServer, page, Problem, refuse, source, takeLogs } from '../../support/app';
import { byId, counting, home, itemRoute } from '../../support/loaders';

describe.each(HOSTS)('defined loaders with %s', (host) => {
  test('only a loader whose args change runs again, whatever the order of their properties', async () => {
    const [layout, leaf] = [counting(), jest.fn()];
    const args = ({ query }) =>
      query.has('flip') ? { size: 1, page: query.get('page') } : { page: query.get('page'), size: 1 };
    const app = await mount(
      host,
      [
        {
          promises: [defineLoader({ key: 'layout', promise: layout })],
          children: [{ path: '/', promises: [defineLoader({ key: 'leaf', args, promise: leaf })] }],
        },
      ],
      { url: '/?page=1' },
    );
    for (const url of ['/?page=2', '/?page=2&flip', '/?page=2&flip#x']) await app.go(url);
    expect([layout.mock.calls.length, leaf.mock.calls.length]).toEqual([1, 2]);
  });

  test('Back and Forward ask for nothing, and a link asks again, also to the URL shown', async () => {
    const app = await mount(host, [itemRoute(byId(counting()))], { url: '/c/1', fallback: 'wait' });
    const seen = [];
    for (const to of ['/c/2', -1, 1, '/c/1', '/c/1']) {
      await app.go(to);
      seen.push(`${app.text()} ${app.store.slice().item}`);
    }
    expect(seen).toEqual(['c(2#2) 2#2', 'c(1#1) 1#1', 'c(2#2) 2#2', 'c(1#3) 1#3', 'c(1#4) 1#4']);
  });

  test("staleTime counts by the browser's clock, from hydration for the server's values", async () => {
    jest.useFakeTimers({ now: 9e12 });
    const routes = [home, itemRoute(byId(counting(), { staleTime: 1000 }))];
    const from = await onServer(host, routes, '/c/1');
    jest.setSystemTime(0);
    const app = await mount(host, routes, { url: '/c/1', from });
    const enterAt = async (time) => (
      await app.go('/'),
      jest.setSystemTime(time),
      await app.go('/c/1'),
      app.text()
    );
    expect([await enterAt(999), await enterAt(1000)]).toEqual(['c(1#1)', 'c(1#2)']);
  });

  test('a load that the next page needs is joined, and one that it does not is aborted', async () => {
    const [shared, own] = [source(), source()];
    const layout = defineLoader({ key: 'layout', promise: shared });
    const app = await mount(host, [
      home,
      { promises: [layout], element: page('l', layout), children: [itemRoute(byId(own))] },
    ]);
    await app.go('/c/1');
    await app.go('/c/2');
    expect([
      shared.calls.map(({ signal }) => signal.aborted),
      own.calls.map(({ signal }) => signal.aborted),
    ]).toEqual([[false], [true, false]]);
    await answer(shared, 'L');
    await app.go('/c/3');
    await answer(own, 'three');
    expect([app.text(), shared.calls.length]).toEqual(['l(L)c(three)', 1]);
  });

  test('a failure never shows a value loaded for other args, and is never reused', async () => {
    const item = source();
    const app = await mount(host, [home, itemRoute(byId(item))], { url: '/c/1' });
    await answer(item, 'one');
    await app.go('/');
    await app.go('/c/2');
    await refuse(item, new Error('no'));
    expect([app.text(), app.store.slice().item]).toEqual(['c(!no)', undefined]);
    await app.go('/');
    await app.back();
    expect(item.calls.map(({ args }) => args)).toEqual(['1', '2', '2']);
  });

  test('the state holds each value once, unfrozen and uncopied, and a falsy one like any other', async () => {
    const values = { 1: { name: 'first' }, 2: { name: 'second' }, 3: 0 };
    const loader = byId(({ args }) => values[args]);
    const app = await mount(host, [{ path: '/c/:id', promises: [loader] }], { url: '/c/1' });
    for (const to of ['/c/2', -1, '/c/2']) {
      await app.go(to);
      expect(
        JSON.stringify(app.store.getState())
          .match(/first|second/g)
          .sort(),
      ).toEqual(['first', 'second']);
    }
    expect([
      app.store.slice().item === values[2],
      Object.isFrozen(values[2]),
      selectLoader(app.store.getState(), loader, '1').data === values[1],
    ]).toEqual([true, false, true]);
    await app.go('/c/3');
    expect(selectLoader(app.store.getState(), loader)).toEqual({
      data: 0,
      loading: false,
      loaded: true,
      error: null,
    });
  });

  test('the cache keeps what is on screen and the most recently used others', async () => {
    const loader = byId(counting(), { staleTime: Infinity });
    const app = await mount(host, [itemRoute(loader)], { url: '/c/1', cacheSize: 2 });
    for (const id of [2, 3, 1, 4]) await app.go(`/c/${id}`);
    expect(['1', '2', '3', '4'].map((id) => selectLoader(app.store.getState(), loader, id).loaded)).toEqual([
      true,
      false,
      true,
      true,
    ]);
  });

  test('the default size is 50', async () => {
    const loader = byId(({ args }) => args);
    const app = await mount(host, [itemRoute(loader)], { url: '/c/0' });
    for (let id = 1; id <= 51; id++) await app.go(`/c/${id}`);
    expect(['0', '1'].map((id) => selectLoader(app.store.getState(), loader, id).loaded)).toEqual([
      false,
      true,
    ]);
  });

  test('args that throws fails its loader, so it can validate a parameter', async () => {
    const promise = jest.fn();
    const args = () => {
      throw data(null, { status: 404 });
    };
    const routes = [{ ...itemRoute(byId(promise, { args })), ErrorBoundary: Problem }];
    const from = await onServer(host, routes, '/c/x');
    const app = await mount(host, routes, { url: '/c/x', from });
    await app.go('/c/y');
    expect([from.status, app.text(), promise.mock.calls.length]).toEqual([404, 'problem:404:HTTP 404', 0]);
  });

  test('asyncConnect injects a defined loader beside a plain item', async () => {
    const Page = asyncConnect([byId(counting()), { key: 'plain', promise: () => 'P' }])(
      ({ item, plain }) => item + plain,
    );
    const app = await mount(host, [{ path: '/c/:id', Component: Page }], { url: '/c/1' });
    await app.go('/c/2');
    await app.back();
    expect(app.text()).toBe('1#1P');
  });

  test('selectLoader gives useSelector one answer for one state', async () => {
    const loader = byId(counting());
    const app = await mount(
      host,
      [
        {
          path: '/c/:id',
          promises: [loader],
          Component: () => useSelector((state) => selectLoader(state, loader)).data,
        },
      ],
      { url: '/c/1' },
    );
    expect([app.text(), takeLogs()]).toEqual(['1#1', '']);
  });
});

test.each(HOSTS)('on %s, a returned data() is stored as its value', async (host) => {
  const user = defineLoader({ key: 'user', promise: () => data('Ada', { status: 202 }) });
  const promises = [user, { key: 'item', promise: () => data('plain') }];
  const app = await mount(host, [{ path: '/', promises, element: page('home', user, 'item') }]);
  expect(app.text()).toBe('home(Ada,plain)');
});
