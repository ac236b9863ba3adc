// Which runs are live, and which tasks have claimed each entry. A run is planned, then live, then stopped, then
// released.
import { isOptional } from '../../loaders/loader';
import { entryOf } from '../../state/slice';
import type { Entry } from '../../state/types';
import { evictSoon, markUsed } from '../cache';
import { abortLoad, findLoad, rewindLoads } from '../loads';
import type { LoadId } from '../loads';
import {
  currentCache,
  currentVisitor,
  finishInTick,
  nextMoment,
  onTickError,
  privateState,
  queueChange,
} from '../store';
import type { Engine } from '../store';
import { checkKeyInStore } from './devChecks';
import type { Destination, Doorkeeper, Locks, Publisher, Run, RunRecord, Task, TaskRecord } from './types';

interface Registry {
  runs: Set<Run>;
  /** The tasks of every run that has not been released, by entry. */
  claims: Map<string, Set<Task>>;
  locks?: Locks;
  doorkeeper?: Doorkeeper;
}

const registryOf: (engine: Engine) => Registry = /* @__PURE__ */ privateState(() => ({
  runs: new Set(),
  claims: new Map(),
}));

export function locksOf(engine: Engine): Locks | undefined {
  const { locks } = registryOf(engine);
  return locks && locks.visitor === currentVisitor(engine) ? locks : undefined;
}

export function setLocks(engine: Engine, locks: Locks): void {
  registryOf(engine).locks = locks;
}

export function setDoorkeeper(engine: Engine, doorkeeper: Doorkeeper): void {
  registryOf(engine).doorkeeper = doorkeeper;
}

export const whenAdmitted: Doorkeeper['admit'] = (task, load, answer, store) => {
  const { doorkeeper } = registryOf(task.run.engine);
  if (doorkeeper) doorkeeper.admit(task, load, answer, store);
  else store();
};

export const liveRuns = (engine: Engine): Run[] => [...registryOf(engine).runs];

/** The tasks of the live runs that load again when they are stale, or for a refresh: those of pages and components. */
export const reloadableTasks = (engine: Engine): Task[] =>
  liveRuns(engine).flatMap((run) => (run.rules.reloads ? run.tasks : []));

export const isLive = (run: Run): boolean => run.phase === 'live';

export const isStopped = (run: Run): boolean => run.phase === 'stopped';

export const isReleased = (run: Run): boolean => run.phase === 'released';

export const isRunning = (task: Task): boolean => task.stage.status === 'running';

export const isDone = (task: Task): boolean => task.stage.status === 'done';

export const hasFailed = (task: Task): boolean => task.stage.status === 'failed';

/** It has failed, and its page goes on without it. */
export const isForgone = (task: Task): boolean => hasFailed(task) && isOptional(task.loader);

export const isSkipped = (task: Task): boolean => task.stage.status === 'skipped';

export const isExcluded = (task: Task): boolean => task.stage.status === 'excluded';

export const isWaiting = (task: Task): boolean => task.stage.status === 'waiting';

export const isPending = (task: Task): boolean => isWaiting(task) || isRunning(task);

export const isInFlight = (task: Task): boolean => isPending(task) && isLive(task.run);

/** What the cache has for a task now. */
export const cachedEntry = (task: Task): Readonly<Entry> | undefined =>
  task.entry && entryOf(currentCache(task.run.engine), task.entry);

/** The tasks for an entry, in all the runs that have not been released. */
export const claimantsOf = (engine: Engine, id: string): Task[] => [
  ...(registryOf(engine).claims.get(id) ?? []),
];

/** The tasks of all runs that want what `task` wants. */
const peersOf = (task: Task): Task[] => (task.entry ? claimantsOf(task.run.engine, task.id) : [task]);

/** It has loaded, or keeps its old value through a refresh. */
export const hasValue = (task: Task): boolean => isDone(task) || !!task.lastRefresh;

export const livePeersOf = (task: Task, test: (task: Task) => boolean): Task[] =>
  peersOf(task).filter((peer) => isLive(peer.run) && test(peer));

/** Whether a page or a component shows the value of the task's entry or, with `hasFailed`, its failure. */
export const isOnScreen = (task: Task, test = hasValue): boolean =>
  peersOf(task).some((peer) => test(peer) && peer.run.outcome);

/** Whether its result will show, unlike a prefetch's. */
export const isVisible = (task: Task): boolean => task.run.rules.publisher.visibility !== 'none';
/** The first of the tasks whose results show the most. */
export function mostVisible(tasks: readonly Task[]): Task | undefined {
  const firstWith = (visibility: Publisher['visibility']): Task | undefined =>
    tasks.find((task) => task.run.rules.publisher.visibility === visibility);
  return firstWith('keys') ?? firstWith('entries') ?? tasks[0];
}

/** All the tasks of an entry share one load. */
export const loadIdOf = (task: Task): LoadId => (task.entry ? task.id : task);

