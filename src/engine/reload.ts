import { INVALIDATE } from '../state/actions';
import { isLive, isPending, whenIdle, whenSettled } from './engine';
import { restart } from './invalidation';
import { advance, batchOf } from './run';
import type { Engine, Task } from './types';

/** Loads a settled task again from the end of this tick, so a render may call it. */
export function retry(task: Task): void {
  restart(task);
  batchOf(task.run.engine).runs.add(task.run);
}

/** Loads a task again, or joins its load. With no live task, the key is only marked as stale. */
export async function reload(engine: Engine, key: string, task: Task | undefined): Promise<void> {
  const live = task && isLive(task) ? task : undefined;
  if (!live || !isPending(live)) {
    if (live) retry(live);
    engine.store.dispatch({ type: INVALIDATE, payload: task?.entry ? { id: task.position } : { key } });
    engine.sync?.();
    if (live?.run.kind === 'page') advance(live.run);
  }
  if (!live) await whenIdle(engine.store);
  else if (isPending(live) && isLive(live)) await whenSettled(live);
}
