import { eventually, setUpFixture } from './fixtures/site';
import { files, routes } from './fixtures/transitions';

const visit = setUpFixture('transitions', routes, files);

const GREEN = 'rgb(0, 128, 0)';

const animations = ({ page }) =>
  page.evaluate(() => document.getAnimations().map(({ animationName }) => animationName));

describe.each(['createHandler', 'connectRoutes'])('with %s', (host) => {
  async function openHome(options) {
    const tab = await visit('/', { host, ...options });
    await tab.shows('home');
    await tab.started();
    return tab;
  }

  test('the old page leaves and the new one enters at the swap, not before', async () => {
    const tab = await openHome({ reducedMotion: 'no-preference' });
    await tab.page.click('text=Next');
    await tab.api.hear('title');
    expect(await animations(tab)).toEqual([]);
    await tab.api.answer('title', 'next');
    await tab.shows('next');
    await eventually(async () =>
      expect(await animations(tab)).toEqual(expect.arrayContaining(['leave', 'enter'])),
    );
    expect(tab.logs).toEqual([]);
  });

  test('nothing plays under reduced motion', async () => {
    const tab = await openHome({ reducedMotion: 'reduce' });
    await tab.page.click('text=Next');
    await tab.api.answer('title', 'next');
    await tab.shows('next');
    // The fixture's animations are paused, so a transition that had any would never end.
    await tab.page.waitForSelector('html:not(:active-view-transition)');
    expect([await animations(tab), tab.logs]).toEqual([[], []]);
  });

  test("by link, a lazy page's code, CSS and data load side by side, and the page never shows unstyled", async () => {
    const tab = await openHome({ holds: ['/styled.css'], reducedMotion: 'reduce' });
    await tab.page.evaluate(() => {
      new MutationObserver(() => {
        const heading = document.querySelector('h1');
        if (heading) window.firstColor ??= getComputedStyle(heading).color;
      }).observe(document.body, { childList: true, subtree: true });
    });
    await tab.page.click('text=Styled');
    for (const name of ['code', '/styled.css', 'title']) await tab.api.hear(name);
    await tab.api.answer('code');
    await tab.api.answer('title', 'styled');
    await tab.page.waitForSelector('html[data-loaded=true]');
    // Two frames, in which React would show a page that it was not holding.
    await tab.page.evaluate(
      () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),
    );
    await tab.api.answer('/styled.css');
    await tab.shows('styled');
    expect([await tab.page.evaluate(() => window.firstColor), tab.logs]).toEqual([GREEN, []]);
  });
});

test("from the server, a lazy page's CSS is in the head, so it is there before any script", async () => {
  const tab = await visit('/styled', { holds: ['/entry.js'] });
  await tab.server.answer('title', 'styled');
  await tab.shows('styled');
  const link = tab.page.locator('head > link[rel=stylesheet][href="/styled.css"]');
  expect(await link.count()).toBe(1);
  await eventually(async () =>
    expect(await tab.page.locator('h1').evaluate((heading) => getComputedStyle(heading).color)).toBe(GREEN),
  );
  await tab.api.answer('/entry.js');
  await tab.api.answer('code');
  await tab.started();
  expect([await link.count(), tab.api.asked, tab.logs]).toEqual([1, ['/entry.js', 'code'], []]);
});
