import { casesOf, interleave, markMinor, summarize, tabulate } from '../harness/sample.js';
import { withServers } from '../harness/servers.js';
import { contenderTable, spreads } from '../report/format.js';
import { peerWins, ratioTarget } from '../report/targets.js';

const LATENCY = 50;

const WORKLOADS = {
  independent: { latency: LATENCY },
  chained: { latency: LATENCY, chained: true },
};

const LONGEST_CHAIN = { independent: LATENCY, chained: 3 * LATENCY };

export const title = 'Wall time with 50 ms loaders';

export async function measure(contenders, { quick }) {
  const cases = markMinor(
    casesOf(
      contenders.filter(({ file }) => file),
      WORKLOADS,
    ),
    ({ contender }) => contender.id !== 'ahead',
  );
  const samples = await withServers(cases, quick ? 200 : 1000, (servers) =>
    interleave(servers, quick ? 3 : 9, (server) => server.ask('wallTime')),
  );
  return tabulate(cases, samples);
}

export const report = (figures) => ({
  blocks: [
    'Milliseconds for one request. The longest chain takes 50 ms with independent loaders. It takes 150 ms when chained, where a loader of each route needs one of the route above.',
    contenderTable(figures, spreads(...Object.keys(WORKLOADS))),
  ],
  targets: Object.entries(LONGEST_CHAIN).map(([column, ms]) =>
    ratioTarget(`Wall time, ${column}, to the longest chain`, figures.ahead?.[column], summarize([ms]), 1.05),
  ),
  wins: peerWins(figures, 'Wall time', 'ms'),
});
