import { eventually } from '../support/desk';
import { setUpAtlas } from './atlasKit';
import type { Tab } from './atlasKit';

const atlas = setUpAtlas();

const namesIn = ({ page }: Tab) => page.locator('main li strong').allTextContents();
const scrollToEnd = ({ page }: Tab) => page.evaluate(() => scrollTo(0, document.body.scrollHeight));

test('the list of all countries loads as it scrolls, and is whole and at the same position on Back', async () => {
  const tab = await atlas.newTab();
  expect(await (await tab.open('/countries')).text()).toContain('Afghanistan');
  await tab.settled();
  expect((await namesIn(tab)).length).toBeLessThan(100);
  await eventually(async () => {
    await scrollToEnd(tab);
    expect(await namesIn(tab)).toContain('Zimbabwe');
  });
  const names = await namesIn(tab);
  expect([names.length, new Set(names).size]).toEqual([250, 250]);
  expect(tab.takeCalls()).toEqual(
    [36, 72, 108, 144, 180, 216].map((start) => `/api/countries?start=${start}`),
  );

  await tab.link('Portugal').scrollIntoViewIfNeeded();
  await tab.settled();
  const position = () => tab.page.evaluate(() => scrollY);
  const before = await position();
  await tab.follow('Portugal');
  await tab.shows('Portugal');
  await tab.neighbour('Spain').waitFor();
  tab.takeCalls();
  await tab.page.goBack();
  await tab.shows('All countries');
  await tab.settled();
  expect(before).toBeGreaterThan(2000);
  expect([await namesIn(tab), await position(), tab.takeCalls(), tab.logs]).toEqual([names, before, [], []]);
});

test('a page that fails leaves the list, and can be tried again', async () => {
  const tab = await atlas.newTab({ viewport: { width: 500, height: 600 } });
  await tab.open('/countries');
  await tab.setApi('failing');
  await scrollToEnd(tab);
  await tab.page.getByRole('alert').waitFor();
  expect(await namesIn(tab)).toHaveLength(36);
  await tab.setApi('normal');
  await tab.page.getByRole('button', { name: 'Try again' }).click();
  await eventually(async () => expect(await namesIn(tab)).toHaveLength(72));
});

test.each([0, 400])(
  'a list that grows upwards keeps the reader at their place, %s pixels down',
  async (top) => {
    const tab = await atlas.newTab();
    await tab.open('/countries?start=108');
    await tab.settled();
    const [first] = await namesIn(tab);
    const earlier = await tab.hold('**/api/countries?start=72');
    await tab.page.getByRole('button', { name: 'Show earlier countries' }).click();
    await tab.page.evaluate((y) => scrollTo(0, y), top);
    const firstInView = await tab.page.evaluateHandle(() =>
      Array.from(document.querySelectorAll('main li')).find((row) => row.getBoundingClientRect().bottom > 0)!,
    );
    const before = (await firstInView.boundingBox())!.y;
    await earlier.release();
    await eventually(async () => expect((await namesIn(tab)).indexOf(first)).toBe(36));
    await tab.settled();
    expect(Math.abs((await firstInView.boundingBox())!.y - before)).toBeLessThanOrEqual(1);
    expect(tab.logs).toEqual([]);
  },
);
