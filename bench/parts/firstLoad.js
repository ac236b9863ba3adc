import { createRecords, labelOf } from '../app/workload.js';
import { casesOf, interleave, tabulate } from '../harness/sample.js';
import { openSite } from '../harness/sites.js';
import { launch } from '../harness/tabs.js';
import { contenderTable, figure, spreads } from '../report/format.js';
import { headline, peerWins, rivalTarget } from '../report/targets.js';

export const COLUMN = 'until interactive';
const NETWORK = { offline: false, latency: 150, downloadThroughput: -1, uploadThroughput: -1 };
const SLOWDOWN = 4;

export const title = 'First load of a lazy page in Chromium';

/** Runs in the page. */
function describePage() {
  const files = performance.getEntriesByType('resource').filter(({ name }) => name.includes('/assets/'));
  return {
    ms: window.interactiveAt,
    files: files.length,
    kB: files.reduce((sum, { encodedBodySize }) => sum + encodedBodySize, 0) / 1000,
    hasLoadedAgain:
      window.hasLoadedAgain ||
      performance.getEntriesByType('resource').some(({ name }) => name.includes('.data')),
    text: document.body.innerText,
    color: getComputedStyle(document.querySelector('button')).color,
  };
}

/** Each visitor is new, and so has nothing cached. */
async function visit(browser, { name }, origin) {
  const page = await browser.newPage();
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('Network.enable');
  await devtools.send('Network.emulateNetworkConditions', NETWORK);
  await devtools.send('Emulation.setCPUThrottlingRate', { rate: SLOWDOWN });
  // Polling the page would take its time.
  const isInteractive = page.waitForEvent('console', (message) => message.text() === 'interactive');
  await devtools.send('Page.navigate', { url: `${origin}/products/7` });
  await isInteractive;
  await page.click('button');
  const { text, color, hasLoadedAgain, ...figures } = await page.evaluate(describePage);
  await page.close();

  const wanted = [
    labelOf(createRecords('shop', 0, 20)),
    labelOf(createRecords('product', 7, 20)),
    '1 in the cart',
  ];
  errors.push(...wanted.filter((part) => !text.includes(part)).map((part) => `It lacks "${part}"`));
  if (color !== 'rgb(0, 128, 0)') errors.push('It lacks its styles');
  if (hasLoadedAgain) errors.push('It loaded a value again');
  if (errors.length) throw new Error(`${name} failed its first load. ${errors.join('. ')}.`);
  return figures;
}

export async function measure(contenders, { quick }) {
  const cases = casesOf(
    contenders.filter(({ app }) => app),
    { [COLUMN]: {} },
  );
  const browser = await launch();
  const sites = [];
  try {
    for (const { contender } of cases) sites.push({ contender, ...(await openSite(contender)) });
    const sample = (rounds) =>
      interleave(sites, rounds, (site) => visit(browser, site.contender, site.origin));
    await sample(2);
    const samples = await sample(quick ? 3 : 61);
    const pick = (field) => tabulate(cases, samples, (each) => each[field]);
    return { time: pick('ms'), files: pick('files'), kB: pick('kB') };
  } finally {
    await browser.close();
    for (const { close } of sites) close();
  }
}

export const report = ({ time, files, kB }) => ({
  blocks: [
    'Milliseconds from the request until the page has hydrated, at 150 ms of latency and with the CPU four times slower.',
    contenderTable(time, {
      ...spreads(COLUMN),
      Files: (_, id) => String(files[id][COLUMN].median),
      'kB, gzipped': (_, id) => figure(kB[id][COLUMN].median),
    }),
  ],
  targets: [
    headline(rivalTarget('First load of a lazy page, until interactive', time, COLUMN, 'framework', 0.95)),
  ],
  wins: peerWins(time, 'First load', 'ms'),
});
