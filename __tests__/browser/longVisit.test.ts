// A tab that stays open for days must not keep what it has shown. Browsers limit how often a page may change its URL,
// so this app's history is in memory.
import { build } from 'esbuild';
import { launch, openTab } from './chromium';

let browser;
let script;

beforeAll(async () => {
  browser = await launch();
  const { outputFiles } = await build({
    entryPoints: [`${__dirname}/fixtures/longVisit.tsx`],
    bundle: true,
    write: false,
    tsconfigRaw: {},
    define: { 'process.env.NODE_ENV': '"production"' },
  });
  script = outputFiles[0].text;
});

afterAll(() => browser.close());

async function open(host, followsValues) {
  const tab = await openTab(browser);
  const session = await tab.page.context().newCDPSession(tab.page);
  await tab.page.addScriptTag({ content: script });
  await tab.page.evaluate((args) => window.start(...args), [host, followsValues]);
  return {
    ...tab,
    /** Gives the bytes that are in use afterwards. */
    async travel(navigations) {
      await tab.page.evaluate((count) => window.travel(count), navigations);
      for (let round = 0; round < 2; round++) await session.send('HeapProfiler.collectGarbage');
      return (await session.send('Runtime.getHeapUsage')).usedSize;
    },
  };
}

describe.each(['ReduxAsyncConnect', 'connectRoutes'])('with %s', (host) => {
  test('a long visit keeps no more values than the cache holds, besides those of a few pages', async () => {
    const tab = await open(host, true);
    await tab.travel(400);
    const { made, alive } = await tab.page.evaluate(() => window.countValues());
    // The cache has 50 entries, of which a list has two values. The first page keeps the state that it was left in.
    expect([made > 2500, alive, tab.logs]).toEqual([true, Math.min(alive, 110), []]);
    await tab.close();
  });

  test('5,000 navigations and 2,000 writes leave the heap within a fifth of where it stood after 500', async () => {
    const tab = await open(host, false);
    const [early, late] = [await tab.travel(500), await tab.travel(4500)];
    expect(late / early).toBeLessThan(1.2);
    expect(tab.logs).toEqual([]);
    await tab.close();
  }, 300_000);
});
