import { routes } from './fixtures/returns';
import { withScrolling } from './fixtures/scrollingTab';
import { setUpFixture } from './fixtures/site';

const visit = setUpFixture('returns', routes);

/** Opens page `a`, scrolls it, and follows links from there. */
async function open(host, animator, ...links) {
  const tab = withScrolling(await visit(`/${animator}/a`, { host }));
  /** Waits for a page and for the end of its animation, and gives how it was committed. */
  async function swapTo(name) {
    await tab.page.waitForFunction((wanted) => window.lastSwap?.name === wanted, name);
    await tab.page.waitForSelector('html:not(:active-view-transition)');
    return tab.page.evaluate(() => window.lastSwap);
  }
  await swapTo('a');
  await tab.started();
  await tab.scrollTo(900);
  for (const link of links) {
    await tab.follow(link);
    expect(await swapTo(link)).toMatchObject({ isAnimated: animator !== 'nobody' });
  }
  return { ...tab, swapTo };
}

describe.each([
  ['createHandler', 'react'],
  ['connectRoutes', 'react'],
  ['connectRoutes', 'router'],
])("with %s, %s's view transition", (host, animator) => {
  test('runs on Back and Forward to a cached page, and the scroll is restored', async () => {
    const tab = await open(host, animator, 'short');
    await tab.page.goBack();
    expect(await tab.swapTo('a')).toMatchObject({ isAnimated: true });
    await tab.isAt(900);
    await tab.page.goForward();
    expect(await tab.swapTo('short')).toMatchObject({ isAnimated: true });
    expect(tab.logs).toEqual([]);
  });

  test('ends on the right page after two quick Backs', async () => {
    const tab = await open(host, animator, 'b', 'c');
    await tab.page.evaluate(() => {
      addEventListener('popstate', () => history.back(), { once: true });
      history.back();
    });
    await tab.swapTo('a');
    await tab.isAt(900);
    await tab.page.goForward();
    expect(await tab.swapTo('b')).toMatchObject({ isAnimated: true });
    await tab.isAt(0);
  });

  test('gives way to a link that is followed in the same task as Back', async () => {
    const tab = await open(host, animator, 'b');
    await tab.page.evaluate(() => {
      addEventListener('popstate', () => document.querySelector('[data-to=c]').click(), { once: true });
      history.back();
    });
    await tab.swapTo('c');
    await tab.shows('c');
    expect(tab.url()).toBe(`/${animator}/c`);
  });
});

describe('with createHandler, Back swaps within the popstate', () => {
  test('in an app with no view transitions, so the browser restores the scroll', async () => {
    const tab = await open('createHandler', 'nobody', 'short');
    await tab.page.goBack();
    expect(await tab.swapTo('a')).toMatchObject({ isInPopstate: true });
    await tab.isAt(900);
  });

  test('if the browser has animated it', async () => {
    const tab = await open('createHandler', 'react', 'short');
    await tab.page.evaluate(() => {
      Object.defineProperty(PopStateEvent.prototype, 'hasUAVisualTransition', { value: true });
    });
    await tab.page.goBack();
    expect(await tab.swapTo('a')).toMatchObject({ isInPopstate: true, isAnimated: false });
  });
});
