import { suitsNewPage } from '../cache';
import type { Host } from '../host';
import { TO_ENTRIES, withStamps } from '../publishing';
import { advanceSoon, findRefusal, openRun, planPage, releaseRun } from '../run';
import type { Destination, Rules, Task } from '../run';

const PUBLISHER = /* @__PURE__ */ withStamps(TO_ENTRIES);

/**
 * Asks the guards of `destination` as a link to it would, for something that is no navigation. It gives the first
 * that has not passed. That one is still pending if the run was stopped, as by a change of visitor.
 */
export async function askGuards(
  { engine, scope }: Host,
  destination: Destination,
): Promise<Task | undefined> {
  let crash: { error: unknown } | undefined;
  const rules: Rules = {
    admits: () => false,
    reuses: suitsNewPage,
    publisher: PUBLISHER,
    onCrash: (error) => (crash = { error }),
  };
  const run = planPage(engine, scope, rules, destination);
  if (!run.guards.length) return undefined;
  openRun(run);
  advanceSoon(run);
  const refusal = await findRefusal(run, Infinity);
  releaseRun(run);
  if (crash) throw crash.error;
  return refusal;
}
