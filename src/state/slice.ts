import { fieldsOf } from './fieldsOf';
import { isImmutable, plainSliceOf } from './immutableSlice';
import type { Cache, Entry, EntryInfo, LoadersState } from './types';

export const EMPTY_CACHE: Cache = { v: 1, clock: 0, entries: {}, bound: [] };
export const EMPTY_SLICE: LoadersState = { loaded: false, loadState: {}, '@ahead': EMPTY_CACHE };

/** Keys come from apps, so `constructor` must not find the prototype's. */
export function own<Value>(record: Record<string, Value> | undefined, key: string): Value | undefined {
  return record && {}.hasOwnProperty.call(record, key) ? record[key] : undefined;
}

export const cacheOf = (slice: LoadersState): Cache => slice['@ahead'] ?? EMPTY_CACHE;

/** State in a format that this release does not know counts as empty. */
export const readable = (slice: LoadersState): LoadersState => (cacheOf(slice).v === 1 ? slice : EMPTY_SLICE);

/** One slice of the root state, which may be Immutable. */
export const mountedAt = (state: unknown, name: string): unknown =>
  isImmutable(state) ? state.get(name) : fieldsOf(state)[name];

/** Our slice of the root state as plain objects, whichever of the two is Immutable. */
export function sliceOf(state: unknown): LoadersState {
  const slice = mountedAt(state, 'reduxAsyncConnect');
  if (!slice) {
    throw new Error(
      'redux-ahead: the store has no reduxAsyncConnect. Add { reduxAsyncConnect: reducer } to the root reducer.',
    );
  }
  return readable(isImmutable(slice) ? plainSliceOf(slice) : (slice as LoadersState));
}

/** The entry whose value stands at `[key]`. */
export function boundTo({ bound }: Cache, key: string): Entry | undefined {
  for (const entry of bound) if (entry.key === key) return entry;
  return undefined;
}

export function entryOf(cache: Cache, info: EntryInfo): Entry | undefined {
  const entry = boundTo(cache, info.key);
  if (entry?.id === info.id) return entry;
  // V8 is slow to look for a new string as a property name, and on a server there is seldom one to find.
  return cache.entries === EMPTY_CACHE.entries ? undefined : cache.entries[info.id];
}

export const allEntries = (cache: Cache): Entry[] => [...cache.bound, ...Object.values(cache.entries)];

/** An entry's value, wherever it lives. */
export function valueOf(slice: LoadersState, info: EntryInfo): unknown {
  const cache = cacheOf(slice);
  return boundTo(cache, info.key)?.id === info.id ? own(slice, info.key) : cache.entries[info.id]?.data;
}
