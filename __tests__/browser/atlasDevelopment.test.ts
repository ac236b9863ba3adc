// Development builds of React and Redux Toolkit warn of much that production builds keep quiet about.
import { execFileSync } from 'node:child_process';
import { copyFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ATLAS, setUpAtlas } from './atlasKit';

const env = { NODE_ENV: 'development' };
const OUT = '.cache/development';
/** Redux Toolkit times its own checks by the wall clock, so a busy machine alone causes this one. */
const SLOW_CHECK = /\w+InvariantMiddleware took \d+ms.*\n.*\n.*\n?/g;

beforeAll(() => {
  const vite = join(dirname(require.resolve('vite/package.json')), 'bin/vite.js');
  execFileSync(process.execPath, [vite, 'build', '--logLevel', 'error', '--outDir', `${OUT}/dist`], {
    cwd: ATLAS,
    env: { ...process.env, ...env },
  });
  copyFileSync(join(ATLAS, 'serve.js'), join(ATLAS, OUT, 'serve.js'));
}, 120_000);

const atlas = setUpAtlas({ entry: `${OUT}/serve.js`, env });

test('a tour of the development build logs nothing, in the browser or on the server', async () => {
  const tab = await atlas.newTab();
  const visit = async (link: string, heading: string) => {
    await tab.link(link).click();
    await tab.shows(heading);
  };
  for (const path of ['/languages', '/regions/oceania', '/search?q=rome', '/countries/FRA'])
    await tab.open(path);
  await visit('Belgium', 'Belgium');
  await tab.page.goBack();
  await tab.shows('France');
  await visit('Oceania', 'Oceania');
  await visit('Languages', 'Languages');
  await visit('Atlas', 'The world, loaded ahead');
  await visit('a redirect', 'Japan');
  await visit('Favourites', 'Sign in');
  await tab.signIn('Ada');
  await tab.page.getByRole('searchbox').pressSequentially('lima');
  await tab.shows('Results for “lima”');
  await visit('Peru', 'Peru');
  await Promise.all([
    tab.page.waitForResponse('**/api/favourites/PER'),
    tab.page.getByRole('button', { name: 'Favourite' }).click(),
  ]);
  await visit('Favourites', 'Your favourites');
  await tab.page.getByText('Load waterfall').click();
  await tab.page.getByRole('button', { name: 'Sign out' }).click();
  await tab.shows('Sign in');
  await tab.settled();

  const logs = tab.logs.filter((line) => line.replace(SLOW_CHECK, ''));
  // React's greeting, once for each page load, also shows that this is its development build.
  expect(logs).toEqual(Array(4).fill(expect.stringContaining('Download the React DevTools')));
  expect(atlas.output().replace(SLOW_CHECK, '')).toMatch(/^The atlas is at \S+\n$/);
}, 120_000);
