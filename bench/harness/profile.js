import { writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { profileTables } from '../report/profileTables.js';
import { bundle } from './bundle.js';
import { CACHE, ROOT } from './paths.js';
import { withServers } from './servers.js';
import { withTabs } from './tabs.js';

async function record({ devtools }, count, act) {
  await devtools.send('Profiler.enable');
  await devtools.send('Profiler.setSamplingInterval', { interval: 200 });
  await devtools.send('Profiler.start');
  for (let at = 0; at < count; at++) await act();
  return { count, ...(await devtools.send('Profiler.stop')) };
}

const serverRecorder = (side) => ({
  unit: 'requests',
  side,
  run: (contender, workload) =>
    withServers([{ contender, workload, side }], 10_000, ([server]) => server.ask('profile', 4000)),
});

const RECORDERS = {
  server: serverRecorder('server'),
  handler: serverRecorder('handler'),
  browser: {
    unit: 'tours of four navigations',
    needs: 'browser',
    run: (contender, workload) =>
      withTabs([{ contender, workload }], { vsync: false }, async ([tab]) => {
        const input = { prefetches: contender.can.includes('prefetch'), latency: workload.latency ?? 50 };
        await tab.ask('mount');
        return record(tab, 40, () => tab.ask('tour', input));
      }),
  },
  owned: {
    unit: 'mounts',
    needs: 'own',
    run: (contender, workload) =>
      withTabs([{ contender, workload: { owned: 1000, ...workload } }], { vsync: true }, ([tab]) =>
        record(tab, 2, () => tab.ask('mount').then(() => tab.ask('unmount'))),
      ),
  },
};

/** Profiles a contender in the first of `parts`. It writes a .cpuprofile, and gives a summary to print. */
export async function profileOf(contender, { parts: [part], workload }) {
  const { unit, needs, side = 'browser', run } = RECORDERS[part];
  const isAble = needs ? contender.can.includes(needs) : contender[side === 'handler' ? side : 'file'];
  if (!isAble) return `${contender.name} does not run in the part "${part}".`;
  const { profile, count } = await run(contender, workload);
  const file = await bundle(contender, side);
  const output = join(CACHE, `${contender.id}-${part}.cpuprofile`);
  writeFileSync(output, JSON.stringify(profile));
  return [
    `${contender.name}: ${count} ${unit}. Times are by the clock, and include the profiler's own cost.`,
    ...profileTables(profile, count, file),
    `A line number is that of the package's file, or of ${relative(ROOT, file)} for what is bundled. Chrome's DevTools open ${relative(ROOT, output)}.`,
  ].join('\n\n');
}
