import { casesOf, interleave, tabulate } from '../harness/sample.js';
import { withServers } from '../harness/servers.js';
import { contenderTable, spreads } from '../report/format.js';
import { headline, peerTarget, peerWins, rivalTarget } from '../report/targets.js';

export const USUAL = '200 routes';

const WORKLOADS = {
  [USUAL]: {},
  'a streamed value': { streamed: true },
  'values ten times the size': { records: 200 },
};

export const title = 'The whole server';

export async function measure(contenders, { quick }) {
  const cases = casesOf(contenders, WORKLOADS)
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
      contenderTable(figures, spreads(...Object.keys(WORKLOADS))),
    ],
    targets: [
      rivalTarget('CPU per request, `Request` to last byte', figures, USUAL, 'tanstack-router', 0.55),
      ...others.map((column) =>
        peerTarget(`CPU per request with ${column}, to the fastest peer`, figures, column, 1),
      ),
    ].map(headline),
    wins: peerWins(figures, 'The whole server', 'µs'),
  };
}
