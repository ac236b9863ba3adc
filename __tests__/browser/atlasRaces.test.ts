// What a visitor does while the API is slow, the script is late, or another tab is at work.
import { eventually } from '../support/desk';
import { setUpAtlas } from './atlasKit';
import type { Tab } from './atlasKit';

const atlas = setUpAtlas();

type AnyTab = Omit<Tab, 'logs'>;

const button = ({ page }: AnyTab, name: string) => page.getByRole('button', { name });
const namesIn = ({ page }: AnyTab) => page.locator('main li strong').allTextContents();

const toggleStar = (tab: AnyTab) =>
  Promise.all([tab.page.waitForResponse('**/api/favourites/*'), button(tab, 'Favourite').click()]);

/** Signs in from the page of Germany, which is where it ends. */
async function signedInTab(name = 'Ada', options?) {
  const tab = await atlas.newTab(options);
  await tab.open('/sign-in?next=/countries/DEU');
  await tab.signIn(name);
  await tab.neighbour('Poland').waitFor();
  return tab;
}

/** From now on, notes the header's name with the page's countries, at each change of the document. */
async function watchPeople({ page }: AnyTab) {
  const seen = await page.evaluateHandle(() => {
    const views = new Set<string>();
    const textsOf = (selector) => Array.from(document.querySelectorAll(selector), (each) => each.textContent);
    const note = () => {
      if (textsOf('h1')[0] === 'Your favourites')
        views.add(`${textsOf('.account strong')}: ${textsOf('main li strong')}`);
    };
    note();
    new MutationObserver(note).observe(document.body, {
      subtree: true,
      childList: true,
      characterData: true,
    });
    return views;
  });
  return () => seen.evaluate((views) => [...views]);
}

test('Back to a region waits for no API', async () => {
  const tab = await atlas.newTab();
  await tab.open('/');
  await tab.follow('Europe');
  await tab.shows('Europe');
  await tab.follow('Spain');
  await tab.neighbour('Andorra').waitFor();
  await tab.hold('**/api/**');
  tab.takeCalls();
  await tab.page.goBack();
  await tab.shows('Europe');
  await tab.settled();
  expect([await namesIn(tab), tab.takeCalls()]).toEqual([expect.arrayContaining(['Spain']), []]);
});

test.each(['never opened', 'cached'])(
  'a country that has lost its star is not in favourites that are %s, even before that is saved',
  async (state) => {
    const tab = await signedInTab();
    await toggleStar(tab);
    if (state === 'cached') {
      await tab.follow('Favourites');
      await tab.shows('Your favourites');
      await tab.page.goBack();
      await tab.shows('Germany');
    }
    const views = await watchPeople(tab);
    const saving = await tab.hold('**/api/favourites/DEU');
    await button(tab, 'Favourite').click();
    await tab.follow('Favourites');
    await tab.page.getByText('None yet').waitFor();
    await Promise.all([tab.page.waitForResponse('**/api/favourites'), saving.release()]);
    await tab.settled();
    expect(await views()).toEqual(['Ada: ']);
  },
);

test('a save that fails after the visitor has moved on says so, and can be tried again', async () => {
  const tab = await signedInTab();
  let cut;
  await tab.page.route('**/api/favourites/DEU', (route) => (cut = () => route.abort()), { times: 1 });
  await button(tab, 'Favourite').click();
  await tab.follow('Favourites');
  await tab.shows('Your favourites');
  await cut();
  const alert = tab.page.getByRole('alert');
  expect(await alert.locator('span').innerText()).toBe(
    'Your star for Germany was not saved. The atlas did not answer. Check your connection.',
  );
  expect(await namesIn(tab)).toEqual([]);
  await Promise.all([tab.page.waitForResponse('**/api/favourites/DEU'), button(tab, 'Try again').click()]);
  expect([await alert.count(), await namesIn(tab)]).toEqual([0, ['Germany']]);
  expect(await (await tab.open('/favourites')).text()).toContain('Berlin');
});

