import { casesOf, interleave, tabulate } from '../harness/sample.js';
import { withServers } from '../harness/servers.js';
import { contenderTable, spreads } from '../report/format.js';
import { growthTarget, headline, peerTarget, peerWins, ratioTarget, rivalTarget } from '../report/targets.js';

export const USUAL = '200 routes';

const WORKLOADS = {
  [USUAL]: {},
  'a streamed value': { streamed: true },
  'values ten times the size': { records: 200 },
};

const SMALL = '20 routes';
const LARGE = '2,000 routes';
/** Only the data router runs these, since React Router's cost grows with a table that it is given whole. */
const TABLES = { [SMALL]: { routes: 20 }, [LARGE]: { routes: 2000 } };

export const title = 'The whole server';

export async function measure(contenders, { quick }) {
  const withDataRouter = contenders.filter(({ id }) => id === 'ahead-data');
  const cases = [...casesOf(contenders, WORKLOADS), ...casesOf(withDataRouter, TABLES)]
    .filter(
      ({ contender, workload }) =>
        contender.handler && (!workload.streamed || contender.can.includes('stream')),
    )
    // TanStack Router needs a process for each workload, so all get one.
    .map((each) => ({ ...each, side: 'handler', isAlone: true }));
  const samples = await withServers(cases, quick ? 1000 : 20_000, (servers) =>
    interleave(servers, quick ? 5 : 25, (server) => server.ask('cpuTime', quick ? 20 : 150)),
  );
  return tabulate(cases, samples);
}

export function report(figures) {
  const [, ...others] = Object.keys(WORKLOADS);
  return {
    blocks: [
      'Microseconds of CPU time from a `Request` to the last byte of its `Response`, with six loaders on three routes.',
      contenderTable(figures, spreads(...Object.keys({ ...WORKLOADS, ...TABLES }))),
    ],
    targets: [
      rivalTarget('CPU per request, `Request` to last byte', figures, USUAL, 'tanstack-router', 0.55),
      ...others.map((column) =>
        peerTarget(`CPU per request with ${column}, to the fastest peer`, figures, column, 1),
      ),
      ratioTarget(
        'CPU per request with `router: dataRouter`, to the default',
        figures['ahead-data']?.[USUAL],
        figures.ahead?.[USUAL],
        1.3,
      ),
      growthTarget('The same, from 20 to 2,000 routes', figures['ahead-data'], SMALL, LARGE, 1.1),
    ].map(headline),
    wins: peerWins(figures, 'The whole server', 'µs'),
  };
}
