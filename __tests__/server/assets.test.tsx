/** @jest-environment node */
// As another bundler would give them. Those of Vite are tested in browser/viteBuild.test.ts.
import { JSDOM } from 'jsdom';
import React from 'react';
import { Outlet } from 'react-router';
import { handlerFor } from '../support/handler';

const Page = () => <Outlet />;

function routesWith(lazy = async () => ({ Component: Page })) {
  return [
    {
      id: 'shop',
      path: 'shop',
      lazy,
      children: [{ id: 'cart', path: 'cart', lazy: { Component: async () => Page } }],
    },
    { id: 'plain', path: 'plain', Component: Page },
  ];
}

const assets = {
  shop: { css: ['/shop.css', '/shared.css'], modules: ['/shop.js'] },
  cart: { css: ['/shared.css', '/cart.css'], scripts: ['/cart.js?a=1&amp;b="><b>'] },
};

async function linksOf(response) {
  const { head } = new JSDOM(await (await response).text()).window.document;
  return [...head.querySelectorAll('link')].map(({ attributes }) =>
    [...attributes].map(({ value }) => value).join(' '),
  );
}

test("a head links the files of its routes' ids, once each, outermost first and with the nonce", async () => {
  const get = handlerFor(routesWith(), { assets, nonce: () => 'n' });
  expect(await linksOf(get('/shop/cart'))).toEqual([
    'stylesheet /shop.css n',
    'stylesheet /shared.css n',
    'stylesheet /cart.css n',
    'modulepreload /shop.js n',
    'preload script /cart.js?a=1&amp;b="><b> n',
  ]);
  expect(await linksOf(get('/shop'))).toHaveLength(3);
  expect(await linksOf(get('/plain'))).toEqual([]);
  expect(await linksOf(get('/nowhere'))).toEqual([]);
});

test('lazy is called no more often for it, and is tried again after a failure', async () => {
  const lazy = jest.fn(async () => ({ Component: Page })).mockRejectedValueOnce(new Error('gone'));
  const onError = jest.fn();
  const get = handlerFor(routesWith(lazy), { assets, onError });
  const statusOf = async () => (await get('/shop', { method: 'HEAD' })).status;
  expect([await statusOf(), await statusOf(), await statusOf()]).toEqual([500, 200, 200]);
  expect([lazy.mock.calls.length, onError.mock.calls.length]).toEqual([2, 1]);
});

test.each([
  [['/a.css']],
  [{ shop: ['/a.css'] }],
  [{ shop: { css: '/a.css' } }],
  [{ shop: { js: ['/a.js'] } }],
  [null],
])('assets of %j is refused with the cure', (wrong) =>
  expect(() => handlerFor(routesWith(), { assets: wrong })).toThrow(
    /assets is not a table of URLs. Import it/,
  ),
);
