import { describeError } from './loadError';
import { boundTo, cacheOf, EMPTY_SLICE, entryId, entryOf, own, sliceOf, valueOf } from './slice';
import type { Entry, EntryInfo, LoaderRef, LoadersState, LoaderState } from './types';

/** For a failure that was stored with no error, as by `loadFail(key, undefined)`. */
const UNEXPLAINED = /* @__PURE__ */ describeError(undefined);

export function readEntry(slice: LoadersState, info: EntryInfo): LoaderState {
  const entry = entryOf(cacheOf(slice), info);
  return {
    data: valueOf(slice, info),
    loading: !!entry?.loading,
    loaded: !!entry?.loaded,
    error: entry?.failure ? entry.failure.error || UNEXPLAINED : null,
  } as LoaderState;
}

export function readKey(slice: LoadersState, key: string): LoaderState {
  const flags = own(slice.loadState, key);
  return {
    data: own(slice, key),
    loading: !!flags?.loading,
    loaded: !!flags?.loaded,
    error: flags?.error ?? null,
  };
}

/** The page's entry of a loader with these `args`, else the newest. Without `args`, any will do. */
export function findEntry(slice: LoadersState, key: string, args: unknown): Entry | undefined {
  const cache = cacheOf(slice);
  const bound = boundTo(cache, key);
  const prefix = args === undefined ? '' : entryId(key, args);
  const fits = (entry: Entry | undefined): boolean => entry?.key === key && entry.id.startsWith(prefix);
  if (fits(bound)) return bound;
  return Object.values(cache.entries)
    .filter(fits)
    .sort((a, b) => (b.loaded ?? 0) - (a.loaded ?? 0))[0];
}

export type Target = string | { key: string; '@ahead'?: object };

export function keyOf(target: Target | undefined): string {
  const key = typeof target === 'string' ? target : target?.key;
  if (process.env.NODE_ENV !== 'production' && !key) {
    throw new TypeError('redux-ahead: nothing to read. Pass a key, or a loader with a key.');
  }
  return key as string;
}

export function readTarget(slice: LoadersState, target: Target, args: unknown): LoaderState {
  const key = keyOf(target);
  const byKey = readKey(slice, key);
  const isCached = args !== undefined || (typeof target !== 'string' && target['@ahead']);
  const entry = isCached ? findEntry(slice, key, args) : boundTo(cacheOf(slice), key);
  if (!entry && !isCached) return byKey;
  const state = readEntry(slice, entry ?? { id: '', key });
  if (args === undefined && byKey.loading) state.loading = true;
  return state;
}

/** Results by slice and question, because `useSelector` expects one answer for one state. */
const answers = /* @__PURE__ */ new WeakMap<LoadersState, Map<string, LoaderState>>();

/**
 * Reads a loader's value and flags from the root state, as in a thunk or a saga. It never starts a load.
 *
 * @example
 * const { data, loaded } = selectLoader(getState(), country, { code: 'FRA' });
 */
export function selectLoader<Args, Data>(
  state: unknown,
  loader: LoaderRef<Args, Data>,
  args?: NoInfer<Args>,
): LoaderState<Data>;
export function selectLoader<Result>(
  state: unknown,
  item: { key: string; promise(context: never): Result; '@ahead'?: undefined },
): LoaderState<Awaited<Result>>;
export function selectLoader<Data = unknown>(state: unknown, key: string, args?: unknown): LoaderState<Data>;
export function selectLoader(state: unknown, target: Target, args?: unknown): LoaderState {
  const slice = sliceOf(state);
  const key = keyOf(target);
  // Every store begins with the same empty slice, which has one answer and would keep all requests' questions.
  const question = slice === EMPTY_SLICE ? '' : typeof target + entryId(key, args);
  const known = answers.get(slice) ?? new Map<string, LoaderState>();
  const answer = known.get(question) ?? readTarget(slice, target, args);
  answers.set(slice, known.set(question, answer));
  return answer;
}
