import { casesOf, interleave, markMinor, tabulate } from '../harness/sample.js';
import { withServers } from '../harness/servers.js';
import { contenderTable, growth, spreads } from '../report/format.js';
import { growthTarget, headline, peerTarget, ratioTarget, peerWins } from '../report/targets.js';

const SHAPES = ['nested', 'flat'];
const SIZES = [20, 200, 2000];

const columnOf = (routes, shape) => `${routes.toLocaleString('en-US')} ${shape} routes`;

const USUAL = columnOf(200, 'nested');
const LEADERS = ['ahead', 'tanstack-router', 'redux-connect'];

export const title = 'Server cost per request';

export async function measure(contenders, { quick }) {
  const workloads = SHAPES.flatMap((shape) =>
    SIZES.map((routes) => [columnOf(routes, shape), { routes, shape }]),
  );
  const cases = markMinor(
    casesOf(
      contenders.filter(({ file }) => file),
      Object.fromEntries(workloads),
    ),
    ({ contender, workload }) => contender.id !== 'ahead' && workload.routes !== 200,
  ).map((each) => ({ ...each, isClose: each.column === USUAL && LEADERS.includes(each.contender.id) }));
  const samples = await withServers(cases, quick ? 1000 : 10_000, (servers) =>
    interleave(servers, quick ? 5 : 21, (server) => server.ask('cpuTime', quick ? 20 : 50)),
  );
  return tabulate(cases, samples);
}

export function report(figures) {
  const ends = (shape) => [columnOf(20, shape), columnOf(2000, shape)];
  const costTarget = (shape, limit) =>
    peerTarget(
      `CPU through \`loadOnServer\`, 200 ${shape} routes, to the fastest peer`,
      figures,
      columnOf(200, shape),
      limit,
    );
  const reduxConnect = figures['redux-connect'] && {
    name: 'redux-connect',
    ...figures['redux-connect'][USUAL],
  };
  return {
    blocks: [
      'Microseconds of CPU time for a new store, matching, six loaders on three routes, rendering and serializing.',
      ...SHAPES.map((shape) =>
        contenderTable(figures, {
          ...spreads(...SIZES.map((routes) => columnOf(routes, shape))),
          Growth: growth(...ends(shape)),
        }),
      ),
    ],
    targets: [
      headline(costTarget('nested', 0.75)),
      costTarget('flat', 1),
      ...SHAPES.map((shape) =>
        growthTarget(`Server cost from 20 to 2,000 ${shape} routes`, figures.ahead, ...ends(shape), 1.25),
      ),
      ratioTarget('Version 5 entry at 200 routes, plain items', figures['ahead-5']?.[USUAL], reduxConnect, 1),
      ratioTarget(
        'Version 5 entry at 200 routes, defined loaders',
        figures['ahead-5-defined']?.[USUAL],
        reduxConnect,
        1,
      ),
    ],
    wins: peerWins(figures, 'Server cost', 'µs'),
  };
}
