import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import express from 'express';
import { grey, MAJORS, setUpVite } from './viteKit';

jest.setTimeout(120_000);

const LATENCY = 150;

/**
 * A slow network. It answers requests in rounds: each ends when none has come for `LATENCY`, and a request that needs
 * an answer of one round is in a later one. With `beforeRest`, the page stops inside the root element until that resolves.
 */
function slowProxy(origin, beforeRest?) {
  const rounds = [];
  let waiting = [];
  let timer;
  const endRound = () => {
    rounds.push(waiting.map(({ url }) => url));
    for (const { proceed } of waiting) proceed();
    waiting = [];
  };
  async function listener({ url }, response) {
    clearTimeout(timer);
    timer = setTimeout(endRound, LATENCY);
    await new Promise((proceed) => waiting.push({ url, proceed }));
    const answer = await fetch(origin + url);
    const text = await answer.text();
    const kept = [...answer.headers].filter(([name]) => /^content-(type|security)/.test(name));
    response.writeHead(answer.status, Object.fromEntries(kept));
    const cut = beforeRest && text.startsWith('<!doctype') ? text.indexOf('<main') : 0;
    if (cut) await beforeRest(response.write(text.slice(0, cut)));
    response.end(text.slice(cut));
  }
  return { rounds, listener };
}

/** The names of the built files among these, without their hashes. */
const namesIn = (text) =>
  [...String(text).matchAll(/assets\/(\w+)-[\w-]{8}(\.\w+)/g)].map(([, name, type]) => name + type).sort();

const STYLED = { h1: [grey(1)], main: [grey(2)], aside: [grey(3)] };
const LAZY_FILES = ['Card.css', 'Card.js', 'Lazy.css', 'Lazy.js', 'index.css', 'index.js'];