describe('when a second tab signs in as someone else', () => {
  async function twoTabs() {
    const tab = await signedInTab();
    await toggleStar(tab);
    await tab.follow('Favourites');
    await tab.shows('Your favourites');
    const other = await atlas.beside(tab);
    await other.open('/');
    async function becomeGrace() {
      await button(other, 'Sign out').click();
      await other.link('Sign in').click();
      await other.signIn('Grace');
    }
    return { tab, other, becomeGrace, views: await watchPeople(tab) };
  }

  test("Back in the first shows the new person's favourites, and then both tabs rest", async () => {
    const { tab, other, becomeGrace, views } = await twoTabs();
    await tab.follow('Atlas');
    await tab.shows('The world, loaded ahead');
    const messages = await tab.page.evaluateHandle(() => {
      const heard = [];
      window['listener'] = Object.assign(new BroadcastChannel('redux-ahead:identity'), {
        onmessage: ({ data }) => heard.push(data),
      });
      return heard;
    });
    await becomeGrace();
    await tab.page.getByRole('banner').getByText('Grace').waitFor();
    await tab.page.goBack();
    await tab.page.getByText('None yet').waitFor();
    expect(await views()).toEqual(['Ada: Germany', 'Grace: ']);
    expect(await tab.state()).not.toMatch(/Ada|Germany/);

    for (const each of [tab, other]) await each.settled().then(each.takeCalls);
    for (const each of [tab, other]) await each.settled();
    expect([tab.takeCalls(), other.takeCalls(), await messages.jsonValue(), tab.logs]).toEqual([
      [],
      [],
      ['session', 'session'],
      [],
    ]);
  });

  test('the first leaves the private page by itself, and comes back to it for the new person', async () => {
    const { tab, becomeGrace, views } = await twoTabs();
    await becomeGrace();
    await tab.page.getByText('None yet').waitFor();
    expect(await views()).toEqual(['Ada: Germany', 'Grace: ']);
  });
});

test('the sign-in form is not there for a visitor who is signed in, on Back or by address', async () => {
  const tab = await atlas.newTab();
  await tab.open('/sign-in');
  await tab.follow('Atlas');
  await tab.shows('The world, loaded ahead');
  await tab.follow('Sign in');
  await tab.signIn('Ada');
  await tab.page.goBack();
  await tab.shows('The world, loaded ahead');
  await tab.page.goBack();
  await tab.shows('Your favourites');
  await tab.open('/sign-in');
  expect([tab.path(), await tab.page.getByLabel('Your name').count()]).toEqual(['/favourites', 0]);
});

test('a visitor who leaves a slow sign-in stays where they went, and keeps their scroll', async () => {
  const tab = await atlas.newTab({ viewport: { width: 800, height: 400 } });
  await tab.open('/sign-in');
  const signingIn = await tab.hold('**/api/session');
  await tab.page.getByLabel('Your name').fill('Ada');
  await button(tab, 'Continue').click();
  await tab.link('Atlas').click();
  await tab.shows('The world, loaded ahead');
  await tab.page.evaluate(() => scrollTo(0, 300));
  await signingIn.release();
  await tab.page.getByRole('banner').getByText('Ada').waitFor();
  await tab.settled();
  expect([tab.path(), await tab.page.evaluate(() => scrollY)]).toEqual(['/', 300]);
});

test('a star with no cookie signs the visitor out', async () => {
  const tab = await signedInTab();
  await tab.page.context().clearCookies();
  await button(tab, 'Favourite').click();
  await tab.link('Keep as a favourite').waitFor();
  expect([await tab.page.getByRole('banner').innerText(), await tab.title()]).toEqual([
    expect.not.stringContaining('Ada'),
    'Germany',
  ]);
});

