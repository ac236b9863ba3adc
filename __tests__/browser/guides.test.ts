// What the guides say of their samples, tried on those samples as they are printed.
import { eventually } from '../support/desk';
import { setUpGuides } from './guidesKit';

jest.setTimeout(60_000);

const { api, open, openWithoutScript, origin } = setUpGuides();

const rowsOf = (page) => page.locator('li').allTextContents();
const hasRows = (page, rows) => eventually(async () => expect(await rowsOf(page)).toEqual(rows));
const wasAsked = (call) => eventually(() => expect(api.calls).toContain(call));

describe('loading', () => {
  test('a page is streamed through compression, and the browser loads nothing again', async () => {
    const neighbours = api.hold('/countries?codes=ESP');
    const { response, shows, problems } = await open('/countries/FRA');
    expect(await response.headerValue('content-encoding')).toMatch(/br|gzip/);
    await shows('Finding the neighbours…');
    neighbours.answer();
    await shows('Spain');
    expect(await response.text()).toContain('<p>Spain</p>');
    expect([api.calls.length, problems()]).toEqual([3, []]);
  });

  test('a tab loads only its own data, and a lazy one hydrates', async () => {
    const { shows, click, problems } = await open('/about/FRA');
    await shows('It has 1 neighbours.');
    api.calls.length = 0;
    const neighbours = api.hold('/countries?codes=ESP');
    await click('Borders');
    await shows('Loading…');
    neighbours.answer();
    await shows('Spain');
    expect([api.calls, problems()]).toEqual([['GET /countries?codes=ESP'], []]);
  });

  test('built files are kept for good, and a missing one is no page', async () => {
    const { page } = await open('/');
    const built = await fetch(origin() + (await page.getAttribute('script[src]', 'src')));
    expect(built.headers.get('Cache-Control')).toContain('immutable');
    const missing = await fetch(`${origin()}/assets/gone.js`);
    expect([missing.status, (await missing.text()).includes('<nav>')]).toEqual([404, false]);
  });
});

describe('errors', () => {
  test.each(['/nowhere/at/all', '/countries/XXX'])(
    '%s is a 404 with the layout and its data',
    async (url) => {
      const { response, problems } = await open(url);
      expect(response.status()).toBe(404);
      expect(await response.text()).toMatch(/Sign in.*Not found/);
      expect(problems()).toEqual([]);
    },
  );

  test('"Try again" brings a failed page back', async () => {
    api.hold('/countries/ESP').fail();
    const { response, shows, click } = await open('/countries/ESP');
    expect(response.status()).toBe(503);
    await click('Try again');
    await shows('Spain');
  });

  test.each(['on the server', 'in the browser'])('a part that fails %s leaves the page up', async (where) => {
    const neighbours = api.hold('/countries?codes=ESP');
    const { shows, click } = await open(where === 'on the server' ? '/countries/FRA' : '/');
    if (where === 'in the browser') await click('France');
    await shows('Finding the neighbours…');
    neighbours.fail();
    await click('Load the neighbours again');
    await shows('Spain');
  });
});

describe('lists', () => {
  test('a search keeps its field, both filters and the newest answer, and outlasts a failure', async () => {
    const { page, shows, path } = await open('/search');
    const entries = await page.evaluate(() => history.length);
    const first = api.hold('/search?q=P&region=');
    await page.getByLabel('Name').pressSequentially('Pe');
    await hasRows(page, ['Peru']);
    first.answer();

    const slow = api.hold('/search?q=a&region=');
    await page.getByLabel('Name').fill('a');
    await page.getByLabel('Region').selectOption('Europe');
    await hasRows(page, ['France', 'Spain']);
    slow.answer();
    expect([path(), await page.evaluate('history.length')]).toEqual([
      '/search?q=a&region=Europe',
      entries + 1,
    ]);

    api.hold('/search?q=x&region=Europe').fail();
    await page.getByLabel('Name').fill('x');
    await shows('Something went wrong');
    await page.getByLabel('Name').fill('S');
    await hasRows(page, ['Spain']);
  });

  test('numbered pages follow the query', async () => {
    const { page, click } = await open('/list?page=nonsense');
    await click('Next');
    await hasRows(page, ['Peru']);
    await click('Previous');
    await hasRows(page, ['France', 'Spain']);
  });

  test('a list loads more, and Back has all of it', async () => {
    const { page, click, shows } = await open('/feed');
    await click('More');
    await click('Peru');
    await shows('Flag');
    await page.goBack();
    await hasRows(page, ['France', 'Spain', 'Peru']);
    expect(api.calls.filter((call) => call.includes('search'))).toHaveLength(2);
  });
});

