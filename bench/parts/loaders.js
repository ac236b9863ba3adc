import { allocation, cpuTime } from '../harness/meters.js';
import { casesOf, interleave, tabulate } from '../harness/sample.js';
import { withTabs } from '../harness/tabs.js';
import { stepTable, stepTargets } from '../report/steps.js';
import { headline } from '../report/targets.js';

/** The table is small, since each turn defines every route's loaders anew. */
const WORKLOADS = {
  '20 loaders on a route': { routes: 20, loaders: 20 },
  '200 loaders on a route': { routes: 20, loaders: 200 },
};
const STEP = Object.keys(WORKLOADS);

/** `others` are the values of the layouts that load too. */
const MOVES = {
  click: { name: "A click's", others: 2 },
  invalidate: { name: "`invalidate()`'s", others: 4 },
};

export const title = 'Many loaders on a route, in Chromium';

/** Each turn has a new store, so that no figure depends on what earlier turns have cached. */
async function turn(tab, meter) {
  const costs = {};
  await tab.ask('mount');
  for (const [move, { others }] of Object.entries(MOVES)) {
    let calls;
    await tab.ask('prepare', move);
    costs[move] = await meter(tab, async () => (calls = await tab.ask('act')));
    const values = tab.workload.loaders + others;
    if (calls !== values) throw new Error(`The ${move} made ${calls} calls for ${values} values.`);
  }
  await tab.ask('unmount');
  return costs;
}

export async function measure(contenders, { quick }) {
  const cases = casesOf(
    contenders.filter(({ id }) => id === 'ahead'),
    WORKLOADS,
  );
  return withTabs(cases, { vsync: false }, async (tabs) => {
    // The smaller takes more turns, so that both have run as many loaders.
    const warmUp = async (tab) => {
      for (let run = 0; run < (quick ? 100 : 2000); run += tab.workload.loaders) await turn(tab, cpuTime);
    };
    await Promise.all(tabs.map(warmUp));
    const time = await interleave(tabs, quick ? 3 : 25, (tab) => turn(tab, cpuTime));
    const memory = await interleave(tabs, quick ? 1 : 7, (tab) => turn(tab, allocation));
    const figuresOf = (move) => ({
      time: tabulate(cases, time, (costs) => costs[move]),
      memory: tabulate(cases, memory, (costs) => costs[move]),
    });
    return Object.fromEntries(Object.keys(MOVES).map((move) => [move, figuresOf(move)]));
  });
}

export const report = (figures) => ({
  blocks: [
    'CPU time and kilobytes allocated until every value is committed: first for a cold click, then for `invalidate()`. A hook reads each value, and the API answers without a timer.',
    ...Object.keys(MOVES).map((move) => stepTable(figures[move], STEP, 'ms')),
  ],
  targets: Object.entries(MOVES).flatMap(([move, { name }]) =>
    stepTargets(figures[move], STEP, name).map(headline),
  ),
  wins: [],
});
