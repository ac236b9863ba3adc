// Starts each task of a run as early as its guards, needs and parents allow, and reports how the run ends. The standing
// and the outcome of a run are read from its tasks in order of declaration, so timing never decides them.
import type { Store } from '@reduxjs/toolkit';
import { isGuard } from '../../loaders/loader';
import { statusOf } from '../../state/loadError';
import type { Redirect } from '../../url/redirect';
import { countLoads } from '../loads';
import {
  atEndOfTick,
  catchUp,
  countQueued,
  engineOf,
  flushChanges,
  notify,
  spareListeners,
  startInTick,
  waitUntil,
} from '../store';
import type { Engine } from '../store';
import { planLazyLoaders } from './plan';
import {
  cachedEntry,
  claimEntries,
  crashOnThrow,
  isDone,
  isExcluded,
  isForgone,
  isLive,
  isPending,
  leaveLoad,
  liveRuns,
  openRun,
  wakeWaiters,
  whenAdmitted,
} from './runs';
import { deliver, isStarved, settle, startReloads, startTask, waitersOf } from './task';
import type { OnAnswer } from './task';
import type { Outcome, Run, RunRecord, Task } from './types';

/** How far the loaders that hold a page have got. */
interface Standing {
  /** The outermost route that still waits for a loader that holds it, or Infinity. */
  waitingAt: number;
  /** The outermost route where such a loader redirected, or Infinity. */
  redirectedAt: number;
  /** A redirect that nothing can overrule: everything declared before it has succeeded. */
  redirect?: Redirect;
}