describe.each(MAJORS)('the build of Vite %i', (major, workspace) => {
  const app = setUpVite(major, workspace);

  async function visitSlowly(env, url) {
    const proxy = slowProxy((await app.serve(env)).origin);
    const tab = await app.newTab();
    await tab.open((await app.listen(proxy.listener)) + url);
    return { tab, rounds: proxy.rounds };
  }

  test.each([
    ['', {}],
    [' under a nonce', { NONCE: '1' }],
    [' under a base', { BASE: '/app/' }],
  ])('a lazy page is interactive after two round trips, and is never unstyled%s', async (_, env) => {
    await app.run('build', env);
    const url = `${env['BASE'] ?? '/'}lazy`;
    const { tab, rounds } = await visitSlowly(env, url);
    expect(rounds).toEqual([[url], expect.any(Array)]);
    expect(namesIn(rounds[1])).toEqual(LAZY_FILES);
    expect(await tab.paints()).toEqual(STYLED);

    await tab.page.click('text=Other');
    await tab.hasColour('main', grey(4));
    expect(tab.problems()).toEqual([]);
  });

  test('without assets, the same page takes three round trips and paints unstyled', async () => {
    await app.run('build');
    const { tab, rounds } = await visitSlowly({ NO_ASSETS: '1' }, '/lazy');
    expect(rounds).toHaveLength(3);
    expect(await tab.paints()).toMatchObject({ main: [grey(0), grey(2)] });
  });

  test('a page hydrates when its body arrives after its code', async () => {
    await app.run('build');
    const tab = await app.newTab();
    const codeHasCome = () =>
      tab.page.waitForFunction(
        (count) => performance.getEntriesByType('resource').length >= count,
        LAZY_FILES.length,
        { polling: 20 },
      );
    const proxy = slowProxy((await app.serve()).origin, () =>
      tab.page.waitForURL('**/lazy', { waitUntil: 'commit' }).then(codeHasCome),
    );
    await tab.open(`${await app.listen(proxy.listener)}/lazy`);
    await tab.shows('main', 'Lazy with its own data Card');
    expect(tab.problems()).toEqual([]);
  });

  test('a head has the files of its own lazy routes and no others, however they import', async () => {
    await app.run('build');
    const { origin, output } = await app.serve();
    const both = (...names) => names.flatMap((name) => [`${name}.css`, `${name}.js`]).sort();
    const expected = {
      '/': both('index'),
      '/lazy': LAZY_FILES,
      '/other': both('index', 'Other', 'Card'),
      '/by-field': both('index', 'Other', 'Card'),
      '/two-steps': both('index', 'ByReact', 'Other', 'Card'),
      '/by-load-page': both('index', 'ByReact'),
      '/by-react': both('index', 'ByReact'),
      '/after-a-wait': both('index', 'Other', 'Card'),
      '/in-browser': ['InBrowser.js', ...both('index')],
    };
    const headOf = async (path) => [
      path,
      namesIn((await (await fetch(origin + path)).text()).split('</head>')[0]),
    ];
    // The first time, all their imports overlap. The second time, none is made.
    for (const _ of ['first', 'second']) {
      expect(Object.fromEntries(await Promise.all(Object.keys(expected).map(headOf)))).toEqual(expected);
    }
    expect(output()).not.toContain('InBrowser has run');
    expect(app.read('dist/server/server.js')).not.toContain(app.path(''));

    // Here another page renders the component first.
    const other = await app.serve();
    await (await fetch(`${other.origin}/deep`)).text();
    expect(namesIn(await (await fetch(`${other.origin}/by-react`)).text())).toContain('ByReact.css');
  });

  test("other inputs and manual chunks are the browser's alone", async () => {
    const chunks =
      major === 7
        ? "{ vendor: ['react'] }"
        : "(id) => (id.includes('node_modules/react/') ? 'vendor' : null)";
    const options = `{ input: ['index.html', 'src/widget.ts'], output: { manualChunks: ${chunks} } }`;
    await app.edit('vite.config.ts', 'plugins:', `build: { rollupOptions: ${options} }, plugins:`);
    writeFileSync(app.path('src/widget.ts'), "import { Card } from './pages/Card'; console.log(Card);");
    await app.run('build');
    const { tab } = await visitSlowly({}, '/lazy');
    expect(namesIn(await tab.page.innerHTML('head'))).toEqual(
      expect.arrayContaining(['vendor.js', 'Card.css', 'Card.js']),
    );
    expect(await tab.paints()).toEqual(STYLED);
  });

  test.each(['defer', 'type="module"'])('a %s script before the entry still runs before it', async (kind) => {
    mkdirSync(app.path('public'));
    writeFileSync(app.path('public/config.js'), 'window.config = 1;');
    await app.edit('index.html', '<script', `<script ${kind} src="/config.js"></script><script`);
    await app.edit('src/main.tsx', 'startApp({', "document.title = String(window['config']);\nstartApp({");
    expect(await app.run('build')).toMatch(/defers \/config.js before .* Make that script async/);
    for (const { origin } of [await app.serve(), await app.dev()]) {
      const tab = await app.newTab();
      await tab.page.route('**/config.js', (route) => setTimeout(() => route.continue(), LATENCY));
      await tab.open(origin);
      expect(await tab.page.title()).toBe('1');
    }
  });

  test.each([
    ['on Node', 'serve'],
    ['in vite preview', 'preview'],
  ])('a streamed page hydrates before the stream ends %s', async (_, command) => {
    const env = { BASE: '/app/', PRERENDER: '["/lazy"]' };
    // Node must read the build as modules all the same.
    writeFileSync(app.path('package.json'), '{ "type": "commonjs" }');
    await app.run('build', env);
    const { origin } = await app[command](env);
    const tab = await app.newTab();
    await tab.open(`${origin}/app/streamed`);
    await app.desk().answer('comments', 'A comment');
    await tab.shows('main', 'A comment');
    expect(await (await fetch(`${origin}/app/`)).text()).toContain('Home');
    await app.edit('dist/client/lazy/index.html', '<body>', '<body class="static">');
    expect(await (await fetch(`${origin}/app/lazy`)).text()).toContain('class="static"');
    expect(tab.problems()).toEqual([]);
  });

  test.each(['/', '/app/'])(
    'pre-rendered pages work from a static server at %s, with or without a slash',
    async (base) => {
      // A connection that the app leaves open must not hold the build.
      await app.edit('src/server.ts', 'const strict', 'setInterval(() => {}, 1000);\nconst strict');
      const building = app.run('build', { BASE: base, PRERENDER: '["/", "/lazy", "/streamed/", "/café"]' });
      await app.desk().answer('comments', 'A comment');
      await building;

      const files = express.static(app.path('dist/client'));
      // Some hosts redirect to the slash, and some answer at once.
      const answerAtOnce = (request, _, next) =>
        next(void (request.url = request.url.replace(/\/[^./]+$/, '$&/')));
      for (const server of [express().use(base, files), express().use(answerAtOnce).use(base, files)]) {
        const origin = (await app.listen(server)) + base;
        const tab = await app.newTab();
        for (const [path, text] of [
          ['', 'Home'],
          ['lazy', 'Lazy with its own data Card'],
          ['lazy/', 'Lazy with its own data Card'],
          ['streamed', 'A comment'],
          ['café', 'Home'],
        ]) {
          await tab.open(origin + path);
          expect(await tab.page.locator('main').allTextContents()).toEqual([expect.stringContaining(text)]);
        }
        await tab.page.click('text=Other');
        await tab.shows('main', 'Other Card');
        expect(tab.problems()).toEqual([]);
      }

      const plain = await app.newTab({ javaScriptEnabled: false });
      await plain.page.goto(`${await app.listen(express().use(base, files))}${base}streamed`);
      expect(await plain.page.innerText('main')).toBe('A comment');
      expect(app.desk().asked).toEqual(['comments']);
    },
  );

  test('a path that fails stops the build, by name', async () => {
    const build = (path) => app.run('build', { PRERENDER: JSON.stringify(['/lazy', path]) });
    await expect(build('/nowhere')).rejects.toThrow(
      /\/nowhere could not be pre-rendered: it was answered with 404. Fix/,
    );
    await expect(build('/moved')).rejects.toThrow(
      /\/moved could not .* redirects to \/lazy. Pre-render that/,
    );
    // Its status is 200, since the page does not wait for that loader.
    const failing = expect(build('/streamed')).rejects.toThrow(
      /\/streamed could not .* Fix[^]*The comments are gone/,
    );
    await app.desk().refuse('comments');
    await failing;
    expect(existsSync(app.path('dist/client/streamed'))).toBe(false);

    await app.edit(
      'src/server.ts',
      'export default createHandler',
      "export default (request) => (request.url.endsWith('.json') ? Response.json(1) : pages(request));\nconst pages = createHandler",
    );
    await expect(build('/feed.json')).rejects.toThrow(/feed.json could not .* not a page. Put such a file/);

    await app.edit(
      'src/Layout.tsx',
      'const dispatch',
      "if (Date) throw new Error('broken');\nconst dispatch",
    );
    await expect(build('/')).rejects.toThrow(/\/lazy could not .* Fix[^]*Error: broken/);
  });

  test('wrong wiring stops the build, and is named with its cure', async () => {
    for (const path of ['about', '/about?tab=1', '/../out', '/%2e%2e/out', '/%']) {
      await expect(app.run('build', { PRERENDER: JSON.stringify([path]) })).rejects.toThrow(
        `prerender has "${path}", which no file`,
      );
    }
    await expect(app.run('build', { BASE: './' })).rejects.toThrow(/base is "\.\/".* Make it a path/);
    await expect(app.run('build --watch')).rejects.toThrow(/cannot watch.* Run vite instead/);
    await expect(app.run('preview')).rejects.toThrow(/no .*server.js to preview. Run vite build/);
    expect(readdirSync(app.path(''))).not.toContain('dist');

    await app.edit('src/server.ts', 'export default', 'export const handler =');
    await expect(app.run('build')).rejects.toThrow(/src\/server.ts has no handler .* Write export default/);
    await app.edit('src/main.tsx', "import './base.css';", "import 'virtual:redux-ahead';");
    await expect(app.run('build')).rejects.toThrow(/Import it in the server file only/);
    await app.edit('index.html', '<!--app-->', '');
    await expect(app.run('build')).rejects.toThrow(
      /index.html must .* exactly one <!--app-->, and has 0. Put it/,
    );
    rmSync(app.path('src/server.ts'));
    await expect(app.run('build')).rejects.toThrow(/server file src\/server.ts is not in .* Create it/);
  });
});
