import type { EntryChange, Invalidation } from './actions';
import { own } from './slice';
import type { Cache, Entry, LoadersState } from './types';

/** A slice and its cache, copied one level deep, for one action to change in place. */
export interface Draft {
  slice: LoadersState;
  cache: Cache;
  /** The cache as it was, to tell which of its records are still shared with the old state. */
  before: Cache;
}

function writable<Name extends 'entries' | 'bound'>({ cache, before }: Draft, name: Name): Cache[Name] {
  if (cache[name] === before[name]) cache[name] = { ...before[name] };
  return cache[name];
}

/** Moves the value at `[key]` back into its entry. `[key]` is about to be replaced. */
export function unbind(draft: Draft, key: string): void {
  const id = own(draft.cache.bound, key);
  const entry = id && draft.cache.entries[id];
  if (!entry) return;
  if (entry.loaded) writable(draft, 'entries')[id] = { ...entry, data: draft.slice[key] };
  delete writable(draft, 'bound')[key];
}

/** Moves an entry's value to `[key]`, so that the state holds it once. */
export function bind(draft: Draft, key: string, id: string): void {
  if (draft.cache.bound[key] === id) return;
  unbind(draft, key);
  const entry = draft.cache.entries[id];
  if (entry?.loaded) {
    draft.slice[key] = entry.data;
    writable(draft, 'entries')[id] = { ...entry, data: undefined };
  } else delete draft.slice[key];
  writable(draft, 'bound')[key] = id;
}

/** `isRoute` says that a route made the change. Only then may a new value replace `[key]`. */
export function applyChange(draft: Draft, change: EntryChange, isRoute?: boolean): void {
  const { id, key, needs, tags } = change.entry;
  const { cache, slice } = draft;
  if (isRoute && change.op !== 'start') bind(draft, key, id);
  const entries = writable(draft, 'entries');
  const entry: Entry = { key, needs, tags, ...entries[id] };
  const isBound = cache.bound[key] === id;
  entries[id] = entry;

  switch (change.op) {
    case 'start':
    case 'prefetch':
      // What is computed from a stale value is stale too.
      if (needs?.some((need) => entries[need]?.stale)) entry.stale = cache.clock;
      entry.loading = change.op === 'start' || undefined;
      if (entry.loading) entry.failure = undefined;
      return;
    case 'edit':
      entry.edits = change.edits;
      if (isBound) slice[key] = change.data;
      else entry.data = change.data;
      return;
    case 'abort':
    case 'evict':
      entry.loading = undefined;
      if (change.op === 'abort' && (entry.loaded || entry.failure)) return;
      delete entries[id];
      break;
    case 'succeed':
    case 'fail':
      entry.loading = undefined;
      if (entry.stale && entry.stale <= change.since) entry.stale = undefined;
      if (change.op === 'fail') {
        entry.failure = { error: change.error };
        return;
      }
      entry.loaded = ++cache.clock;
      entry.failure = entry.edits = undefined;
      if (isRoute) {
        slice[key] = change.data;
        return;
      }
      entry.data = change.data;
  }
  // `[key]` keeps the last value that a route loaded, which is no longer this entry's.
  if (isBound) delete writable(draft, 'bound')[key];
}

export function markStale(draft: Draft, { id, key, tags }: Invalidation): void {
  const { cache } = draft;
  const now = ++cache.clock;
  const isAll = !id && key === undefined && !tags;
  const entries = writable(draft, 'entries');
  // An id spells out the ids of all its needs, so a need is always the shorter of the two.
  for (const each of Object.keys(entries).sort((a, b) => a.length - b.length)) {
    const entry = entries[each] as Entry;
    if (
      isAll ||
      each === id ||
      entry.key === key ||
      entry.tags?.some((tag) => tags?.includes(tag)) ||
      entry.needs?.some((need) => entries[need]?.stale === now)
    ) {
      entries[each] = { ...entry, stale: now };
    }
  }
  const { all, keys } = cache.invalidated ?? {};
  cache.invalidated = { last: now, all: isAll ? now : all, keys: key ? { ...keys, [key]: now } : keys };
}
