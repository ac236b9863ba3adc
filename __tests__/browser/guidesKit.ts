// Puts together the app whose files the guides print, builds it, and serves it as their deploying guide does.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { dirname, join } from 'node:path';
import express from 'express';
import { filesOfApp } from '../support/manual';
import { launch, openTab, startServer } from './chromium';
import { createProject, viteIn } from './viteKit';

const WORKSPACE = 'examples/atlas';

const PAGES = {
  tabs: 'tabsRoute',
  search: 'searchRoute',
  numbered: 'numberedRoute',
  feed: 'feedRoute',
  window: 'aroundRoute',
  notes: 'notesRoute',
  editor: 'editRoute',
  account: 'signInRoute, privateRoute',
};

/** The steps that the guides give in words: each is a file, a text in it and its replacement, and what that imports. */
const STEPS = [
  [
    'src/routes.tsx',
    'countryRoute];',
    `countryRoute, ${Object.values(PAGES)}];`,
    Object.entries(PAGES).map(([file, names]) => `import { ${names} } from './${file}';`),
  ],
  [
    'src/routes.tsx',
    'promises: [session]',
    'promises: [session], mutations: [signOut]',
    ["import { signOut } from './account';"],
  ],
  ['src/numbered.tsx', "key: 'listPage',", "key: 'listPage', staleWhileRevalidate: Infinity,", []],
  [
    'src/Layout.tsx',
    '</nav>',
    '<Account /></nav><Unsaved />{globalThis.isLive && <Live />}',
    [
      "import { Account } from './account'; import { Live } from './Live';",
      "import { Unsaved } from './Unsaved';",
    ],
  ],
  [
    'src/CountryPage.tsx',
    /<Suspense[^]*<\/Suspense>/,
    `<NeighboursOrRetry /><Star /><RemoveButton code={useLoaderValue(country).code} />
    <Link to={\`/edit/\${useLoaderValue(country).code}\`}>Edit</Link>
    <Link to="flag" state="over-page" preventScrollReset>Flag</Link>
    <Link to="/countries/PER" state={{ background: useLocation() }} preventScrollReset>Peek</Link>`,
    [
      "import { useLocation } from 'react-router'; import { Link } from 'redux-ahead';",
      "import { NeighboursOrRetry } from './NeighboursOrRetry'; import { Star } from './Star';",
      "import { RemoveButton } from './RemoveButton';",
    ],
  ],
  [
    'src/CountryPage.tsx',
    'neighbours] }',
    'neighbours], children: [flagRoute] }',
    ["import { flagRoute } from './FlagDialog';"],
  ],
  [
    'src/main.ts',
    'startApp({ routes, createStore, helpers: { api: createApi() } });',
    `const helpers = { api: createApi() };
    startApp({
      routes, helpers, createStore: localStorage.persists ? createPersistedStore : createStore,
      wrap: (page) => h(WithPeek, { helpers }, page),
    });`,
    [
      "import { createElement as h } from 'react'; import { WithPeek } from './WithPeek';",
      "import { createPersistedStore } from './persistedStore';",
    ],
  ],
  [
    'src/server.ts',
    '  template,',
    '  template, wrap: (page) => h(WithPeek, null, page),',
    ["import { createElement as h } from 'react'; import { WithPeek } from './WithPeek';"],
  ],
] as const;

const COUNTRIES = [
  { code: 'FRA', name: 'France', region: 'Europe', borders: ['ESP'] },
  { code: 'ESP', name: 'Spain', region: 'Europe', borders: ['FRA'] },
  { code: 'PER', name: 'Peru', region: 'Americas', borders: [] },
];

