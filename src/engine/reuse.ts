import type { Entry } from '../state/types';
import { isOnScreen } from './engine';
import type { DefinedLoader } from './loader';
import type { Task } from './types';

const PREFETCH_LIFE = 30_000;

/** Whether a defined loader's task may take the cached value instead of loading. */
export function canReuse(task: Task, entry: Entry | undefined): boolean {
  if (!entry?.loaded || entry.failure || entry.stale) return false;
  const { run, position } = task;
  const stamp = run.engine.stamps.get(position);
  // A value with no stamp came from a persisted store, and nobody knows its age.
  const age = stamp ? Date.now() - stamp.at : Infinity;

  if (entry.loaded > run.since || run.arrival === 'resume') return true;
  if (age < ((task.loader as DefinedLoader).staleTime ?? 0)) return true;
  if (task.isGuard) return false;
  if (run.arrival === 'back' || entry.loaded > (run.overlapSince ?? run.since)) return true;
  if (stamp?.unused === 'prefetch' && age < PREFETCH_LIFE) return true;
  if (stamp?.unused === 'server' && run.kind === 'owned') return true;
  return run.arrival === 'enter' && isOnScreen(run.engine, position);
}
