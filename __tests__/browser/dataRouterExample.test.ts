import { join } from 'node:path';
import { launch, openTab, startServer } from './chromium';

let browser;
let server;
let tab;
let page;

beforeAll(async () => {
  browser = await launch();
  server = await startServer(['serve.js'], { cwd: join(__dirname, '../../examples/data-router') });
}, 120_000);

beforeEach(async () => {
  tab = await openTab(browser);
  page = tab.page;
  await page.goto(`${server.origin}/notes/sourdough`);
  await heading('Sourdough');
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
});
