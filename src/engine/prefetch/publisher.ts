import { stampArrival } from '../cache';
import { deferInCrowd, queueResult } from '../publishing';
import { hasFailed, isDone, isOnScreen } from '../run';
import type { Publisher, Task } from '../run';
import { queueChange } from '../store';

/** Milliseconds for which a page takes a prefetched value, whatever its `staleTime`. */
const LEASE = 30_000;

/** Keeps the task's entry in the state, without a loading flag. */
function reserve(task: Task, since?: number): void {
  if (task.entry) queueChange(task.run.engine, { op: 'prefetch', entry: task.entry, since });
}

/** It changes nothing on screen: it shows no flag, stores no failure, and replaces no value that is shown. */
export const UNSEEN: Publisher = {
  visibility: 0,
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
