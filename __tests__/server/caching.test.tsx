/** @jest-environment node */
// How a response may be cached, and the headers that add up.
import React from 'react';
import { data, redirect } from 'react-router';
import { loadOnServer, Status } from 'redux-ahead';
import { inProduction, makeStore, source, takeLogs } from '../support/basics';
import { handlerFor } from '../support/handler';

const [CC, CDN] = ['cache-control', 'cdn-cache-control'];
const SHARED = 'public, s-maxage=600';
const FOR_CDNS = {
  [CDN]: 'max-age=600',
  'cloudflare-cdn-cache-control': 'max-age=600',
  'surrogate-control': 'max-age=600',
  'x-accel-expires': '600',
  expires: 'Fri, 01 Jan 2100 00:00:00 GMT',
};

const WAYS = {
  'data()': (headers) => ({ promise: () => data(1, { headers }) }),
  responseHeaders: (headers) => ({
    promise: ({ responseHeaders }) =>
      Object.entries(headers).forEach((header) => responseHeaders.set(...header)),
  }),
};
const failing = (cause) => ({ promise: () => Promise.reject(cause) });

async function headersOf(promises, defaults = {}, route = {}) {
  const options = { headers: () => defaults, onError() {}, serverTiming: false };
  const { headers } = await handlerFor([{ path: '/', promises, ...route }], options)();
  const { 'content-type': _, 'x-content-type-options': __, ...rest } = Object.fromEntries(headers);
  return rest;
}

describe.each(Object.entries(WAYS))('loaders that speak through %s', (_, saying) => {
  test.each([
    [{ [CC]: 'private' }, FOR_CDNS, { [CC]: 'private' }],
    [{ [CC]: 'no-store' }, { [CC]: SHARED, ...FOR_CDNS }, { [CC]: 'no-store' }],
    [{ [CC]: 'private, max-age=600' }, { [CC]: 'private, no-cache' }, { [CC]: 'private, no-cache' }],
    [{ [CC]: 'private, max-age=600' }, { [CC]: 'private, max-age=60' }, { [CC]: 'private, max-age=60' }],
    [{ [CC]: 'PRIVATE' }, { [CC]: 'public, max-age=600, immutable' }, { [CC]: 'private' }],
    [{ [CC]: 'public, max-age=60' }, { [CC]: 'public, max-age=600' }, { [CC]: 'public, max-age=60' }],
    [
      { [CC]: 'max-age=5' },
      { [CC]: 's-maxage=600, stale-while-revalidate=9' },
      { [CC]: /^(?=.*s-maxage=5\b)(?!.*stale)/ },
    ],
    [{ [CDN]: 'no-store' }, { [CC]: SHARED }, { [CC]: 'private', [CDN]: 'no-store' }],
    [{ [CDN]: 'max-age=60' }, { [CDN]: 'max-age=600' }, { [CDN]: 'max-age=60' }],
    [{ [CC]: 'max-age=0', [CDN]: 'max-age=600' }, {}, { [CC]: 'max-age=0', [CDN]: 'max-age=600' }],
    [
      { link: '</a.css>; rel=preload' },
      { link: '</b.js>; rel=preload' },
      { link: /^(?=.*a\.css)(?=.*b\.js)/ },
    ],
    [{ vary: 'Cookie' }, { vary: 'Origin' }, { vary: /^(?=.*Cookie)(?=.*Origin)/ }],
  ])('%j and %j give one result, in either order', async (first, second, result) => {
    const expected = Object.fromEntries(
      Object.entries(result).map(([name, value]) => [
        name,
        value instanceof RegExp ? expect.stringMatching(value) : value,
      ]),
    );
    for (const said of [
      [first, second],
      [second, first],
    ]) {
      expect(await headersOf(said.map(saying))).toEqual(expected);
      const routes = [{ path: '/', promises: said.map(saying) }];
      const { headers } = await loadOnServer({ store: makeStore(), routes, location: '/' });
      expect(Object.fromEntries(headers)).toEqual(expected);
    }
  });

  test("private takes the headers option's word to CDNs away, in production too", async () => {
    const headers = await inProduction(() =>
      headersOf([saying({ [CC]: 'private' })], { [CC]: SHARED, ...FOR_CDNS }),
    );
    expect(headers).toEqual({ [CC]: 'private' });
  });

  test('replace a default that is not private', async () => {
    expect(await headersOf([saying({ [CC]: SHARED })], { [CC]: 'no-cache' })).toEqual({ [CC]: SHARED });
  });

  test('cannot make a page that has failed cacheable', async () => {
    const headers = await headersOf([saying({ [CC]: SHARED, ...FOR_CDNS }), failing(new Error('no'))]);
    expect(Object.values(headers).filter((value) => value !== 'no-store')).toEqual([]);
  });

  test("win over the option's Content-Security-Policy, with a warning in development", async () => {
    const name = 'content-security-policy';
    const ask = () => headersOf([saying({ [name]: 'sandbox' })], { [name]: "default-src 'self'" });
    expect([await ask(), takeLogs()]).toEqual([
      { [name]: 'sandbox' },
      expect.stringMatching(/replaced the header "content-security-policy".*pick/),
    ]);
    expect([await inProduction(ask), takeLogs()]).toEqual([{ [name]: 'sandbox' }, '']);
  });
});

