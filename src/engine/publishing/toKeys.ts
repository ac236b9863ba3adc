import { LOAD, LOAD_FAIL, LOAD_SUCCESS } from '../../state/actions';
import type { Meta, OwnAction } from '../../state/actions';
import { boundTo, cacheOf, own } from '../../state/slice';
import type { EntryInfo } from '../../state/types';
import { markTaken } from '../cache';
import { isLive } from '../run';
import type { Publisher, Run, Task } from '../run';
import { currentSlice, flushChanges, queueChange, send } from '../store';
import { queueResult, readBack } from './toEntries';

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
    dispatchFor(task.run, { type: LOAD, payload: { key: task.key } }, { entry, since: task.clockAtStart });
  }
}

function releaseKey(task: Task): void {
  if (task.key) queueChange(task.run.engine, { op: 'release', key: task.key });
}

/** For the loaders of routes. It dispatches redux-connect's actions at once, and puts each value at `[key]`. */
export const TO_KEYS: Publisher = {
  visibility: 2,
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
