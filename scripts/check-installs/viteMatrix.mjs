// Builds and serves one app under many configs, with the plugin and with Vite alone, and compares what a browser gets.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { cpSync, existsSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { until } from '../atlas/processes.mjs';
import { findBrowser } from '../findBrowser.cjs';
import { freePort } from '../freePort.cjs';
import { env, run } from './run.mjs';
import { CONFIGS } from './viteApp/configs.mjs';

const VITE = 'node_modules/vite/bin/vite.js';
const FOLDERS = { alone: 'dist', client: 'dist/client', server: 'dist/server' };
const PATHS = ['shop/lazy', 'retried'];
/** What the plugin adds to the browser's files, or leaves out. */
const OUR_FILES = /^(retried\/)?index\.html$|\/start[-.]/;

export function copyViteApp(folder) {
  cpSync(new URL('viteApp', import.meta.url), folder, { recursive: true });
  writeFileSync(join(folder, '.env'), 'SHOP_NAME=corner\n');
}

export async function withBrowser(work) {
  const browser = await chromium.launch({
    executablePath: findBrowser(),
    args: ['--disable-background-networking'],
  });
  try {
    return await work(browser);
  } finally {
    await browser.close();
  }
}

/** Runs Vite until `visit` has ended. Nothing that it prints may be a warning of ours, or of something deprecated. */
async function whileViteServes(args, folder, variables, visit) {
  const options = { cwd: folder, env: { ...env, ...variables, NO_COLOR: '1' } };
  const child = spawn(process.execPath, [VITE, ...args, '--port', await freePort()], options);
  const exit = new Promise((resolve) => child.on('exit', resolve));
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  try {
    const url = await until('Vite to serve', () => /https?:\/\/localhost:\d+\/\S*/.exec(output)?.[0], 60_000);
    const result = await visit(url);
    assert.doesNotMatch(output, /redux-ahead: |\[vite future\]/);
    return result;
  } catch (error) {
    throw new Error(`vite ${args}: ${error.stack}\n${output}`, { cause: error });
  } finally {
    child.kill();
    await exit;
  }
}

/** Runs in the page. */
function describePage() {
  const elements = [...document.querySelectorAll('main, main *')].map((element) => {
    const { color, backgroundImage } = getComputedStyle(element);
    return {
      tag: element.localName,
      text: element.textContent,
      class: element.className,
      src: element.getAttribute('src'),
      width: element.naturalWidth,
      color,
      background: backgroundImage.replace(location.origin, ''),
    };
  });
  return { elements, mode: document.querySelector('meta[name=mode]')?.content };
}

async function open(browser, url, { hasScript }) {
  const page = await browser.newPage({ javaScriptEnabled: hasScript, ignoreHTTPSErrors: true });
  const problems = [];
  const fetched = [];
  page.on('pageerror', (error) => problems.push(String(error)));
  page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
  page.on('response', (response) => {
    const { pathname, search } = new URL(response.url());
    if (response.status() >= 400) problems.push(`${response.status()} ${pathname}`);
    if (/\.(js|css)$/.test(pathname)) fetched.push(pathname + search);
  });
  // Polyfills that race the app lose.
  await page.route('**/polyfills-*', (route) => setTimeout(() => route.continue(), 300));
  try {
    const response = await page.goto(url);
    if (hasScript) {
      await page.waitForSelector('main[data-ready] :is(aside, img:only-child)', { state: 'attached' });
      await page.waitForFunction(() => [...document.images].every(({ complete }) => complete));
    }
    assert.deepEqual(problems, []);
    return {
      shown: { ...(await page.evaluate(describePage)), header: response.headers()['x-from-config'] },
      facts: await page.evaluate('window.facts'),
      fetched,
      html: await response.text(),
    };
  } catch (error) {
    throw new Error(`${url}: ${error.message}\n${problems.join('\n')}`, { cause: error });
  } finally {
    await page.close();
  }
}

const filesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((file) => statSync(join(folder, file)).isFile())
    .map((file) => file.replaceAll('\\', '/'))
    .filter((file) => !OUR_FILES.test(file))
    .sort();

/** The page starts early, and its head names each file that it will need, as far as the config allows. */
function checkHead({ html, fetched }, alone, { preloads = true }) {
  const scripts = html.match(/<script[^>]* type="module"[^>]* src=[^>]*>/g);
  assert.deepEqual(
    scripts.map((tag) => tag.startsWith('<script async')),
    [true],
  );
  const isTheApps = (url) => !OUR_FILES.test(url) && !url.includes('/worker-');
  assert.deepEqual(new Set(fetched.filter(isTheApps)), new Set(alone.fetched.filter(isTheApps)));
  const [head] = html.split('</head>');
  const isLinked = (url) => [url, decodeURI(url)].some((text) => head.includes(`href="${text}"`));
  const late = fetched.filter(isTheApps).filter((url) => !isLinked(url));
  assert.deepEqual(
    late.filter((url) => preloads || url.includes('.css')),
    [],
  );
  assert.equal(late.length > 0, !preloads);
}

async function compare(browser, folder, name, command) {
  const config = CONFIGS[name];
  const { folders = FOLDERS, serverFiles = ['server.js'], otherPage } = config;
  const paths = [...PATHS, ...(otherPage ? [otherPage] : [])];
  const isBuild = command === 'build';
  const args = isBuild ? ['preview'] : [];
  async function build(variables) {
    for (const old of ['dist', 'out', 'site']) rmSync(join(folder, old), { recursive: true, force: true });
    const warnings = await run(process.execPath, [VITE, 'build'], folder, 'stderr', variables);
    assert.doesNotMatch(warnings, /redux-ahead: /);
  }

  const expected = new Map();
  if (isBuild) await build({ CONFIG: name, ALONE: '1' });
  const files = isBuild && filesIn(join(folder, folders.alone));
  await whileViteServes(args, folder, { CONFIG: name, ALONE: '1' }, async (origin) => {
    for (const path of paths) expected.set(path, await open(browser, origin + path, { hasScript: true }));
  });

  if (isBuild) {
    await build({ CONFIG: name });
    assert.deepEqual(filesIn(join(folder, folders.client)), files);
    const written = [
      join(folders.client, 'retried/index.html'),
      ...serverFiles.map((file) => join(folders.server, file)),
    ];
    assert.deepEqual(
      written.filter((file) => !existsSync(join(folder, file))),
      [],
    );
  }
  await whileViteServes(args, folder, { CONFIG: name }, async (origin) => {
    for (const [path, alone] of expected) {
      const isRendered = path !== otherPage;
      // First, while the server has rendered nothing else.
      if (isRendered)
        assert.deepEqual((await open(browser, origin + path, { hasScript: false })).shown, alone.shown);
      const page = await open(browser, origin + path, { hasScript: true });
      assert.deepEqual([page.shown, page.facts], [alone.shown, alone.facts]);
      if (isBuild && isRendered) checkHead(page, alone, config);
    }
  });
}

/** `check` runs and reports one comparison. `CONFIG` in the environment picks configs by name. */
export async function checkViteMatrix(folder, { vite, isSample }, check) {
  copyViteApp(folder);
  const names = Object.keys(CONFIGS)
    .filter((name) => (CONFIGS[name].since ?? 7) <= vite && name.includes(env.CONFIG ?? ''))
    .slice(0, isSample && !env.FULL_RUN ? 2 : undefined);
  await withBrowser(async (browser) => {
    for (const name of names) {
      for (const command of CONFIGS[name].commands ?? ['build']) {
        await check(`${name} (${command})`, () => compare(browser, folder, name, command));
      }
    }
  });
}
