// One task's life. It starts by sharing the fate of a need, reusing a value, joining a load or beginning one. A load's
// answer becomes a result, which is stored once and settles every task that waited for it. Later it may restart.
import type { ItemContext } from '../../loaders/loader';
import { reportError, storedErrorOf } from '../../loaders/options';
import { FROM_STALE } from '../../state/actions';
import { isEqual } from '../../state/compare';
import { unwrapData } from '../../state/loadError';
import { valueOf } from '../../state/slice';
import { now } from '../../state/time';
import type { Cache, EntryInfo } from '../../state/types';
import { fieldsOf } from '../../state/values';
import { isRedirect, readRedirect } from '../../url/redirect';
import type { Redirect } from '../../url/redirect';
import { cachedValueOf, markAwaitsRefresh, showsWhileRefreshing } from '../cache';
import { addLoad, findLoad, removeLoad, startLoad } from '../loads';
import type { Answer, Job, Load, Result } from '../loads';
import { currentCache, currentSlice, queueChange } from '../store';
import { checkResult } from './devChecks';
import { callInspected } from './inspection';
import {
  cachedEntry,
  hasFailed,
  isDone,
  isExcluded,
  isLive,
  isOnScreen,
  isPending,
  isRunning,
  isSkipped,
  isVisible,
  isWaiting,
  leaveLoad,
  livePeersOf,
  loadIdOf,
  locksOf,
  mostVisible,
} from './runs';
import type { Run, RunRecord, Task, TaskRecord } from './types';

export type OnAnswer = (starter: Task, load: Load, answer: Answer) => void;

/** Its needs have settled by now, so one that is not done has failed, redirected or been skipped. */
function shareFateOfNeed(task: Task): boolean {
  const unmet = task.needs.find((need) => !isDone(need))?.stage as Result | undefined;
  if (!unmet) return false;
  settle(task, unmet);
  leaveLoad(task);
  task.run.rules.publisher.finish(task, unmet, task.clockAtStart);
  return true;
}

/** The task and all that it needs, directly or through others. */
export const withNeeds = (task: Task): Task[] => [task, ...task.needs.flatMap(withNeeds)];

/** Whether a guard needs it, directly or through others. */
export const feedsGuard = (task: Task): boolean =>
  task.run.tasks.some((other) => other.needs.includes(task) && decidesGuard(other));

/** A guard must never pass on a value that is known to be old, whether its own or a need's. */
const decidesGuard = (task: Task): boolean => !!task.loader.guard || feedsGuard(task);

function reuse(task: TaskRecord): boolean {
  const { engine, rules, outcome } = task.run;
  const cached = cachedEntry(task);
  if (!cached?.loaded || cached.loaded <= (task.lastRefresh ?? 0)) return false;
  const value = cachedValueOf(engine, cached, task.loader, task.run.clockAtStart, isOnScreen(task));
  const fits = value && rules.reuses(value);
  const showsMeanwhile = !fits && rules.reloads && showsWhileRefreshing(engine, cached, task.loader);
  const isOld = showsMeanwhile || value?.awaitsRefresh;
  if ((!fits && !showsMeanwhile) || (isOld && decidesGuard(task))) return false;
  if (isOld) askForRefresh(task);
  if (showsMeanwhile && outcome) {
    // There is no page to hold, so it loads at once, before any dependent.
    task.lastRefresh = task.nextRefresh;
    task.nextRefresh = undefined;
    return false;
  }
  const data = valueOf(currentSlice(engine), cached);
  task.source = value?.lease ? 'prefetched' : 'cached';
  settle(task, { status: 'done', data });
  leaveLoad(task);
  rules.publisher.reuse?.(task, data);
  return true;
}

// @mutant join-load
function join(task: TaskRecord): boolean {
  const load = findLoad(task.run.engine, loadIdOf(task));
  if (!load) return false;
  task.stage = { status: 'running' };
  task.clockAtStart = load.clockAtStart;
  task.source = load.isPrefetch ? 'prefetched' : 'joined';
  task.run.rules.publisher.begin(task);
  return true;
}

