import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { launch, openTab, startServer } from './chromium';

const cwd = join(__dirname, '../../examples/from-redux-connect');
let server;
let browser;

beforeAll(async () => {
  execFileSync(process.execPath, ['build.mjs'], { cwd });
  server = await startServer(['dist/server.js'], { cwd, env: { LATENCY: '0' } });
  browser = await launch();
}, 120_000);

afterAll(async () => {
  server?.stop();
  await browser?.close();
});

const get = (path) => fetch(server.origin + path, { redirect: 'manual' });

async function open(path) {
  const tab = await openTab(browser);
  await tab.page.goto(server.origin + path);
  return {
    ...tab,
    follow: (name) => tab.page.getByRole('link', { name }).click(),
    reach: (name) => tab.page.getByRole('heading', { name, exact: true }).waitFor(),
    calls: () => tab.requests.filter((request) => request.startsWith('/api/')),
    complaints: () => tab.logs.filter((log) => !log.includes('React DevTools')),
  };
}

test.each(['browser', 'server'])('the %s bundle has one copy each of React 16 and Router 5', (name) => {
  // esbuild heads each module with its path.
  const bundle = readFileSync(join(cwd, `dist/${name}.js`), 'utf8');
  const majorsOf = (packageName) => {
    const heads = bundle.matchAll(new RegExp(`^ *// (\\S*node_modules/${packageName})/`, 'gm'));
    return [...new Set([...heads].map(([, folder]) => folder))].map((folder) =>
      parseInt(JSON.parse(readFileSync(join(cwd, folder, 'package.json'), 'utf8')).version, 10),
    );
  };
  const names = ['react', 'react-dom', 'react-redux', 'react-router', 'react-router-dom'];
  expect(names.map(majorsOf)).toEqual([[16], [16], [7], [5], [5]]);
});

test('the server renders each page with its data, and logs no warning', async () => {
  expect(await (await get('/planets/mars')).text()).toContain('<h1>Mars</h1>');
  expect(await (await get('/moons/mars')).text()).toContain('Phobos, Deimos');
  expect(server.output()).toMatch(/^React 16\.\S+ at \S+\n$/);
});

test('the server answers redirects, missing pages and broken URLs', async () => {
  const responses = await Promise.all(
    ['/', '/planets/pluto', '/moons/pluto', '/nowhere', '/planets/%'].map(get),
  );
  expect(responses.map(({ status }) => status)).toEqual([302, 404, 404, 404, 400]);
  expect(responses[0].headers.get('Location')).toBe('/planets/earth');
});

test('the page hydrates with no request, and stays until the next has loaded', async () => {
  const { page, follow, reach, calls, complaints, close } = await open('/planets/earth');
  const held = new Promise((resolve) => page.route('**/api/planets/mars', resolve));
  await follow('Mars');
  const request = await held;
  await page.getByRole('status').waitFor();
  expect([await page.textContent('h1'), await page.textContent('.active')]).toEqual(['Earth', 'Earth']);

  await request.continue();
  await reach('Mars');
  expect([calls(), complaints()]).toEqual([['/api/planets/mars'], []]);
  await close();
});

test('Back loads a plain item again, and reuses a defined loader', async () => {
  const { page, follow, reach, calls, complaints, close } = await open('/planets/mars');
  await follow('Largest moons');
  await reach('Moons of Mars');
  await page.goBack();
  await reach('Mars');
  await page.goForward();
  await reach('Moons of Mars');
  expect([calls(), complaints()]).toEqual([['/api/moons/mars', '/api/planets/mars'], []]);
  await close();
});

test("the server's failure hydrates as it is, and the visitor can move on", async () => {
  const { follow, reach, calls, close } = await open('/planets/pluto');
  await reach('Not found');
  await follow('Venus');
  await reach('Venus');
  expect(calls()).toEqual(['/api/planets/venus']);
  await close();
});
