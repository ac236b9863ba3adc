// What the waterfall says of plain items. The atlas has none, and its browser tests cover the rest of the panel.
import React from 'react';
import { defineLoader } from 'redux-ahead';
import { LoadWaterfall } from 'redux-ahead/devtools';
import { answer, mount, source, step } from '../support/app';
import { home } from '../support/loaders';

async function leavingForAsia() {
  jest.useFakeTimers();
  const [parent, child] = [source(), source()];
  const region = defineLoader({ key: 'region', promise: parent });
  const children = [{ index: true, promises: [{ key: 'countries', promise: child }], element: 'countries' }];
  const routes = [home, { path: '/regions/asia', promises: [region], children }];
  const app = await mount('ReduxAsyncConnect', routes, { beside: <LoadWaterfall /> });
  const pass = () => step(() => jest.advanceTimersByTime(200));
  const rows = (selector) => [
    ...app.container.querySelectorAll(`[aria-label="/regions/asia"] li${selector}`),
  ];
  const row = (name, kind) => ({ text: rows(`[title^="${name}:"][data-kind="${kind}"]`)[0].textContent });
  const chain = () => rows('[data-longest-chain]').map((each) => each.title.split(':')[0]);
  await app.go('/regions/asia');
  await pass();
  return { app, parent, child, pass, row, chain };
}

test('it marks the longest chain, and says that a plain item only waited for its parent', async () => {
  const { parent, child, pass, row, chain } = await leavingForAsia();
  expect(row('countries', 'waiting').text).not.toContain('defineLoader');
  await answer(parent, 1);
  await pass();
  await answer(child, 1);
  await pass();
  const item = row('countries', 'loaded');
  expect(item.text).toMatch(/only waited for its parents: defineLoader would start it \d+ ms sooner/);
  expect(row('region', 'loaded').text).not.toContain('defineLoader');
  expect(chain()).toEqual(['region', 'countries']);
});

test('it says no such thing of an item that never ran', async () => {
  const { app, pass, row } = await leavingForAsia();
  await app.back();
  await pass();
  expect(row('countries', 'skipped').text).not.toContain('defineLoader');
});
