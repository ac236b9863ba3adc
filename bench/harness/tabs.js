import { once } from 'node:events';
import { createServer } from 'node:http';
import { chromium } from 'playwright-core';
import { findBrowser } from '../../scripts/findBrowser.cjs';
import { bundle } from './bundle.js';

/** Playwright's own flags turn off background traffic. */
const FLAGS = ['--disable-gpu', '--disable-quic'];

/** Paint at once, not at the next 60 Hz tick, which would hide differences of a few milliseconds. */
const NO_VSYNC = ['--disable-frame-rate-limit', '--disable-gpu-vsync'];

/** React tells this hook of every commit, in production too. */
const PAGE = `<!doctype html><link rel="icon" href="data:,"><div id="app"></div>
<script>window.__REACT_DEVTOOLS_GLOBAL_HOOK__ = { supportsFiber: true, inject: () => 1, onCommitFiberRoot: () => window.onCommit?.() }</script>`;

export function launch({ vsync = true } = {}) {
  return chromium.launch({
    args: vsync ? FLAGS : [...FLAGS, ...NO_VSYNC],
    executablePath: findBrowser(),
  });
}

async function openTab(browser, origin, { contender, workload, isMinor }) {
  const page = await browser.newPage();
  const errors = [];
  page.on('pageerror', (error) => errors.push(error));
  await page.goto(origin);
  await page.addScriptTag({ path: await bundle(contender, 'browser') });
  const devtools = await page.context().newCDPSession(page);

  async function ask(command, input) {
    const answer = await page
      .evaluate(([name, value]) => window.bench[name](value), [command, input])
      .catch((error) => errors.push(error));
    if (errors.length)
      throw new Error(`${contender.name} failed on ${JSON.stringify(workload)}`, { cause: errors[0] });
    return answer;
  }

  async function heapSize() {
    await devtools.send('HeapProfiler.collectGarbage');
    return (await devtools.send('Runtime.getHeapUsage')).usedSize;
  }

  /** Slows the CPU during `work` only, since a throttled tab keeps a core busy even while it is idle. */
  async function slowed(rate, work) {
    if (rate === 1) return work();
    await devtools.send('Emulation.setCPUThrottlingRate', { rate });
    const answer = await work();
    await devtools.send('Emulation.setCPUThrottlingRate', { rate: 1 });
    return answer;
  }

  await ask('setUp', workload);
  return { contender, workload, isMinor, devtools, ask, heapSize, slowed };
}

/** Calls `measure` with a tab for each of `cases`. A tab's `ask(command, input)` runs a command of browserDriver.js. */
export async function withTabs(cases, display, measure) {
  const browser = await launch(display);
  const server = createServer((_, response) => {
    // An isolated page has a finer clock.
    response.writeHead(200, {
      'content-type': 'text/html',
      'cross-origin-opener-policy': 'same-origin',
      'cross-origin-embedder-policy': 'require-corp',
    });
    response.end(PAGE);
  });
  try {
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const tabs = [];
    for (const each of cases)
      tabs.push(await openTab(browser, `http://127.0.0.1:${server.address().port}`, each));
    return await measure(tabs);
  } finally {
    await browser.close();
    server.close();
  }
}