test('a list that opens at its second page grows upwards', async () => {
  const { page, click } = await open('/around?page=2');
  await hasRows(page, ['Peru']);
  await click('Earlier');
  await hasRows(page, ['France', 'Spain', 'Peru']);
});

describe('writing', () => {
  test('a favourite shows at once, and goes if the write fails', async () => {
    const { page, click } = await open('/countries/PER');
    const write = api.hold('/countries/PER/favourite');
    await click('Favourite');
    await page.getByRole('button', { pressed: true }).waitFor();
    write.fail();
    await page.getByRole('alert').waitFor();
    expect(await page.getAttribute('[aria-pressed]', 'aria-pressed')).toBe('false');
  });

  test('a deleted row goes at once, and comes back with a message if the write fails', async () => {
    const { page, click, shows } = await open('/feed');
    await click('Spain');
    await shows('Remove');
    const write = api.hold('/countries/ESP');
    await click('Remove');
    await hasRows(page, ['France']);
    write.fail();
    const message = page.getByRole('alert').locator('span').innerText();
    expect(await message).toBe('It could not be removed.');
    await hasRows(page, ['France', 'Spain']);
    await click('Send it again');
    await hasRows(page, ['France']);
  });

  test('an editor starts from a fresh record, and Back shows what it has saved', async () => {
    const { page, click, shows, problems } = await open('/countries/FRA');
    await shows('Spain');
    api.rename('FRA', 'Gaul', true);
    await click('Edit');
    expect(await page.getByLabel('Name').inputValue()).toBe('Gaul');
    await page.getByLabel('Name').fill('Francia');
    api.calls.length = 0;
    await click('Save');
    await wasAsked('GET /countries/FRA');
    await page.goBack();
    await shows('Francia');
    expect(problems()).toEqual([]);
  });

  test("a form shows the API's message, and clears once its note is listed", async () => {
    const { page, click, shows } = await open('/notes/FRA');
    await click('Add');
    await shows('Write something.');
    await page.getByLabel('Note').fill('Cheese');
    await click('Add');
    await eventually(async () => expect(await page.getByLabel('Note').inputValue()).toBe(''));
    await hasRows(page, ['Cheese']);

    await page.getByLabel('Note').fill('Wine');
    const write = api.hold('/countries/FRA/notes');
    api.calls.length = 0;
    await click('Add');
    await wasAsked('POST /countries/FRA/notes');
    api.hold('/countries/FRA/notes').fail();
    write.answer();
    await click('Load the newest notes');
    await hasRows(page, ['Cheese', 'Wine']);
  });
});

test('with no script, a form shows its message, and adds a note', async () => {
  const { page, click, shows, path } = await openWithoutScript('/notes/FRA');
  await page.getByLabel('Note').fill('  ');
  await click('Add');
  await shows('Write something.');
  await page.getByLabel('Note').fill('Cheese');
  api.hold('/countries/FRA/notes').fail();
  await click('Add');
  await shows('The note was not saved.');
  await click('Add');
  await hasRows(page, ['Cheese']);
  expect([path(), await page.getByLabel('Note').inputValue()]).toEqual(['/notes/FRA', '']);
});