/** A task wants its load no more. That load is aborted, unless a live run still waits for it. */
export function leaveLoad(task: Task): void {
  const load = findLoad(task.run.engine, loadIdOf(task));
  if (!load) return;
  const heir = mostVisible(livePeersOf(task, isPending));
  if (heir) heir.run.rules.publisher.inherit?.(heir);
  else {
    abortLoad(task.run.engine, load);
    if (task.entry) queueChange(task.run.engine, { op: 'abort', entry: task.entry });
  }
}

/** Whether a load that began after `moment` has ended. The task may be at its next one already. */
// @mutant loaded-since
export const hasLoadedSince = (task: Task, moment: number): boolean => (task.answeredAsk ?? 0) > moment;

/** Resolves when the task has settled or its run has stopped. Reloads that never pause do not keep it waiting. */
export function whenSettled(task: TaskRecord): Promise<void> {
  const { engine } = task.run;
  const { waiters = [] } = task;
  const last = waiters[waiters.length - 1];
  if (last && last.since > (findLoad(engine, loadIdOf(task))?.ask.at ?? 0)) return last.promise;
  let resolve!: () => void;
  const promise = new Promise<void>((wake) => (resolve = wake));
  task.waiters = [...waiters, { since: nextMoment(engine), promise, resolve }];
  return promise;
}

/** The first guard down to `level` that does not pass, as soon as that is known. It is pending if the run has stopped. */
export async function findRefusal({ guards }: Run, level: number): Promise<Task | undefined> {
  for (const guard of guards.filter((each) => each.level <= level)) {
    while (isInFlight(guard)) await whenSettled(guard);
    if (!isDone(guard)) return guard;
  }
  return undefined;
}

export function wakeWaiters(task: TaskRecord): void {
  if (!task.waiters) return;
  const isOver = !isInFlight(task);
  const due = task.waiters.filter(({ since }) => isOver || hasLoadedSince(task, since));
  task.waiters = isOver ? undefined : task.waiters.slice(due.length);
  for (const { resolve } of due) resolve();
}

/** Registers a run's entries, so that no one aborts or evicts them. */
export function claimEntries(run: Run): void {
  const { claims, doorkeeper } = registryOf(run.engine);
  for (const task of run.tasks) {
    if (!task.entry) continue;
    doorkeeper?.onClaim(task);
    if (process.env.NODE_ENV !== 'production') checkKeyInStore(task);
    claims.set(task.id, (claims.get(task.id) ?? new Set<Task>()).add(task));
  }
}

/** Makes a planned run live. Nothing starts before `advance`, so an overtaken run can be stopped in between. */
export function openRun(run: RunRecord): void {
  run.phase = 'live';
  run.clockAtStart = currentCache(run.engine).clock;
  run.startedAt = performance.now();
  registryOf(run.engine).runs.add(run);
  claimEntries(run);
  onTickError(run.engine, crashAll);
}

/** Gives a planned run another URL, at which it would have the same tasks. */
export function moveRun(run: RunRecord, { location, levels }: Destination): void {
  Object.assign(run, { location, levels, url: undefined });
}

function stopTask(task: TaskRecord): void {
  if (isRunning(task)) {
    task.endedAt = performance.now();
    task.run.rules.publisher.abandon?.(task);
  }
  if (isPending(task)) leaveLoad(task);
  wakeWaiters(task);
}

/** Aborts what no other run wants. The run's entries stay cached until it is released. */
export function stopRun(run: RunRecord): void {
  if (!isLive(run)) return;
  run.phase = 'stopped';
  registryOf(run.engine).runs.delete(run);
  for (const task of run.tasks) stopTask(task);
  finishInTick(run.engine);
}

export function releaseRun(run: RunRecord): void {
  stopRun(run);
  const { claims } = registryOf(run.engine);
  run.phase = 'released';
  for (const task of run.tasks) {
    const claimants = claims.get(task.id);
    if (claimants?.delete(task) && !claimants.size) {
      claims.delete(task.id);
      markUsed(run.engine, task.id);
    }
  }
  trimCache(run.engine);
}

export function trimCache(engine: Engine): void {
  evictSoon(engine, (id) => registryOf(engine).claims.has(id) || !!locksOf(engine)?.isLocked(id));
}

function crash(runs: readonly Run[], error: unknown): void {
  for (const run of runs) {
    stopRun(run);
    run.rules.onCrash(error, run);
  }
}

const crashAll = (engine: Engine, error: unknown): void => crash(liveRuns(engine), error);

/** What `work` throws is a bug in the app, not a failed load: it ends `runs` and goes to their askers. */
export function crashOnThrow(runs: readonly Run[], work: () => void): void {
  try {
    work();
  } catch (error) {
    crash(runs, error);
  }
}

function rewind(record: { clockAtStart: number }): void {
  record.clockAtStart = 0;
}

/** The cache's clock has gone back to zero under runs that carry on. */
export function rewindRuns(engine: Engine): void {
  for (const run of liveRuns(engine)) {
    rewind(run);
    run.tasks.forEach(rewind);
  }
  rewindLoads(engine);
}
