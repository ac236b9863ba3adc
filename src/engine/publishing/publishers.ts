import { LOAD, LOAD_FAIL, LOAD_SUCCESS } from '../../state/actions';
import type { Meta, OwnAction } from '../../state/actions';
import { boundTo, cacheOf, own, valueOf } from '../../state/slice';
import type { EntryInfo } from '../../state/types';
import { markTaken, stampArrival } from '../cache';
import type { Result } from '../loads';
import { isLive } from '../run';
import type { Publisher, Run, Task } from '../run';
import { atEndOfTick, currentSlice, flushChanges, queueChange, send } from '../store';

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

const startOf = ({ clockAtStart: since, keepsFailure }: Task): Pick<Meta, 'since' | 'keepsFailure'> =>
  keepsFailure ? { since, keepsFailure } : { since };

const readBack = (task: Task): unknown => task.entry && valueOf(currentSlice(task.run.engine), task.entry);

/** For the loads of components. It writes cache entries only, and all that one tick brings shares an action. */
export const TO_ENTRIES: Publisher = {
  visibility: 'entries',
  defer: atEndOfTick,
  begin(task) {
    if (task.entry) queueChange(task.run.engine, { op: 'start', entry: task.entry, ...startOf(task) });
  },
  finish: queueResult,
  reuse: (task) => markTaken(task.run.engine, task.id),
  readBack,
};

function dispatchFor(run: Run, action: OwnAction, meta: Partial<Meta>): void {
  flushChanges(run.engine);
  // A subscriber may have started another navigation, or reset the store.
  if (!isLive(run)) return;
  // Only a start may wait for a frame. On a result, that frame would go out just before the swap and delay it.
  send(run.engine, action, meta, !run.outcome && action.type === LOAD);
}

/** Sets the loading flag of the task's key, and of `entry`. */
export function publishLoad(task: Task, entry?: EntryInfo): void {
  if (task.key) {
    dispatchFor(task.run, { type: LOAD, payload: { key: task.key } }, { entry, ...startOf(task) });
  }
}

function releaseKey(task: Task): void {
  if (task.key) queueChange(task.run.engine, { op: 'release', key: task.key });
}

/** For the loaders of routes. It dispatches redux-connect's actions at once, and puts each value at `[key]`. */
export const TO_KEYS: Publisher = {
  visibility: 'keys',
  begin: (task) => publishLoad(task, task.entry),
  finish(task, result, since) {
    const { key, entry } = task;
    if (!key) return;
    if (!isLive(task.run)) queueResult(task, result, since);
    else if (result.status === 'done') {
      dispatchFor(task.run, { type: LOAD_SUCCESS, payload: { key, data: result.data } }, { entry, since });
    } else if (result.status === 'failed') {
      dispatchFor(task.run, { type: LOAD_FAIL, payload: { key, error: result.error } }, { entry, since });
    } else {
      queueResult(task, result, since);
      releaseKey(task);
    }
  },
  reuse(task, data) {
    if (!task.entry) return;
    const { key, id } = task.entry;
    markTaken(task.run.engine, id);
    flushChanges(task.run.engine);
    const slice = currentSlice(task.run.engine);
    const isAtKey = boundTo(cacheOf(slice), key)?.id === id && own(slice.loadState, key)?.loaded;
    if (!isAtKey) {
      dispatchFor(task.run, { type: LOAD_SUCCESS, payload: { key, data } }, { entry: task.entry });
    }
  },
  abandon: releaseKey,
  readBack,
};

/** Adds the time of arrival to each value, for a store that outlives one page. */
export const withStamps = (publisher: Publisher): Publisher => ({
  ...publisher,
  finish(task, result, since) {
    if (task.entry && result.status === 'done') stampArrival(task.run.engine, task.id);
    publisher.finish(task, result, since);
  },
});
