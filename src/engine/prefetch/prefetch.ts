import { isDefined } from '../../loaders/loader';
import { fieldsOf } from '../../state/fieldsOf';
import { isSameAddress } from '../../url/location';
import type { PageLocation } from '../../url/location';
import { suitsNewPage } from '../cache';
import { currentNavigator } from '../navigation';
import { advanceSoon, isPending, liveRuns, openRun, planPage, releaseRun } from '../run';
import type { Rules } from '../run';
import type { Engine } from '../store';
import { UNSEEN } from './publisher';

const RULES: Rules = {
  admits: isDefined,
  reuses: suitsNewPage,
  publisher: UNSEEN,
  onRest: (run) => run.tasks.some(isPending) || releaseRun(run),
  onCrash: (_, run) => releaseRun(run),
};

/** Fetches the code and the defined loaders of the page at `location` into the cache, unless Save-Data is on. */
export function prefetch(engine: Engine, location: PageLocation): void {
  const navigator = currentNavigator(engine);
  const { connection } = fieldsOf(globalThis.navigator);
  if (!navigator || fieldsOf(connection).saveData) return;
  // A page that is shown or on its way needs nothing more. A component's run has no routes, and is no page.
  if (liveRuns(engine).some((run) => run.levels.length && isSameAddress(run.location, location))) return;
  try {
    const run = planPage(engine, navigator.host.scope, RULES, {
      ...navigator.adapter.match(location),
      location,
    });
    openRun(run);
    advanceSoon(run);
  } catch (error) {
    // Wrong wiring on another page is no reason to break this one. Going there throws it.
    console.error(error);
  }
}
