// Both questions here read the tasks in order of declaration, so timing never decides.
import { isGuard } from '../../loaders/loader';
import { statusOf } from '../../state/loadError';
import type { Redirect } from '../../url/redirect';
import { isDone, isExcluded, isPending } from './runs';
import type { Outcome, Run, RunRecord } from './types';

/** How far the loaders that hold a page have got. */
export interface Standing {
  /** The outermost route that still waits for a loader that holds it, or Infinity. */
  waitingAt: number;
  /** The outermost route where such a loader redirected, or Infinity. */
  redirectedAt: number;
  /** A redirect that nothing can overrule: everything declared before it has succeeded. */
  redirect?: Redirect;
}

export function standingOf(run: Run): Standing {
  const standing: Standing = { waitingAt: Infinity, redirectedAt: Infinity, redirect: undefined };
  let isFirst = true;
  for (let level = 0; level < run.declared.length; level++) {
    for (const task of run.declared[level] ?? []) {
      if (!task.holds || isDone(task) || isExcluded(task)) continue;
      if (isPending(task)) {
        standing.waitingAt = level;
        return standing;
      }
      if (task.stage.status === 'redirected') {
        if (isFirst) standing.redirect = task.stage.redirect;
        standing.redirectedAt = Math.min(standing.redirectedAt, level);
      }
      isFirst = false;
    }
  }
  return standing;
}

export function outcomeOf(run: Run): Outcome {
  let depth = run.levels.length;
  let failure: { status: number; error: unknown } | undefined;
  for (const [level, tasks] of run.declared.entries()) {
    for (const task of tasks) {
      const { stage } = task;
      if (!task.holds || isDone(task) || level > depth) continue;
      const isOverruledRedirect = stage.status === 'redirected' && failure;
      if (isGuard(task.loader) || task.isCode || isOverruledRedirect) depth = level;
      if (stage.status !== 'failed') continue;
      const { error } = stage;
      failure ??= { status: statusOf(stage.cause), error };
      let boundary = level;
      while (boundary >= 0 && !run.levels[boundary]?.info.catches) boundary--;
      if (boundary >= 0) return { status: failure.status, depth: boundary, isCaught: true, error };
    }
  }
  return { status: failure?.status ?? (run.levels.length ? 200 : 404), depth, error: failure?.error };
}

/** Gives a run its outcome from its tasks as they are, for one that shows without waiting. */
export function settleOutcome(run: RunRecord): Outcome {
  run.outcome = outcomeOf(run);
  return run.outcome;
}
