import { isDefined } from '../../loaders/loader';
import { isSameAddress } from '../../url/location';
import type { PageLocation } from '../../url/location';
import { stampArrival, suitsNewPage } from '../cache';
import { currentSwitcher } from '../navigation';
import { deferInCrowd, queueResult } from '../publishing';
import {
  advanceSoon,
  hasFailed,
  isDone,
  isOnScreen,
  isPending,
  liveRuns,
  openRun,
  planPage,
  releaseRun,
} from '../run';
import type { Publisher, Rules, Task } from '../run';
import { queueChange } from '../store';
import type { Engine } from '../store';

/** Milliseconds for which a page takes a prefetched value, whatever its `staleTime`. */
const LEASE = 30_000;

/** Keeps the task's entry in the state, without a loading flag. */
function reserve(task: Task, since?: number): void {
  if (task.entry) queueChange(task.run.engine, { op: 'prefetch', entry: task.entry, since });
}

/** It changes nothing on screen: it shows no flag, stores no failure, and replaces no value that is shown. */
const UNSEEN: Publisher = {
  visibility: 'none',
  defer: deferInCrowd,
  begin(task) {
    // With a source, it has joined a load whose entry is there already.
    if (!task.source) reserve(task, task.clockAtStart);
  },
  inherit: reserve,
  finish(task, result, since) {
    const hasLoaded = task.needs.every(isDone);
    if (!task.entry || !hasLoaded) return;
    const isKept = result.status === 'done' && !isOnScreen(task) && !isOnScreen(task, hasFailed);
    if (isKept) stampArrival(task.run.engine, task.id, { lease: LEASE });
    queueResult(task, isKept ? result : undefined, since);
  },
};

const RULES: Rules = {
  admits: isDefined,
  reuses: suitsNewPage,
  publisher: UNSEEN,
  onRest(run) {
    if (!run.tasks.some(isPending)) releaseRun(run);
  },
  onCrash: (_, run) => releaseRun(run),
};

/** Only some browsers tell, and a server has no `navigator`. */
function savesData(): boolean {
  const browser: (Navigator & { connection?: { saveData?: boolean } }) | undefined = globalThis.navigator;
  return !!browser?.connection?.saveData;
}
/** Fetches the code and the defined loaders of the page at `location` into the cache, unless Save-Data is on. */
export function prefetch(engine: Engine, location: PageLocation): void {
  const switcher = currentSwitcher(engine);
  if (!switcher || savesData()) return;
  // A page that is shown or on its way needs nothing more. A component's run has no routes, and is no page.
  if (liveRuns(engine).some((run) => run.levels.length && isSameAddress(run.location, location))) return;
  try {
    const run = planPage(engine, switcher.host.scope, RULES, {
      ...switcher.adapter.match(location),
      location,
    });
    openRun(run);
    advanceSoon(run);
  } catch (error) {
    // Wrong wiring on another page is no reason to break this one. Going there throws it.
    console.error(error);
  }
}
