// Sends a fixed number of page requests to the built atlas on loopback, while its API and its clients misbehave.
import { parseArgs } from 'node:util';
import { startAtlas, until } from './atlas/processes.mjs';
import { createUser, findFlaw, findLeak, planVisit, visit } from './atlas/soakUser.mjs';

const USERS = 100;
const WARM_UP = 5000;
const HEAP_MARGIN = 0.1;
const TIME_LIMIT = 60 * 60_000;
/** The share of API calls that get each fault. */
const FAULT_RATES = { fail: 0.02, hang: 0.002, cut: 0.01, cutInBody: 0.01, delay: 0.2 };
/** The atlas's address, and its line for a load that failed in one of the ways that the soak causes. */
const EXPECTED_LINE =
  /^(The atlas is at .*|\S+: \w+ failed: (Injected failure|The API is set to fail\.|The atlas did not answer\. Check your connection\.|terminated|.* timed out after .*|.* aborted due to timeout)|)$/;

const { values } = parseArgs({ options: { requests: { type: 'string', default: '50000' } } });
const requests = Number(values.requests);
if (!Number.isInteger(requests) || requests < 1) throw new Error('--requests takes a positive whole number.');

setTimeout(() => {
  console.error('The soak did not end in an hour.');
  process.exit(1);
}, TIME_LIMIT).unref();

const atlas = await startAtlas();
const countries = await (await fetch(`${atlas.origin}/api/countries?q=`)).json();
const codes = countries.map(({ code }) => code);
const users = await Promise.all(
  Array.from({ length: USERS }, (_, index) => createUser(atlas.origin, index, codes)),
);
const leaks = [];
const flaws = [];

async function send(count) {
  const endings = {};
  let sent = 0;
  async function browse(user) {
    while (sent < count) {
      if (++sent % 5000 === 0) console.log(`  ${sent} sent`);
      const plan = planVisit(user, codes);
      const response = await visit(atlas.origin, user, plan);
      const ending = response.ending === 'complete' ? response.status : response.ending;
      endings[ending] = (endings[ending] ?? 0) + 1;
      const leak = findLeak(user, plan, response);
      const flaw = findFlaw(user, plan, response);
      if (leak) leaks.push(`${user.name} saw ${leak} at ${plan.path}`);
      if (flaw) flaws.push(`${plan.path}: ${flaw}`);
    }
    user.agent.destroy();
  }
  await Promise.all(users.map(browse));
  return endings;
}

/** A call that hangs is open until the atlas gives it up, so this also shows that none is forgotten. */
async function heapAtRest() {
  await until('the atlas to end its API calls', async () => !(await atlas.probe('report')).openCalls);
  // Idle connections and the timers of finished calls last five seconds.
  await new Promise((resolve) => setTimeout(resolve, 7000));
  return atlas.probe('heap');
}

await atlas.probe('inject', FAULT_RATES);
console.log(`Warming up with ${WARM_UP} requests`);
await send(WARM_UP);
const heapBefore = await heapAtRest();
const warmUp = await atlas.probe('report');

console.log(`Sending ${requests} requests from ${USERS} users`);
const startedAt = performance.now();
const endings = await send(requests);
const seconds = (performance.now() - startedAt) / 1000;
const heapAfter = await heapAtRest();
const { unhandled, injected } = await atlas.probe('report');
await atlas.stop();

const faults = Object.keys(FAULT_RATES).map((name) => [
  name,
  (injected[name] ?? 0) - (warmUp.injected[name] ?? 0),
]);
const growth = heapAfter / heapBefore - 1;
const megabytes = (bytes) => `${(bytes / 1e6).toFixed(1)} MB`;
const list = (counts) => counts.map(([name, count]) => `${name}: ${count}`).join(', ');

console.log(`
Time       ${seconds.toFixed(0)} s, ${(requests / seconds).toFixed(0)} requests a second
Responses  ${list(Object.entries(endings))}
API faults ${list(faults)}
Heap       ${megabytes(heapBefore)} after warm-up, ${megabytes(heapAfter)} at the end (${(growth * 100).toFixed(1)}%)
`);

const misses = {
  "No response holds another user's data": leaks,
  'Every response is the page asked for or an error page': flaws,
  'Nothing is unhandled': unhandled,
  'The server logs nothing but the failed loads': atlas
    .output()
    .split('\n')
    .filter((line) => !EXPECTED_LINE.test(line)),
  'The heap ends within 10% of its size after warm-up':
    Math.abs(growth) <= HEAP_MARGIN ? [] : [megabytes(heapAfter)],
  'Every fault happened, and pages were served': [
    ...faults,
    ['hung up', endings['hung up']],
    ...[200, 301, 429].map((status) => [status, endings[status]]),
  ]
    .filter(([, count]) => !count)
    .map(([name]) => `no ${name}`),
};
for (const [check, found] of Object.entries(misses)) {
  console.log(found.length ? `MISS ${check} (${found.length})` : `ok   ${check}`);
  for (const line of [...new Set(found)].slice(0, 10)) console.log(`       ${line}`);
  if (found.length) process.exitCode = 1;
}