describe('before the script has loaded', () => {
  async function withoutScript(path: string) {
    const tab = await atlas.newTab();
    const script = await tab.hold('**/assets/index-*.js');
    await tab.page.goto(path, { waitUntil: 'commit' });
    return { tab, script };
  }

  test('signing in and out works, and no name goes into the URL', async () => {
    const { tab } = await withoutScript('/sign-in?next=/countries/DEU');
    await tab.page.getByLabel('Your name').fill(' ');
    await button(tab, 'Continue').click({ noWaitAfter: true });
    await tab.page.getByText('Give a name.').waitFor();
    await tab.page.getByLabel('Your name').fill('Ada');
    await button(tab, 'Continue').click({ noWaitAfter: true });
    await tab.page.getByRole('banner').getByText('Ada').waitFor();
    expect(tab.path()).toBe('/countries/DEU');
    await button(tab, 'Sign out').click({ noWaitAfter: true });
    await tab.link('Keep as a favourite').waitFor();
  });

  test('a search that is typed takes effect when the script comes', async () => {
    const { tab, script } = await withoutScript('/');
    await tab.page.getByRole('searchbox').pressSequentially('lim');
    await script.release();
    await tab.shows('Results for “lim”');
    await tab.page.keyboard.type('a');
    await tab.shows('Results for “lima”');
    expect(tab.logs).toEqual([]);
  });
});

test("a double click on the dialog's Close goes Back once", async () => {
  const tab = await atlas.newTab();
  await tab.open('/');
  await tab.follow('France');
  await tab.link('Flag of France').click();
  await tab.link('Close').evaluate((close: HTMLElement) => [close.click(), close.click()]);
  await tab.page.getByRole('dialog').waitFor({ state: 'detached' });
  await tab.settled();
  expect([tab.path(), await tab.title()]).toEqual(['/countries/FRA', 'France']);
});

test.each(['/flag', '?q=peru', '/flag?q=a%2Fb#top'])(
  'the redirect of /countries/jp%s keeps the rest, on both sides',
  async (rest) => {
    const tab = await atlas.newTab();
    await tab.open(`/countries/jp${rest}`);
    expect(tab.path()).toBe(`/countries/JPN${rest}`);
    await tab.open('/');
    await tab.page.evaluate((url) => {
      history.pushState({ key: 'other' }, '', url);
      dispatchEvent(new PopStateEvent('popstate'));
    }, `/countries/jp${rest}`);
    await eventually(async () => expect(tab.path()).toBe(`/countries/JPN${rest}`));
  },
);

describe('the page stays tidy', () => {
  test("when a request fails, with a proxy's page or with no answer", async () => {
    const tab = await signedInTab();
    await tab.page.route('**/api/favourites/*', (route) =>
      route.fulfill({ status: 502, contentType: 'text/html', body: '<h1>Bad Gateway</h1>' }),
    );
    await button(tab, 'Favourite').click();
    await tab.page.getByText('Not saved. The atlas has a fault.').waitFor();
    await tab.page.context().setOffline(true);
    await button(tab, 'Sign out').click();
    expect(await tab.page.getByRole('banner').getByRole('alert').innerText()).toBe(
      'Not signed out. The atlas did not answer. Check your connection.',
    );
  });

  test.each([320, 800, 1280])('with a long name, %s pixels wide', async (width) => {
    const headerOf = async (name: string) => {
      const { page } = await signedInTab(name, { viewport: { width, height: 700 } });
      const boxes = ['.masthead', '[type=search]', '.account button'].map((selector) =>
        page.locator(selector).boundingBox(),
      );
      return [await Promise.all(boxes), await page.evaluate(() => document.documentElement.scrollWidth)];
    };
    expect(await headerOf('W'.repeat(40))).toEqual(await headerOf('Ada'));
  });

  test("with the languages' flags inside their card on a small phone", async () => {
    const { page } = await atlas.newTab({ viewport: { width: 300, height: 600 } });
    await page.goto('/languages');
    const overhang = await page
      .locator('.languages li')
      .evaluateAll((rows) =>
        rows.flatMap((row) =>
          Array.from(
            row.querySelectorAll('img'),
            (flag) => flag.getBoundingClientRect().right - row.getBoundingClientRect().right,
          ),
        ),
      );
    expect([overhang.length, Math.max(...overhang) <= 0]).toEqual([48, true]);
  });
});

test('the maps show although the session cannot be loaded', async () => {
  const tab = await atlas.newTab();
  await atlas.probe('hold', '/api/session');
  const opening = tab.open('/countries/PER');
  await eventually(async () => expect(await atlas.probe('waiting', '/api/session')).toBe(1));
  await atlas.probe('fail', '/api/session');
  expect([(await opening).status(), await tab.title()]).toEqual([200, 'Peru']);
});