export function jobOf(task: Task): Job {
  const needs = task.needs.map((need) => need.stage);
  return {
    key: task.key,
    timeout: task.loader.timeout ?? task.run.scope.timeout ?? undefined,
    retry: task.argsFailure ? 0 : task.loader.retry,
    answersAtOnce: task.kind.answersAtOnce,
    tryOnce(controls) {
      if (task.argsFailure) throw task.argsFailure.cause;
      const call = (): unknown =>
        callInspected(task, controls, () =>
          task.loader.promise(task.kind.contextOf(task, controls, needs) as ItemContext),
        );
      return task.run.scope.intercept ? task.run.scope.intercept(task, call, controls) : call();
    },
  };
}

function beginLoad(task: TaskRecord, onAnswer: OnAnswer): void {
  task.stage = { status: 'running' };
  if (task.needs.some((need) => cachedEntry(need)?.stale)) task.clockAtStart = FROM_STALE;
  const load = addLoad(task.run.engine, loadIdOf(task), task.clockAtStart, !isVisible(task));
  if (!task.kind.answersAtOnce) task.run.rules.publisher.begin(task);
  // A subscriber may have stopped the run.
  if (load.ending) return;

  const answer = startLoad(load, jobOf(task), (later) => onAnswer(task, load, later));
  if (!answer) {
    if (task.kind.answersAtOnce) task.run.rules.publisher.begin(task);
  } else if (answer.value) deliver(task, load, answer);
  else {
    // As in redux-connect, a falsy value that is no promise is not stored.
    removeLoad(task.run.engine, load);
    if (isLive(task.run)) settle(task, { status: 'done' });
  }
}

/** Starts a task whose needs have settled. It may settle at once; otherwise `onAnswer` is called later. */
export function startTask(task: TaskRecord, onAnswer: OnAnswer): void {
  task.clockAtStart = currentCache(task.run.engine).clock;
  task.source = undefined;
  task.timesPassedOver &&= 0;
  task.nextRefresh = undefined;
  task.startedAt = performance.now();
  if (shareFateOfNeed(task) || reuse(task) || join(task)) return;
  beginLoad(task, onAnswer);
}

export function markStreamed(task: TaskRecord): void {
  task.source = 'streamed';
}

/** Gives a task its result, which counts as invalidated by whatever came after `since`. It tells the store nothing. */
export function settle(task: TaskRecord, result: Result, since = task.clockAtStart): void {
  const run: RunRecord = task.run;
  task.stage = result;
  task.clockAtStart = since;
  task.endedAt = performance.now();
  if (run.rules.reloads) task.settledAt = now();
  const isLate = task.level >= 0 && (run.outcome || !task.holds);
  if (result.status === 'redirected' && isLate) run.lateRedirect ??= result.redirect;
  run.rules.onSettle?.(task);
}

const MAX_REDIRECTS = 20;

/** Throws for a redirect that must not be followed, which makes it the loader's failure. */
function redirectOf(response: Response, task: Task): Redirect {
  const { redirects = 0 } = task.run;
  const { pathname } = task.run.location;
  if (redirects >= MAX_REDIRECTS) {
    throw new Error(`redux-ahead: ${MAX_REDIRECTS} redirects in a row at ${pathname}. Break the loop.`);
  }
  task.run.scope.checkRedirect?.();
  const matched = task.run.levels[task.level]?.match.url;
  return readRedirect(response, { pathname, matched }, task.run.scope.basename);
}

// @mutant result
export function resultOf(task: Task, answer: Answer): Result {
  if ('streamed' in answer) return answer.streamed;
  let cause = 'value' in answer ? answer.value : answer.cause;
  try {
    task.run.scope.accept?.(task, cause);
    if (isRedirect(cause)) return { status: 'redirected', redirect: redirectOf(cause, task) };
    if ('value' in answer) return { status: 'done', data: unwrapData(cause) };
  } catch (error) {
    cause = error;
  }

  if (process.env.NODE_ENV !== 'production' && task.isCode && fieldsOf(cause).isWiring) throw cause;
  if (isVisible(task)) {
    reportError(task.run.scope, cause, { key: task.key, location: task.run.location });
  }
  return { status: 'failed', cause, error: storedErrorOf(task.run.scope, cause) };
}

/** The tasks that wait for the load which `starter` began. */
export const waitersOf = (starter: Task): Task[] => livePeersOf(starter, isRunning);

/** The load ends as if its tasks had reused the value that is shown. */
function keepShown(lead: Task, entry: EntryInfo, waiters: readonly Task[]): void {
  const { engine, rules } = lead.run;
  const data = valueOf(currentSlice(engine), entry);
  for (const task of waiters) settle(task, { status: 'done', data });
  queueChange(engine, { op: 'abort', entry });
  rules.publisher.reuse?.(lead, data);
}

