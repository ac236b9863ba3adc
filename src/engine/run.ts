// The scheduler: it starts each task of a run as early as the rules allow, and reports the outcome.
import type { Answer } from './call';
import { checkKeyInStore } from './devChecks';
import { currentCache, isPending, notify, wakeWaiters } from './engine';
import { evictUnused, markUsed } from './evict';
import { restartStale } from './invalidation';
import { isImprovement, outcomeOf, progressOf } from './outcome';
import { planLazyLoaders } from './plan';
import { flushChanges } from './publish';
import { abortIfUnwanted, deliver, settle, startTask, waitersOf } from './task';
import type { Engine, Load, Run, RunListener, Task } from './types';

/** Registers a run's entries, so that no one aborts or evicts them. */
function claimEntries({ engine, tasks }: Run): void {
  for (const task of tasks) {
    if (!task.entry) continue;
    if (process.env.NODE_ENV !== 'production') checkKeyInStore(task);
    engine.tasks.set(task.position, (engine.tasks.get(task.position) ?? new Set<Task>()).add(task));
  }
}

/** Makes a planned run live. Nothing starts before `advance`, so an overtaken run can be stopped in between. */
export function openRun(run: Run, listener: RunListener): void {
  run.phase = 'live';
  run.listener = listener;
  run.since = currentCache(run.engine).clock;
  run.startedAt = performance.now();
  run.engine.runs.add(run);
  claimEntries(run);
}

/** Aborts what no other run wants. The run's entries stay cached until it is released. */
export function stopRun(run: Run): void {
  if (run.phase !== 'live') return;
  const { engine } = run;
  run.phase = 'stopped';
  engine.runs.delete(run);
  for (const task of run.tasks) {
    if (isPending(task)) {
      if (task.status === 'running') task.endedAt = performance.now();
      if (task.status === 'running' && task.key && run.kind === 'page') {
        engine.changes.push({ op: 'release', key: task.key });
      }
      abortIfUnwanted(task);
    }
    wakeWaiters(task);
  }
  if (engine.changes.length || engine.idle.length) batchOf(engine);
}

export function releaseRun(run: Run): void {
  stopRun(run);
  const { engine } = run;
  run.phase = 'released';
  for (const task of run.tasks) {
    const claims = engine.tasks.get(task.position);
    if (claims?.delete(task) && !claims.size) {
      engine.tasks.delete(task.position);
      markUsed(engine, task.position);
    }
  }
  if (engine.sync) batchOf(engine).evicts = true;
}

/** Runs `work`. What it throws is a bug in the app, not a failed load: it ends `runs` and goes to their listeners. */
function crashOnThrow(runs: Iterable<Run>, work: () => void): void {
  try {
    work();
  } catch (error) {
    for (const run of [...runs]) {
      stopRun(run);
      run.listener?.crash(error);
    }
  }
}

/** Prefetches and the loads of components wait for the end of the tick, so that they share actions. */
export function batchOf(engine: Engine): NonNullable<Engine['batch']> {
  if (engine.batch) return engine.batch;
  const batch: Engine['batch'] = (engine.batch = { deliveries: [], runs: new Set() });
  void Promise.resolve().then(() => {
    crashOnThrow(engine.runs, () => {
      engine.sync?.();
      do {
        // Results are stored before anything starts, or a new task would miss them and load again.
        for (const delivery of batch.deliveries.splice(0)) delivery();
        flushChanges(engine);
        const runs = [...batch.runs];
        batch.runs.clear();
        runs.forEach(advance);
        if (batch.evicts) evictUnused(engine);
        flushChanges(engine);
      } while (batch.deliveries.length || batch.runs.size);
    });
    engine.batch = undefined;
    notify(engine);
  });
  return batch;
}

/** With more loads than this in flight, their answers are stored once a frame. */
const CROWD = 50;
const FRAME = 16;

