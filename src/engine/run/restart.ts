import { currentCache } from '../store';
import { isDone, isExcluded, isPending } from './registry';
import type { Run, Task, TaskRecord } from './types';

const isSkipped = (task: Task): boolean => task.stage.status === 'skipped';

/** Puts a settled task back in line, with the needs that let it down and whatever a guard kept out. */
export function restart(task: TaskRecord): void {
  if (isPending(task) || isExcluded(task)) return;
  task.isReload = !isSkipped(task);
  task.stage = { status: 'waiting' };
  for (const other of task.run.tasks) {
    const isRelated = other.needs.includes(task) || task.needs.includes(other);
    if ((isRelated && !isDone(other)) || isSkipped(other)) restart(other);
  }
}

/** Restarts the tasks that were invalidated after their load began. One in flight finishes first. */
export function restartStale(run: Run): void {
  const cache = currentCache(run.engine);
  if (!cache.invalidated) return;
  for (const task of run.tasks) {
    if (!isSkipped(task) && task.kind.invalidatedAt(task, cache) > task.clockAtStart) restart(task);
  }
}
