// `router: dataRouter` on both sides, under a nonce. jest.config.ts runs it on each version, and with a basename.
import { routing } from '../support/routing';
import { routes } from './fixtures/routerOption';
import { eventually, setUpFixture } from './fixtures/site';

const visit = setUpFixture('routerOption', routes);

async function expectSameIds({ page }) {
  for (const input of await page.locator('[name=id]').all()) {
    await eventually(async () => {
      await input.click();
      expect(await input.inputValue()).toBe(await input.getAttribute('id'));
    });
  }
}

async function openHome() {
  const tab = await visit('/');
  await tab.started();
  return tab;
}

async function openMembers() {
  const tab = await visit('/members/page');
  await tab.server.answer('guard', 'Ada');
  await tab.server.answer('loader', 'first');
  await tab.started();
  await tab.shows('Ada first');
  return tab;
}

test("a page with the router's own loader hydrates with no call, and useId agrees", async () => {
  const tab = await openMembers();
  await expectSameIds(tab);
  expect([
    tab.api.asked,
    tab.logs,
    await tab.page.locator('script[type="application/json"]').count(),
  ]).toEqual([[], [], 0]);
});

test('useId agrees in a part that is streamed', async () => {
  const tab = await visit('/draft');
  await tab.started();
  await tab.server.answer('slow', 'value');
  await tab.shows('value');
  await expectSameIds(tab);
  expect([tab.api.asked, tab.logs]).toEqual([[], []]);
});

test('a blocker works while its page is still streaming, and the value arrives all the same', async () => {
  const tab = await visit('/draft');
  await tab.started();
  await tab.page.click('text=Members');
  await tab.page.waitForSelector('[name=proceed]');
  await tab.server.answer('slow', 'value');
  await tab.shows('value');
  expect([tab.url(), tab.api.asked]).toEqual(['/draft', []]);
  await tab.page.click('[name=proceed]');
  await tab.api.answer('guard', 'Ada');
  await tab.api.answer('loader', 'first');
  await tab.shows('Ada first');
  expect([tab.api.asked, tab.logs]).toEqual([['guard', 'loader'], []]);
});

test('an action waits for the guard, and then everything reloads', async () => {
  const tab = await openMembers();
  await tab.page.click('[name=save]');
  for (const [name, value] of [
    ['guard', 'Ada'],
    ['action', 'saved'],
    ['guard', 'Bea'],
    ['loader', 'second'],
  ])
    await tab.api.answer(name, value);
  await tab.shows('Bea second saved');
  expect([tab.api.asked, tab.logs]).toEqual([['guard', 'action', 'guard', 'loader'], []]);
});

test('with no script, the same form works, and its result outlasts hydration', async () => {
  const tab = await visit('/members/page', { holds: ['/entry.js'] });
  for (const [name, value] of [
    ['guard', 'Ada'],
    ['loader', 'first'],
  ])
    await tab.server.answer(name, value);
  void tab.page.click('[name=save]').catch(() => {});
  for (const [name, value] of [
    ['guard', 'Ada'],
    ['action', 'saved'],
    ['guard', 'Bea'],
    ['loader', 'second'],
  ])
    await tab.server.answer(name, value);
  await tab.shows('Bea second saved');
  for (let request = 0; request < 2; request++) await tab.api.answer('/entry.js');
  await tab.started();
  await tab.shows('Bea second saved');
  expect([tab.api.asked, tab.logs]).toEqual([['/entry.js', '/entry.js'], []]);
});

