// Runs the isolation test in __tests__/isolation. It is bundled, so that --mutants can undo each safeguard.
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { loadBundle } from './loadBundle.mjs';

const root = join(import.meta.dirname, '..');
const { values: options } = parseArgs({
  options: {
    runs: { type: 'string', default: '1000' },
    seed: { type: 'string', default: '1' },
    // A scenario as a failure prints it.
    replay: { type: 'string' },
    mutants: { type: 'boolean' },
  },
});

const SHARED = 'engine/serving/sharedLoad.ts';
const KEEP_ENDING = ['return readOrLoad().finally(', 'return (flight.ending = readOrLoad()).finally('];
const OWN_COPY = '(text && open(text, load.codec)) ||';

const MUTANTS = {
  'a failure is shared': [
    SHARED,
    ...KEEP_ENDING,
    OWN_COPY,
    `${OWN_COPY} (await other?.ending.then(() => null)) ||`,
  ],
  'a redirect or its cookie is shared': [
    SHARED,
    ...KEEP_ENDING,
    OWN_COPY,
    `${OWN_COPY} (await other?.ending.catch(() => null)) ||`,
  ],
  'those who wait get one object': [SHARED, ...KEEP_ENDING, OWN_COPY, '(text && (await other.ending)) ||'],
  'a miss gives the value as it was made': [SHARED, 'open(text, load.codec) ?? own', '{ text, data }'],
  "a shared load reads its needs from the visitor's store": [
    SHARED,
    'task.loader.promise(context as ItemContext)',
    'callAlone()',
  ],
  'a load with a private need is shared': [
    SHARED,
    ' && textsOfNeeds.every(Boolean)',
    '',
    'task.loader.promise(context as ItemContext)',
    'textsOfNeeds.every(Boolean) ? $& : callAlone()',
  ],
  'args that are not JSON reach a shared load': [SHARED, "!findNonJson(task.args, 'args') && ", ''],
  'the headers of a shared data() are dropped': [SHARED, / \|\| \(isRouterData.*/, ';'],
  'data() is stored with its headers': ['engine/run/answer.ts', 'unwrapData(cause)', 'cause'],
  'headers written during the render are dropped': [
    'server/createHandler.tsx',
    'const startedAt =',
    'exchange.responseHeaders = new Headers(responseHeaders); $&',
  ],
};

// In development a page has stack traces, which tell who began a load.
const load = (mutant) =>
  loadBundle({ entryPoints: [join(root, '__tests__/isolation/main.ts')], mode: 'production', mutant });

const [seed, runs] = [Number(options.seed), Number(options.runs)];

if (options.mutants) {
  for (const [name, mutant] of Object.entries(MUTANTS)) {
    const failure = await (await load(mutant)).check({ seed, runs });
    console.log(failure ? `Caught in ${failure.runs} scenarios: ${name}` : `MISSED: ${name}`);
    if (!failure) process.exitCode = 1;
  }
} else {
  const { replay } = options;
  const failure = await (await load()).check({ seed, runs: replay ? 1 : runs, shrinks: true, replay });
  console.log(
    failure
      ? `Scenario ${failure.runs} of seed ${seed}: ${failure.breach}\n${failure.scenario}`
      : `${runs} scenarios hold`,
  );
  if (failure) process.exitCode = 1;
}
