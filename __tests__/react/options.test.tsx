// An option that is misspelt or has the wrong type is named in development.
import React from 'react';
import * as ahead from 'redux-ahead';
import { LoadWaterfall } from 'redux-ahead/devtools';
import { redirect } from 'redux-ahead/react-router-5';
import { HOSTS, inProduction, makeStore, mount, takeLogs } from '../support/app';
import { handlerFor } from '../support/handler';

const promise = () => 1;
const loader = ahead.defineLoader({ key: 'loader', promise });
const define = (options) => () => ahead.defineLoader({ key: 'a', promise, ...options });
const serve = (route, options?) => () =>
  ahead.loadOnServer({ store: makeStore(), routes: [{ path: '/', ...route }], location: '/', ...options });
const show = (element) => () => mount(HOSTS[0], [{ path: '/', element }]);
const Calls = ({ hook }) => (hook(), null);
const call = (hook) => show(<Calls hook={hook} />);
const meant = (given, name) => `has "${given}", which is ignored. Did you mean "${name}"?`;

const MISTAKES = [
  [meant('gaurd', 'guard'), define({ gaurd: true })],
  [meant('retries', 'retry'), define({ retries: 2 })],
  [meant('staletime', 'staleTime'), define({ staletime: 5 })],
  [`has staleTime: '5s'. Give a number of milliseconds`, define({ staleTime: '5s' })],
  ['has retry: true. Give a number', define({ retry: true })],
  ['has args: an async function', define({ args: async () => 1 })],
  ['shared of "a" has "swr", which is ignored. Its options are ttl', define({ shared: { ttl: 1, swr: 1 } })],
  [
    meant('tag', 'tags'),
    () => ahead.defineInfiniteLoader({ key: 'a', promise, first: 0, next: promise, tag: 'x' }),
  ],
  [
    meant('invalidate', 'invalidates'),
    () => ahead.defineMutation({ key: 'a', promise, invalidate: [loader] }),
  ],
  [
    'has "onSuccess", which is ignored',
    () => ahead.defineMutation({ key: 'a', promise, onSuccess: promise }),
  ],
  [meant('arg', 'args'), () => ahead.invalidate({ loader, arg: 1 })],
  [meant('timeOut', 'timeout'), () => ahead.asyncConnect([{ promise, timeOut: 1 }])],
  [`has wait: 'later'. Give one of 'always'`, () => ahead.asyncConnect([{ promise, wait: 'later' }])],
  ['is a plain item, so its staleTime is ignored', () => ahead.asyncConnect([{ promise, staleTime: 1 }])],
  [meant('fowardRef', 'forwardRef'), () => ahead.asyncConnect([], null, null, null, { fowardRef: true })],
  [meant('promise', 'promises'), serve({ promise: [loader] })],
  [meant('errorBoundary', 'ErrorBoundary'), serve({ errorBoundary: Calls })],
  ['has an element as its Component', serve({ Component: <p /> })],
  [`has caseSensitive: 'yes'`, serve({ caseSensitive: 'yes' })],
  [meant('promisses', 'promises'), serve({ lazy: async () => ({ promisses: [] }) })],
  [meant('Componnet', 'Component'), serve({ lazy: { Componnet: promise } })],
  [meant('helper', 'helpers'), serve({}, { helper: {} })],
  [meant('baseName', 'basename'), () => handlerFor([], { baseName: '/a' })],
  [meant('onerror', 'onError'), () => ahead.connectRoutes([], { store: makeStore(), onerror: promise })],
  [meant('fallBack', 'fallback'), () => mount(HOSTS[0], [], { fallBack: 'wait' })],
  [`has timeout: '5s'`, show(<ahead.LoaderProvider timeout="5s" />)],
  [`has mode: 'top'`, show(<ahead.PageScroll mode="top" />)],
  ['has a container that is not a ref. Give', show(<ahead.PageScroll container="#main" />)],
  ['has a container that is not a ref. Give', show(<ahead.PageScroll container={null} />)],
  ['whose ref holds no element. Put the ref', show(<ahead.PageScroll container={{ current: null }} />)],
  [`has prefetch: 'hover'`, show(<ahead.NavLink to="/" prefetch="hover" />)],
  [`has limit: '5'`, show(<LoadWaterfall limit="5" />)],
  [
    meant('keepPrevous', 'keepPrevious'),
    call(() => ahead.useLoader(loader, undefined, { keepPrevous: true })),
  ],
  [meant('onfocus', 'onFocus'), call(() => ahead.useRefresh({ onfocus: true }))],
  ['has 150 for its options', call(() => ahead.usePendingNavigation(150))],
  [meant('succes', 'success'), () => ahead.createFetchFlowMiddleware({ succes: '_OK' })],
  [meant('flags', 'flag'), () => ahead.withFetchFlow({ onRequest: promise, flags: 'a' })],
  [meant('header', 'headers'), () => redirect('/', { header: {} })],
  [
    meant('getInitalProps', 'getInitialProps'),
    () => ahead.withInitialProps(Object.assign(() => null, { getInitalProps: promise })),
  ],
  [
    'Call defineMutation() once, outside the component',
    () => renderTwice(() => ahead.useMutation(ahead.defineMutation({ key: 'a', promise }))),
  ],
  [
    'Call defineLoader() once, outside the component',
    () => renderTwice(() => ahead.useLoader(ahead.defineLoader({ key: 'a', promise }))),
  ],
];

function renderTwice(hook) {
  function Twice() {
    const [, render] = React.useState(0);
    React.useEffect(() => render(1), []);
    return <Calls hook={hook} />;
  }
  return show(<Twice />)();
}

beforeEach(() => void (window.scrollTo = () => {}));

test.each(MISTAKES)('development warns: %s', async (warning, make) => {
  await make();
  expect(takeLogs()).toContain(warning);
});

test('production says nothing of a misspelt option', async () => {
  await inProduction(define({ gaurd: true }));
  expect(takeLogs()).toBe('');
});

test("fields of the app's own, and options that are left out, pass in silence", async () => {
  define({ deferred: true, staleTime: undefined, shared: false, keys: [] })();
  await serve(
    {
      title: 'Home',
      actions: [],
      handler: promise,
      lazy: async () => ({ Loader: Calls }),
      name: 'home',
      auth: true,
      promises: [{ promise, group: 'a' }],
    },
    { req: {}, res: {}, history: {} },
  )();
  expect(takeLogs()).toBe('');
});
