import { isAbortError, statusOf, timeoutError } from '../../state/loadError';
import { isThenable } from '../../state/values';
import { isRedirect } from '../../url/redirect';
import type { Redirect } from '../../url/redirect';
import { askNow, markAnswered, privateState } from '../store';
import type { Ask, Engine } from '../store';

/** How a loader ended. Streamed pages carry these, so the names are part of the serialized format. */
export type Result =
  | { readonly status: 'done'; readonly data?: unknown }
  /** `cause` is what was thrown and `error` is its stored form. */
  | { readonly status: 'failed'; readonly cause?: unknown; readonly error: unknown }
  | { readonly status: 'redirected'; readonly redirect?: Redirect }
  /** Behind a guard that refused. */
  | { readonly status: 'skipped' };

/** An entry's id, or any object for a load that nobody can join. */
export type LoadId = string | object;

/** One call of a `promise`, with its retries. It stays listed after it has been answered, until that answer is stored. */
interface LoadRecord {
  id: LoadId;
  ask: Ask;
  /** The cache's clock when it began. */
  clockAtStart: number;
  /** A prefetch began it. */
  isPrefetch: boolean;
  /** Absent while it is open. */
  ending?: { readonly isAborted?: false } | { readonly isAborted: true; readonly reason?: unknown };
  /** Made when the `promise` first reads its signal. */
  controller?: AbortController;
  deadline?: ReturnType<typeof setTimeout>;
  backOff?: ReturnType<typeof setTimeout>;
}

export type Load = Readonly<LoadRecord>;

const loadsOf = /* @__PURE__ */ privateState<Engine, Map<LoadId, LoadRecord>>(() => new Map());

export const findLoad = (engine: Engine, id: LoadId): Load | undefined => loadsOf(engine).get(id);

export type End = 'next' | 'previous';

/** Lists a load that adds to one end of an entry's value, such as the next page of a list, beside the entry's own. */
export const sideLoadId = (id: string, end: End): string => `${id}+${end}`;

export const hasSideLoad = (engine: Engine, id: string): boolean =>
  !!(findLoad(engine, sideLoadId(id, 'next')) ?? findLoad(engine, sideLoadId(id, 'previous')));

export const countLoads = (engine: Engine): number => loadsOf(engine).size;

export const loadsInFlight = (engine: Engine): Iterable<Load> => loadsOf(engine).values();

/** Lists a load, so that others can join or abort it. `startLoad` calls its `promise`. */
export function addLoad(engine: Engine, id: LoadId, clockAtStart: number, isPrefetch: boolean): Load {
  const load: LoadRecord = { id, ask: askNow(engine), clockAtStart, isPrefetch, deadline: undefined };
  loadsOf(engine).set(id, load);
  return load;
}

/** Returns false if it had been removed already, in which case its answer is not wanted. */
export const removeLoad = (engine: Engine, load: Load): boolean =>
  findLoad(engine, load.id) === load && loadsOf(engine).delete(load.id);

/** Stops a load's timers, and makes it ignore whatever its `promise` does from now on. */
function endLoad(load: LoadRecord, ending: NonNullable<Load['ending']>): void {
  if (load.ending) return;
  load.ending = ending;
  // @mutant clear-deadline
  clearTimeout(load.deadline);
  clearTimeout(load.backOff);
  if (ending.isAborted) load.controller?.abort(ending.reason);
  else markAnswered(load.ask);
}

export function abortLoad(engine: Engine, load: Load): void {
  removeLoad(engine, load);
  endLoad(load, { isAborted: true });
}

export function rewindLoads(engine: Engine): void {
  for (const load of loadsOf(engine).values()) load.clockAtStart = 0;
}

const DEFAULT_TIMEOUT = 60_000;

/** `setTimeout` treats anything longer as 1 ms. */
export const LONGEST_TIMER = 2 ** 31 - 1;

/** How a load ended: with what its `promise` gave or threw, or with a result that was streamed to it. */
export type Answer =
  { readonly value: unknown } | { readonly cause: unknown } | { readonly streamed: Result };

/** What a try can do with its load. */
export interface LoadControls {
  readonly ask: Ask;
  readonly signal: () => AbortSignal;
  /** Gives the load its whole timeout again. */
  readonly restartClock: () => void;
  /** Ends the load, whatever the try goes on to give. */
  readonly answer: (given: Answer) => void;
}

/** What a load is to do. */
export interface Job {
  /** Names it in a timeout's message. */
  readonly key?: string;
  readonly timeout?: number;
  readonly retry?: number;
  readonly tryOnce: (controls: LoadControls) => unknown;
  /** Whether a value that is no promise is returned at once. */
  readonly answersAtOnce: boolean;
}

function signalOf(load: LoadRecord): AbortSignal {
  load.controller ??= new AbortController();
  if (load.ending?.isAborted) load.controller.abort(load.ending.reason);
  return load.controller.signal;
}

const isWorthRetrying = (cause: unknown): boolean =>
  !isRedirect(cause) && statusOf(cause) >= 500 && !isAbortError(cause);

/** Doubles from 250 ms to 4 s, less up to half, so that browsers do not all return at once. */
const backOff = (tries: number): number => 250 * 2 ** Math.min(tries, 4) * (1 - Math.random() / 2);

/** Does a job, with its timeout and retries. An answer that is not returned comes later, through `onAnswer`. */
export function startLoad(
  load: LoadRecord,
  { key, timeout = DEFAULT_TIMEOUT, retry = 0, tryOnce, answersAtOnce }: Job,
  onAnswer: (answer: Answer) => void,
): { value: unknown } | undefined {
  let tries = 0;

  const answer = (given: Answer, ending: LoadRecord['ending'] = {}): void => {
    // The `promise` of an aborted load has come to its end.
    if (load.ending) return markAnswered(load.ask);
    endLoad(load, ending);
    onAnswer(given);
  };
  const fail = (cause: unknown): void => {
    if (load.ending || !isWorthRetrying(cause) || tries >= retry) answer({ cause });
    else load.backOff = setTimeout(() => follow(attempt()), backOff(tries++));
  };
  const follow = (value: unknown): void => {
    Promise.resolve(value).then((data) => answer({ value: data }), fail);
  };
  const restartClock = (): void => {
    clearTimeout(load.deadline);
    if (load.ending || !(timeout <= LONGEST_TIMER)) return;
    load.deadline = setTimeout(() => {
      const cause = timeoutError(key ? `"${key}"` : 'A loader', timeout);
      answer({ cause }, { isAborted: true, reason: cause });
    }, timeout);
  };
  const attempt = (): unknown => {
    try {
      return tryOnce({ ask: load.ask, signal: () => signalOf(load), restartClock, answer });
    } catch (cause) {
      return Promise.reject(cause);
    }
  };

  const value = attempt();
  if (answersAtOnce && !isThenable(value)) return { value };
  follow(value);
  restartClock();
  return undefined;
}
