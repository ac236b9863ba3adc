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
  /** Gives the bytes that are in use afterwards. */
  async function perform(name, count) {
    await tab.page.evaluate((call) => window[call.name](call.count), { name, count });
    for (let round = 0; round < 2; round++) await session.send('HeapProfiler.collectGarbage');
    return (await session.send('Runtime.getHeapUsage')).usedSize;
  }
  return { ...tab, perform, travel: (navigations) => perform('travel', navigations) };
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

describe.each([
  ['', false, 5],
  [' behind a write that is never answered', true, 1005],
])('30,000 pushes%s', (_, hangs, mostKept) => {
  async function pushing(followsValues) {
    const tab = await open('ReduxAsyncConnect', followsValues);
    if (hangs) await tab.perform('hang');
    const { alive: before } = await tab.page.evaluate(() => window.countValues());
    const heaps = [await tab.perform('push', 3000), await tab.perform('push', 27_000)];
    const { made, alive } = await tab.page.evaluate(() => window.countValues());
    expect(tab.logs).toEqual([]);
    await tab.close();
    return { heaps, made, kept: alive - before };
  }

  test(`keep at most ${mostKept} of their values`, async () => {
    const { made, kept } = await pushing(true);
    expect([made > 30_000, kept]).toEqual([true, Math.min(kept, mostKept)]);
  }, 120_000);

  // Their values come to over 20 MB. What does grow is compiled code, and the tables of weak sets.
  test('add under 1.5 MB to the heap after the first 3,000', async () => {
    const [early, late] = (await pushing(false)).heaps;
    expect(late - early).toBeLessThan(1_500_000);
  }, 120_000);
});
