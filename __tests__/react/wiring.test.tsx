import { configureStore } from '@reduxjs/toolkit';
import { render } from '@testing-library/react';
import React from 'react';
import { Provider } from 'react-redux';
import { MemoryRouter } from 'react-router';
import {
  asyncConnect,
  defineLoader,
  invalidate,
  load,
  loadOnServer,
  ReduxAsyncConnect,
  selectLoader,
  useLoader,
  useLoaderValue,
} from 'redux-ahead';
import { inProduction, makeStore, mount, takeLogs } from '../support/app';

const promise = () => 1;
const guard = defineLoader({ key: 'session', guard: true, promise });
const host = <ReduxAsyncConnect routes={[]} />;
const noReducer = () => configureStore({ reducer: { other: () => 0 } });
const Calls = ({ hook }) => (hook(), null);

test.each([
  [
    'reducer',
    <Provider store={noReducer()}>
      <MemoryRouter>{host}</MemoryRouter>
    </Provider>,
    'Add { reduxAsyncConnect: reducer }',
  ],
  ['Provider', <MemoryRouter>{host}</MemoryRouter>, 'Wrap the app in <Provider'],
  ['router', <Provider store={makeStore()}>{host}</Provider>, 'Wrap the app in <BrowserRouter>'],
  [
    'host',
    <Provider store={makeStore()}>
      <Calls hook={() => useLoader(guard)} />
    </Provider>,
    '<LoaderProvider>',
  ],
  [
    'defined loader',
    <Provider store={makeStore()}>
      <Calls hook={() => useLoaderValue('key')} />
    </Provider>,
    'with useLoader',
  ],
])('a missing %s is named with its cure', (_, element, cure) => {
  expect(() => render(element)).toThrow(cure);
});

describe.each([
  [
    'a version 5 table',
    [{ path: '/', children: [{ path: 'far', component: Calls, exact: true }] }],
    /"far" has "component".*redux-ahead\/react-router-5/,
  ],
  ['routes that is no array', undefined, /routes is not an array/],
  [
    'promises that is no array',
    [{ path: '/', promises: guard }],
    /promises of the route "\/" is not an array/,
  ],
  [
    'an item with no promise',
    [{ path: '/', promises: [{ key: 'a' }] }],
    /"a" in promises of the route "\/" has no promise function. Write/,
  ],
  ...['loaded', 'loadState', '@ahead', '__proto__'].map((key) => [
    `the key ${key}`,
    [{ path: '/', promises: [{ key, promise }] }],
    /has a reserved key. Choose another/,
  ]),
  [
    'a plain item as a guard',
    [{ path: '/', promises: [{ guard: true, promise }] }],
    /Wrap it in defineLoader/,
  ],
  [
    'two loaders with one key',
    [{ path: '/', promises: [guard, defineLoader({ key: 'session', promise })] }],
    /two different loaders .* "session"/,
  ],
  [
    'a guard brought by lazy',
    [{ path: '/', lazy: async () => ({ promises: [guard] }) }],
    /guard "session".*Move it to the route's promises/,
  ],
  ['a lazy default export', [{ path: '/', lazy: async () => ({ default: Calls }) }], /Export Component/],
  [
    'a guard that a lazy loader needs',
    [
      {
        path: '/',
        lazy: async () => ({ promises: [defineLoader({ key: 'a', needs: { guard }, promise })] }),
      },
    ],
    /guard "session"/,
  ],
  ['a defined loader as a route loader', [{ path: '/', loader: guard }], /Write promises: \[session\]/],
])('%s', (_, routes, message) => {
  test('makes loadOnServer reject', async () => {
    await expect(loadOnServer({ store: makeStore(), routes, location: '/' })).rejects.toThrow(message);
  });

  test('is thrown in the browser, and leaves no flag', async () => {
    await expect(mount('ReduxAsyncConnect', routes)).rejects.toThrow(message);
  });
});

test.each([
  [{ store: noReducer() }, 'Add { reduxAsyncConnect: reducer }'],
  [{ store: undefined }, 'not a Redux store'],
  [{ location: undefined }, 'Pass req.url'],
  [{ cache: {} }, 'Pass a Keyv store'],
])('loadOnServer rejects wrong options: %#', async (options, cure) => {
  await expect(loadOnServer({ store: makeStore(), routes: [], location: '/', ...options })).rejects.toThrow(
    cure,
  );
});

