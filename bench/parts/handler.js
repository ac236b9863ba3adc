import { casesOf, interleave, markMinor, tabulate } from '../harness/sample.js';
import { withServers } from '../harness/servers.js';
import { contenderTable, spreads } from '../report/format.js';
import { growthTarget, headline, peerTarget, peerWins, rivalTarget } from '../report/targets.js';

export const USUAL = '200 routes';

const STREAMED = { 'a streamed value': { streamed: true } };

const HEAVIER = {
  'values ten times the size': { records: 200 },
  '10 loaders on a route': { loaders: 10 },
  '30 loaders on a route': { loaders: 30 },
  'a page of 2,000 elements': { cards: true },
};
/** Only these run the heavier workloads, since every other peer does the work of React Router's loaders and more. */
const LEADERS = ['ahead', 'tanstack-router', 'react-router'];

const POSTS = { 'an accepted post': { post: 'accepted' }, 'a refused post': { post: 'refused' } };

const SMALL = '20 routes';
const LARGE = '2,000 routes';
/** Only the data router runs these, since React Router's cost grows with a table that it is given whole. */
const TABLES = { [SMALL]: { routes: 20 }, [LARGE]: { routes: 2000 } };

export const title = 'The whole server';

function casesFor(contenders) {
  const those = (test, workloads) => casesOf(contenders.filter(test), workloads);
  const cases = [
    ...those(({ handler }) => handler, { [USUAL]: {} }),
    ...those(({ id, can }) => can.includes('stream') && id !== 'ahead-data', STREAMED),
    ...those(({ id }) => LEADERS.includes(id), HEAVIER),
    ...those(({ can }) => can.includes('post'), POSTS),
    ...those(({ id }) => id === 'ahead-data', TABLES),
  ];
  // TanStack Router needs a process for each workload, so all get one.
  return markMinor(cases, ({ contender }) => contender.role === 'floor').map((each) => ({
    ...each,
    side: 'handler',
    isAlone: true,
    isClose: each.column === USUAL && [...LEADERS, 'ahead-data'].includes(each.contender.id),
  }));
}

export async function measure(contenders, { quick }) {
  const cases = casesFor(contenders);
  const samples = await withServers(cases, quick ? 500 : 12_000, (servers) =>
    interleave(servers, quick ? 5 : 25, (server) => server.ask('cpuTime', quick ? 20 : 100)),
  );
  return tabulate(cases, samples);
}

export function report(figures) {
  const tableOf = (workloads) => {
    const columns = Object.keys(workloads);
    const rows = Object.entries(figures).filter(([, own]) => columns.some((column) => own[column]));
    return contenderTable(Object.fromEntries(rows), spreads(...columns));
  };
  return {
    blocks: [
      'Microseconds of CPU time from a `Request` to the last byte of its `Response`, with six loaders on three routes unless a column says otherwise.',
      ...[{ [USUAL]: {}, ...STREAMED, ...TABLES }, HEAVIER, POSTS].map(tableOf),
    ],
    targets: [
      peerTarget('CPU per request, `Request` to last byte, to the fastest peer', figures, USUAL, 0.6),
      ...Object.keys({ ...STREAMED, ...HEAVIER }).map((column) =>
        peerTarget(`CPU per request with ${column}, to the fastest peer`, figures, column, 1),
      ),
      peerTarget(
        'CPU per request with `router: dataRouter`, to the fastest peer',
        figures,
        USUAL,
        0.85,
        'ahead-data',
      ),
      growthTarget(
        'CPU per request with `router: dataRouter`, from 20 to 2,000 routes',
        figures['ahead-data'],
        SMALL,
        LARGE,
        1.1,
      ),
      ...Object.keys(POSTS).map((column) =>
        rivalTarget(`CPU for ${column} of a form with no script`, figures, column, 'framework', 1),
      ),
    ].map(headline),
    wins: peerWins(figures, 'The whole server', 'µs'),
  };
}
