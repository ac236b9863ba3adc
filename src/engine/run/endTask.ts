// How a task ends. A load's answer becomes a result, which is stored once and handed to every task that waited for it.
import { reportError } from '../../loaders/options';
import { describeError, unwrapData } from '../../state/loadError';
import { fieldsOf, isAlike } from '../../state/values';
import { segmentsOf } from '../../url/location';
import { isRedirect, resolveRedirect } from '../../url/redirect';
import type { Redirect } from '../../url/redirect';
import { removeLoad } from '../loads';
import type { Answer, Load, Result } from '../loads';
import { checkResult } from './devChecks';
import { isRunning, isVisible, livePeersOf, locksOf, mostVisible } from './runs';
import type { RunRecord, Task, TaskRecord } from './types';

/** Gives a task its result, which counts as invalidated by whatever came after `since`. It tells the store nothing. */
export function settle(task: TaskRecord, result: Result, since = task.clockAtStart): void {
  const run: RunRecord = task.run;
  task.stage = result;
  task.clockAtStart = since;
  task.endedAt = performance.now();
  const isLate = task.level >= 0 && (run.outcome || !task.holds);
  if (result.status === 'redirected' && isLate) run.lateRedirect ??= result.redirect;
  run.rules.onSettle?.(task);
}

const MAX_REDIRECTS = 20;

/** Throws for a redirect that must not be followed, which makes it the loader's failure. */
function redirectOf({ status, headers }: Response, task: Task): Redirect {
  const { redirects = 0 } = task.run;
  const { pathname } = task.run.location;
  if (redirects >= MAX_REDIRECTS) {
    throw new Error(`redux-ahead: ${MAX_REDIRECTS} redirects in a row at ${pathname}. Break the loop.`);
  }
  task.run.scope.checkRedirect?.();
  // A match is decoded, so only its length is used.
  const length = segmentsOf(task.run.levels[task.level]?.match.url ?? pathname).length;
  const route = `/${segmentsOf(pathname).slice(0, length).join('/')}`;
  const { to, leaves } = resolveRedirect(
    headers.get('Location') ?? '',
    { route, pathname },
    task.run.scope.basename,
  );
  const redirect = { to, leaves, status, headers };
  // Noted here, since a streamed redirect goes without its headers.
  return !leaves && headers.get('X-Remix-Reload-Document')
    ? { reloadsDocument: true, ...redirect }
    : redirect;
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
  const describe = task.run.scope.serializeError || describeError;
  return { status: 'failed', cause, error: describe(cause) };
}

/** The tasks that wait for the load which `starter` began. */
export const waitersOf = (starter: Task): Task[] => livePeersOf(starter, isRunning);

/** Stores a load's answer once, and settles every task that waited for it. Returns those tasks. */
export function deliver(starter: Task, load: Load, answer: Answer): Task[] {
  if (!removeLoad(starter.run.engine, load)) return [];
  const waiters = waitersOf(starter);
  const lead = mostVisible(waiters) ?? starter;
  let result = resultOf(lead, answer);
  if (process.env.NODE_ENV !== 'production') checkResult(lead, result);
  if (result.status === 'done') {
    if (locksOf(lead.run.engine)?.takesOver(lead, load, waiters, result)) return waiters;
    const shown = lead.lastRefresh && lead.run.rules.publisher.readBack?.(lead);
    if (shown && isAlike(shown, result.data, true)) result = { status: 'done', data: shown };
  }
  for (const task of waiters) settle(task, result);
  lead.run.rules.publisher.finish(lead, result, load.clockAtStart);
  return waiters;
}
