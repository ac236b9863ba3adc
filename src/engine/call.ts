import { statusOf, timeoutError } from '../state/loadError';
import { contextOf } from './context';
import { LONGEST_TIMER } from './limits';
import type { ItemContext } from './loader';
import { isRedirect } from './redirect';
import type { Load, Result } from './types';

const BROWSER_TIMEOUT = 60_000;

/** How a load ended: with what its `promise` gave or threw, or with the server's streamed result. */
export type Answer = { value: unknown } | { cause: unknown } | { streamed: Result };

/** Stops a load's timers, and makes it ignore whatever its `promise` does from now on. */
function endLoad(load: Load): void {
  load.isOver = true;
  clearTimeout(load.deadline);
  clearTimeout(load.backOff);
}

export function abortLoad(load: Load, reason?: unknown): void {
  if (load.isOver) return;
  endLoad(load);
  load.aborted = { reason };
  load.controller?.abort(reason);
}

function signalOf(load: Load): AbortSignal {
  load.controller ??= new AbortController();
  if (load.aborted) load.controller.abort(load.aborted.reason);
  return load.controller.signal;
}

const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as Partial<PromiseLike<unknown>> | undefined)?.then === 'function';

/** Doubles from 250 ms to 4 s, less up to half, so that browsers do not all return at once. */
const backOff = (tries: number): number => 250 * 2 ** Math.min(tries, 4) * (1 - Math.random() / 2);

/**
 * Calls a loader's `promise`, with its timeout and retries. A plain item that returns no promise is
 * answered at once, through the return value. Any other answer comes later, through `onAnswer`.
 */
export function callLoader(load: Load, onAnswer: (answer: Answer) => void): Answer | undefined {
  const { task } = load;
  const { loader, argsFailure } = task;
  const { scope, engine } = task.run;
  let tries = 0;

  const answer = (ending: Answer): void => {
    if (load.isOver) return;
    endLoad(load);
    onAnswer(ending);
  };
  const fail = (cause: unknown): void => {
    const isFinal =
      argsFailure ||
      isRedirect(cause) ||
      statusOf(cause) < 500 ||
      (cause as Error | undefined)?.name === 'AbortError';
    if (load.isOver || isFinal || tries >= (loader.retry ?? 0)) answer({ cause });
    else load.backOff = setTimeout(() => follow(attempt()), backOff(tries++));
  };
  const follow = (value: unknown): void =>
    void Promise.resolve(value).then((data) => answer({ value: data }), fail);
  const timeout = loader.timeout ?? scope.timeout ?? BROWSER_TIMEOUT;
  const startClock = (): void => {
    clearTimeout(load.deadline);
    if (load.isOver || !(timeout <= LONGEST_TIMER)) return;
    load.deadline = setTimeout(() => {
      const cause = timeoutError(task.key ? `"${task.key}"` : 'A loader', timeout);
      abortLoad(load, cause);
      onAnswer({ cause });
    }, timeout);
  };
  const signal = (): AbortSignal => signalOf(load);
  const call = (): unknown => loader.promise(contextOf(task, signal) as ItemContext);
  const attempt = (): unknown => {
    try {
      if (argsFailure) throw argsFailure.cause;
      return scope.server?.call ? scope.server.call(task, signal, call, startClock) : call();
    } catch (cause) {
      return Promise.reject(cause);
    }
  };

  // While the server's page is being left, its stream serves only components that React gets to late.
  const mayStream = task.run.kind === 'owned' || !engine.navigator?.shown?.run.held;
  const streamed = mayStream ? engine.stream?.take(task.position) : undefined;
  if (streamed) {
    task.source = 'streamed';
    void streamed.then((result) =>
      result ? answer({ streamed: result }) : load.isOver || follow(attempt()),
    );
  } else {
    const value = attempt();
    if (!task.entry && !isThenable(value)) return { value };
    follow(value);
  }

  startClock();
  return undefined;
}
