// What the atlas's tests share. The server runs with scripts/atlas/probe.mjs, which can hold its own API calls.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser, BrowserContextOptions, Page, Route } from 'playwright-core';
import { launch, openTab, startServer } from './chromium';

export const ATLAS = join(__dirname, '../../examples/atlas');
const PROBE = pathToFileURL(join(__dirname, '../../scripts/atlas/probe.mjs')).href;
/** A call that a test holds must not time out on a busy machine. */
const SERVER_ENV = { REDIS_URL: '', LOAD_TIMEOUT: '60000' };

/** Runs in the page. It stands in for the Redux DevTools extension, to which `configureStore` hands the store. */
const EXPOSE_STORE = `
  window.__REDUX_DEVTOOLS_EXTENSION_COMPOSE__ = () => (...enhancers) => (create) => (...args) =>
    (window.store = enhancers.reduceRight((inner, enhancer) => enhancer(inner), create)(...args));`;

/** Holds the browser's requests for `url` until the test answers them. */
async function hold(page: Page, url: string) {
  const routes: Route[] = [];
  let onArrival!: () => void;
  const arrived = new Promise<void>((resolve) => (onArrival = resolve));
  let isOpen = false;
  await page.route(url, (route) => {
    if (isOpen) return route.continue();
    routes.push(route);
    return onArrival();
  });
  async function release() {
    await arrived;
    isOpen = true;
    await Promise.all(routes.map((route) => route.continue()));
  }
  return { arrived, release };
}

function controlsOf(page: Page, requests: string[]) {
  const link = (name: string) => page.getByRole('link', { name }).first();
  const heading = (name: string) => page.getByRole('heading', { level: 1, name, exact: true });
  // <PageScroll> takes the scrolling over as it mounts.
  const hydrated = () => page.waitForFunction(() => history.scrollRestoration === 'manual');
  const state = () => page.evaluate<string>('JSON.stringify(window.store.getState())');
  return {
    link,
    hydrated,
    shows: (name: string) => heading(name).waitFor(),
    title: () => page.locator('h1').textContent(),
    path: () => page.url().replace(/^http:\/\/[^/]+/, ''),
    neighbour: (name: string) => page.getByRole('region', { name: 'Neighbours' }).getByRole('link', { name }),
    hold: (url: string) => hold(page, url),
    /** The browser's API calls since this was last asked. */
    takeCalls: () => requests.splice(0).filter((url) => url.startsWith('/api/')),
    state,
    async stores(text: string) {
      while (!(await state()).includes(text));
    },
    setApi: (mode: string) => page.getByRole('radio', { name: mode }).check(),
    async open(path: string) {
      const response = await page.goto(path);
      await hydrated();
      return response!;
    },
    /** Follows a link with no hover or focus, and so with no prefetch. */
    follow: (name: string) => link(name).dispatchEvent('click'),
    async signIn(name: string) {
      await page.getByLabel('Your name').fill(name);
      await page.getByRole('button', { name: 'Continue' }).click();
      await page.getByRole('banner').getByText(name).waitFor();
      await heading('Sign in').waitFor({ state: 'detached' });
    },
    /** Resolves once the effects of what is on screen have run, and their requests have been reported. */
    async settled() {
      await page.evaluate(() => new Promise((resolve) => requestIdleCallback(resolve, { timeout: 2000 })));
      await page.evaluate(() => fetch('/globe.svg').then(({ ok }) => ok));
    },
  };
}

/** Starts the atlas and a browser for one test file. Every test gets fresh profiles. */
export function setUpAtlas({ entry = 'serve.js', cwd = ATLAS, env = {} } = {}) {
  let browser: Browser;
  let server: Awaited<ReturnType<typeof startServer>>;
  const closers: (() => Promise<void>)[] = [];

  beforeAll(async () => {
    server = await startServer(['--import', PROBE, entry], { cwd, env: { ...SERVER_ENV, ...env } });
    browser = await launch();
  }, 120_000);
  afterEach(() => Promise.all(closers.splice(0).map((close) => close())));
  afterAll(async () => {
    server?.stop();
    await browser?.close();
  });

  return {
    output: () => server.output(),
    origin: () => server.origin,
    async probe(order: string, argument: unknown = null): Promise<unknown> {
      return (
        await fetch(`${server.origin}/probe/${order}/${encodeURIComponent(JSON.stringify(argument))}`)
      ).json();
    },
    /** Another tab of the same profile. */
    async beside({ page: first }: { page: Page }) {
      const page = await first.context().newPage();
      const requests: string[] = [];
      page.on('request', (request) => requests.push(new URL(request.url()).pathname));
      await page.addInitScript(EXPOSE_STORE);
      return { page, ...controlsOf(page, requests) };
    },
    async newTab(options?: BrowserContextOptions) {
      const { page, logs, requests, close } = await openTab(browser, {
        baseURL: server.origin,
        ...options,
      });
      closers.push(close);
      await page.addInitScript(EXPOSE_STORE);
      return { page, logs, ...controlsOf(page, requests) };
    },
  };
}

export type Tab = Awaited<ReturnType<ReturnType<typeof setUpAtlas>['newTab']>>;
