// Runs the isolation test in __tests__/isolation. It is bundled, so that --mutants can undo each safeguard.
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { MUTANTS } from '../__tests__/isolation/mutants.mjs';
import { loadBundle } from './loadBundle.mjs';

const root = join(import.meta.dirname, '..');
const { values: options } = parseArgs({
  options: {
    runs: { type: 'string', default: '1000' },
    seed: { type: 'string', default: '1' },
    // A scenario as a failure prints it.
    replay: { type: 'string' },
    mutants: { type: 'boolean' },
    // As JSON, with the fields that __tests__/support/routing.ts lists.
    routing: { type: 'string', default: '{ "version": 7 }' },
  },
});

// In development a page has stack traces, which tell who began a load.
const load = (mutant) =>
  loadBundle({
    entryPoints: [join(root, '__tests__/isolation/main.ts')],
    mode: 'production',
    mutant,
    define: { ROUTING: options.routing },
    alias: JSON.parse(options.routing).version === 8 ? { 'react-router': 'react-router-8' } : {},
  });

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
