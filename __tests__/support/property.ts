import fc from 'fast-check';

/** Plays generated scenarios. Returns the first that fails, shrunk if asked, with its breach. */
export async function findBreach(scenario, play, { seed, runs, shrinks, replay }) {
  const result = await fc.check(fc.asyncProperty(replay ? fc.constant(JSON.parse(replay)) : scenario, play), {
    seed,
    numRuns: runs,
    endOnFailure: !shrinks,
  });
  return result.failed
    ? {
        breach: String(result.errorInstance),
        scenario: JSON.stringify(result.counterexample[0]),
        runs: result.numRuns,
      }
    : undefined;
}
