// The atlas's main path in an installed Firefox, whose back/forward cache stays on under automation. Run it with
// `npm run test:firefox`. Playwright drives only a Firefox of its own, so this uses Puppeteer.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import puppeteer from 'puppeteer-core';
import { startAtlas, until } from './atlas/processes.mjs';
import { findFirefox } from './findBrowser.cjs';

function controlsOf(page, origin) {
  /** A page that is being replaced cannot be asked. */
  const read = (ask, ...args) => page.evaluate(ask, ...args).catch(() => undefined);
  const textOf = (selector) => read((each) => document.querySelector(each)?.textContent, selector);
  const shows = (selector, text) =>
    until(`${selector} to show ${text}`, async () => (await textOf(selector))?.includes(text));
  return {
    read,
    shows,
    async open(path) {
      await page.goto(origin + path);
      await until('hydration', () => read(() => history.scrollRestoration === 'manual'));
    },
    click: (selector) => page.locator(selector).click(),
    back: () => page.evaluate(() => history.back()),
    async signIn(name) {
      await shows('h1', 'Sign in');
      await page.type('[name=name]', `${name}\n`);
      await shows('.account', name);
    },
  };
}

test('the atlas in Firefox', { timeout: 180_000 }, async (context) => {
  const { origin, stop } = await startAtlas();
  context.after(stop);
  const browser = await puppeteer.launch({ browser: 'firefox', executablePath: findFirefox() });
  context.after(() => browser.close());
  const page = await browser.newPage();
  await page.setViewport({ width: 1000, height: 700 });
  const errors = [];
  page.on('pageerror', (error) => errors.push(String(error)));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  const tab = controlsOf(page, origin);

  await context.test('a list that grows upwards keeps its place', async () => {
    await tab.open('/countries?start=108');
    const row = await page.$('main li');
    const before = (await row.boundingBox()).y;
    await tab.click('.list-start button');
    await until('the earlier page', () => row.evaluate((element) => !!element.previousElementSibling));
    assert.ok(Math.abs((await row.boundingBox()).y - before) <= 1);
  });

  await context.test('links, streamed neighbours, Back, signing in and a favourite work', async () => {
    await tab.open('/countries/PRT');
    await tab.click('[href="/countries/ESP"]');
    await tab.shows('[aria-label=Neighbours]', 'Andorra');
    await tab.back();
    await tab.shows('h1', 'Portugal');
    await tab.click('main [href^="/sign-in"]');
    await tab.signIn('Ada');
    await tab.click('[aria-pressed=false]');
    await tab.click('[href="/favourites"]');
    await tab.shows('main li', 'Portugal');
    await until('the save', () =>
      tab.read(async () => (await (await fetch('/api/favourites')).json()).length),
    );
  });

  await context.test(
    'a page that returns through the back/forward cache finds that the visitor has changed',
    async () => {
      await page.evaluate(() => {
        addEventListener('pageshow', ({ persisted }) => (window.wasCached = persisted));
        location.assign('/globe.svg');
      });
      await until('another document', () => tab.read(() => location.pathname === '/globe.svg'));
      const other = controlsOf(await browser.newPage(), origin);
      await other.open('/');
      await other.click('.account button');
      await other.click('.account a');
      await other.signIn('Grace');

      await page.bringToFront();
      await tab.back();
      await tab.shows('.account', 'Grace');
      await tab.shows('main', 'None yet');
      assert.equal(await tab.read(() => window.wasCached), true);

      await other.read(() => document.querySelector('.account button').click());
      await tab.shows('h1', 'Sign in');
    },
  );

  assert.deepEqual(errors, []);
});