function standingOf(run: Run): Standing {
  const standing: Standing = { waitingAt: Infinity, redirectedAt: Infinity, redirect: undefined };
  let isFirst = true;
  for (let level = 0; level < run.declared.length; level++) {
    for (const task of run.declared[level] ?? []) {
      if (!task.holds || isDone(task) || isExcluded(task) || isForgone(task)) continue;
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
      if (!task.holds || isDone(task) || isForgone(task) || level > depth) continue;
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

/** Whether a run's news goes out at once, rather than at the end of the tick. */
const isImmediate = (run: Run): boolean => !run.rules.publisher.defer;

const storeAnswer: OnAnswer = (starter, load, answer) => {
  const runs = waitersOf(starter).map((task) => task.run);
  const immediate = runs.filter(isImmediate);
  const handOver = (): void => {
    for (const task of deliver(starter, load, answer)) {
      if (task.isCode && isDone(task)) {
        planLazyLoaders(task);
        if (isLive(task.run)) claimEntries(task.run);
      }
      if (!immediate.includes(task.run)) advanceSoon(task.run);
    }
  };
  if (!immediate.length) {
    const defer = runs[0]?.rules.publisher.defer ?? atEndOfTick;
    defer(starter.run.engine, () => crashOnThrow([starter.run], handOver));
    return;
  }
  spareListeners(starter.run.engine, () => {
    crashOnThrow(immediate, () => {
      // The store may have been reset without telling its subscribers yet.
      catchUp(starter.run.engine);
      handOver();
    });
    immediate.forEach(advance);
  });
};

const onAnswer: OnAnswer = (starter, load, answer) =>
  whenAdmitted(starter, load, answer, () => storeAnswer(starter, load, answer));

/** Starts every task that may start. Returns whether one settled at once, which may free others. */
function startReadyTasks(run: Run, standing: Standing): boolean {
  const nextGuard = run.guards.find((guard) => !isDone(guard));
  const passed = nextGuard ? run.guards.indexOf(nextGuard) : Infinity;
  const hasRefused = !!nextGuard && !isPending(nextGuard);
  const isBehindGuard = (task: Task): boolean => task.gate > passed;
  const isBelow = (task: Task, level: number): boolean => task.kind.followsParents && task.level > level;

  let hasSettled = false;
  for (const task of run.tasks) {
    if (task.stage.status !== 'waiting' || !isLive(run)) continue;
    const isShutOut = isBehindGuard(task) ? hasRefused : isBelow(task, standing.redirectedAt);
    const mustWait = isBehindGuard(task) || isBelow(task, standing.waitingAt) || task.needs.some(isPending);
    if (isShutOut) {
      settle(task, { status: 'skipped' });
      leaveLoad(task);
    } else if (!mustWait) startTask(task, onAnswer);
    if (!isPending(task)) hasSettled = true;
  }
  return hasSettled;
}

/** Tells the asker of a late redirect or an outcome, when nothing more can start. */
function conclude(run: RunRecord, standing: Standing): void {
  const { lateRedirect, outcome: shown } = run;
  const { formerValueOf } = run.rules;
  const lacksFormerValue =
    !shown && formerValueOf && run.tasks.some((task) => isPending(task) && formerValueOf(task));
  const isDecided = standing.waitingAt === Infinity && !lacksFormerValue;
  if (lateRedirect && run.rules.onLateRedirect && (shown || isDecided)) {
    run.lateRedirect = undefined;
    run.rules.onLateRedirect(lateRedirect);
  } else if (isDecided && run.rules.onReady) {
    const outcome = shown ? run.rules.revise?.(shown, standing.redirectedAt < Infinity) : outcomeOf(run);
    if (!outcome) return;
    run.outcome = outcome;
    // One more round reloads whatever was invalidated while the page was held.
    run.wantsRound = true;
    run.rules.onReady(outcome, run);
  }
}

function runRound(run: RunRecord): void {
  run.wantsRound = false;
  if (run.outcome && run.rules.reloads) {
    // Behind a need or a guard that reloads without a pause, a task would never start.
    if (run.tasks.some(isStarved)) startReadyTasks(run, standingOf(run));
    startReloads(run);
  }
  const standing = standingOf(run);
  if (standing.redirect && !run.outcome) run.rules.onRedirect?.(standing.redirect);
  else if (startReadyTasks(run, standing)) run.wantsRound = true;
  else if (!run.wantsRound && isLive(run)) conclude(run, standing);
}

function runRounds(run: RunRecord): void {
  while (run.wantsRound && isLive(run)) runRound(run);
  if (isImmediate(run)) flushChanges(run.engine);
}

/** Moves a run as far as it can go. Loaders and subscribers may call back into it, so it never nests. */
export function advance(run: RunRecord): void {
  run.wantsRound = true;
  if (run.isAdvancing) return;
  run.isAdvancing = true;
  crashOnThrow([run], () => spareListeners(run.engine, () => runRounds(run)));
  run.isAdvancing = false;
  run.tasks.forEach(wakeWaiters);
  run.rules.onRest?.(run);
  if (isImmediate(run)) notify(run.engine);
}

/** Advances a run at the end of the tick, so a render may call it. */
export const advanceSoon = (run: Run): void => startInTick(run.engine, run, () => advance(run));

/** Advances a run at its own pace. */
export function wake(run: Run): void {
  if (isImmediate(run)) advance(run);
  else advanceSoon(run);
}

/**
 * Opens a run that no page waits for, such as one from `planLoader`. It begins at the end of the tick, so a
 * render may call this. A task that `keepsFailure` takes its entry's failure rather than load again.
 */
export function openAlone(run: Run, keepsFailure: (task: Task) => boolean): void {
  settleOutcome(run);
  openRun(run);
  for (const task of run.tasks) {
    const failure = cachedEntry(task)?.failure;
    if (failure && keepsFailure(task)) {
      settle(task, { status: 'failed', cause: failure.error, error: failure.error });
    }
  }
  advanceSoon(run);
}

export const untilIdle = (engine: Engine): Promise<void> =>
  waitUntil(
    engine,
    () =>
      !countLoads(engine) &&
      countQueued(engine) === undefined &&
      !liveRuns(engine).some((run) => run.isAdvancing),
  );

/**
 * Resolves once none of this store's loaders is running, as in a test. It does not wait for writes, or for React
 * to render.
 *
 * @example
 * await act(() => whenIdle(store));
 */
export function whenIdle(store: Store): Promise<void> {
  const engine = engineOf(store);
  catchUp(engine);
  return untilIdle(engine);
}
