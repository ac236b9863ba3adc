import { entryId } from './entryId';
import { cacheOf, own, sliceOf, valueOf } from './slice';
import type { LoaderRef, LoadersState, LoaderState } from './types';

export function readEntry(slice: LoadersState, id: string): LoaderState {
  const entry = cacheOf(slice).entries[id];
  return {
    data: valueOf(slice, id),
    loading: !!entry?.loading,
    loaded: !!entry?.loaded,
    error: entry?.failure?.error ?? null,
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
export function findEntry(slice: LoadersState, key: string, args: unknown): string | undefined {
  const { entries, bound } = cacheOf(slice);
  const prefix = args === undefined ? '' : entryId(key, args);
  const pages = own(bound, key);
  if (pages?.startsWith(prefix)) return pages;
  let newest: string | undefined;
  let newestAt = -1;
  for (const [id, { key: entryKey, loaded = 0 }] of Object.entries(entries)) {
    if (entryKey === key && id.startsWith(prefix) && loaded > newestAt) {
      newest = id;
      newestAt = loaded;
    }
  }
  return newest;
}

export type Target = string | { key: string; '@ahead'?: object };

export function keyOf(target: Target): string {
  const key = typeof target === 'string' ? target : (target as Partial<LoaderRef> | undefined)?.key;
  if (!key)
    throw new TypeError('redux-ahead: nothing to read. Pass a defined loader, an item with a key, or a key.');
  return key;
}

export function readTarget(slice: LoadersState, target: Target, args: unknown): LoaderState {
  const key = keyOf(target);
  const byKey = readKey(slice, key);
  const isCached = args !== undefined || (typeof target !== 'string' && target['@ahead']);
  const id = isCached ? findEntry(slice, key, args) : own(cacheOf(slice).bound, key);
  if (!id && !isCached) return byKey;
  const state = readEntry(slice, id ?? '');
  if (args === undefined && byKey.loading) state.loading = true;
  return state;
}

/** Results by slice and question, because `useSelector` expects one answer for one state. */
const answers = /* @__PURE__ */ new WeakMap<LoadersState, Map<string, LoaderState>>();

/** What `useLoader` gives, without `reload`. It never starts a load. */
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
  const question = typeof target + entryId(keyOf(target), args);
  const known = answers.get(slice) ?? new Map<string, LoaderState>();
  const answer = known.get(question) ?? readTarget(slice, target, args);
  answers.set(slice, known.set(question, answer));
  return answer;
}