test.each(Object.keys(WAYS))(
  'a loader that says nothing to CDNs limits them by what its %s says to browsers',
  async (way) => {
    const promises = [{ [CC]: 'no-cache' }, { [CDN]: 'max-age=600' }].map(WAYS[way]);
    expect(await headersOf(promises)).toEqual({ [CC]: 'no-cache', [CDN]: 'no-cache' });
  },
);

describe('one voice is sent as it has spoken', () => {
  test.each([
    { [CC]: 'no-store', 'surrogate-control': 'max-age=3600' },
    { [CDN]: 'max-age=60', 'cloudflare-cdn-cache-control': 'no-store' },
    { [CC]: 'public, s-maxage=600, private="set-cookie"' },
    { [CC]: 'private', 'surrogate-control': 'content="ESI/1.0"' },
  ])('%j', async (headers) => {
    const results = [
      headersOf([], headers),
      ...Object.values(WAYS).map((saying) => headersOf([saying(headers)])),
    ];
    expect(await Promise.all(results)).toEqual([headers, headers, headers]);
  });

  const writing = (...calls) => ({
    promise: ({ responseHeaders }) => calls.forEach(([method, ...args]) => responseHeaders[method](...args)),
  });

  test.each([
    [
      [
        ['append', CC, 'public'],
        ['append', CC, 'max-age=60'],
      ],
      { [CC]: 'public, max-age=60' },
    ],
    [
      [
        ['set', CC, 'no-store'],
        ['set', CC, SHARED],
      ],
      { [CC]: SHARED },
    ],
    [
      [
        ['set', CC, 'no-store'],
        ['delete', CC],
      ],
      {},
    ],
    [
      [
        ['set', 'set-cookie', 'a=1'],
        ['set', 'set-cookie', 'a=2'],
      ],
      { 'set-cookie': 'a=2' },
    ],
  ])('%j does what it does to any Headers', async (calls, expected) => {
    expect(await headersOf([writing(...calls)])).toEqual(expected);
  });

  test("but it cannot delete another's private", async () => {
    const promises = [writing(['set', CC, 'private']), writing(['delete', CC], ['set', CC, SHARED])];
    expect(await headersOf(promises)).toEqual({ [CC]: 'private' });
  });

  test('a loader that says that there is no such page may have written how long that holds', async () => {
    const promise = (context) => (
      writing(['set', CC, SHARED]).promise(context),
      Promise.reject(data(null, 404))
    );
    expect(await headersOf([{ promise }])).toEqual({ [CC]: SHARED });
  });

  test("responseHeaders can be read and copied, and loadOnServer's headers are the app's to change", async () => {
    let copy;
    const reader = { promise: ({ responseHeaders }) => void (copy = new Headers(responseHeaders)) };
    const routes = [{ path: '/', promises: [writing(['set', 'vary', 'Cookie']), reader] }];
    const { headers } = await loadOnServer({ store: makeStore(), routes, location: '/' });
    headers.set('vary', 'Origin');
    expect([copy.get('vary'), headers.get('vary')]).toEqual(['Cookie', 'Origin']);
  });
});

test('only a written header overrules a default that is private', async () => {
  const results = Object.values(WAYS).map((saying) =>
    headersOf([saying({ [CC]: SHARED })], { [CC]: 'no-store' }),
  );
  expect(await Promise.all(results)).toEqual([{ [CC]: 'no-store' }, { [CC]: SHARED }]);
});

test.each([
  ['a loader fails with 500', [failing(new Error('no'))], {}],
  ['a loader fails with 403', [failing(data(null, 403))], {}],
  ['the failure itself says public', [failing(data(null, { status: 503, headers: { [CC]: SHARED } }))], {}],
  ['the page says 503', [], { element: <Status code={503} /> }],
  ['the render throws', [], { Component: () => JSON.parse('{') }],
])('a public default does not hold when %s', async (_, promises, route) => {
  expect(await headersOf(promises, { [CC]: SHARED, ...FOR_CDNS }, route)).toEqual({ [CC]: 'no-store' });
});

test('a 404 may say how long it holds, and a redirect is public only if nothing is private', async () => {
  const init = { headers: { [CC]: SHARED } };
  const personal = WAYS.responseHeaders({ [CC]: 'private' });
  const results = [
    [failing(data(null, { ...init, status: 404 }))],
    [failing(redirect('/new', init))],
    [personal, failing(redirect('/new', init))],
  ].map(async (promises) => (await headersOf(promises))[CC]);
  expect(await Promise.all(results)).toEqual([SHARED, SHARED, 'private']);
});

test.each([
  ['data()', (init) => data(null, init)],
  [
    'Response',
    (init) => new Response(null, { ...init, headers: { ...init.headers, 'set-cookie': 'api=secret' } }),
  ],
])('a thrown %s with 401 sends its WWW-Authenticate', async (_, make) => {
  const headers = { 'www-authenticate': 'Basic realm="shop"' };
  expect(await headersOf([failing(make({ status: 401, headers }))])).toEqual(headers);
});

test('headers that the option gives in a promise are sent', async () => {
  const { headers } = await handlerFor([{ path: '/' }], { headers: async () => ({ [CC]: 'no-store' }) })();
  expect(headers.get(CC)).toBe('no-store');
});

test('a streamed value that says nothing is not taken for a late header', async () => {
  const late = source();
  const promises = [WAYS['data()']({ [CC]: 'private' }), { key: 'late', wait: 'never', promise: late }];
  const response = await handlerFor([{ path: '/', promises }])();
  late.last.resolve('value');
  await response.text();
  expect([response.headers.get(CC), takeLogs()]).toEqual(['private', '']);
});
