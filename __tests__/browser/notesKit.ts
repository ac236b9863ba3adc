// Runs the built notes example on a database of its own, behind a proxy that can hold an answer back.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer, request as forward } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { launch, openTab, startServer } from './chromium';

export const NOTES = join(__dirname, '../../examples/notes');

/** `answered` lists the requests that the server has dealt with, whether or not the browser has heard. */
function createProxy(target) {
  const answered = [];
  const holds = new Set<{ pattern: RegExp; released: Promise<void> }>();
  const server = createServer((incoming, outgoing) => {
    const { method, url, headers } = incoming;
    const line = `${method} ${url}`;
    const upstream = forward(target + url, { method, headers }, async (answer) => {
      answered.push(line);
      await [...holds].find(({ pattern }) => pattern.test(line))?.released;
      answer.pipe(outgoing.writeHead(answer.statusCode, answer.headers));
    });
    incoming.pipe(upstream.on('error', () => outgoing.destroy()));
  });
  function hold(pattern) {
    let release;
    const held = { pattern, released: new Promise<void>((resolve) => (release = resolve)) };
    holds.add(held);
    return () => void (holds.delete(held), release());
  }
  return { server: server.listen(0, '127.0.0.1'), answered, hold };
}

export function setUpNotes() {
  const tabs = [];
  let folder, env, browser, site, proxy;

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'notes-'));
    env = { DATABASE_URL: `file:${join(folder, 'notes.db')}` };
    site = await startServer(['serve.js'], { cwd: NOTES, env });
    proxy = createProxy(site.origin.replace('localhost', '127.0.0.1'));
    await once(proxy.server, 'listening');
    browser = await launch();
  }, 120_000);
  afterEach(async () => {
    for (const tab of tabs.splice(0)) await tab.close();
    expect(site.output()).toMatch(/^The notes are at \S+\n$/);
  });
  afterAll(async () => {
    await browser?.close();
    site?.stop();
    proxy?.server.close().closeAllConnections();
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  });

  const origin = () => `http://localhost:${(proxy.server.address() as AddressInfo).port}`;
  return {
    origin,
    hold: (pattern) => proxy.hold(pattern),
    countAnswered: (pattern) => proxy.answered.filter((line) => pattern.test(line)).length,
    query(sql) {
      const code = `require('@libsql/client').createClient({ url: process.env.DATABASE_URL })
        .execute(${JSON.stringify(sql)}).then(({ rows }) => console.log(JSON.stringify(rows)))`;
      const options = { cwd: NOTES, env: { ...process.env, ...env }, encoding: 'utf8' } as const;
      return JSON.parse(execFileSync(process.execPath, ['--input-type=commonjs', '-e', code], options));
    },
    async newTab(options?) {
      const tab = await openTab(browser, { baseURL: origin(), ...options });
      tabs.push(tab);
      const { page } = tab;
      return {
        page,
        problems: () => tab.logs.filter((log) => !log.startsWith('Failed to load resource')),
        path: () => page.url().slice(origin().length),
        heading: (name) => page.getByRole('heading', { level: 1, name, exact: true }).waitFor(),
        alerts: () => page.getByRole('alert').allTextContents(),
        button: (name) => page.getByRole('button', { name, exact: true }),
        hydrated: () =>
          page.waitForFunction(
            () => !document.getElementById('redux-ahead-state') && !!document.querySelector('main'),
          ),
      };
    },
  };
}
