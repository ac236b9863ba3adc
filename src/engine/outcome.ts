import { statusOf } from '../state/loadError';
import { isPending } from './engine';
import type { Outcome, Redirect, Run } from './types';

interface Progress {
  /** The outermost route that still waits for a blocking loader, or Infinity. */
  waitingAt: number;
  /** The outermost route whose blocking loader redirected, or Infinity. */
  redirectedAt: number;
  /** A redirect that nothing can overrule: everything declared before it has succeeded. */
  redirect?: Redirect;
}

export function progressOf(run: Run): Progress {
  const progress: Progress = { waitingAt: Infinity, redirectedAt: Infinity, redirect: undefined };
  let isFirst = true;
  for (let level = 0; level < run.declared.length; level++) {
    for (const task of run.declared[level] ?? []) {
      if (!task.holds || task.status === 'done' || task.status === 'left') continue;
      if (isPending(task)) {
        progress.waitingAt = level;
        return progress;
      }
      if (task.result?.status === 'redirected') {
        if (isFirst) progress.redirect = task.result.redirect;
        progress.redirectedAt = Math.min(progress.redirectedAt, level);
      }
      isFirst = false;
    }
  }
  return progress;
}

/** Reads the tasks in order of declaration, so timing never decides. */
export function outcomeOf({ declared, levels }: Run): Outcome {
  const outcome: Outcome = { status: levels.length ? 200 : 404, depth: levels.length };
  let failedAt = Infinity;
  for (const [level, tasks] of declared.entries()) {
    for (const { holds, status, result, isGuard, isCode } of tasks) {
      if (!holds || status === 'done' || level > outcome.depth) continue;
      if (isGuard || isCode || (status === 'redirected' && level >= failedAt)) outcome.depth = level;
      if (status !== 'failed' || result?.status !== 'failed') continue;
      if (failedAt === Infinity) {
        failedAt = level;
        outcome.status = statusOf(result.cause);
        outcome.error = result.error;
      }
      let boundary = level;
      while (boundary >= 0 && !levels[boundary]?.info.catches) boundary--;
      if (boundary >= 0) {
        return { status: outcome.status, depth: boundary, isCaught: true, error: result.error };
      }
    }
  }
  return outcome;
}

/** A reload may repair the page shown, or change the failure that it shows, but never breaks it. */
export const isImprovement = (next: Outcome, shown: Outcome): boolean =>
  next.depth > shown.depth ||
  (next.depth === shown.depth &&
    shown.status >= 400 &&
    (next.status < 400 || (next.isCaught === shown.isCaught && next.error !== shown.error)));
