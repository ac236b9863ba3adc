// Times clicks, for the parts that differ only in the page or the CPU.
import { casesOf, interleave, tabulate } from './sample.js';
import { withTabs } from './tabs.js';

export const MOVES = { prefetched: 'prefetched', back: 'Back', cold: 'cold' };
export const RETURN = 'return by link';

const LATENCY = 50;
const ROUNDS = 61;

/** The values of the two routes that a navigation changes. */
const NEW_VALUES = 4;

/** Ours, and the peers that can win: those that prefetch and are quick. */
export const isLeader = ({ id }) => ['ahead', 'tanstack-router', 'tanstack-query'].includes(id);

const inputOf = ({ contender }, latency) => ({ prefetches: contender.can.includes('prefetch'), latency });

/** Warms each tab with `command`, and then samples `turn`. */
function sample(cases, command, turn, { quick, slowdown = 1, warmUps = 100 }) {
  return withTabs(cases, { vsync: false }, async (tabs) => {
    const timesFor = ({ isMinor }) => (quick ? 2 : isMinor ? warmUps / 2 : warmUps);
    await Promise.all(
      tabs.map((tab) => tab.ask('warmUp', { command, input: inputOf(tab, 0), times: timesFor(tab) })),
    );
    return interleave(tabs, quick ? 3 : ROUNDS, (tab) => tab.slowed(slowdown, () => turn(tab)));
  });
}

async function tour(tab) {
  const { name, can } = tab.contender;
  const moves = await tab.ask('tour', inputOf(tab, LATENCY));
  if (moves.cold.calls < NEW_VALUES)
    throw new Error(`${name} made only ${moves.cold.calls} calls for a cold page.`);
  if (can.includes('prefetch') && moves.prefetched.calls)
    throw new Error(`${name} loaded a prefetched page again.`);
  return moves;
}

/** Gives `{ time, commits }`, with a column for each move of each case, such as "cold at 200 routes". */
export async function measureTours(cases, options) {
  const tours = await sample(cases, 'tour', tour, options);
  const moves = cases.flatMap(({ contender, column }, at) =>
    Object.entries(MOVES).map(([move, name]) => ({
      contender,
      column: `${name} ${column}`,
      samples: tours[at].map((each) => each[move]),
    })),
  );
  const samples = moves.map((move) => move.samples);
  const mostCommits = samples.map((list) => [Math.max(...list.map(({ commits }) => commits))]);
  return { time: tabulate(moves, samples, ({ ms }) => ms), commits: tabulate(moves, mostCommits) };
}

async function returnOnce(tab, latency) {
  const { ms, calls, inFlight } = await tab.ask('returnByLink', { latency });
  if (calls !== NEW_VALUES)
    throw new Error(`${tab.contender.name} made ${calls} calls for ${NEW_VALUES} stale values.`);
  return { ms, hasWaited: !inFlight };
}

/** The time to return to a stale page. A slower CPU gets a slower API, so that the paint still comes before the reload. */
export async function measureReturns(contenders, { quick, slowdown = 1 }) {
  const able = contenders.filter(({ can }) => can.includes('revalidate'));
  const cases = casesOf(able, { [RETURN]: { stale: true } });
  const samples = await sample(cases, 'returnByLink', (tab) => returnOnce(tab, LATENCY * slowdown), {
    quick,
    slowdown,
  });
  // A stall of the machine can outlast a reload, but not most of them.
  const waiter = cases.find(
    (_, at) => samples[at].filter(({ hasWaited }) => hasWaited).length > samples[at].length / 2,
  );
  if (waiter) throw new Error(`${waiter.contender.name} waited for its stale values.`);
  return tabulate(cases, samples, ({ ms }) => ms);
}
