import { casesOf, interleave, markMinor, tabulate } from '../harness/sample.js';
import { withServers } from '../harness/servers.js';
import { stepTable, stepTargets } from '../report/steps.js';
import { headline, peerWins } from '../report/targets.js';

/** Each is a workload and the same ten times larger. */
const STEPS = [
  { '20 loaders on a route': { loaders: 20 }, '200 loaders on a route': { loaders: 200 } },
  { '100 owned loads': { owned: 100 }, '1,000 owned loads': { owned: 1000 } },
  { '20 records a value': { records: 20 }, '200 records a value': { records: 200 } },
];

export const title = 'Scaling on the server';

export async function measure(contenders, { quick }) {
  const able = casesOf(
    contenders.filter(({ file }) => file),
    Object.assign({}, ...STEPS),
  ).filter(({ contender, workload }) => !workload.owned || contender.can.includes('ownOnServer'));
  const cases = markMinor(able, ({ contender }) => contender.id !== 'ahead');
  return withServers(cases, quick ? 500 : 5000, async (servers) => {
    const sample = async (command, rounds) =>
      tabulate(cases, await interleave(servers, rounds, (server) => server.ask(command, quick ? 20 : 50)));
    return {
      time: await sample('cpuTime', quick ? 3 : 15),
      memory: await sample('allocation', quick ? 1 : 6),
    };
  });
}

export function report(figures) {
  const steps = STEPS.map(Object.keys);
  const [loaders, ...others] = steps;
  return {
    blocks: [
      'CPU time and kilobytes allocated per request, at 200 nested routes. Owned loads belong to components, and `loadTree` settles them.',
      ...steps.map((step) => stepTable(figures, step, 'µs')),
    ],
    targets: [
      ...stepTargets(figures, loaders, 'Server').map(headline),
      ...others.flatMap((step) => stepTargets(figures, step, 'Server')),
    ],
    wins: [
      ...peerWins(figures.time, 'Server time', 'µs'),
      ...peerWins(figures.memory, 'Server allocation', 'kB'),
    ],
  };
}