/** Every action makes every reader look, so a thousand answers in a thousand actions would take a million looks. */
function deliverSoon(engine: Engine, delivery: () => void): void {
  const release = (): void => {
    clearTimeout(engine.gathering?.timer);
    batchOf(engine).deliveries.push(...(engine.gathering?.answers ?? []));
    engine.gathering = undefined;
  };
  const { gathering, loads } = engine;
  const isCrowded =
    loads.size - (gathering?.answers.length ?? 0) - (engine.batch?.deliveries.length ?? 0) > CROWD;
  (gathering?.answers ?? batchOf(engine).deliveries).push(delivery);
  if (!isCrowded) release();
  else if (engine.sync) engine.gathering ??= { answers: [], timer: setTimeout(release, FRAME) };
}

function onAnswer(load: Load, answer: Answer): void {
  const { engine } = load.task.run;
  const pages = waitersOf(load)
    .map(({ run }) => run)
    .filter(({ kind }) => kind === 'page');
  const hand = (): void => {
    for (const { run, isCode, status, level } of deliver(engine, load, answer)) {
      if (isCode && status === 'done') {
        planLazyLoaders(run, level);
        if (run.phase === 'live') claimEntries(run);
      }
      if (!pages.includes(run)) batchOf(engine).runs.add(run);
    }
  };
  if (!pages.length) {
    deliverSoon(engine, () => crashOnThrow([load.task.run], hand));
    return;
  }
  crashOnThrow(pages, () => {
    // The store may have been reset without telling its subscribers yet.
    engine.sync?.();
    hand();
  });
  pages.forEach(advance);
}

/** Starts every task that may start. Returns whether one settled at once, which may free others. */
function startReadyTasks(run: Run, waitingAt: number, redirectedAt: number): boolean {
  const nextGuard = run.guards.findIndex((guard) => guard.status !== 'done');
  const passed = nextGuard < 0 ? Infinity : nextGuard;
  const isRefused = nextGuard >= 0 && !isPending(run.guards[nextGuard] as Task);
  let hasSettled = false;
  for (const task of run.tasks) {
    if (task.status !== 'waiting' || run.phase !== 'live') continue;
    const isItem = !task.entry && !task.isCode;
    if (task.gate > passed ? isRefused : isItem && task.level > redirectedAt) {
      settle(task, { status: 'skipped' });
      abortIfUnwanted(task);
    } else if (task.gate > passed || (isItem && task.level > waitingAt) || task.needs.some(isPending)) {
      continue;
    } else startTask(task, onAnswer);
    if (!isPending(task)) hasSettled = true;
  }
  return hasSettled;
}

function step(run: Run): void {
  if (run.outcome) restartStale(run);
  const { waitingAt, redirectedAt, redirect } = progressOf(run);
  if (redirect && !run.outcome) {
    run.listener?.redirect?.(redirect);
    return;
  }
  if (startReadyTasks(run, waitingAt, redirectedAt)) run.turn = 'again';
  if (run.turn === 'again' || run.phase !== 'live') return;

  const { lateRedirect, outcome: shown } = run;
  const isDecided = waitingAt === Infinity;
  if (lateRedirect && (shown || isDecided) && run.kind !== 'prefetch' && !run.scope.server) {
    run.lateRedirect = undefined;
    run.listener?.redirect?.(lateRedirect);
  } else if (isDecided) {
    const outcome = outcomeOf(run);
    const isNew = !shown || run.isOutdated || (redirectedAt === Infinity && isImprovement(outcome, shown));
    if (!isNew && !run.hasRecovered) return;
    run.hasRecovered = run.isOutdated = false;
    run.outcome = isNew ? outcome : shown;
    // One more round reloads whatever was invalidated while the page was held.
    run.turn = 'again';
    run.listener?.ready?.(run.outcome);
  }
}

/** Moves a run as far as it can go. Loaders and subscribers may call back into it, so it never nests. */
export function advance(run: Run): void {
  if (run.turn) {
    run.turn = 'again';
    return;
  }
  const { engine } = run;
  crashOnThrow([run], () => {
    for (run.turn = 'again'; run.turn === 'again' && run.phase === 'live';) {
      run.turn = 'busy';
      step(run);
    }
    if (run.kind === 'page') flushChanges(engine);
  });
  run.turn = undefined;
  for (const task of run.tasks) if (task.settled && !isPending(task)) wakeWaiters(task);
  if (run.kind === 'prefetch' && !run.tasks.some(isPending)) releaseRun(run);
  if (run.kind === 'page') notify(engine);
}
