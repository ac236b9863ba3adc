import type { PageLocation } from './loader';
import { isSameAddress } from './location';
import { planPage } from './plan';
import { batchOf, openRun, releaseRun } from './run';
import type { Engine } from './types';

/** Fetches the code and the defined loaders of the page at `location` into the cache, unless Save-Data is on. */
export function prefetch(engine: Engine, location: PageLocation): void {
  const { navigator, runs } = engine;
  const { connection } = Object(globalThis.navigator) as { connection?: { saveData?: boolean } };
  if (
    !navigator ||
    connection?.saveData ||
    [...runs].some((run) => run.kind !== 'owned' && isSameAddress(run.location, location))
  ) {
    return;
  }
  try {
    const run = planPage(engine, navigator.owner.scope, 'prefetch', 'enter', {
      ...navigator.host.match(location),
      location,
    });
    openRun(run, { crash: () => releaseRun(run) });
    batchOf(engine).runs.add(run);
  } catch (error) {
    // Wrong wiring on another page is no reason to break this one. Going there throws it.
    console.error(error);
  }
}
