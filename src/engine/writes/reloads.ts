import { isExcluded, isLive, isPending, isStale, reloadableTasks } from '../run';
import type { Task } from '../run';
import { currentCache, waitUntil } from '../store';
import type { Engine } from '../store';
import { isHeldBack } from './ledger';
import { ledgerOf } from './locks';

const hasReloaded = (task: Task): boolean => !isLive(task.run) || !(isPending(task) || isStale(task));

/**
 * For what is on screen and was invalidated after the clock read `since`. `all` resolves when it has reloaded, or
 * left the screen. `unhindered` does the same, but does not wait for what other writes hold back.
 */
export function whenReloaded(
  engine: Engine,
  since: number,
): { all: Promise<void>; unhindered: Promise<void> } {
  const ledger = ledgerOf(engine);
  const tasks = reloadableTasks(engine).filter(
    (task) => !isExcluded(task) && task.kind.invalidatedAt(task, currentCache(engine)) > since,
  );
  return {
    all: waitUntil(engine, () => tasks.every(hasReloaded)),
    unhindered: waitUntil(engine, () => tasks.every((task) => hasReloaded(task) || isHeldBack(ledger, task))),
  };
}
