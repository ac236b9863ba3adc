import { setUpAtlas } from './atlasKit';

const atlas = setUpAtlas();
const NEIGHBOURS = '/api/countries?codes=';

/** Opens a country while the server's call for its neighbours is held. They are shared, so each test has its own country. */
async function openShell(code: string, { holdsScript = false } = {}) {
  const tab = await atlas.newTab();
  const script = await tab.hold('**/assets/index-*.js');
  await atlas.probe('hold', NEIGHBOURS);
  const response = await tab.page.goto(`/countries/${code}`, { waitUntil: 'commit' });
  if (!holdsScript) await script.release();
  await tab.page.getByRole('status', { name: 'Loading the neighbours' }).waitFor();
  return { ...tab, script, response };
}

async function expectQuiet(tab: Awaited<ReturnType<typeof openShell>>) {
  await tab.hydrated();
  await tab.settled();
  expect(tab.takeCalls()).toEqual([]);
  expect(tab.logs).toEqual([]);
}

test('the policy allows no script without the nonce, which is new for each response', async () => {
  const tab = await atlas.newTab();
  const policyOf = async () => (await tab.open('/')).headers()['content-security-policy'];
  const policy = await policyOf();
  expect(policy).toMatch(/script-src 'nonce-[\w-]+'/);
  expect(policy).not.toContain('unsafe');
  expect(await policyOf()).not.toBe(policy);
});

test('the shell shows and hydrates before slow neighbours, which then come with no API call', async () => {
  const tab = await openShell('FRA');
  expect(await tab.page.locator('main').innerText()).toContain('Paris');
  await tab.hydrated();
  await atlas.probe('release', NEIGHBOURS);
  await tab.neighbour('Belgium').waitFor();
  await expectQuiet(tab);
  expect(await tab.state()).toContain('Brussels');
});

test('neighbours that come before hydration show at once, and are not loaded again', async () => {
  const tab = await openShell('POL', { holdsScript: true });
  await atlas.probe('release', NEIGHBOURS);
  await tab.neighbour('Germany').waitFor();
  await tab.script.release();
  await expectQuiet(tab);
  expect(await tab.neighbour('Germany').count()).toBe(1);
});

test('neighbours that come together with the script are not loaded again', async () => {
  const tab = await openShell('CHL', { holdsScript: true });
  await Promise.all([tab.script.release(), atlas.probe('release', NEIGHBOURS)]);
  await tab.neighbour('Peru').waitFor();
  await expectQuiet(tab);
});

test('leaving before the neighbours come shows nothing of them and logs nothing', async () => {
  const tab = await openShell('NPL');
  await tab.hydrated();
  await tab.follow('Atlas');
  await tab.shows('The world, loaded ahead');
  await atlas.probe('release', NEIGHBOURS);
  await tab.page.waitForLoadState('load');
  await expectQuiet(tab);
  expect(await tab.page.locator('body').innerText()).not.toContain('India');
});

test('neighbours that fail after the shell leave the page standing, and can be tried again', async () => {
  const tab = await openShell('KEN');
  await tab.hydrated();
  await atlas.probe('fail', NEIGHBOURS);
  await tab.page.getByRole('button', { name: 'Try again' }).click();
  await tab.neighbour('Uganda').waitFor();
  expect(await tab.title()).toBe('Kenya');
});

test("closing the tab aborts the server's call", async () => {
  const tab = await openShell('BOL');
  const waitingBecomes = async (count: number) => {
    while ((await atlas.probe('waiting', NEIGHBOURS)) !== count);
  };
  await waitingBecomes(1);
  await tab.page.close();
  await waitingBecomes(0);
  await atlas.probe('release', NEIGHBOURS);
  expect(atlas.output()).not.toContain('/countries/BOL');
});