describe.each([
  ['a link', openHome, 'text=Members'],
  ['a form', openMembers, '[name=save]'],
  ['a fetcher', openHome, 'text=Fetch'],
])('for %s', (kind, open, selector) => {
  test("a guard's redirect is followed, and nothing behind it runs", async () => {
    const tab = await open();
    await tab.page.click(selector);
    await tab.api.answer('guard', 'away');
    await tab.shows('home');
    await eventually(() => expect(tab.url()).toMatch(/^\/?$/));
    await tab.page.waitForSelector('html[data-loaded=true]');
    expect([tab.api.asked, tab.logs]).toEqual([['guard'], []]);
  });

  if (kind === 'a fetcher') return;
  test("a guard's refusal shows in the boundary, and nothing behind it runs", async () => {
    const tab = await open();
    await tab.page.click(selector);
    const asked = kind === 'a form' ? ['guard', 'guard'] : ['guard'];
    for (const name of asked) await tab.api.answer(name, 'no');
    await tab.shows('problem 403');
    expect([tab.api.asked, tab.logs]).toEqual([asked, []]);
  });
});

test("a fetcher gets another route's data once its guard has passed", async () => {
  const tab = await openHome();
  await tab.page.click('text=Fetch');
  await tab.api.answer('guard', 'Ada');
  await tab.api.answer('loader', 'fetched');
  await eventually(async () => expect(await tab.page.textContent('output')).toBe('fetched'));
  expect([tab.api.asked, tab.logs]).toEqual([['guard', 'loader'], []]);
});

test("a guard's redirect on Back replaces the entry", async () => {
  const tab = await openMembers();
  await tab.page.click('text=Home');
  await tab.shows('home');
  await tab.page.evaluate(() => history.back());
  await tab.api.answer('guard', 'away');
  await eventually(async () =>
    expect(await tab.page.evaluate('navigation.entries().map(({ url }) => url.includes("members"))')).toEqual(
      [false, false],
    ),
  );
});

test("a page that the server's guard refused gets the router's data once that guard passes", async () => {
  const tab = await visit('/members/page');
  await tab.server.answer('guard', 'no');
  await tab.started();
  await tab.shows('problem 403');
  expect([tab.server.asked, tab.api.asked]).toEqual([['guard'], []]);
  await tab.page.click('text=Invalidate');
  await tab.api.answer('guard', 'Ada');
  await tab.api.answer('loader', 'first');
  await tab.shows('Ada first');
  expect(tab.logs.filter((log) => !log.includes('status of 403'))).toEqual([]);
});

test.each([
  [true, 'open'],
  [false, 'problem 401'],
])(
  'middleware that says %p runs on the server for the first page, and in the browser for the next',
  async (isOpen, text) => {
    const tab = await visit('/closed');
    await tab.server.answer('middleware', isOpen);
    await tab.started();
    await tab.shows(text);
    await expectSameIds(tab);
    await tab.page.click('text=Home');
    await tab.shows('home');
    expect(tab.api.asked).toEqual([]);
    await tab.page.click('text=Closed');
    await tab.api.answer('middleware', isOpen);
    await tab.shows(text);
    expect(tab.logs.filter((log) => !log.includes('status of 401'))).toEqual([]);
  },
);

test('HTML that was made for another URL gives way to the page, with its guard and its loader', async () => {
  const tab = await visit('/members/page', { madeFor: `${routing.basename ?? ''}/` });
  await tab.started();
  await tab.api.answer('guard', 'Ada');
  await tab.api.answer('loader', 'first');
  await tab.shows('Ada first');
  expect(tab.logs).toEqual([]);
});

test("a refused page recovers with no error on a slow device, where the router's data comes while React is rendering", async () => {
  const tab = await visit('/members/page');
  await tab.server.answer('guard', 'no');
  await tab.started();
  await tab.shows('problem 403');
  const session = await tab.page.context().newCDPSession(tab.page);
  await session.send('Emulation.setCPUThrottlingRate', { rate: 6 });
  await tab.page.route('**/api/loader', (route) => route.fulfill({ json: { value: 'first' } }));
  await tab.page.click('text=Invalidate');
  await tab.api.answer('guard', 'Ada');
  await tab.shows('Ada first');
  expect(tab.logs.filter((log) => !log.includes('status of 403'))).toEqual([]);
});
