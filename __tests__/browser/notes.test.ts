import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { eventually } from '../support/desk';
import { launch, openTab, startServer } from './chromium';
import { NOTES, setUpNotes } from './notesKit';

jest.setTimeout(120_000);

const { countAnswered, hold, newTab, origin, query } = setUpNotes();

const SCRIPT = /^GET .*\.js$/;
const SAVE = /^POST .*addNote/;
const PASSWORD = 'correct horse battery';
const FILE = { name: 'plan (1) é.txt', mimeType: 'text/plain', buffer: Buffer.from('Sow in March.\r\n') };

/** A tab whose visitor has the script from the start, never, or from halfway through each form. */
async function visit(way) {
  const tab = await newTab({ javaScriptEnabled: way !== 'without the script' });
  const { page } = tab;
  // Or the browser would keep the script, and no later page would wait for it.
  await page.route('**/nothing', (route) => route.continue());

  async function fill(fields) {
    for (const [label, text] of Object.entries(fields)) await page.getByLabel(label).fill(text);
  }
  return {
    ...tab,
    fill,
    /** Loads a page, and types into its form. */
    async open(url, fields) {
      const release = way === 'with the script arriving' ? hold(SCRIPT) : undefined;
      await page.goto(url, { waitUntil: 'commit' });
      if (way === 'with the script') await tab.hydrated();
      const [label, text] = Object.entries<string>(fields).at(-1);
      await fill({ ...fields, [label]: text.slice(0, 3) });
      release?.();
      if (release) await tab.hydrated();
      await page.keyboard.type(text.slice(3));
    },
    hasAlerts: (alerts) => eventually(async () => expect(await tab.alerts()).toEqual(alerts)),
    valueOf: (label) => page.getByLabel(label).inputValue(),
  };
}

