import type { Result } from '../../loaders/result';
import { valueOf } from '../../state/slice';
import { markTaken } from '../cache';
import type { Publisher, Task } from '../run';
import { atEndOfTick, currentSlice, queueChange } from '../store';

/** Stores a result in the task's entry, and nowhere else. With no result, the entry only stops loading. */
export function queueResult(task: Task, result: Result | undefined, since: number): void {
  const { entry } = task;
  if (!entry) return;
  if (result?.status === 'done') {
    queueChange(task.run.engine, { op: 'succeed', entry, data: result.data, since });
  } else if (result?.status === 'failed') {
    queueChange(task.run.engine, { op: 'fail', entry, error: result.error });
  } else queueChange(task.run.engine, { op: 'abort', entry });
}

export const readBack = (task: Task): unknown =>
  task.entry && valueOf(currentSlice(task.run.engine), task.entry);

/** For the loads of components. It writes cache entries only, and all that one tick brings shares an action. */
export const TO_ENTRIES: Publisher = {
  visibility: 1,
  defer: atEndOfTick,
  begin(task) {
    if (task.entry) {
      queueChange(task.run.engine, { op: 'start', entry: task.entry, since: task.clockAtStart });
    }
  },
  finish: queueResult,
  reuse: (task) => markTaken(task.run.engine, task.id),
  readBack,
};
