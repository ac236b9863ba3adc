import { entryId } from '../state/entryId';
import { hasTimedOut, isResponse } from '../state/loadError';
import { isDefined, needsOf } from './loader';
import type { DefinedLoader, Loader } from './loader';
import type { Scope } from './types';

/** The part of a Keyv store that we use. Values are strings, and `ttl` is in milliseconds. */
export interface SharedCache {
  get(key: string): unknown;
  set(key: string, value: string, ttl?: number): unknown;
  delete(key: string): unknown;
}

/** One read of the cache, and on a miss one load, for every request of this process that wants it. */
interface Flight {
  promise: Promise<unknown>;
  controller: AbortController;
  waiting: number;
}

interface CacheState {
  flights: Map<string, Flight>;
  /** A read is overdue, so the cache is passed over until it answers or this time has come. */
  slowUntil: number;
}

const PREFIX = 'redux-ahead:1:';
const READ_LIMIT = 100;
const READ_SLICE = 10;
const SLOW_PAUSE = 5000;

const states = /* @__PURE__ */ new WeakMap<SharedCache, CacheState>();

function stateOf(cache: SharedCache): CacheState {
  const state = states.get(cache) ?? { flights: new Map(), slowUntil: 0 };
  states.set(cache, state);
  return state;
}

const isShared = (loader: Loader): loader is DefinedLoader =>
  isDefined(loader) && !!loader.shared && needsOf(loader).every(isShared);

/** A cache that is down, slow or holds something else is a miss. */
function read(cache: SharedCache, state: CacheState, key: string): Promise<{ data: unknown } | undefined> {
  return new Promise((resolve) => {
    if (Date.now() < state.slowUntil) return resolve(undefined);
    let timer: ReturnType<typeof setTimeout>;
    // Counted in slices, because timers fire before sockets are read: a long render must not use up the limit.
    const wait = (left: number): void => {
      if (left > 0) timer = setTimeout(wait, READ_SLICE, left - READ_SLICE);
      else {
        state.slowUntil = Date.now() + SLOW_PAUSE;
        resolve(undefined);
      }
    };
    wait(READ_LIMIT);
    void (async () => {
      const stored = JSON.parse((await cache.get(key)) as string) as { data: unknown; expires: number };
      return stored.expires > Date.now() ? stored : undefined;
    })()
      .catch(() => undefined)
      .then((stored) => {
        clearTimeout(timer);
        state.slowUntil = 0;
        resolve(stored);
      });
  });
}

async function write(cache: SharedCache, key: string, data: unknown, ttl: number): Promise<void> {
  try {
    // `expires` serves stores that ignore a ttl, such as a Map.
    await cache.set(
      key,
      JSON.stringify({ data, expires: Math.min(Date.now() + ttl, Number.MAX_SAFE_INTEGER) }),
      Number.isFinite(ttl) ? ttl : undefined,
    );
  } catch {
    // The next request loads it again.
  }
}

function takeOff(
  cache: SharedCache,
  key: string,
  ttl: number,
  call: (signal: () => AbortSignal) => unknown,
): Flight {
  const state = stateOf(cache);
  const controller = new AbortController();
  const fly = async (): Promise<unknown> => {
    const stored = await read(cache, state, key);
    if (stored || controller.signal.aborted) return stored?.data;
    const data = await call(() => controller.signal);
    // A flight that is off the list was evicted or given up, so its value may be out of date.
    const isCurrent = state.flights.get(key) === flight;
    if (isCurrent && !isResponse(data) && Date.now() >= state.slowUntil) void write(cache, key, data, ttl);
    return data;
  };
  const flight: Flight = { promise: fly().finally(() => land(state, key, flight)), controller, waiting: 0 };
  state.flights.set(key, flight);
  return flight;
}

function land({ flights }: CacheState, key: string, flight: Flight): void {
  if (flights.get(key) === flight) flights.delete(key);
}

export function callThrough(cache: SharedCache): NonNullable<Scope['server']>['call'] {
  if (typeof (cache as Partial<SharedCache>).get !== 'function') {
    throw new TypeError('redux-ahead: cache has no get method. Pass a Keyv store, such as new Keyv().');
  }
  return ({ loader, position }, signalOf, call) => {
    if (!isShared(loader)) return call(signalOf);
    const state = stateOf(cache);
    const key = PREFIX + position;
    const flight = state.flights.get(key) ?? takeOff(cache, key, loader.shared?.ttl ?? 0, call);
    const signal = signalOf();
    const leave = (): void => {
      const isLast = !--flight.waiting;
      // New requests must not keep a hanging load alive for ever.
      if (isLast || hasTimedOut(signal)) land(state, key, flight);
      if (isLast) flight.controller.abort(signal.reason);
    };
    flight.waiting++;
    signal.addEventListener('abort', leave);
    return flight.promise.finally(() => signal.removeEventListener('abort', leave));
  };
}

function idOf(loader: DefinedLoader, args: unknown, argsOfNeeds: Record<string, unknown>): string {
  if (loader.args && args === undefined) {
    throw new TypeError(
      `redux-ahead: evictShared needs the args of "${loader.key}". Call evictShared(cache, loader, args, { [keyOfNeed]: args }).`,
    );
  }
  const needs = needsOf(loader).map((need) => idOf(need, argsOfNeeds[need.key], argsOfNeeds));
  return entryId(loader.key, args, needs.length ? needs : undefined);
}

/**
 * Removes one value of a `shared` loader from the cache. If its needs have `args`, give those by key.
 * It rejects if the cache does, since the old value may then still be served.
 */
export async function evictShared<Args>(
  cache: SharedCache,
  loader: DefinedLoader<string, Args>,
  args?: NoInfer<Args>,
  argsOfNeeds: Record<string, unknown> = {},
): Promise<void> {
  const key = PREFIX + idOf(loader, args, argsOfNeeds);
  stateOf(cache).flights.delete(key);
  await cache.delete(key);
}
