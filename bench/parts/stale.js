import { casesOf, interleave, tabulate } from '../harness/sample.js';
import { withTabs } from '../harness/tabs.js';
import { contenderTable, spreads } from '../report/format.js';
import { headline, peerWins, rivalTarget } from '../report/targets.js';

const COLUMN = 'return by link';
const LATENCY = 50;

/** The values of the two routes that a navigation changes. */
const STALE_VALUES = 4;

export const title = 'Return to a stale page in Chromium';

async function returnOnce(tab) {
  const { ms, calls, inFlight } = await tab.ask('returnByLink', { latency: LATENCY });
  const { name } = tab.contender;
  if (calls !== STALE_VALUES)
    throw new Error(`${name} made ${calls} calls for ${STALE_VALUES} stale values.`);
  return { ms, hasWaited: !inFlight };
}

export async function measure(contenders, { quick }) {
  const able = contenders.filter(({ can }) => can.includes('revalidate'));
  const cases = casesOf(able, { [COLUMN]: { stale: true } });
  const samples = await withTabs(cases, { vsync: false }, async (tabs) => {
    for (const tab of tabs) {
      await tab.ask('mount');
      for (let round = 0; round < (quick ? 2 : 10); round++) await tab.ask('returnByLink', { latency: 0 });
    }
    return interleave(tabs, quick ? 3 : 41, returnOnce);
  });
  // A stall of the machine can outlast a reload, but not most of them.
  const waiter = cases.find(
    (_, at) => samples[at].filter(({ hasWaited }) => hasWaited).length > samples[at].length / 2,
  );
  if (waiter) throw new Error(`${waiter.contender.name} waited for its stale values.`);
  return tabulate(cases, samples, ({ ms }) => ms);
}

export const report = (figures) => ({
  blocks: [
    'Milliseconds from the click to the paint of the stale values. They reload behind the page, which takes 50 ms.',
    contenderTable(figures, spreads(COLUMN)),
  ],
  targets: [
    headline(rivalTarget('Return by link to a stale page', figures, COLUMN, 'tanstack-router', 1.05)),
  ],
  wins: peerWins(figures, 'A stale page', 'ms'),
});
