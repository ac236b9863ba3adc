import { eventually } from '../support/desk';
import { setUpAtlas } from './atlasKit';
import type { Tab } from './atlasKit';

const atlas = setUpAtlas();

const star = ({ page }: Tab, pressed: boolean) => page.getByRole('button', { name: 'Favourite', pressed });

/** Signs in from the page of Bhutan, which is where it ends. */
async function signedInTab() {
  const tab = await atlas.newTab();
  await tab.open('/countries/BTN');
  await tab.follow('Keep as a favourite');
  await tab.signIn('Zephyrine');
  await tab.shows('Bhutan');
  return tab;
}

async function keepFavourite(tab: Tab) {
  await Promise.all([tab.page.waitForResponse('**/api/favourites/*'), star(tab, false).click()]);
}

describe('the guard of the favourites', () => {
  const callsForFavourites = async () =>
    ((await atlas.probe('calls')) as string[]).filter((url) => url === '/api/favourites');

  test('sends a stranger to sign in with nothing behind it called: on the server, on prefetch and on click', async () => {
    const before = await callsForFavourites();
    const tab = await atlas.newTab();
    await tab.open('/favourites');
    expect(tab.path()).toBe('/sign-in');

    await tab.open('/');
    await Promise.all([tab.page.waitForResponse('**/api/session'), tab.link('Favourites').hover()]);
    await tab.settled();
    expect(tab.path()).toBe('/');
    await tab.link('Favourites').click();
    await tab.shows('Sign in');
    expect(await callsForFavourites()).toEqual(before);

    await tab.signIn('Ada');
    await tab.shows('Your favourites');
    expect(await callsForFavourites()).toHaveLength(before.length + 1);
  });

  test('refuses Back once the cookie has gone', async () => {
    const tab = await signedInTab();
    await tab.follow('Favourites');
    await tab.shows('Your favourites');
    await tab.follow('Atlas');
    await tab.shows('The world, loaded ahead');
    await tab.page.context().clearCookies();
    tab.takeCalls();
    await tab.page.goBack();
    await tab.shows('Sign in');
    // The guard, the session that its refusal puts in doubt, and the layout and the guard for the next visitor.
    expect(tab.takeCalls()).toEqual(['/api/session', '/api/session', '/api/regions', '/api/session']);
    expect(await tab.state()).not.toContain('Zephyrine');
  });
});

describe('a favourite', () => {
  test('shows before the API has answered, and is there by link and by address bar', async () => {
    const tab = await signedInTab();
    const saving = await tab.hold('**/api/favourites/BTN');
    await star(tab, false).click();
    await star(tab, true).waitFor();
    await Promise.all([tab.page.waitForResponse('**/api/favourites/BTN'), saving.release()]);
    await tab.follow('Favourites');
    await tab.shows('Your favourites');
    await tab.link('Bhutan').waitFor();
    expect(await (await tab.open('/favourites')).text()).toContain('Thimphu');
    expect(tab.logs).toEqual([]);
  });

  test('is rolled back when the API fails', async () => {
    const tab = await signedInTab();
    await tab.setApi('failing');
    const saving = await tab.hold('**/api/favourites/BTN');
    await star(tab, false).click();
    await star(tab, true).waitFor();
    await saving.release();
    await star(tab, false).waitFor();
    expect(await tab.page.getByRole('alert').innerText()).toBe('Not saved. The API is set to fail.');
  });

  test('is not lost when another is picked before it is saved', async () => {
    const tab = await signedInTab();
    const saving = await tab.hold('**/api/favourites/BTN');
    await star(tab, false).click();
    await tab.follow('India');
    await tab.shows('India');
    await star(tab, false).click();
    await Promise.all([tab.page.waitForResponse('**/api/favourites/IND'), saving.release()]);
    await tab.open('/favourites');
    expect(await tab.page.locator('main li strong').allTextContents()).toEqual(['Bhutan', 'India']);
  });
});