test.each([
  ['with the script', 'ada'],
  ['without the script', 'ben'],
  ['with the script arriving', 'cleo'],
])('a visitor signs up and keeps notes %s', async (way, name) => {
  const { page, open, fill, button, heading, hasAlerts, valueOf, path, problems } = await visit(way);
  const hasScript = way !== 'without the script';
  const titles = () =>
    query(`SELECT title FROM notes WHERE user = '${name}' ORDER BY rowid`).map(({ title }) => title);
  const postsBefore = countAnswered(/@post=/);

  // Wrong input.
  await open('/sign-up?next=%2Fnew', { Name: name, Password: 'short' });
  await button('Continue').click();
  await hasAlerts(['Use at least 8 characters.']);
  expect([await valueOf('Name'), await valueOf('Password')]).toEqual([name, hasScript ? 'short' : '']);
  if (hasScript)
    expect(await page.evaluate(() => document.activeElement.getAttribute('name'))).toBe('password');
  await fill({ Password: PASSWORD });
  await button('Continue').click();
  await heading('New note');
  expect(path()).toBe('/new');
  expect(await page.context().cookies()).toMatchObject([
    { name: 'session', httpOnly: true, sameSite: 'Lax' },
  ]);

  // Text stays text, and a file stays as it was.
  await open('/new', { Title: '<b>Beans</b>', Text: 'Broad & runner\nin rows' });
  await page.getByLabel('Attachment').setInputFiles(FILE);
  await button('Save').click();
  await heading('<b>Beans</b>');
  expect(await page.textContent('article p')).toBe('Broad & runner\nin rows');
  const [download] = await Promise.all([page.waitForEvent('download'), page.getByText(FILE.name).click()]);
  expect(readFileSync(await download.path())).toEqual(FILE.buffer);

  // The API's refusal.
  await open('/new', { Title: '<b>Beans</b>', Text: 'Another "kind"\n</textarea>' });
  await button('Save').click();
  await hasAlerts(['You already have a note with that title.']);
  expect([await valueOf('Title'), await valueOf('Text')]).toEqual([
    '<b>Beans</b>',
    'Another "kind"\n</textarea>',
  ]);

  // A double click, whose second half comes once the server has the first. With no script, both are sent.
  await open('/new', { Title: 'Peas', Text: 'Sugar snap' });
  let release = hold(SAVE);
  let saves = countAnswered(SAVE);
  const [save, leave] = [await button('Save').boundingBox(), await page.getByText('Cancel').boundingBox()];
  const clickOn = ({ x, y }, clickCount = 1) => page.mouse.click(x + 8, y + 8, { clickCount });
  await clickOn(save);
  await eventually(() => expect(countAnswered(SAVE)).toBe(saves + 1));
  await clickOn(save);
  if (!hasScript) await eventually(() => expect(countAnswered(SAVE)).toBe(saves + 2));
  release();
  await heading('Peas');
  expect([titles(), countAnswered(SAVE) - saves]).toEqual([['<b>Beans</b>', 'Peas'], hasScript ? 1 : 2]);

  // Leaving during a save.
  await open('/new', { Title: 'Kale', Text: 'For the winter' });
  release = hold(SAVE);
  saves = countAnswered(SAVE);
  await clickOn(save);
  await eventually(() => expect(countAnswered(SAVE)).toBe(saves + 1));
  await clickOn(leave);
  await heading('Your notes');
  const lists = countAnswered(/trpc\/notes/);
  release();
  if (hasScript) await eventually(() => expect(countAnswered(/trpc\/notes/)).toBe(lists + 1));
  await button('Delete Kale').click();
  await eventually(() => expect(titles()).toEqual(['<b>Beans</b>', 'Peas']));
  await eventually(async () =>
    expect(await page.locator('h2').allTextContents()).toEqual(['Peas', '<b>Beans</b>']),
  );
  expect(path()).toBe('/');

  // An expired session.
  await open('/new', { Title: 'Leeks', Text: 'Too late' });
  query(`UPDATE sessions SET expires = 0 WHERE user = '${name}'`);
  await button('Save').click();
  await heading('Sign in');
  expect([path(), titles().length, await button('Sign out').count()]).toEqual(['/sign-in?next=%2Fnew', 2, 0]);
  await open(path(), { Name: name, Password: 'not the password' });
  await button('Continue').click();
  await hasAlerts(['Wrong name or password.']);
  await fill({ Password: PASSWORD });
  await button('Continue').click();
  await heading('New note');

  await button('Sign out').click();
  await heading('Sign in');
  expect([path(), await page.context().cookies(), problems()]).toEqual(['/sign-in', [], []]);
  expect(countAnswered(/@post=/) > postsBefore).toBe(!hasScript);
});

async function signedUp(name, way = 'with the script') {
  const tab = await visit(way);
  await tab.open('/sign-up', { Name: name, Password: PASSWORD });
  await tab.button('Continue').click();
  await tab.heading('Your notes');
  return tab;
}

test('a post that fails before the script is there keeps its text and its issues when that arrives', async () => {
  const { page, fill, button, hasAlerts, valueOf, hydrated, heading, path, problems } =
    await signedUp('dara');
  const release = hold(SCRIPT);
  await page.goto('/new?from=list', { waitUntil: 'commit' });
  await fill({ Text: 'No title' });
  await button('Save').click({ noWaitAfter: true });
  await hasAlerts(['Give it a title.']);
  await page.getByLabel('Text').click();
  await page.keyboard.type(' yet');
  release();
  await hydrated();
  await page.keyboard.type('!');
  await hasAlerts(['Give it a title.']);
  expect([path(), await valueOf('Text')]).toEqual(['/new?from=list', 'No title yet!']);
  await fill({ Title: 'Titled' });
  await button('Save').click();
  await heading('Titled');
  expect(problems()).toEqual([]);
});

test('with no script, a password is not in the page that refuses it, and a file over the limit gets its message', async () => {
  const { page, open, button, hasAlerts } = await signedUp('eli', 'without the script');
  await open('/sign-in', { Name: 'eli', Password: 'hunter2-hunter2' });
  const [response] = await Promise.all([page.waitForResponse(/@post/), button('Continue').click()]);
  expect([response.status(), (await response.text()).includes('hunter2')]).toEqual([422, false]);

  await open('/new', { Title: 'Large' });
  await page.getByLabel('Attachment').setInputFiles({ ...FILE, buffer: Buffer.alloc(3_000_000) });
  await button('Save').click();
  await hasAlerts(['Choose a file of at most 2 MB.']);
  expect(JSON.stringify(query('SELECT * FROM users'))).not.toContain(PASSWORD);
});

