// The state in a page that the app's own server has written, as the recipes have it.
import { readFileSync } from 'node:fs';
import React from 'react';
import { readServerState } from 'redux-ahead';
import { serializeState } from 'redux-ahead/server';
import { HOSTS, makeStore, mount, onServer, Value } from '../support/app';

const RECIPES = { ReduxAsyncConnect: '## Your own server', connectRoutes: '## Your own data router' };

test.each(HOSTS)('with %s, a key named __proto__ stays data, and the page hydrates', async (host) => {
  const [, recipe] = readFileSync(`${__dirname}/../../docs/recipes.md`, 'utf8').split(RECIPES[host]);
  const [, before, after] = /(<script[^\n]*)\$\{serializeState\(.*\)\}(<\/script>)/.exec(recipe);
  const text = '{"__proto__":{"isAdmin":true},"name":"</script>"}';
  const promise = jest.fn(() => JSON.parse(text));
  const routes = [{ path: '/', promises: [{ key: 'user', promise }], element: <Value of="none" /> }];
  const from = await onServer(host, routes, '/');
  document.head.innerHTML = before + serializeState(from.store.getState()) + after;

  const app = await mount(host, routes, { from, store: makeStore(readServerState()) });
  const { user } = app.store.slice();
  expect([JSON.stringify(user), user.isAdmin, promise.mock.calls.length]).toEqual([text, undefined, 1]);
});
