import { setUpAtlas } from './atlasKit';
import type { Tab } from './atlasKit';

const atlas = setUpAtlas();

const chart = ({ page }: Tab, title: string) =>
  page.getByRole('region', { name: title, exact: true }).first();

/** A loader's row in the newest chart with that title, once it is of that kind. */
async function row(tab: Tab, title: string, name: string, kind: string) {
  const found = chart(tab, title).locator(`li[title^="${name}:"][data-kind="${kind}"]`);
  await found.waitFor();
  const [waited = NaN, ran = NaN] = (await found.getAttribute('title'))!.match(/\d+/g)!.map(Number);
  return { waited, ran, text: await found.innerText() };
}

const unfold = ({ page }: Tab) => page.getByText('Load waterfall').click();

async function tabWithPanel(path: string) {
  const tab = await atlas.newTab();
  await tab.open(path);
  await unfold(tab);
  return tab;
}

test("it draws the server's part from Server-Timing, and a streamed value from where it began", async () => {
  const tab = await atlas.newTab();
  await atlas.probe('hold', '/api/countries?codes=');
  const response = await tab.page.goto('/countries/FRA', { waitUntil: 'commit' });
  const title = '/countries/FRA (from the server)';
  await unfold(tab);
  await row(tab, title, 'neighbours', 'loading');
  await atlas.probe('release', '/api/countries?codes=');

  const neighbours = await row(tab, title, 'neighbours', 'streamed');
  const country = await row(tab, title, 'country', 'server');
  await row(tab, title, '(render)', 'server');
  const sent = Number(/country;dur=([\d.]+)/.exec(response!.headers()['server-timing']!)?.[1]);
  expect(Math.abs(country.ran - sent)).toBeLessThanOrEqual(1);
  expect(Math.abs(neighbours.waited - country.waited - country.ran)).toBeLessThanOrEqual(1);
  expect(tab.logs).toEqual([]);
});

test('it tells prefetched values from cached ones', async () => {
  const tab = await tabWithPanel('/search?q=fiji');
  await tab.link('Fiji').hover();
  await tab.stores('Republic of Fiji');
  await tab.link('Fiji').click();
  await row(tab, '/countries/FJI', 'country', 'prefetched');
  expect((await row(tab, '/countries/FJI', 'regions', 'cached')).text).not.toContain('◆');
  await tab.page.goBack();
  await row(tab, '/search?q=fiji (Back or Forward)', 'search', 'cached');
});

test('it shows a load that was aborted, and one that was joined', async () => {
  const tab = await tabWithPanel('/');
  const held = await tab.hold('**/api/regions/*');
  await tab.follow('Asia');
  await row(tab, '/regions/asia', 'region', 'loading');
  await tab.follow('Europe');
  await row(tab, '/regions/europe', 'region', 'loading');
  // Another URL of the same page, since going to the URL being loaded starts nothing.
  await tab.page.evaluate(() => {
    history.pushState({ key: 'again' }, '', '?again');
    dispatchEvent(new PopStateEvent('popstate'));
  });
  await tab.page.getByRole('region', { name: '/regions/europe' }).nth(1).waitFor();
  await held.release();
  await row(tab, '/regions/europe?again (Back or Forward)', 'region', 'joined');
  await row(tab, '/regions/asia', 'region', 'aborted');
  expect(tab.takeCalls().filter((url) => url === '/api/regions/europe')).toHaveLength(1);
});

test('it shows a redirect, what its guard kept from running, and a failure', async () => {
  const tab = await tabWithPanel('/');
  await tab.follow('Favourites');
  await row(tab, '/favourites', 'signedIn', 'redirected');
  expect((await row(tab, '/favourites', 'favourites', 'skipped')).ran).toBe(0);
  await tab.setApi('failing');
  await tab.follow('Asia');
  await row(tab, '/regions/asia', 'region', 'failed');
});

test('the setting takes it away, on later pages too', async () => {
  const tab = await tabWithPanel('/');
  const setting = tab.page.getByRole('checkbox', { name: 'waterfall' });
  await setting.uncheck();
  await tab.page.getByText('Load waterfall').waitFor({ state: 'detached' });
  await tab.open('/languages');
  expect(await setting.isChecked()).toBe(false);
  await setting.check();
  await unfold(tab);
  await row(tab, '/languages (from the server)', '(no key)', 'server');
});