test("one visitor can neither read nor delete another's note, and another site cannot post for them", async () => {
  const owner = await signedUp('fay');
  await owner.open('/new', { Title: 'Private' });
  await owner.page.getByLabel('Attachment').setInputFiles(FILE);
  await owner.button('Save').click();
  await owner.heading('Private');
  const id = owner.path().split('/').at(-1);

  const { page } = await signedUp('gus');
  const statusOf = async (asking) => (await asking).status();
  expect(await statusOf(page.request.get(`/notes/${id}`))).toBe(404);
  expect(await statusOf(page.request.get(`/attachments/${id}`))).toBe(404);
  await page.request.post('/?@post=removeNote', { form: { id } });

  // The same host on another port is the same site to a cookie.
  await owner.page.route('http://localhost:1024/', (route) =>
    route.fulfill({
      contentType: 'text/html',
      body: `<form method="post" action="${origin()}/?@post=removeNote"><button name="id" value="${id}">Win</button></form>`,
    }),
  );
  await owner.page.goto('http://localhost:1024/');
  await owner.button('Win').click();
  await owner.page.getByText('this form was sent from another site').waitFor();
  expect(query(`SELECT title FROM notes WHERE id = '${id}'`)).toEqual([{ title: 'Private' }]);
});

test('its development server, with a Vite of its own, hydrates a form and answers the API', async () => {
  const vite = join(NOTES, 'node_modules/vite/bin/vite.js');
  const server = await startServer([vite], { cwd: NOTES, env: { DATABASE_URL: ':memory:', NO_COLOR: '1' } });
  const browser = await launch();
  try {
    const { page, requests } = await openTab(browser);
    // Vite first bundles the dependencies.
    await page.goto(`${server.origin}/sign-up`, { timeout: 90_000 });
    await page.waitForFunction(
      () => Object.keys(document.forms[0]).some((key) => key.startsWith('__reactProps')),
      null,
      { timeout: 90_000 },
    );
    await page.getByLabel('Name').fill('ada');
    await page.getByLabel('Password').fill('long enough');
    await page.getByText('Continue').click();
    await page.getByText('Your notes').waitFor();
    expect(requests.filter((url) => /@post|signUp/.test(url))).toEqual([expect.stringMatching(/^\/trpc\//)]);
  } finally {
    server.stop();
    await browser.close();
  }
});

const filesIn = (folder, pattern) =>
  readdirSync(join(NOTES, folder), { recursive: true })
    .filter((name) => pattern.test(name))
    .map((name) => readFileSync(join(NOTES, folder, name), 'utf8'));

test("the browser's bundle has none of the server's code", () => {
  const marks = [
    'INSERT OR IGNORE',
    'scrypt',
    'DATABASE_URL',
    'That name is taken',
    'sent from another site',
  ];
  const marksIn = (folder) => marks.filter((mark) => filesIn(folder, /\.js$/).join().includes(mark));
  expect([marksIn('dist/server'), marksIn('dist/client')]).toEqual([marks, []]);
});

test('the source has no cast, does not ask whether a form is connected, and reads no post by hand', () => {
  const sources = filesIn('src', /\.tsx?$/);
  const casts = [];
  const findCasts = (node) => {
    if (ts.isAssertionExpression(node) || ts.isNonNullExpression(node)) casts.push(node.getText());
    ts.forEachChild(node, findCasts);
  };
  for (const source of sources) findCasts(ts.createSourceFile('a.tsx', source, ts.ScriptTarget.Latest, true));
  expect([sources.length > 10, casts]).toEqual([true, []]);
  expect(sources.join()).not.toMatch(/isConnected|POST|\.formData\(/);
});
