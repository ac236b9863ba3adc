// What `npm run dev` starts. It edits a copy, so that no other test sees a changed atlas.
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ATLAS, setUpAtlas } from './atlasKit';

mkdirSync(join(ATLAS, '.cache'), { recursive: true });
const copy = mkdtempSync(join(ATLAS, '.cache/hot-'));
for (const name of ['src', 'public', 'index.html', 'package.json', 'vite.config.ts']) {
  cpSync(join(ATLAS, name), join(copy, name), { recursive: true });
}
const vite = join(dirname(require.resolve('vite/package.json')), 'bin/vite.js');
const atlas = setUpAtlas({ entry: vite, cwd: copy, env: { NO_COLOR: '1' } });
afterAll(() => rmSync(copy, { recursive: true, force: true, maxRetries: 5 }));

const edit = (name, from, to) =>
  writeFileSync(join(copy, name), readFileSync(join(copy, name), 'utf8').replace(from, to));

test('the development server applies edits in place, under the content security policy', async () => {
  const tab = await atlas.newTab();
  tab.page.setDefaultTimeout(60_000);
  await tab.open('/countries/FRA');
  await tab.neighbour('Belgium').waitFor();
  await tab.follow('Languages');
  await tab.shows('Languages');
  await tab.page.getByRole('link', { name: 'Sign in' }).click();
  await tab.page.getByLabel('Your name').fill('Ad');

  edit('src/pages/SignIn.tsx', '<h1>Sign in', '<h1>Come in');
  await tab.shows('Come in');
  edit('src/routes.tsx', 'Component: SignIn', "Component: SignIn, handle: crumb('The door')");
  await tab.page.getByText('The door').waitFor();
  expect(await tab.page.getByLabel('Your name').inputValue()).toBe('Ad');
  expect(await tab.state()).toContain('Paris');
  expect(tab.logs.filter((log) => !/^\[vite\]|React DevTools|InvariantMiddleware took/.test(log))).toEqual(
    [],
  );
}, 180_000);
