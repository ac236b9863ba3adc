// The life of one task: reuse, join or load, then settle.
import { FROM_STALE } from '../state/entries';
import { describeError, unwrapData } from '../state/loadError';
import { cacheOf, valueOf } from '../state/slice';
import { abortLoad, callLoader } from './call';
import type { Answer } from './call';
import { checkResult } from './devChecks';
import { cachedEntry, currentSlice, isLive, isPending, tasksOf } from './engine';
import { publishResult, publishReuse, publishStart } from './publish';
import { isRedirect, redirectOf } from './redirect';
import { canReuse } from './reuse';
import type { Engine, Load, Result, Task } from './types';

const loadKeyOf = (task: Task): string | Task => task.entry?.id ?? task;

/** The tasks of live runs that want what `task` wants, and pass `test`. */
function liveTasksOf(task: Task, test: (task: Task) => boolean): Task[] {
  const found = [];
  for (const each of task.entry ? tasksOf(task.run.engine, task.position) : [task]) {
    if (isLive(each) && test(each)) found.push(each);
  }
  return found;
}

export const waitersOf = (load: Load): Task[] => liveTasksOf(load.task, ({ status }) => status === 'running');

export function settle(task: Task, result: Result): void {
  const { run } = task;
  task.status = result.status;
  task.result = result;
  task.endedAt = performance.now();
  if (result.status === 'redirected' && task.level >= 0 && (run.outcome || !task.holds)) {
    run.lateRedirect ??= result.redirect;
  }
  if (result.status === 'done') {
    run.ownKeys?.add(task.key);
    run.hasRecovered ||= task.isShownFailed;
  }
  if (result.status === 'failed' && task.holds && task.wasLeft && !task.isReload) run.isOutdated = true;
  task.isShownFailed = false;
}

/** Aborts the load of a task's entry, unless some live run still waits for it. */
export function abortIfUnwanted(task: Task): void {
  const { engine } = task.run;
  const load = engine.loads.get(loadKeyOf(task));
  if (!load) return;
  const wanting = liveTasksOf(task, isPending);
  if (!wanting.length) {
    engine.loads.delete(loadKeyOf(task));
    abortLoad(load);
  }
  // A prefetch may keep the load, but it shows no flag.
  if (task.entry && wanting.every(({ run }) => run.kind === 'prefetch')) {
    engine.changes.push({ op: wanting.length ? 'prefetch' : 'abort', entry: task.entry });
  }
}

export function reportError(
  { scope, location }: Pick<Task['run'], 'scope' | 'location'>,
  cause: unknown,
  key?: string,
): void {
  try {
    scope.onError?.(cause, { key, location });
  } catch (error) {
    console.error(error);
  }
}

function resultOf(task: Task, answer: Answer): Result {
  if ('streamed' in answer) return answer.streamed;
  let cause = 'value' in answer ? answer.value : answer.cause;
  const { scope, kind } = task.run;
  try {
    scope.server?.accept(task, cause);
    if (isRedirect(cause)) return { status: 'redirected', redirect: redirectOf(cause, task) };
    if ('value' in answer) return { status: 'done', data: unwrapData(cause) };
  } catch (refusal) {
    cause = refusal;
  }

  if (
    process.env.NODE_ENV !== 'production' &&
    task.isCode &&
    (cause as { isWiring?: boolean } | undefined)?.isWiring
  ) {
    throw cause;
  }
  if (kind !== 'prefetch') reportError(task.run, cause, task.key);
  return {
    status: 'failed',
    cause,
    error: scope.serializeError ? scope.serializeError(cause) : describeError(cause, !!scope.server),
  };
}

/** Stores a load's answer once, and settles every task that waited for it. Returns those tasks. */
export function deliver(engine: Engine, load: Load, answer: Answer): Task[] {
  if (engine.loads.get(loadKeyOf(load.task)) !== load) return [];
  engine.loads.delete(loadKeyOf(load.task));
  const waiters = waitersOf(load);
  const ofKind = (kind: string): Task | undefined => waiters.find(({ run }) => run.kind === kind);
  const mostVisible = ofKind('page') ?? ofKind('owned') ?? waiters[0] ?? load.task;
  const result = resultOf(mostVisible, answer);
  if (process.env.NODE_ENV !== 'production') checkResult(mostVisible, result);
  for (const task of waiters) settle(task, result);
  publishResult(mostVisible, result, load.since);
  return waiters;
}

function reuse(task: Task, data: unknown): void {
  const stamp = task.run.engine.stamps.get(task.position);
  task.source = stamp?.unused === 'prefetch' ? 'prefetched' : 'cached';
  if (stamp && task.run.kind !== 'prefetch') stamp.unused = undefined;
  settle(task, { status: 'done', data });
  abortIfUnwanted(task);
  publishReuse(task, data);
}

/** Starts a task whose needs have settled. It may settle at once; otherwise `onAnswer` is called later. */
export function startTask(task: Task, onAnswer: (load: Load, answer: Answer) => void): void {
  const { engine } = task.run;
  const slice = currentSlice(engine);
  const { clock } = cacheOf(slice);
  task.since = clock;
  task.source = undefined;
  task.startedAt = performance.now();

  const unmet = task.needs.find((need) => need.status !== 'done')?.result;
  if (unmet) {
    settle(task, unmet);
    abortIfUnwanted(task);
    if (task.run.kind !== 'prefetch') publishResult(task, unmet, clock);
    return;
  }
  if (task.entry && canReuse(task, cachedEntry(task))) {
    reuse(task, valueOf(slice, task.entry));
    return;
  }

  task.status = 'running';
  const joined = engine.loads.get(loadKeyOf(task));
  if (joined) {
    task.since = joined.since;
    task.source = joined.task.run.kind === 'prefetch' ? 'prefetched' : 'joined';
    if (task.run.kind !== 'prefetch') publishStart(task);
    return;
  }

  if (task.needs.some((need) => cachedEntry(need)?.stale)) task.since = FROM_STALE;
  const load: Load = { task, since: task.since, isOver: false, deadline: undefined };
  engine.loads.set(loadKeyOf(task), load);
  if (task.entry) publishStart(task);
  if (load.isOver) return;
  const answer = callLoader(load, (later) => onAnswer(load, later));
  if (!answer) {
    // As in redux-connect, a plain item has no LOAD until it has returned a promise.
    if (!task.entry) publishStart(task);
  } else if ('value' in answer && answer.value) deliver(engine, load, answer);
  else {
    engine.loads.delete(task);
    if (isLive(task)) settle(task, { status: 'done' });
  }
}
