// Both questions here read the tasks in order of declaration, so timing never decides.
import { isGuard } from '../../loaders/loader';
import { statusOf } from '../../state/loadError';
import type { Redirect } from '../../url/redirect';
import { isDone, isExcluded, isPending } from './registry';
import type { Outcome, Run, RunRecord } from './types';

export interface Progress {
  /** The outermost route that still waits for a loader that holds it, or Infinity. */
  waitingAt: number;
  /** The outermost route where such a loader redirected, or Infinity. */
  redirectedAt: number;
  /** A redirect that nothing can overrule: everything declared before it has succeeded. */
  redirect?: Redirect;
}

export function progressOf(run: Run): Progress {
  const progress: Progress = { waitingAt: Infinity, redirectedAt: Infinity, redirect: undefined };
  let isFirst = true;
  for (let level = 0; level < run.declared.length; level++) {
    for (const task of run.declared[level] ?? []) {
      if (!task.holds || isDone(task) || isExcluded(task)) continue;
      if (isPending(task)) {
        progress.waitingAt = level;
        return progress;
      }
      if (task.stage.status === 'redirected') {
        if (isFirst) progress.redirect = task.stage.redirect;
        progress.redirectedAt = Math.min(progress.redirectedAt, level);
      }
      isFirst = false;
    }
  }
  return progress;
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
  return (run.outcome = outcomeOf(run));
}
