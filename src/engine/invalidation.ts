import { entryOf, own } from '../state/slice';
import type { Cache } from '../state/types';
import { currentCache, isPending } from './engine';
import type { Run, Task } from './types';

function invalidatedAt({ entry, key, isCode, status }: Task, cache: Cache): number {
  const { all = 0, keys } = cache.invalidated ?? {};
  const cached = entry && entryOf(cache, entry);
  if (cached) return cached.stale ?? 0;
  if (isCode) return status === 'failed' ? all : 0;
  return Math.max(all, (key && own(keys, key)) || 0);
}

/** Puts a settled task back in line, with the needs that let it down and whatever a guard kept out. */
export function restart(task: Task): void {
  if (isPending(task) || task.status === 'left') return;
  task.isReload = task.status !== 'skipped';
  task.status = 'waiting';
  for (const other of task.run.tasks) {
    const wasLetDown = other.needs.includes(task) && other.status !== 'done';
    const letItDown = task.needs.includes(other) && other.status !== 'done';
    if (wasLetDown || letItDown || other.status === 'skipped') restart(other);
  }
}

/** Restarts the tasks that were invalidated after their load began. One in flight finishes first. */
export function restartStale(run: Run): void {
  const cache = currentCache(run.engine);
  if (!cache.invalidated || run.kind === 'prefetch' || run.scope.server) return;
  for (const task of run.tasks) {
    if (task.status !== 'skipped' && invalidatedAt(task, cache) > task.since) restart(task);
  }
}
