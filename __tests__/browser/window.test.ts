import { setUpFixture } from './fixtures/site';
import { routes } from './fixtures/window';

const visit = setUpFixture('window', routes);

test.each(['/window/auto', '/window/none', '/box/auto', '/box/none'])(
  'at %s, the row in view stays put when a page comes above it, and when one is dropped there',
  async (url) => {
    const { page, logs } = await visit(url, { host: 'ReduxAsyncConnect' });
    await page.waitForFunction('window.list');
    async function shiftOf(row, end, expected) {
      const top = async () => (await page.locator(`#row-${row}`).boundingBox()).y;
      const before = await top();
      await page.evaluate(`list.${end}()`);
      await page.locator(`#row-${expected}`).waitFor();
      await page.evaluate(() => new Promise(requestAnimationFrame));
      return Math.round(Math.abs((await top()) - before));
    }
    expect(await shiftOf(100, 'loadPrevious', 80)).toBe(0);
    expect(await shiftOf(100, 'loadMore', 120)).toBe(0);
    await page.locator('#row-130').scrollIntoViewIfNeeded();
    expect(await shiftOf(130, 'loadMore', 140)).toBe(0);
    expect([await page.locator('#row-80').count(), logs]).toEqual([0, []]);
  },
);
