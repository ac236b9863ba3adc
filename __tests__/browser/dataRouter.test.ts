import { routes } from './fixtures/dataRouter';
import { setUpFixture } from './fixtures/site';

const visit = setUpFixture('dataRouter', routes);

test.each([
  ['createBrowserRouter', 'connectRoutes', ''],
  ['createHashRouter', 'hash', '/#'],
])('%s loads a page, follows a redirect, and goes Back from the cache', async (_name, host, prefix) => {
  const tab = await visit(`${prefix}/items/1?tab=a`, { host });
  await tab.api.answer('1-a', 'one');
  await tab.shows('one');
  await tab.page.click('text=Leave');
  await tab.api.answer('2-b', 'two');
  await tab.shows('two');
  expect(tab.url()).toBe(`${prefix}/items/2?tab=b`);
  await tab.page.goBack();
  await tab.shows('one');
  expect([tab.api.asked, tab.logs]).toEqual([['1-a', '2-b'], []]);
});
