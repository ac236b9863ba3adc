import type { Result } from '../../loaders/result';
import { abortLoad, findLoad } from '../loads';
import type { LoadId } from '../loads';
import { queueChange } from '../store';
import { isPending, livePeersOf, mostVisible } from './registry';
import type { RunRecord, Task, TaskRecord } from './types';

/** All the tasks of an entry share one load. */
export const loadIdOf = (task: Task): LoadId => (task.entry ? task.id : task);

/** Gives a task its result, which counts as invalidated by whatever came after `since`. It tells the store nothing. */
export function settle(task: TaskRecord, result: Result, since = task.clockAtStart): void {
  const run: RunRecord = task.run;
  task.stage = result;
  task.clockAtStart = since;
  task.endedAt = performance.now();
  const isLate = task.level >= 0 && (run.outcome || !task.holds);
  if (result.status === 'redirected' && isLate) run.lateRedirect ??= result.redirect;
  run.rules.onSettle?.(task);
}

/** A task wants its load no more. That load is aborted, unless a live run still waits for it. */
export function leaveLoad(task: Task): void {
  const load = findLoad(task.run.engine, loadIdOf(task));
  if (!load) return;
  const heir = mostVisible(livePeersOf(task, isPending));
  if (heir) heir.run.rules.publisher.inherit?.(heir);
  else {
    abortLoad(task.run.engine, load);
    if (task.entry) queueChange(task.run.engine, { op: 'abort', entry: task.entry });
  }
}

/** Resolves when the task has settled or its run has stopped. */
export function whenSettled(task: TaskRecord): Promise<void> {
  if (!task.untilSettled) {
    let resolve!: () => void;
    const promise = new Promise<void>((wake) => (resolve = wake));
    task.untilSettled = { promise, resolve };
  }
  return task.untilSettled.promise;
}

export function wakeWaiters(task: TaskRecord): void {
  task.untilSettled?.resolve();
  task.untilSettled = undefined;
}
