import { casesOf, interleave, tabulate } from '../harness/sample.js';
import { withTabs } from '../harness/tabs.js';
import { contenderOf, contenderTable, spread } from '../report/format.js';
import { headline, peerTarget, peerWins } from '../report/targets.js';

const WORKLOADS = { '200 routes': { routes: 200 }, '2,000 routes': { routes: 2000 } };
const MOVES = { prefetched: 'prefetched', back: 'Back', cold: 'cold' };
const LATENCY = 50;

/** The values of the two routes that a navigation changes. */
const NEW_VALUES = 4;

export const title = 'Click to paint in Chromium';

const tour = (tab, latency) =>
  tab.ask('tour', { prefetches: tab.contender.can.includes('prefetch'), latency });

function checkCalls({ name, can }, { cold, prefetched }) {
  if (cold.calls < NEW_VALUES) throw new Error(`${name} made only ${cold.calls} calls for a cold page.`);
  if (can.includes('prefetch') && prefetched.calls)
    throw new Error(`${name} loaded a prefetched page again.`);
}

export async function measure(contenders, { quick }) {
  const cases = casesOf(
    contenders.filter(({ can }) => can.includes('browser')),
    WORKLOADS,
  );
  const tours = await withTabs(cases, { vsync: false }, async (tabs) => {
    await Promise.all(
      tabs.map(async (tab) => {
        await tab.ask('mount');
        for (let round = 0; round < (quick ? 2 : 10); round++) await tour(tab, 0);
      }),
    );
    return interleave(tabs, quick ? 3 : 31, async (tab) => {
      const moves = await tour(tab, LATENCY);
      checkCalls(tab.contender, moves);
      return moves;
    });
  });

  // A column for each move at each size.
  const moves = cases.flatMap(({ contender, column }, at) =>
    Object.entries(MOVES).map(([move, name]) => ({
      contender,
      column: `${name} at ${column}`,
      samples: tours[at].map((each) => each[move]),
    })),
  );
  const samples = moves.map((move) => move.samples);
  const mostCommits = samples.map((list) => [Math.max(...list.map(({ commits }) => commits))]);
  return { time: tabulate(moves, samples, ({ ms }) => ms), commits: tabulate(moves, mostCommits) };
}

function commitTarget({ ahead }) {
  if (!ahead) return undefined;
  const counts = Object.values(ahead).map(({ median }) => median);
  return {
    title: 'Commits of the new page, in every navigation',
    goal: 'one',
    measured: `at most ${Math.max(...counts)}`,
    holds: counts.every((count) => count === 1),
  };
}

export function report({ time, commits }) {
  const columnsAt = (size) => Object.values(MOVES).map((move) => `${move} at ${size}`);
  const tableAt = (size) =>
    contenderTable(time, {
      ...Object.fromEntries(columnsAt(size).map((column) => [column, (own) => spread(own[column])])),
      Commits: (_, id) =>
        columnsAt(size)
          .map((column) => commits[id][column].median)
          .join(', '),
    });
  const targetsAt = (size) =>
    columnsAt(size).map((column) =>
      peerTarget(`Click to paint, ${column}, to the fastest peer`, time, column, 1.05),
    );
  const unable = Object.keys(time)
    .map(contenderOf)
    .filter(({ can }) => !can.includes('prefetch'));
  return {
    blocks: [
      'Milliseconds, with loaders that take 50 ms. "Commits" is the most that the new page took in each of the three moves.',
      ...Object.keys(WORKLOADS).map(tableAt),
      ...(unable.length
        ? [`These do not prefetch, so they load on the click: ${unable.map(({ name }) => name).join('; ')}.`]
        : []),
    ],
    targets: [...targetsAt('200 routes').map(headline), ...targetsAt('2,000 routes'), commitTarget(commits)],
    wins: peerWins(time, 'Click to paint', 'ms'),
  };
}
