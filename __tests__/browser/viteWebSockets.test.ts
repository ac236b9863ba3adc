// The manual's recipe for a WebSocket, as it is printed, under each of Vite's servers.
import { writeFileSync } from 'node:fs';
import { eventually } from '../support/desk';
import { samplesOf } from '../support/manual';
import { MAJORS, setUpVite } from './viteKit';

jest.setTimeout(120_000);

const sample = (wanted) => samplesOf('docs/recipes.md').find(({ name }) => name === wanted).code;

const FILES = {
  'sockets.server.ts': sample('sockets.server.ts'),
  'live.ts': sample('live.ts'),
  'src/entities.ts': `import { defineEntity } from 'redux-ahead';
    export const countryRecord = defineEntity({ key: 'country', is: (value) => 'code' in value, id: ({ code }) => code });`,
  'src/routes.tsx': `import { defineLoader, useLoaderValue } from 'redux-ahead';
    const country = defineLoader({
      key: 'country',
      promise: () => (import.meta.env.SSR ? { code: 'FRA', name: 'unconnected' } : fetch('/country').then((answer) => answer.json())),
    });
    function Page() {
      return <h1>{useLoaderValue(country).name}</h1>;
    }
    export const routes = [{ path: '/', Component: Page, promises: [country] }];`,
  'src/main.tsx': `import { startApp } from 'redux-ahead/browser';
    import { listen } from '../live';
    import { routes } from './routes';
    import { createStore } from './store';
    startApp({ routes, createStore }).then(({ store }) => listen(store.dispatch));`,
  'src/db.server.ts': "export const country = { code: 'FRA', name: 'France' };",
  'src/server.ts': `import { createHandler } from 'redux-ahead/server';
    import { assets, template } from 'virtual:redux-ahead';
    import { announce } from '../sockets.server';
    import { country } from './db.server';
    import { routes } from './routes';
    import { createStore } from './store';
    export { upgrade } from '../sockets.server';
    const pages = createHandler({ routes, createStore: () => createStore(), template, assets });
    export default async function handle(request) {
      if (request.method === 'PUT') announce(Object.assign(country, { name: await request.text() }));
      return request.url.endsWith('/country') ? Response.json(country) : pages(request);
    }`,
};

describe.each(MAJORS)('on Vite %i', (major, workspace) => {
  const app = setUpVite(major, workspace);

  beforeEach(async () => {
    for (const [name, code] of Object.entries(FILES)) writeFileSync(app.path(name), code);
    await app.edit(
      'vite.config.ts',
      "server: 'src/server.ts',",
      "server: 'src/server.ts', webSocketPath: '/live',",
    );
  });

  async function open({ origin }) {
    const tab = await app.newTab();
    await tab.page.goto(origin);
    async function hears(name) {
      await fetch(`${origin}/country`, { method: 'PUT', body: name });
      await tab.shows('h1', name);
    }
    return { ...tab, hears };
  }

  test("a socket hears from the code that serves the pages, also after an edit, beside Vite's own", async () => {
    const tab = await open(await app.dev());
    await tab.shows('h1', 'France');
    await tab.hears('Gaul');
    await tab.page.evaluate('window.isFirstDocument = true');

    await app.edit('sockets.server.ts', 'JSON.stringify(changed)', 'JSON.stringify({ ...changed })');
    await app.edit('src/db.server.ts', 'France', 'Francia');
    await tab.shows('h1', 'Francia');
    await tab.hears('Gallia');
    expect(await tab.page.evaluate('window.isFirstDocument')).toBe(true);

    await app.edit('src/routes.tsx', '<h1>', '<h1>In ');
    await tab.shows('h1', 'In Gallia');
  });

  test('so it does in a preview of the build', async () => {
    await app.run('build');
    const tab = await open(await app.preview());
    await tab.shows('h1', 'France');
    await tab.hears('Gaul');
  });

  test('a missing export is named, and the socket connects once it is there', async () => {
    await app.edit('src/server.ts', 'export { upgrade }', 'export { upgrade as other }');
    const server = await app.dev();
    const tab = await open(server);
    await eventually(() => expect(server.output()).toContain('src/server.ts exports no upgrade'));
    await app.edit('src/server.ts', 'upgrade as other', 'upgrade');
    await tab.shows('h1', 'France');
  });

  test.each([
    ["'live'", /begins with a slash/],
    ["'/'", /Vite's own socket is at \//],
  ])('the path %s is refused, with the cure', async (path, message) => {
    await app.edit('vite.config.ts', "'/live'", path);
    await expect(app.run('dev')).rejects.toThrow(message);
  });
});