/** After a refresh that has changed nothing, the old object stays. */
function withIdentityKept(lead: Task, data: unknown): Result {
  const shown = lead.lastRefresh && lead.run.rules.publisher.readBack?.(lead);
  return { status: 'done', data: shown && isEqual(shown, data) ? shown : data };
}

function noteAnswered(task: TaskRecord, load: Load): void {
  task.answeredAsk = load.ask.at;
}

/** Stores a load's answer once, and settles every task that waited for it. Returns those tasks. */
export function deliver(starter: Task, load: Load, answer: Answer): Task[] {
  if (!removeLoad(starter.run.engine, load)) return [];
  const waiters = waitersOf(starter);
  const lead = mostVisible(waiters) ?? starter;
  let result = resultOf(lead, answer);
  if (process.env.NODE_ENV !== 'production') checkResult(lead, result);
  for (const task of waiters) noteAnswered(task, load);

  const isRedirected = result.status === 'redirected';
  const admission = isRedirected ? undefined : locksOf(lead.run.engine)?.admit(lead, load.ask, result);
  if (result.status === 'done') result = withIdentityKept(lead, (admission?.taken ?? result).data);
  if (lead.entry && admission && !admission.taken) keepShown(lead, lead.entry, waiters);
  else {
    for (const task of waiters) settle(task, result);
    lead.run.rules.publisher.finish(lead, result, load.clockAtStart);
  }
  admission?.finish();
  return waiters;
}

/**
 * Asks for a refresh, which begins when the run next advances with an outcome. A value that arrives after `clock`
 * makes it needless. Until then the old one stays usable, except to a guard.
 */
export function askForRefresh(task: TaskRecord, clock = currentCache(task.run.engine).clock): void {
  task.nextRefresh = clock;
  markAwaitsRefresh(task.run.engine, task.id);
}

/**
 * Puts a settled task back in line, with the needs that let it down and whatever a guard kept out. Nobody has asked
 * for a refresh, so that does not take a failure off the screen.
 */
export function restart(task: TaskRecord, isRefresh = !!task.nextRefresh): void {
  if (isPending(task) || isExcluded(task)) return;
  task.isReload = !isSkipped(task);
  task.keepsFailure = isRefresh && hasFailed(task);
  task.stage = { status: 'waiting' };
  task.lastRefresh = task.nextRefresh;
  for (const other of task.run.tasks) {
    const isDependent = other.needs.includes(task);
    if (task.nextRefresh && isDependent) askForRefresh(other, Infinity);
    const isRelated = isDependent || task.needs.includes(other);
    if ((isRelated && !isDone(other)) || isSkipped(other)) restart(other, isRefresh);
  }
}

const isStaleIn = (cache: Cache, task: Task): boolean =>
  !isSkipped(task) && task.kind.invalidatedAt(task, cache) > task.clockAtStart;

/** Whether it was invalidated after its load began. */
export const isStale = (task: Task): boolean => isStaleIn(currentCache(task.run.engine), task);

/** A task waits for so many more reloads of its needs and guards, in the hope of loading once, from their last values. */
const MAX_PASSED_OVER = 2;

// @mutant starved
export const isStarved = (task: Task): boolean =>
  isWaiting(task) && (task.timesPassedOver ?? 0) >= MAX_PASSED_OVER;

function passOver(task: TaskRecord): void {
  task.timesPassedOver = (task.timesPassedOver ?? 0) + 1;
}

/** Restarts the tasks that are stale or have a refresh to come. One in flight finishes first. */
export function startReloads(run: Run): void {
  const cache = currentCache(run.engine);
  const mustReload = (task: Task): boolean =>
    !isPending(task) &&
    !isExcluded(task) &&
    !!((task.nextRefresh && !isSkipped(task)) || (cache.invalidated && isStaleIn(cache, task))) &&
    !locksOf(run.engine)?.delays(task);
  if (!run.tasks.some(mustReload) || run.rules.pausesReloads?.()) return;
  const waiting = run.tasks.filter(isWaiting);
  for (const task of run.tasks) if (mustReload(task)) restart(task);
  const hasRestarted = (task: Task): boolean => isWaiting(task) && !waiting.includes(task);
  for (const task of waiting) {
    if ([...task.needs, ...run.guards.slice(0, task.gate)].some(hasRestarted)) passOver(task);
  }
}
