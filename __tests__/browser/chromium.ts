import { spawn } from 'node:child_process';
import { chromium } from 'playwright-core';
import type { Browser, BrowserContextOptions } from 'playwright-core';
import { findBrowser } from '../../scripts/findBrowser.cjs';
import { freePort } from '../../scripts/freePort.cjs';

const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

export const launch = () => chromium.launch({ executablePath: findBrowser(), args: FLAGS });

/** A page in a fresh profile. `logs` gathers what it logs or throws, and `requests` the paths that it asks for. */
export async function openTab(browser: Browser, options?: BrowserContextOptions) {
  const context = await browser.newContext(options);
  context.setDefaultTimeout(15_000);
  const page = await context.newPage();
  const logs: string[] = [];
  const requests: string[] = [];
  page.on('console', (message) => logs.push(message.text()));
  page.on('pageerror', (error) => logs.push(String(error)));
  page.on('request', (request) => requests.push(request.url().replace(/^http:\/\/[^/]+/, '')));
  return { page, logs, requests, close: () => context.close() };
}

/** Runs `node ...args` with a free `PORT`, and resolves once it has printed that port. */
export async function startServer(
  args: string[] | ((port: string) => string[]),
  { cwd, env }: { cwd: string; env?: Record<string, string> },
) {
  const port = await freePort();
  const child = spawn(process.execPath, Array.isArray(args) ? args : args(String(port)), {
    cwd,
    env: { ...process.env, NODE_ENV: undefined, ...env, PORT: String(port) },
  });
  let output = '';
  await new Promise<void>((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (chunk) => {
        output += chunk;
        if (output.includes(String(port))) resolve();
      });
    }
    child.on('exit', () => reject(new Error(`The server stopped:\n${output}`)));
  });
  return { origin: `http://localhost:${port}`, output: () => output, stop: () => void child.kill() };
}
