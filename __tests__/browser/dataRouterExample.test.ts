import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { launch, openTab, startServer } from './chromium';
import { viteIn } from './viteKit';

let browser;
let server;
let tab;
let page;

beforeAll(async () => {
  browser = await launch();
  const [vite, cwd] = [viteIn('examples/data-router'), join(__dirname, '../../examples/data-router')];
  execFileSync(process.execPath, [vite, 'build'], { cwd, env: { ...process.env, NODE_ENV: undefined } });
  server = await startServer([vite, 'preview'], { cwd, env: { NO_COLOR: '1' } });
}, 120_000);

beforeEach(async () => {
  tab = await openTab(browser);
  page = tab.page;
  await page.goto(`${server.origin}/notes/sourdough`, { waitUntil: 'commit' });
  await heading('Sourdough');
  // The app removes this element as it starts.
  await page.waitForSelector('#redux-ahead-state', { state: 'detached' });
});

afterEach(async () => {
  await tab.close();
  expect(tab.logs).toEqual([]);
});

afterAll(async () => {
  server?.stop();
  await browser?.close();
});

const heading = (name) => page.getByRole('heading', { level: 1, name, exact: true }).waitFor();
const link = (name) => page.getByRole('navigation').getByRole('link', { name });
const press = (name) => page.getByRole('button', { name, exact: true }).click();
const title = () => page.getByLabel('Title');

test("a form's action refreshes the page and the list beside it, after which leaving is free", async () => {
  await title().fill('Rye bread');
  expect(await link('Rye bread').count()).toBe(0);
  await press('Save');
  await heading('Rye bread');
  await link('Rye bread').waitFor();
  await link('Night sky').click();
  await heading('Night sky');
});

test('a refused form shows why, and keeps the draft', async () => {
  await title().fill(' ');
  await press('Save');
  expect(await page.getByRole('alert').textContent()).toBe('A note needs a title.');
  expect([await title().inputValue(), await page.textContent('h1')]).toEqual([' ', 'Sourdough']);
});

test('unsaved changes block a link until the visitor decides', async () => {
  await title().fill('Draft');
  await link('Night sky').click();
  await press('Keep editing');
  expect([page.url(), await title().inputValue()]).toEqual([`${server.origin}/notes/sourdough`, 'Draft']);
  await link('Night sky').click();
  await press('Discard changes');
  await heading('Night sky');
  await page.goBack();
  await heading('Sourdough');
  expect(await title().inputValue()).toBe('Sourdough');
});

test('unsaved changes block Back as well', async () => {
  await link('Night sky').click();
  await heading('Night sky');
  await title().fill('Draft');
  await page.evaluate(() => history.back());
  await press('Discard changes');
  await heading('Sourdough');
});

test('a fetcher refreshes the list and leaves the draft alone', async () => {
  await title().fill('Draft');
  await press('Pin');
  await link('Sourdough').getByText('Pinned').waitFor();
  expect(await title().inputValue()).toBe('Draft');
});

test('actions that redirect add and remove a note, whose URL is then a 404', async () => {
  await press('New note');
  await heading('Untitled');
  await link('Untitled').waitFor();
  const url = page.url();
  await press('Delete');
  await heading('Your notebook');
  expect(await link('Untitled').count()).toBe(0);
  await page.goto(url);
  await heading('Nothing here');
  expect(tab.logs.splice(0)).toEqual([expect.stringContaining('status of 404')]);
});

test('the similar notes follow in the same response, and the title is that of the page shown', async () => {
  await page.locator('.similar').getByRole('link', { name: 'Night sky' }).waitFor();
  expect([tab.requests.filter((path) => path.startsWith('/api')), await page.title()]).toEqual([
    [],
    'Sourdough · Notebook',
  ]);
  await page.getByRole('link', { name: 'Notebook', exact: true }).click();
  await heading('Your notebook');
  expect(await page.title()).toBe('Notebook');
});

test('with no script, the same actions run on the server', async () => {
  await tab.close();
  tab = await openTab(browser, { javaScriptEnabled: false });
  page = tab.page;
  await page.goto(`${server.origin}/notes/sourdough`);
  await title().fill('Rye bread');
  await press('Save');
  await heading('Rye bread');
  await link('Rye bread').waitFor();
  await press('New note');
  await heading('Untitled');
});