describe('signing in', () => {
  async function signIn({ page, click }, password = 'right') {
    await page.getByLabel('Name').fill('ada');
    await page.getByLabel('Password').fill(password);
    await click('Continue');
  }

  /** Runs in the page. */
  function watchForBlank() {
    new MutationObserver(() => {
      const isStarted = history.scrollRestoration === 'manual' || window['wasBlank'] === false;
      if (isStarted) window['wasBlank'] ||= !document.getElementById('root').textContent;
    }).observe(document, { childList: true, subtree: true });
  }

  test('the visitor returns to the page asked for, and signs out, with no blank screen', async () => {
    const tab = await open('/favourites?sort=a%26b%E2%98%83', watchForBlank);
    const { page, shows, click, path } = tab;
    expect(api.calls).not.toContain('GET /favourites');
    await signIn(tab, 'wrong');
    await shows('Wrong name or password.');
    await signIn(tab);
    await shows('Favourites: Peru');
    expect(path()).toBe('/favourites?sort=a%26b%E2%98%83');

    await click('Sign out ada');
    await shows('Continue');
    expect([await page.evaluate('wasBlank'), tab.problems()]).toEqual([false, []]);
  });

  test.each([open, openWithoutScript])("the API's message for a field shows: %#", async (visit) => {
    const { click, shows } = await visit('/sign-in');
    await click('Continue');
    await shows('Enter your name.');
  });

  test('a visitor who has signed in elsewhere goes on to the page asked for', async () => {
    const tab = await openWithoutScript('/favourites');
    await tab.page.context().addCookies([{ name: 'user', value: 'ada', url: origin() }]);
    await signIn(tab);
    await tab.shows('Favourites: Peru');
  });

  test('an API may answer a visitor who is signed out with a 401', async () => {
    const tab = await open('/');
    await tab.page.context().addCookies([{ name: 'strict', value: '1', url: origin() }]);
    await tab.page.goto('/favourites');
    await signIn(tab);
    await tab.shows('Favourites: Peru');
  });

  test('all of that works with no script', async () => {
    const tab = await openWithoutScript('/favourites?sort=a%26b');
    const { page, shows, click, path } = tab;
    await signIn(tab, 'hunter2');
    await shows('Wrong name or password.');
    expect([await page.getByLabel('Name').inputValue(), (await page.content()).includes('hunter2')]).toEqual([
      'ada',
      false,
    ]);
    await signIn(tab);
    await shows('Favourites: Peru');
    expect(path()).toBe('/favourites?sort=a%26b');
    await click('Sign out ada');
    await shows('Continue');
  });

  test('the sign-in page leaves the history, and Back after signing out shows nothing private', async () => {
    const tab = await open('/');
    const { page, shows, click, path } = tab;
    await click('Favourites');
    await signIn(tab);
    await shows('Favourites: Peru');
    await page.goBack();
    await shows('Atlas');
    await click('Sign out ada');
    await shows('Sign in');
    await page.goForward();
    await shows('Continue');
    expect(path()).toBe('/sign-in?next=%2Ffavourites');
  });

  test('the form is busy until the next page shows, and a failure of that page is shown', async () => {
    const tab = await open('/favourites');
    const favourites = api.hold('/favourites');
    await signIn(tab);
    await wasAsked('GET /favourites');
    await tab.page.getByRole('button', { name: 'Continue', disabled: true }).waitFor();
    favourites.fail();
    await tab.click('Try again');
    await tab.shows('Favourites: Peru');
  });

  test('a visitor who leaves during a slow sign-in stays where they went', async () => {
    const tab = await open('/favourites');
    const write = api.hold('/session');
    await signIn(tab);
    await wasAsked('POST /session');
    await tab.click('France');
    await tab.shows('Spain');
    write.answer();
    await tab.shows('Sign out ada');
    expect(tab.path()).toBe('/countries/FRA');
  });

  test('the layout forgets a session that has expired', async () => {
    const tab = await open('/sign-in');
    await signIn(tab);
    await tab.shows('Atlas');
    await tab.shows('Sign out ada');
    await tab.page.context().clearCookies();
    await tab.click('Favourites');
    await tab.shows('Sign in');
    await signIn(tab);
    await tab.shows('Favourites: Peru');
  });

  test.each(['https://localhost/', '//localhost', '/\\localhost', '/\t/localhost', '/sign-in'])(
    'next=%j leads home',
    async (next) => {
      const tab = await open(`/sign-in?${new URLSearchParams({ next })}`);
      await signIn(tab);
      await tab.shows('Atlas');
      expect([tab.page.url(), tab.problems()]).toEqual([`${origin()}/`, []]);
    },
  );
});

describe('modals', () => {
  test('a child route opens over its page, from a link or a shared URL', async () => {
    const { page, shows, click, path, problems } = await open('/countries/FRA/flag');
    await shows('Spain');
    api.calls.length = 0;
    await click('Close');
    await click('Flag');
    await page.getByRole('dialog').waitFor();
    await page.keyboard.press('Escape');
    await page.locator('dialog').waitFor({ state: 'detached' });
    expect([path(), api.calls, problems()]).toEqual(['/countries/FRA', [], []]);
    // Closing it went back, and so left no second entry for the page.
    await page.goForward();
    await page.getByRole('dialog').waitFor();
  });

  test('a modal over any page loads only its own data, and outlasts a reload', async () => {
    const { page, shows, click, path, hydrated, problems } = await open('/countries/FRA');
    const isOverFrance = async () => {
      await page.locator('dialog', { hasText: 'Peru' }).waitFor();
      await page.locator('h1', { hasText: 'France' }).waitFor();
    };
    await shows('Spain');
    api.calls.length = 0;
    await click('Peek');
    await isOverFrance();
    expect([path(), api.calls]).toEqual(['/countries/PER', ['GET /countries/PER']]);

    await page.reload();
    await hydrated();
    await isOverFrance();
    await click('Close');
    await page.locator('dialog').waitFor({ state: 'detached' });
    expect([path(), problems()]).toEqual(['/countries/FRA', []]);
  });
});

