import React from 'react';
import { Nonce, routes } from './fixtures/serverCases';
import { setUpFixture } from './fixtures/site';

const visit = setUpFixture('serverCases', routes);

test('after renderTimeout, the browser loads and renders what the server still owed', async () => {
  const tab = await visit('/slow', { options: { renderTimeout: 300 } });
  await tab.api.answer('slow', 'from the browser');
  await tab.shows('from the browser');
  expect(tab.errors.map(({ name, status }) => [name, status])).toEqual([['TimeoutError', 504]]);
});

test("under a policy that wants the nonce on styles, the shell's and the streamed ones apply", async () => {
  const wrap = (page, { nonce }) => <Nonce.Provider value={nonce}>{page}</Nonce.Provider>;
  const tab = await visit('/styled', { noncedStyles: true, options: { wrap } });
  await tab.shows('waiting');
  await tab.server.answer('slow', 'value');
  await tab.shows('value');
  const colours = await tab.page.$$eval('main p', (all) => all.map((each) => getComputedStyle(each).color));
  expect([colours, tab.logs]).toEqual([['rgb(1, 2, 3)', 'rgb(1, 2, 3)'], []]);
});
