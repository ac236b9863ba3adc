// Files that must stay on the server, and paths that the server file answers itself.
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { eventually } from '../support/desk';
import { MAJORS, setUpVite } from './viteKit';

jest.setTimeout(120_000);

const CHAIN =
  /src\/db\.server\.ts is for the server.*\n[^]*src\/main\.tsx\n[^]*→ src\/loaders\.ts\n +→ src\/db\.server\.ts\n.*helpers/;

describe.each(MAJORS)('on Vite %i', (major, workspace) => {
  const app = setUpVite(major, workspace);
  const write = (name, text) => writeFileSync(app.path(name), text);
  const addToLoaders = (code) => write('src/loaders.ts', `${code}\n${app.read('src/loaders.ts')}`);
  const refuse = () =>
    app.edit('vite.config.ts', "server: 'src/server.ts',", "server: 'src/server.ts', serverFiles: 'error',");
  const LEAK = "import { secret } from './db.server'; console.debug(secret.length);";

  beforeEach(() => {
    mkdirSync(app.path('src/.server'));
    for (const name of ['db.server.ts', '.server/keys.ts']) {
      write(`src/${name}`, "export const secret = 'TOP-SECRET'; export type Row = { id: number };");
    }
  });

  test('by default, the build and the development server print the chain, and go on', async () => {
    addToLoaders(LEAK);
    expect(await app.run('build')).toMatch(CHAIN);
    const server = await app.dev();
    await (await app.newTab()).open(server.origin);
    await eventually(() => expect(server.output()).toMatch(CHAIN));
  });

  test("with serverFiles: 'error', the build fails and names every way in", async () => {
    await refuse();
    write('src/keys.server.json', '"TOP-SECRET"');
    write('src/lazy.server.ts', "export default 'TOP-SECRET';");
    write('src/raw.server.txt', 'TOP-SECRET');
    addToLoaders(`${LEAK}
      export * from './.server/keys';
      import raw from './raw.server.txt?raw';
      console.debug(raw, new URL('./keys.server.json', import.meta.url), import('./lazy.server'));`);
    const output = await app.run('build').then(() => 'It was built', String);
    expect(output).toMatch(CHAIN);
    expect([...new Set(output.match(/\S+(?= is for the server)/g))].sort()).toEqual([
      'src/.server/keys.ts',
      'src/db.server.ts',
      'src/keys.server.json',
      'src/lazy.server.ts',
      'src/raw.server.txt?raw',
    ]);
  });

  test("so it does for a worker's import", async () => {
    await refuse();
    write('src/worker.ts', LEAK);
    addToLoaders(
      "export const work = () => new Worker(new URL('./worker.ts', import.meta.url)); globalThis.work = work;",
    );
    await expect(app.run('build')).rejects.toThrow(/src\/worker\.ts\n +→ src\/db\.server\.ts/);
  });

  test('and the development server shows the chain, and sends the file at no address', async () => {
    await refuse();
    addToLoaders(LEAK);
    const { origin } = await app.dev();
    const tab = await app.newTab();
    await tab.page.goto(origin, { waitUntil: 'commit' });
    expect(await tab.page.locator('vite-error-overlay .message-body').textContent()).toMatch(CHAIN);
    const paths = [
      '/src/db.server.ts',
      '/src/db.server?import',
      '/src/db%2Eserver.ts?raw',
      '/src/.server/keys.ts',
    ];
    for (const path of [...paths, `/@fs${app.path('src/db.server.ts')}`]) {
      expect([path, await (await fetch(origin + path)).text()]).toEqual([
        path,
        expect.not.stringContaining('TOP-SECRET'),
      ]);
    }
  });

  test('types, and an import behind import.meta.env.SSR, are fine', async () => {
    await refuse();
    addToLoaders(`import type { Row } from './db.server';
      globalThis.read = async (): Promise<Row> => import.meta.env.SSR ? (await import('./.server/keys')).secret : '';`);
    expect(await app.run('build')).not.toContain('for the server');
    const built = readdirSync(app.path('dist/client/assets')).map((name) =>
      app.read(`dist/client/assets/${name}`),
    );
    expect(built.join()).not.toContain('TOP-SECRET');
    const server = await app.dev();
    const tab = await app.newTab();
    await tab.open(server.origin);
    expect([tab.problems(), server.output().includes('for the server')]).toEqual([[], false]);
  });

  test('the server file answers its own paths alike in development, in preview and in production', async () => {
    await app.edit('src/server.ts', 'export default createHandler', 'const pages = createHandler');
    write(
      'src/server.ts',
      `${app.read('src/server.ts')}
      export default async function handle(request) {
        const { pathname, search } = new URL(request.url);
        if (!pathname.startsWith('/trpc/')) return pages(request);
        const headers = [['Set-Cookie', 'a=1'], ['Set-Cookie', 'b=2']];
        return Response.json([request.method, pathname + search, await request.text()], { status: 207, headers });
      }`,
    );
    await app.run('build');
    const requests = [
      ['GET', '/trpc/notes.list,me.json?batch=1&input=%7B%7D', ''],
      ['POST', '/trpc/notes.add', '{"a":1}'],
      ['DELETE', '/trpc/notes.server.ts', ''],
    ];
    for (const start of [app.dev, app.preview, app.serve]) {
      const { origin } = await start();
      for (const [method, path, body] of requests) {
        const response = await fetch(origin + path, { method, body: body || undefined });
        const answer = [response.status, response.headers.getSetCookie(), await response.json()];
        expect(answer).toEqual([207, ['a=1', 'b=2'], [method, path, body]]);
      }
    }
  });
});