describe('persisting', () => {
  const PERSISTS = 'localStorage.persists = true';

  test("with a server, the page hydrates from the server's values, and none is stored", async () => {
    const { page, shows, problems } = await open('/countries/FRA', PERSISTS);
    await shows('Spain');
    await page.waitForFunction(() => localStorage['persist:atlas']);
    expect(await page.evaluate(() => localStorage['persist:atlas'])).not.toContain('France');
    expect([api.calls.length, problems()]).toEqual([3, []]);
  });

  test('with no server, a stored value shows while it reloads, and Back reloads one too', async () => {
    const { page, shows } = await open('/', PERSISTS);
    const script = await page.getAttribute('script[src]', 'src');
    const body = `<!doctype html><div id="root"></div><script type="module" src="${script}"></script>`;
    await page.route('**/list', (route) => route.fulfill({ contentType: 'text/html', body }));
    await page.route('**/countries/FRA', (route) =>
      route.request().isNavigationRequest()
        ? route.fulfill({ contentType: 'text/html', body })
        : route.continue(),
    );
    await page.goto('/list');
    await shows('Next');
    await page.getByRole('link', { name: 'France' }).click();
    await shows('Flag');
    await page.waitForFunction(() => localStorage['persist:atlas'].includes('neighbours'));

    await page.reload();
    await shows('Flag');
    api.calls.length = 0;
    const list = api.hold('/search?page=1');
    await page.goBack();
    await hasRows(page, ['France', 'Spain']);
    await wasAsked('GET /search?page=1');
    list.answer();
  });
});

describe('live updates', () => {
  async function openLive(url) {
    const tab = await open(url, 'window.isLive = true');
    await eventually(() => expect(api.listeners.size).toBe(1));
    return tab;
  }
  const hangUp = () => api.listeners.forEach((listener) => listener.end());

  test('an event reaches the list and the page, and an older answer does not undo it', async () => {
    const { page, click, shows, problems } = await openLive('/feed');
    api.rename('FRA', 'Gaul');
    await hasRows(page, ['Gaul', 'Spain']);

    const more = api.hold('/search?region=&page=2');
    await click('More');
    await wasAsked('GET /search?region=&page=2');
    api.rename('PER', 'Tawantinsuyu');
    api.rename('PER', 'Peru', true);
    api.rename('ESP', 'Hispania');
    await hasRows(page, ['Gaul', 'Hispania']);
    // The list had no row to show that event on, so it reloads to be sure. That answer is newer.
    const reload = api.hold('/search?region=&page=1');
    api.calls.length = 0;
    more.answer();
    await wasAsked('GET /search?region=&page=1');
    await hasRows(page, ['Gaul', 'Hispania', 'Tawantinsuyu']);
    reload.answer();
    await hasRows(page, ['Gaul', 'Hispania', 'Peru']);

    await click('Gaul');
    await page.getByRole('heading', { name: 'Gaul' }).waitFor();
    api.rename('FRA', 'Francia');
    await shows('Francia');
    expect([api.calls.includes('GET /countries/FRA'), problems()]).toEqual([false, []]);
  });

  test.each(['a closed connection', 'an error status'])('what was missed shows after %s', async (cause) => {
    const { page } = await openLive('/feed');
    api.rename('ESP', 'Hispania');
    await hasRows(page, ['France', 'Hispania']);
    const next = api.hold('/events');
    hangUp();
    await eventually(() => expect(api.calls.filter((call) => call === 'GET /events').length).toBe(2));
    api.rename('FRA', 'Gaul', true);
    if (cause === 'an error status') next.fail();
    else next.answer();
    await page.getByText('Gaul').waitFor();
    api.rename('ESP', 'Iberia');
    await hasRows(page, ['Gaul', 'Iberia']);
  });

  test("a sign-out closes the visitor's connection, and opens another", async () => {
    const { page, hydrated, click, shows } = await openLive('/feed');
    await page.evaluate('document.cookie = "user=ann"');
    await page.reload();
    await hydrated();
    await shows('Sign out ann');
    await eventually(() =>
      expect([...api.listeners].map(({ req }) => req.headers.cookie)).toEqual(['user=ann']),
    );
    await click('Sign out ann');
    await shows('Sign in');
    await eventually(() =>
      expect([...api.listeners].map(({ req }) => req.headers.cookie)).toEqual([undefined]),
    );
  });
});
