import fc from 'fast-check';
import { play } from './play';
import { scenario } from './scenario';

/** Returns the shrunk scenario and its breach, if there is one. */
export async function check(host, { seed, runs, shrinks, replay }) {
  const result = await fc.check(
    fc.asyncProperty(replay ? fc.constant(JSON.parse(replay)) : scenario, (each) => play(host, each)),
    { seed, numRuns: runs, endOnFailure: !shrinks },
  );
  return result.failed
    ? {
        breach: String(result.errorInstance),
        scenario: JSON.stringify(result.counterexample[0]),
        runs: result.numRuns,
      }
    : undefined;
}
