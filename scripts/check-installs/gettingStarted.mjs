// Follows docs/existing-app.md from an empty folder: it writes each file and runs each command, in order.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { chromium } from 'playwright-core';
import { until } from '../atlas/processes.mjs';
import { findBrowser } from '../findBrowser.cjs';
import { freePort } from '../freePort.cjs';
import { env, run } from './run.mjs';

const PAGE = readFileSync(new URL('../../docs/existing-app.md', import.meta.url), 'utf8');
const [WITH_SERVER, BROWSER_ALONE] = PAGE.split('\n## In the browser alone');
const NOT_WIRING = ['src/store.ts', 'src/routes.tsx'];
/** It is the app's data, which a real app has elsewhere. */
const STAND_IN = 'src/api.ts';
const MAX_WIRING = 30;

function stepsOf(text) {
  return [...text.matchAll(/^```(\w+)\n([^]*?)^```/gm)].flatMap(([, language, block]) => {
    if (language === 'sh')
      return block
        .trim()
        .split('\n')
        .map((command) => ({ command }));
    const [, file, code] = /^(?:\/\/|<!--) (\S+).*\n([^]*)/.exec(block);
    return { file, code };
  });
}

export function checkWiring() {
  const wiring = stepsOf(WITH_SERVER).filter(({ file }) => file && ![...NOT_WIRING, STAND_IN].includes(file));
  const lines = wiring.flatMap(({ code }) => code.trim().split('\n')).length;
  assert.ok(lines <= MAX_WIRING, `The wiring is ${lines} lines, and may be ${MAX_WIRING}.`);
}

/** Runs a command that serves, and gives `visit` a tab at its address. */
export async function whileServing(command, folder, visit) {
  const port = await freePort();
  const child = spawn('sh', ['-c', command], {
    cwd: folder,
    env: { ...env, PORT: port, NO_COLOR: '1' },
    detached: true,
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  const browser = await chromium.launch({
    executablePath: findBrowser(),
    args: ['--disable-background-networking'],
  });
  try {
    const baseURL = await until(
      `${command} to serve`,
      async () => {
        const url = /http:\/\/localhost:\d+/.exec(output)?.[0] ?? `http://localhost:${port}`;
        return fetch(url).then(
          () => url,
          () => undefined,
        );
      },
      60_000,
    );
    const page = await browser.newPage({ baseURL });
    const errors = [];
    page.on('pageerror', (error) => errors.push(String(error)));
    page.on(
      'console',
      (message) =>
        message.type() === 'error' &&
        !/status of (404|422)/.test(message.text()) &&
        errors.push(message.text()),
    );
    await visit(page);
    assert.deepEqual(errors, []);
  } catch (error) {
    throw new Error(`${command}: ${error.stack}\n${output}`, { cause: error });
  } finally {
    await browser.close();
    process.kill(-child.pid);
  }
}

export const shows = (page, name) => page.getByRole('heading', { name, exact: true }).waitFor();

/** Opens France, follows a link and goes Back, all in one document. */
async function browse(page, { isFromServer }) {
  const response = await page.goto('/countries/FRA');
  assert.equal((await response.text()).includes('<h1>France</h1>'), isFromServer);
  await page.waitForFunction(() =>
    Object.keys(document.querySelector('h1') ?? {}).some((key) => key.startsWith('__react')),
  );
  await page.evaluate('window.isFirstDocument = true');
  await page.getByRole('link', { name: 'Peru' }).click();
  await shows(page, 'Peru');
  await page.goBack();
  await shows(page, 'France');
  assert.ok(await page.evaluate('window.isFirstDocument'));
}

async function checkNotFound(page) {
  assert.equal((await page.goto('/countries/XXX')).status(), 404);
  await shows(page, 'Not Found');
}

/** `packages` replaces names in the page's install commands, as with the tarball or an older version. */
export async function followGettingStarted(folder, packages) {
  const read = (file) => readFileSync(join(folder, file), 'utf8');
  const write = (file, code) => {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), code);
  };
  const edit = (file, from, to) => {
    assert.notEqual(read(file).replace(from, to), read(file));
    write(file, read(file).replace(from, to));
  };
  const visits = {
    async 'npx vite'(page) {
      await browse(page, { isFromServer: true });
      const routes = read('src/routes.tsx');
      edit('src/routes.tsx', '.name}</h1>', '.name}!</h1>');
      await shows(page, 'France!');
      assert.ok(await page.evaluate('window.isFirstDocument'));
      await checkNotFound(page);
      write('src/routes.tsx', routes);
    },
    async 'NODE_ENV=production node serve.js'(page) {
      await browse(page, { isFromServer: true });
      assert.match(await (await page.goto('/')).text(), /<main>/);
      await checkNotFound(page);
    },
  };

  mkdirSync(folder, { recursive: true });
  const unvisited = new Set(Object.keys(visits));
  for (const { file, code, command } of stepsOf(WITH_SERVER)) {
    if (file) write(file, code);
    else if (unvisited.delete(command)) await whileServing(command, folder, visits[command]);
    else {
      const words = command
        .split(' ')
        .map((word) => (command.startsWith('npm install') && packages[word]) || word);
      await run('sh', ['-c', words.join(' ')], folder);
    }
  }
  assert.deepEqual([...unvisited], []);

  const browseAlone = () => whileServing('npx vite', folder, (page) => browse(page, { isFromServer: false }));
  for (const file of ['src/server.ts', 'serve.js']) rmSync(join(folder, file));
  edit('vite.config.ts', /, reduxAhead\(.*\)/, '');
  await browseAlone();
  const [{ file, code }] = stepsOf(BROWSER_ALONE);
  write(file, code);
  edit('index.html', 'src/main.ts', file);
  // Or Vite would find this file's imports late, and reload the page.
  rmSync(join(folder, 'node_modules/.vite'), { recursive: true });
  await browseAlone();
}
