// The panel in Chromium, under a strict CSP. react/devtools.test.tsx has what each of its buttons does to the cache.
import { MARKUP, routes } from './fixtures/devtools';
import { eventually, setUpFixture } from './fixtures/site';

const visit = setUpFixture('devtools', routes, {
  '/app.css': 'aside button, aside div { display: none; font-size: 40px } body { letter-spacing: 9px }',
});

async function openShelf(value: object = { name: 'Novels' }, options = {}) {
  const tab = await visit('/', options);
  await tab.server.answer('shelf', value);
  await tab.page.getByRole('button', { name: 'Devtools' }).waitFor();
  return tab;
}

const focusOf = (page) =>
  page.evaluate(
    () => document.activeElement.getAttribute('aria-label') ?? document.activeElement.textContent,
  );

/** Presses Tab until the control with this name has the focus. */
async function tabTo(page, name, key = 'Tab') {
  for (let presses = 0; presses < 30; presses++) {
    await page.keyboard.press(key);
    if ((await focusOf(page)).includes(name)) return;
  }
  throw new Error(`${key} never reached ${name}.`);
}

const holds = (locator, text) => eventually(async () => expect(await locator.innerText()).toMatch(text));

test('the keyboard alone opens it, fails an entry, edits it, follows a write and closes it', async () => {
  const { page, api, shows, logs } = await openShelf();
  const press = (key) => page.keyboard.press(key);
  await tabTo(page, 'Devtools');
  await press('Enter');
  expect(await focusOf(page)).toBe('Cache');

  await tabTo(page, 'Entries');
  await press('ArrowDown');
  const entry = page.getByRole('region', { name: 'Entry' });
  await holds(entry, /shelf\(\)[^]*the route \/, 1 hook on screen[^]*books[^]*name "Novels"/);
  await tabTo(page, 'Fail');
  await press('Space');
  await shows('The devtools made this fail.');
  await press('Space');
  await api.answer('shelf', { name: 'Poems' });
  await shows('Poems');

  await holds(entry, /Poems/);
  await tabTo(page, 'Edit');
  await press('Enter');
  await press('ControlOrMeta+a');
  await page.keyboard.type('{ "name": "Plays" }');
  await tabTo(page, 'Save');
  await press('Enter');
  await shows('Plays');
  expect(await focusOf(page)).toBe('Edit');

  await tabTo(page, 'Lend', 'Shift+Tab');
  await press('Enter');
  await api.answer('lend/Emma', 'ok');
  await api.answer('shelf', { name: 'Plays', isLent: true });
  await tabTo(page, 'Height of the panel');
  const height = async () => (await page.getByRole('complementary').boundingBox()).height;
  const before = await height();
  await press('ArrowUp');
  expect(await height()).toBeGreaterThan(before);
  await press('Tab');
  await press('ArrowRight');
  await holds(page.getByRole('listbox'), /accepted\s+lend\("Emma"\)/);
  await tabTo(page, 'Clear');
  await press('Tab');
  await press('ArrowDown');
  await holds(
    page.getByRole('region', { name: 'Write' }),
    /optimistic\s+isLent: undefined → true\s+Reloaded\s+shelf\(\)/,
  );

  await tabTo(page, 'Writes', 'Shift+Tab');
  await page.getByRole('tab', { name: 'Writes' }).press('Home');
  await holds(page.getByRole('tabpanel'), /\/ \(from the server\)[^]*shelf/);
  await press('Escape');
  expect([await focusOf(page), logs]).toEqual(['◆ Devtools', []]);
});

test('with 1,000 entries it renders a screenful of rows, and each can be reached', async () => {
  const { page, shows, logs } = await openShelf();
  await page.getByRole('button', { name: 'Devtools' }).click();
  await page.getByRole('link', { name: 'Many' }).click();
  await shows('.'.repeat(1000));
  await page.getByRole('button', { name: 'in use 1000' }).click();
  const list = page.getByRole('listbox');
  const options = list.getByRole('option');
  expect(await options.count()).toBeLessThan(60);

  const rowsInView = () =>
    list.evaluate((element) => {
      const { x, top, bottom } = element.getBoundingClientRect();
      return [top + 5, bottom - 5].map(
        (y) =>
          /book\(\d+\)/.exec(document.elementFromPoint(x + 5, y).closest('[role=option]')?.textContent)?.[0],
      );
    });
  await list.press('End');
  expect((await rowsInView())[1]).toBe('book(999)');
  await holds(page.getByRole('region', { name: 'Entry' }), /Book 999/);
  await list.evaluate((element) => element.scrollTo(0, element.scrollHeight / 2));
  await eventually(async () => expect(await rowsInView()).toEqual(['book(500)', expect.any(String)]));
  expect(await options.count()).toBeLessThan(60);

  await page.getByRole('searchbox').fill('book(77');
  expect([await options.count(), logs]).toEqual([11, []]);
});

test('cached text stays text, in names and in args too', async () => {
  const { page, logs } = await openShelf({ name: MARKUP, [MARKUP]: 1 });
  await page.getByRole('button', { name: 'Devtools' }).click();
  const panel = page.getByRole('complementary');
  const select = async () => {
    await page.getByRole('listbox').getByRole('option').click();
    expect(await page.getByRole('region', { name: 'Entry' }).innerText()).toContain(MARKUP);
    expect([await panel.locator('img, b, script').count(), await page.evaluate('window.hasRun')]).toEqual([
      0,
      undefined,
    ]);
  };
  await select();
  // It is open after a load, too.
  await page.goto(new URL('/markup', page.url()).href);
  await select();
  expect(logs).toEqual([]);
});

test("the app's styles do not reach it, and it fits a phone", async () => {
  const head = '<link rel="stylesheet" href="/app.css">';
  const { page } = await openShelf(undefined, { head, viewport: { width: 360, height: 640 } });
  await page.getByRole('button', { name: 'Devtools' }).click();
  await page.getByRole('listbox').getByRole('option').click();
  const reload = page.getByRole('button', { name: 'Reload' });
  const looks = await reload.evaluate((button) => {
    const { fontSize, letterSpacing } = getComputedStyle(button);
    return [fontSize, letterSpacing, button.closest('aside').scrollWidth];
  });
  expect(looks).toEqual(['12px', 'normal', 360]);

  // The end of a long page can be scrolled out from under it.
  await page.locator('main').evaluate((main) => void (main.style.height = '2000px'));
  await page.getByRole('button', { name: 'Lend' }).click({ trial: true });
});
