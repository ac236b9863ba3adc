// Runs inside a contender's own process, and does what the parent asks over IPC.
import { Session } from 'node:inspector/promises';
import { createRequire } from 'node:module';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { GCProfiler, getHeapStatistics } from 'node:v8';
import { createWorkload } from '../app/workload.js';
import { clientFor } from './clients.js';
import { checkOneReact } from './oneReact.js';

/** V8 goes on optimizing for about this many requests. */
const WARM_AFTER = 10_000;

function cpuMs() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

function commandsFor(client, workload) {
  let visit = 0;
  const request = () => client.request(workload.urlOf(++visit));

  /** One more request, whose page and state must hold every value, each loaded once. */
  async function check() {
    const { calls } = workload.api;
    const start = performance.now();
    const response = await request();
    const elapsed = performance.now() - start;
    const values = workload.options.post === 'accepted' ? [] : workload.valuesOf(visit);
    client.check(response, values);
    const made = workload.api.calls - calls;
    if (made !== values.length) throw new Error(`${made} calls were made for ${values.length} values`);
    return elapsed;
  }

  /** Serves requests, each in its own turn of the event loop, until `ms` of CPU time are spent. */
  async function serveFor(ms, most = Infinity) {
    const start = cpuMs();
    let count = 0;
    do {
      const until = performance.now() + ms / 8;
      do {
        await request();
        await nextTurn();
        count++;
      } while (performance.now() < until && count < most);
    } while (cpuMs() - start < ms && count < most);
    return { count, spent: cpuMs() - start };
  }

  return {
    /** The API answers at once meanwhile, or this would take minutes. */
    async warmUp(ms) {
      workload.api.latency = 0;
      await serveFor(ms, WARM_AFTER);
      workload.api.latency = workload.options.latency;
      return check();
    },

    /** Milliseconds on the clock for one request. */
    wallTime: check,

    /** Microseconds of CPU time per request. */
    async cpuTime(ms) {
      const { count, spent } = await serveFor(ms);
      await check();
      return (spent / count) * 1000;
    },

    /** Kilobytes allocated per request: what the heap gained, and what the collector freed meanwhile. */
    async allocation(ms) {
      const profiler = new GCProfiler();
      profiler.start();
      const before = getHeapStatistics().used_heap_size;
      const { count } = await serveFor(ms);
      let bytes = getHeapStatistics().used_heap_size - before;
      for (const { beforeGC, afterGC } of profiler.stop().statistics) {
        bytes += beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize;
      }
      return bytes / count / 1000;
    },

    async profile(ms) {
      const session = new Session();
      session.connect();
      await session.post('Profiler.enable');
      await session.post('Profiler.setSamplingInterval', { interval: 200 });
      await session.post('Profiler.start');
      const { count } = await serveFor(ms);
      const { profile } = await session.post('Profiler.stop');
      return { count, profile };
    },
  };
}

export function drive(contender, side) {
  checkOneReact(Object.keys(createRequire(import.meta.url).cache));
  const workloads = JSON.parse(process.argv[2]).map(createWorkload);
  const apps = workloads.map(async (workload) =>
    commandsFor(await clientFor(side, contender, workload), workload),
  );
  // A failed check is an unhandled rejection, which prints and ends this process.
  process.on('message', async ({ app, command, ms }) => process.send(await (await apps[app])[command](ms)));
  process.on('disconnect', () => process.exit());
}