/** From now on, notes each state that the star takes. */
async function watchStar({ page }: Tab) {
  await page.evaluate(() => {
    const button = document.querySelector('[aria-pressed]')!;
    const states = (window['states'] = []);
    new MutationObserver(() => states.push(button.getAttribute('aria-pressed'))).observe(button, {
      attributeFilter: ['aria-pressed'],
    });
  });
  return () => page.evaluate(() => window['states']);
}

describe('quick toggles of a favourite', () => {
  async function toggleOften(mode: string) {
    const tab = await signedInTab();
    await tab.setApi(mode);
    const states = await watchStar(tab);
    const saving = await tab.hold('**/api/favourites/BTN');
    let answered = 0;
    const allAnswered = tab.page.waitForResponse(
      (response) => response.url().endsWith('/BTN') && ++answered === 5,
    );
    await tab.settled();
    tab.takeCalls();
    for (let click = 0; click < 5; click++) await star(tab, click % 2 === 1).click();
    await saving.release();
    await allAnswered;
    return { tab, states };
  }
  const CLICKS = ['true', 'false', 'true', 'false', 'true'];

  test('on a slow API show each click and nothing else, with one reload at the end', async () => {
    const { tab, states } = await toggleOften('slow');
    await eventually(async () => expect(tab.takeCalls()).toContain('/api/session'));
    await eventually(async () => expect(await tab.state()).not.toContain('"loading":true'));
    await tab.settled();
    expect([await states(), tab.takeCalls()]).toEqual([CLICKS, []]);
    await tab.setApi('normal');
    expect(await (await tab.open('/favourites')).text()).toContain('Thimphu');
    expect(tab.logs).toEqual([]);
  });

  test('on a failing API go back once, when the last has failed', async () => {
    const { tab, states } = await toggleOften('failing');
    await tab.page.getByRole('alert').waitFor();
    expect(await states()).toEqual([...CLICKS, 'false']);
  });
});

describe('a second tab', () => {
  /** A headless browser gives every tab the focus, so the event is sent by hand. */
  const comeBack = ({ page }: Tab) => page.evaluate(() => dispatchEvent(new Event('focus')));

  test('changes a favourite, which shows in the first on focus, and so does its sign-out', async () => {
    const tab = await signedInTab();
    const other = await tab.page.context().newPage();
    await other.goto('/countries/BTN');
    await other.waitForFunction(() => history.scrollRestoration === 'manual');
    await keepFavourite({ ...tab, page: other });
    expect(await star(tab, false).count()).toBe(1);
    await comeBack(tab);
    await star(tab, true).waitFor();

    await tab.follow('Favourites');
    await tab.shows('Your favourites');
    await other.getByRole('button', { name: 'Sign out' }).click();
    await other.getByRole('link', { name: 'Sign in' }).waitFor();
    await comeBack(tab);
    await tab.shows('Sign in');
    expect(tab.logs).toEqual([]);
  });
});

describe('after sign-out', () => {
  test.each(['by link', 'by address bar'])(
    'Back to favourites reached %s leaves nothing of the first user in the page or the store',
    async (how) => {
      const tab = await signedInTab();
      await keepFavourite(tab);
      if (how === 'by link') await tab.follow('Favourites');
      else await tab.open('/favourites');
      await tab.shows('Your favourites');
      await tab.follow('Atlas');
      await tab.shows('The world, loaded ahead');
      const traces = /Zephyrine|Bhutan|BTN/;
      expect(await tab.state()).toMatch(traces);

      await tab.page.getByRole('button', { name: 'Sign out' }).click();
      await tab.link('Sign in').waitFor();
      await tab.page.goBack();
      await tab.shows('Sign in');
      expect(await tab.state()).not.toMatch(traces);
      await tab.page
        .locator('details section:first-of-type[aria-label="/sign-in"]')
        .waitFor({ state: 'attached' });
      expect(await tab.page.content()).not.toMatch(traces);

      await tab.signIn('Grace');
      await tab.page.getByText('None yet').waitFor();
      expect(tab.logs).toEqual([]);
    },
  );
});