/** The API that the guides' client calls. `hold` keeps the next request for a path until the test says how it ends. */
function createApi() {
  const api = {
    calls: [],
    held: new Map(),
    notes: [],
    favourites: new Set(),
    names: new Map(),
    listeners: new Set(),
  };
  const userOf = (request) => /user=(\w+)/.exec(request.headers.cookie ?? '')?.[1];
  const withFlag = (country) => ({
    ...country,
    name: api.names.get(country.code) ?? country.name,
    isFavourite: api.favourites.has(country.code),
  });
  const find = (code) => COUNTRIES.map(withFlag).find((country) => country.code === code);
  const routes = express
    .Router()
    .use(express.json(), async ({ method, url }, response, next) => {
      api.calls.push(`${method} ${url}`);
      const wait = api.held.get(url);
      api.held.delete(url);
      const status = await wait;
      return status ? response.status(status).end() : next();
    })
    .get('/countries', ({ query }, response) =>
      response.json(
        String(query.codes)
          .split(',')
          .flatMap((code) => find(code) ?? []),
      ),
    )
    .get('/countries/:code', ({ params }, response) =>
      response.status(find(params.code) ? 200 : 404).json(find(params.code)),
    )
    .patch('/countries/:code', ({ params, body }, response) => {
      api.names.set(params.code, body.name);
      response.status(204).end();
    })
    .delete('/countries/:code', (_, response) => response.status(204).end())
    .get('/countries/:code/notes', (_, response) => response.json(api.notes))
    .post('/countries/:code/notes', ({ body: { text } }, response) =>
      text
        ? response.json(api.notes.push({ id: api.notes.length, text }))
        : response.status(422).json({ text: 'Write something.' }),
    )
    .put('/countries/:code/favourite', ({ params, body }, response) => {
      api.favourites[body.on ? 'add' : 'delete'](params.code);
      response.json(find(params.code));
    })
    .get('/search', ({ query: { q = '', region, page = 1 } }, response) => {
      const all = COUNTRIES.map(withFlag).filter(
        (each) => each.name.includes(String(q)) && (!region || each.region === region),
      );
      response.json({ countries: all.slice(+page * 2 - 2, +page * 2), hasMore: all.length > +page * 2 });
    })
    .get('/events', (_, response) => {
      response.type('text/event-stream').write('retry: 50\n\n');
      api.listeners.add(response.on('close', () => api.listeners.delete(response)));
    })
    .get('/favourites', (request, response) =>
      response.status(userOf(request) ? 200 : 401).json([find('PER')]),
    )
    .get('/session', (request, response) =>
      /strict=1/.test(request.headers.cookie ?? '') && !userOf(request)
        ? response.status(401).end()
        : response.json(userOf(request) ? { name: userOf(request) } : null),
    )
    .post('/session', ({ body }, response, next) =>
      body.name ? next() : response.status(422).json({ name: 'Enter your name.' }),
    )
    .post('/session', ({ body }, response) =>
      body.password === 'right'
        ? response.cookie('user', body.name).status(204).end()
        : response.status(401).end(),
    )
    .delete('/session', (_, response) => response.clearCookie('user').status(204).end());
  const hold = (path) => {
    let end;
    api.held.set(path, new Promise((resolve) => (end = resolve)));
    return { answer: () => end(), fail: () => end(503) };
  };
  /** Those who listen are told, unless it `isSilent`. */
  function rename(code, name, isSilent?) {
    api.names.set(code, name);
    const event = `event: country\ndata: ${JSON.stringify(find(code))}\n\n`;
    if (!isSilent) for (const listener of api.listeners) listener.write(event);
  }
  return { ...api, hold, rename, server: express().use('/api', routes).listen(0, '127.0.0.1') };
}

function build() {
  const files = { ...filesOfApp(), 'public/favicon.ico': '' };
  for (const [name, from, to, imports] of STEPS) {
    expect(files[name]).toMatch(from);
    files[name] = `${imports.join('\n')}\n${files[name].replace(from, to)}`;
  }
  const folder = createProject(WORKSPACE);
  for (const [name, code] of Object.entries<string>(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), code);
  }
  const env = { ...process.env, NODE_ENV: undefined };
  execFileSync(process.execPath, [viteIn(WORKSPACE), 'build'], { cwd: folder, env, stdio: 'pipe' });
  return folder;
}

export function setUpGuides() {
  const api = createApi();
  const isListening = once(api.server, 'listening');
  const tabs = [];
  let folder, browser, site;

  beforeAll(async () => {
    await isListening;
    folder = build();
    const API_ORIGIN = `http://127.0.0.1:${(api.server.address() as AddressInfo).port}`;
    site = await startServer(['serve.js'], { cwd: folder, env: { NODE_ENV: 'production', API_ORIGIN } });
    browser = await launch();
  }, 120_000);
  afterEach(async () => {
    for (const tab of tabs.splice(0)) await tab.close();
    api.calls.length = api.notes.length = 0;
    api.favourites.clear();
    api.held.clear();
    api.names.clear();
  });
  afterAll(async () => {
    await browser?.close();
    site?.stop();
    api.server.close().closeAllConnections();
    if (folder) rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  });

  const controlsOf = ({ page, logs }) => ({
    page,
    shows: (text) => page.getByText(text, { exact: true }).last().waitFor(),
    click: (name) => page.getByText(name, { exact: true }).click(),
    path: () => page.url().slice(site.origin.length),
    problems: () => logs.filter((log) => !log.startsWith('Failed to load resource')),
  });

  /** Resolves once the page has hydrated, which may be before its stream has ended. */
  async function open(url, before?) {
    const tab = await openTab(browser, { baseURL: site.origin });
    tabs.push(tab);
    const { page } = tab;
    if (before) await page.addInitScript(before);
    const hydrated = () =>
      page.waitForFunction(
        () =>
          Object.keys(document.querySelector('nav') ?? {}).some((key) => key.startsWith('__reactProps')) &&
          history.scrollRestoration === 'manual',
      );
    const response = await page.goto(url, { waitUntil: 'commit' });
    await hydrated();
    return { ...controlsOf(tab), response, hydrated };
  }
  async function openWithoutScript(url) {
    const tab = await openTab(browser, { baseURL: site.origin, javaScriptEnabled: false });
    tabs.push(tab);
    await tab.page.goto(url);
    return controlsOf(tab);
  }
  return { api, open, openWithoutScript, origin: () => site.origin };
}
