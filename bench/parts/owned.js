import { casesOf, interleave, tabulate } from '../harness/sample.js';
import { withTabs } from '../harness/tabs.js';
import { stepTable, stepTargets } from '../report/steps.js';
import { peerWins } from '../report/targets.js';

/** With a latency each answer has a timer, and so a task, of its own. */
const STEPS = Object.entries({ together: 0, 'one by one': 1 }).map(([manner, latency]) => ({
  [`100 owned loads, answered ${manner}`]: { owned: 100, latency },
  [`1,000 owned loads, answered ${manner}`]: { owned: 1000, latency },
}));

export const title = 'Loads that components own, in Chromium';

async function mountOnce(tab) {
  const empty = await tab.heapSize();
  const { ms } = await tab.ask('mount');
  const kB = ((await tab.heapSize()) - empty) / 1000;
  await tab.ask('unmount');
  return { ms, kB };
}

export async function measure(contenders, { quick }) {
  const cases = casesOf(
    contenders.filter(({ can, isSlow }) => can.includes('own') && !isSlow),
    Object.assign({}, ...STEPS),
  );
  const samples = await withTabs(cases, { vsync: true }, async (tabs) => {
    await Promise.all(tabs.map(mountOnce));
    return interleave(tabs, quick ? 1 : 3, mountOnce);
  });
  return { time: tabulate(cases, samples, ({ ms }) => ms), memory: tabulate(cases, samples, ({ kB }) => kB) };
}

export function report(figures) {
  const steps = STEPS.map(Object.keys);
  return {
    blocks: [
      'The time from mounting the app until every component has painted its value, and the heap that the page then holds. Answers come together, in one task, or one by one, each in its own.',
      ...steps.map((step) => stepTable(figures, step, 'ms')),
    ],
    targets: steps.flatMap((step) => stepTargets(figures, step, 'Browser')),
    wins: [
      ...peerWins(figures.time, 'Browser time', 'ms'),
      ...peerWins(figures.memory, 'Browser memory', 'kB'),
    ],
  };
}