test.each([
  [() => defineLoader({ promise }), 'has no key'],
  [() => defineLoader({ key: 'a' }), 'has no promise function'],
  [() => defineLoader({ key: 'a', promise, needs: { b: undefined } }), 'import cycle'],
  [() => defineLoader({ key: 'a', promise, guard: true, ssr: false }), 'is a guard'],
  [() => defineLoader({ key: 'a', promise, wait: 'later' }), "Use 'always'"],
  [() => defineLoader({ key: 'a', promise, shared: true }), 'no ttl'],
  [() => defineLoader({ key: 'a', promise, needs: [guard] }), 'needs: { name: loader }'],
  [() => asyncConnect([{ key: 'loaded', promise }]), 'reserved key'],
  [() => asyncConnect([])(undefined), 'Pass a component'],
  [() => invalidate(['a']), 'takes a loader'],
  [() => makeStore().dispatch(load('loadState')), 'reserved'],
])('a wrong definition is refused where it is made: %#', (define, message) => {
  expect(define).toThrow(message);
});

test('args that is not JSON is named', async () => {
  const loader = defineLoader({ key: 'dated', args: () => ({ at: [new Date(0)] }), promise });
  await loadOnServer({ store: makeStore(), routes: [{ path: '/', promises: [loader] }], location: '/' });
  expect(takeLogs()).toContain('the args of "dated" are not JSON (args.at.0 is a Date)');
});

test('an asyncConnect component that no route shows is named', async () => {
  const Widget = asyncConnect([{ key: 'a', promise }])(function Sidebar() {
    return null;
  });
  await mount('ReduxAsyncConnect', [{ path: '/', Component: () => <Widget /> }]);
  expect(takeLogs()).toMatch(/<Sidebar>.*no route of this page shows/);
});

test.each([
  ['a Response that was not read', () => new Response(''), 'Return response.json()'],
  ['a slip in a loader', ({ helpers }) => helpers.api.get(), 'the loader "a" failed at /. TypeError'],
])('%s is named', async (_, given, message) => {
  await loadOnServer({
    store: makeStore(undefined, { checks: false }),
    routes: [{ path: '/', promises: [{ key: 'a', promise: given }] }],
    location: '/',
  });
  expect(takeLogs()).toContain(message);
});

test('a slip in lazy code is logged with its cause, though the path looks like a format', async () => {
  const lazy = () => Promise.reject(new TypeError('the cause'));
  await loadOnServer({ store: makeStore(), routes: [{ path: '/:name', lazy }], location: '/caf%c3%a9' });
  expect(takeLogs()).toContain("a route's lazy code failed at /caf%c3%a9. TypeError: the cause");
});

test('two loaders with one key on different pages are named', async () => {
  const app = await mount(
    'ReduxAsyncConnect',
    ['/', '/other'].map((path) => ({ path, promises: [defineLoader({ key: 'list', promise })] })),
  );
  await app.go('/other');
  expect(takeLogs()).toContain('two different loaders have the key "list"');
});

test("an absolute path that is not below its parent's is named, and the other routes work", async () => {
  const routes = [
    { path: '/', element: 'home' },
    { path: '/a', children: [{ path: '/b' }] },
  ];
  expect((await mount('ReduxAsyncConnect', routes)).text()).toBe('home');
  expect(takeLogs()).toContain('Absolute route path "/b" nested under path "/a"');
});

test('in production, a wiring error names its cause and its cure', async () => {
  await inProduction(() =>
    expect(() => selectLoader({}, 'key')).toThrow(
      /^redux-ahead: the store has no reduxAsyncConnect\. Add \{ reduxAsyncConnect: reducer \} to the root reducer\.$/,
    ),
  );
});

test('a field that is null counts as left out', async () => {
  const routes = [{ path: '/', element: 'home', lazy: null, children: null, promises: null }];
  expect((await mount('ReduxAsyncConnect', routes)).text()).toBe('home');
});
