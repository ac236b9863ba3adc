import type { EntryChange, Invalidation } from './actions';
import { allEntries, boundTo, entryOf } from './slice';
import type { Cache, Entry, EntryInfo, LoadersState } from './types';

/** A slice and its cache, copied one level deep, for one action to change in place. */
export interface Draft {
  slice: LoadersState;
  cache: Cache;
  /** The cache as it was, to tell whether its entries are still shared with the old state. */
  before: Cache;
}

/** `since` of a load that began from a stale need: it is older than every invalidation. */
export const FROM_STALE = -1;

function writableEntries({ cache, before }: Draft): Cache['entries'] {
  if (cache.entries === before.entries) cache.entries = { ...before.entries };
  return cache.entries;
}

/** Leaves out what is not set, so that the state equals its JSON. */
function entryWith(
  { id, key, needs, tags }: EntryInfo,
  { data, loaded, loading, failure, stale, edits }: Partial<Entry>,
): Entry {
  const entry: Entry = { id, key };
  if (needs) entry.needs = needs;
  if (tags) entry.tags = tags;
  if (loaded) entry.loaded = loaded;
  if (data !== undefined) entry.data = data;
  if (loading) entry.loading = loading;
  if (failure) entry.failure = failure;
  if (stale) entry.stale = stale;
  if (edits) entry.edits = edits;
  return entry;
}

const isBound = ({ cache }: Draft, { id, key }: EntryInfo): boolean => boundTo(cache, key)?.id === id;

function put(draft: Draft, entry: Entry): void {
  const { cache } = draft;
  if (isBound(draft, entry)) {
    cache.bound = cache.bound.map((other) => (other.key === entry.key ? entry : other));
  } else writableEntries(draft)[entry.id] = entry;
}

function remove(draft: Draft, info: EntryInfo): void {
  const { cache } = draft;
  if (isBound(draft, info)) cache.bound = cache.bound.filter(({ key }) => key !== info.key);
  else delete writableEntries(draft)[info.id];
}

/** Moves the entry that stands at `[key]` back among the others, with its value. `[key]` is about to be replaced. */
export function unbind(draft: Draft, key: string): void {
  const entry = boundTo(draft.cache, key);
  if (!entry) return;
  remove(draft, entry);
  put(draft, entryWith(entry, { ...entry, data: entry.loaded ? draft.slice[key] : undefined }));
}

/** Moves an entry's value to `[key]`, so that the state holds it once. */
export function bind(draft: Draft, info: EntryInfo): void {
  if (isBound(draft, info)) return;
  const { cache, slice } = draft;
  const entry = entryOf(cache, info);
  unbind(draft, info.key);
  if (entry) remove(draft, entry);
  if (entry?.loaded) slice[info.key] = entry.data;
  else if (info.key in slice) delete slice[info.key];
  cache.bound = [...cache.bound, entryWith(info, entry ? { ...entry, data: undefined } : {})];
}

/** `isRoute` says that a route's load has ended. Only then may `[key]` become another value. */
export function applyChange(draft: Draft, change: EntryChange, isRoute?: boolean): void {
  const { cache, slice } = draft;
  if (isRoute) bind(draft, change.entry);
  const old = entryOf(cache, change.entry);
  const info = old ?? change.entry;
  const next: Partial<Entry> = {
    data: old?.data,
    loaded: old?.loaded,
    loading: false,
    failure: old?.failure,
    stale: old?.stale,
    edits: old?.edits,
  };

  switch (change.op) {
    case 'start':
    case 'prefetch':
      if (change.since === FROM_STALE) next.stale = cache.clock;
      next.loading = change.op === 'start';
      if (next.loading) next.failure = undefined;
      break;
    case 'edit':
      next.loading = old?.loading;
      next.edits = change.edits;
      if (isBound(draft, info)) slice[info.key] = change.data;
      else next.data = change.data;
      break;
    case 'abort':
    case 'evict':
      if (change.op === 'evict' || !(next.loaded || next.failure)) return remove(draft, info);
      break;
    case 'fail':
      next.failure = { error: change.error };
      break;
    case 'succeed':
      if (next.stale && next.stale <= change.since) next.stale = undefined;
      next.failure = undefined;
      next.loaded = ++cache.clock;
      next.edits = undefined;
      if (isRoute) slice[info.key] = change.data;
      else {
        // `[key]` keeps the last value that a route loaded, which is no longer this entry's.
        if (isBound(draft, info)) remove(draft, info);
        next.data = change.data;
      }
  }
  put(draft, entryWith(info, next));
}

export function markStale(draft: Draft, { id, key, tags }: Invalidation): void {
  const { cache } = draft;
  const now = ++cache.clock;
  const isAll = !id && key === undefined && !tags;
  const marked = new Set<string>();
  // An id spells out the ids of all its needs, so a need is always the shorter of the two.
  for (const entry of allEntries(cache).sort((a, b) => a.id.length - b.id.length)) {
    const isNamed =
      isAll || entry.id === id || entry.key === key || entry.tags?.some((tag) => tags?.includes(tag));
    if (!isNamed && !entry.needs?.some((need) => marked.has(need))) continue;
    marked.add(entry.id);
    put(draft, { ...entry, stale: now });
  }
  const { all = 0, keys = {} } = cache.invalidated ?? {};
  cache.invalidated = { last: now, all: isAll ? now : all, keys: key ? { ...keys, [key]: now } : keys };
}
