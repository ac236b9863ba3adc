import { renameSync, writeFileSync } from 'node:fs';
import { eventually } from '../support/desk';
import { grey, MAJORS, setUpVite } from './viteKit';

jest.setTimeout(120_000);

describe.each(MAJORS)('the development server of Vite %i', (major, workspace) => {
  const app = setUpVite(major, workspace);

  test('twenty loads of a streamed page all hydrate before the stream ends', async () => {
    const { origin } = await app.dev();
    const tab = await app.newTab();
    for (let load = 0; load < 20; load++) {
      await tab.open(`${origin}/streamed`);
      expect(await tab.page.evaluate(() => document.readyState)).toBe('loading');
      await app.desk().answer('comments', `Comment ${load}`);
      await tab.shows('main', `Comment ${load}`);
    }
    expect(app.desk().asked).toHaveLength(20);
    expect(tab.problems()).toEqual([]);
  });

  test.each([
    ['', {}],
    [' under a base and a nonce', { BASE: '/app/', NONCE: '1' }],
  ])('edits show with no reload, and keep the store and what was typed%s', async (_, env) => {
    const { origin } = await app.dev(env);
    const tab = await app.newTab();
    const url = origin + (env['BASE'] ?? '/');
    await tab.open(url);
    await tab.page.fill('input', 'half-ty');
    const store = await tab.page.evaluateHandle('store');

    await app.edit('src/Layout.tsx', 'Layout says', 'Layout shouts');
    await tab.shows('h1', 'Layout shouts hello');
    await app.edit('src/loaders.ts', "'hello'", "'goodbye'");
    await tab.shows('h1', 'Layout shouts goodbye');
    await app.edit('src/base.css', grey(1), grey(9));
    await tab.hasColour('h1', grey(9));
    await app.edit('src/routes.tsx', 'Home <input', 'At home <input');
    await tab.shows('main', 'At home');
    expect(await tab.page.inputValue('input')).toBe('half-ty');

    await tab.page.click('text=Lazy');
    await tab.shows('main', 'Lazy with its own data Card');
    await tab.hasColour('main', grey(2));
    await tab.page.fill('input', 'ped');
    await app.edit('src/pages/Lazy.tsx', 'Lazy with', 'Idle with');
    await tab.shows('main', 'Idle with its own data Card');
    await app.edit('src/pages/Lazy.tsx', 'its own data', 'new data');
    await tab.shows('main', 'Idle with new data Card');
    await app.edit('src/pages/Card.module.css', grey(3), grey(8));
    await tab.hasColour('aside', grey(8));
    expect(await tab.page.inputValue('input')).toBe('ped');

    await app.edit('src/routes.tsx', "lazy: () => import('./pages/Lazy')", "lazy: named('Other')");
    await tab.shows('main', 'Other Card');
    await app.edit(
      'src/routes.tsx',
      "path: 'lazy', lazy: named('Other')",
      "path: 'lazy', Component: Connected",
    );
    await tab.shows('main', 'Connected to an item');

    await tab.shows('button', '1 clicks');
    expect(await store.evaluate((first) => first === window['store'])).toBe(true);
    expect(tab.problems()).toEqual([]);
    // The server has every edit too.
    expect(await (await fetch(`${url}lazy`)).text()).toMatch(/shouts <!-- -->goodbye.*Connected to/);
  });

  test.each([
    ['Connected', 'to', 'an item'],
    ['Initial', 'with', 'a prop'],
  ])('the page %s, which declares its own loader, takes edits to both', async (name, word, value) => {
    const { origin } = await app.dev();
    const tab = await app.newTab();
    await tab.open(`${origin}/${name}`);
    await tab.page.fill('input', 'half-ty');
    await app.edit(`src/pages/${name}.tsx`, `${name} ${word}`, 'Edited with');
    await tab.shows('main', `Edited with ${value}`);
    await app.edit(`src/pages/${name}.tsx`, value, 'another');
    await tab.shows('main', 'Edited with another');
    expect(await tab.page.inputValue('input')).toBe('half-ty');
    await tab.shows('button', '1 clicks');
    expect(tab.problems()).toEqual([]);
  });

  test.each([
    ['a page', 'src/pages/Connected.tsx', 'connected', 'Connected to'],
    ['a lazy page', 'src/pages/Lazy.tsx', 'lazy', 'Lazy with'],
  ])('%s that imports from the routes starts after a save and a reload', async (_, file, path, text) => {
    await app.edit('src/routes.tsx', 'const Comments', 'export const pathTo = String;\nconst Comments');
    await app.edit(file, 'import', "import { pathTo } from '../routes';\nimport");
    await app.edit(file, '<input />', '<input name={pathTo(1)} />');
    const { origin } = await app.dev();
    const tab = await app.newTab();
    await tab.open(`${origin}/${path}`);
    for (const [from, to] of [
      [text, 'First edit'],
      ['First edit', 'Second edit'],
    ]) {
      await app.edit(file, from, to);
      await tab.page.waitForSelector(`text=${to}`);
      const next = await app.newTab();
      await next.open(`${origin}/${path}`);
      const copies = new Set(next.requests.filter((url) => url.startsWith('/src/routes.tsx')));
      expect([copies.size, next.problems()]).toEqual([1, []]);
    }
  });

  describe("when React's plugin has changed", () => {
    const RUNTIME = 'node_modules/@vitejs/plugin-react/dist/refresh-runtime.js';

    async function editRoutes() {
      const server = await app.dev();
      const tab = await app.newTab();
      await tab.open(server.origin);
      await app.edit('src/routes.tsx', 'Home <input', 'At home <input');
      await tab.shows('main', 'At home');
      return { server, tab };
    }

    test('the text that it adds to a module, an edit to the routes still applies in place', async () => {
      const reword = `{ name: 'reword', enforce: 'post', transform: (code) => ({ code: code.replaceAll('nextExports', 'fresh'), map: null }) },`;
      await app.edit('vite.config.ts', 'react(),', `react(), ${reword}`);
      const { tab } = await editRoutes();
      await tab.shows('button', '1 clicks');
      expect(tab.problems()).toEqual([]);
    });

    test.each([
      ['a name in its runtime', '__registerBeforePerformReactRefresh', '__renamed'],
      ['what its runtime does', 'hooks.push(cb)', ''],
    ])('%s, the page reloads and the terminal says why', async (_, from, to) => {
      await app.edit(RUNTIME, from, to);
      const { server, tab } = await editRoutes();
      await tab.shows('button', '0 clicks');
      expect(server.output()).toMatch(/runs React Refresh in a way that is not known, so an edit .* Upgrade/);
    });
  });

  test('with no hot reload, the next request has an edit', async () => {
    await app.edit('vite.config.ts', 'plugins:', 'server: { hmr: false }, plugins:');
    const { origin } = await app.dev();
    const html = async () => (await fetch(origin)).text();
    expect(await html()).toContain('hello');
    await app.edit('src/loaders.ts', "'hello'", "'goodbye'");
    await eventually(async () => expect(await html()).toContain('goodbye'));
  });

  test("in middleware mode, it serves pages from the app's own server", async () => {
    writeFileSync(
      app.path('serve.mjs'),
      `import { createServer } from 'node:http';
      import { createServer as createVite } from 'vite';
      const server = createServer();
      const vite = await createVite({ appType: 'custom', server: { middlewareMode: true, hmr: { server } } });
      server.on('request', vite.middlewares).listen(process.env.PORT, () => console.log(process.env.PORT));`,
    );
    const tab = await app.newTab();
    await tab.open(`${(await app.serve({ NODE_ENV: 'development' })).origin}/lazy`);
    await app.edit('src/loaders.ts', "'hello'", "'goodbye'");
    await tab.shows('h1', 'Layout says goodbye');
    await tab.shows('button', '1 clicks');
  });

  test('an edit to a reducer or to the template reloads the page', async () => {
    const { origin } = await app.dev();
    const tab = await app.newTab();
    await tab.open(origin);
    await app.edit('src/store.ts', 'count = 0', 'count = 5');
    await tab.shows('button', '5 clicks');
    await tab.hydrated();
    await app.edit('index.html', '<body>', '<body><nav>New</nav>');
    await tab.shows('nav', 'New');
  });

  test('a lazy page is styled from the first paint, by its own stylesheets alone, which stay live', async () => {
    const { origin } = await app.dev();
    const tab = await app.newTab();
    await tab.open(`${origin}/lazy`);
    expect(await tab.paints()).toEqual({ h1: [grey(1)], main: [grey(2)], aside: [grey(3)] });
    expect(tab.requests.filter((url) => /Other|ByReact/.test(url))).toEqual([]);
    await app.edit('src/pages/Lazy.css', `color: ${grey(2)}`, 'margin: 0');
    await tab.hasColour('main', grey(0));
    await app.edit('src/pages/Card.module.css', grey(3), grey(8));
    await tab.hasColour('aside', grey(8));
    await tab.shows('button', '1 clicks');
  });

  const overlayOf = async ({ page }) => ({
    message: await page.textContent('vite-error-overlay .message-body'),
    file: await page.textContent('vite-error-overlay .file'),
  });
  const BREAKS = [
    ['a syntax error', 'src/Layout.tsx', 'const dispatch', 'const = broken;', /./],
    ['a render error', 'src/Layout.tsx', 'const dispatch', "if (Date) throw new Error('broken');", /broken/],
    ['a syntax error in a lazy page', 'src/pages/Lazy.tsx', 'const text', 'const = broken;', /./],
    [
      'a render error below a boundary',
      'src/pages/Lazy.tsx',
      'const text',
      "if (Date) throw new Error('broken');",
      /broken/,
    ],
  ] as const;

  describe.each(['is opened', 'is open'])('when the page %s', (moment) => {
    test('the overlay shows the line of each error, and the next save recovers', async () => {
      const { origin } = await app.dev();
      for (const [, file, before, code, message] of BREAKS) {
        const tab = await app.newTab();
        if (moment === 'is open') await tab.open(`${origin}/lazy`);
        await app.edit(file, before, `${code}\n${before}`);
        if (moment === 'is opened') {
          await eventually(async () => expect((await tab.page.goto(`${origin}/lazy`)).status()).toBe(500));
        }
        const shown = await overlayOf(tab);
        expect(shown.message).toMatch(message);
        // Vite 8's own parser puts the place in its message.
        expect(shown.file + shown.message).toContain(`${file}:${app.lineOf(file, code)}:`);

        await app.edit(file, `${code}\n`, '');
        await tab.page.waitForSelector('vite-error-overlay', { state: 'detached' });
        await tab.shows('main', 'Lazy with its own data Card');
        await tab.shows('button', moment === 'is open' ? '1 clicks' : '0 clicks');
        await tab.page.close();
      }
    });
  });

  test("a loader's failure is the app's to show, and opens no overlay", async () => {
    const { origin } = await app.dev();
    const tab = await app.newTab();
    await tab.open(`${origin}/streamed`);
    await app.desk().refuse('comments');
    await tab.shows('main', 'Problem');
    // An overlay would have come over the same connection as this edit, and have made it a reload.
    await app.edit('src/base.css', grey(1), grey(9));
    await tab.hasColour('h1', grey(9));
    await tab.shows('button', '1 clicks');
  });

  test('wrong wiring is named with its cure, and mending it needs no restart', async () => {
    const { origin } = await app.dev();
    const tab = await app.newTab();
    await tab.open(origin);
    const swap = (file, right, wrong) => [
      () => app.edit(file, right, wrong),
      () => app.edit(file, wrong, right),
    ];
    const move = (from, to) => [
      () => renameSync(app.path(from), app.path(to)),
      () => renameSync(app.path(to), app.path(from)),
    ];
    for (const [[spoil, mend], message] of [
      [move('src/server.ts', 'src/moved.ts'), /server file src\/server.ts is not in .* Create it/],
      [
        swap('src/server.ts', 'export default', 'export const handler ='),
        /src\/server.ts has no handler .* Write export default/,
      ],
      [
        swap('index.html', '<!--app-->', '<!--page-->'),
        /index.html must .* exactly one <!--app-->, and has 0. Put it/,
      ],
      [move('index.html', 'moved.txt'), /there is no index.html .* Create it/],
    ] as const) {
      await spoil();
      await eventually(async () => {
        // The save reloads the page, and Chromium never sends a `goto` that meets that reload as it commits.
        expect((await tab.page.goto(origin, { timeout: 5000 })).status()).toBe(500);
        expect((await overlayOf(tab)).message).toMatch(message);
      });
      await mend();
      await tab.shows('main', 'Home');
    }
  });

  test('neither a script that fails to load nor a request that fails disturbs the page', async () => {
    writeFileSync(app.path('src/blocked.ts'), '');
    await app.edit('index.html', '<script', '<script type="module" src="/src/blocked.ts"></script><script');
    await app.edit(
      'src/server.ts',
      'export default createHandler',
      "export default (request) => (request.url.endsWith('/boom') ? Promise.reject({ code: 7 }) : pages(request));\nconst pages = createHandler",
    );
    const { origin } = await app.dev();
    const tab = await app.newTab();
    await tab.page.route('**/blocked.ts', (route) => route.abort());
    await tab.open(origin);
    // Vite takes a first update under an overlay for a reason to reload.
    await app.edit('src/Layout.tsx', 'Layout says', 'Layout sings');
    await tab.shows('h1', 'Layout sings hello');
    expect((await fetch(`${origin}/boom`)).status).toBe(500);
    expect((await overlayOf(tab)).message).toContain('code: 7');
    await app.edit('src/Layout.tsx', 'Layout sings', 'Layout shouts');
    await tab.shows('h1', 'Layout shouts hello');
    await tab.shows('button', '1 clicks');
  });

  test('the page comes back when a mistake in the routes is undone', async () => {
    const { origin } = await app.dev();
    const tab = await app.newTab();
    await tab.open(`${origin}/lazy`);
    for (const [file, right, wrong, message] of [
      ['src/routes.tsx', 'promises: [greeting]', 'promises: [greeting, undefined]', 'Check its import'],
      [
        'src/pages/Lazy.tsx',
        'export function Component',
        'export default function Page',
        'gave a default export',
      ],
    ]) {
      await app.edit(file, right, wrong);
      expect((await overlayOf(tab)).message).toContain(message);
      await app.edit(file, wrong, right);
      await tab.page.waitForSelector('vite-error-overlay', { state: 'detached' });
      await tab.shows('main', 'Lazy with its own data Card');
      await tab.shows('button', '1 clicks');
    }
  });

  test('an edit to a file that a loader has imported only on the server runs that loader again', async () => {
    writeFileSync(app.path('src/text.md'), 'first');
    await app.edit(
      'src/loaders.ts',
      "async () => 'hello'",
      "async () => (await import('./text.md?raw')).default",
    );
    const { origin } = await app.dev();
    const tab = await app.newTab();
    await tab.open(origin);
    await app.edit('src/text.md', 'first', 'second');
    await tab.shows('h1', 'Layout says second');
    await tab.shows('button', '1 clicks');
  });

  test('a base with no basename is explained', async () => {
    await app.edit('src/server.ts', 'basename: import.meta.env.BASE_URL,', '');
    const server = await app.dev({ BASE: '/app/' });
    expect((await fetch(`${server.origin}/app/`)).status).toBe(404);
    await eventually(() => expect(server.output()).toContain('Give createHandler and startApp basename'));
  });
});
