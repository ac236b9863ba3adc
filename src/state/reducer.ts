// The only code that writes our slice: first what happens to one entry, then what each action does.
import type { Action } from '@reduxjs/toolkit';
import {
  BEGIN,
  CHANGE,
  CLEAR,
  END,
  FROM_STALE,
  INVALIDATE,
  LOAD,
  LOAD_FAIL,
  LOAD_SUCCESS,
  namesEverything,
  POST_FAILED,
  reachedBy,
  RESET,
} from './actions';
import type { EntryChange, Invalidation, Meta, OwnAction } from './actions';
import {
  allEntries,
  boundTo,
  cacheOf,
  EMPTY_CACHE,
  EMPTY_SLICE,
  entryOf,
  isImmutable,
  own,
  placeOfBound,
  readable,
  valueOf,
} from './slice';
import { BY_BROWSER } from './types';
import type { Cache, Entry, EntryInfo, LoadersState, LoadFlags, StoredError } from './types';
import { fieldsOf } from './values';

/** A slice and its cache, copied one level deep, for one action to change in place. */
interface Draft {
  slice: LoadersState;
  cache: Cache;
  /** The cache as it was, to tell whether its entries are still shared with the old state. */
  before: Cache;
}

function writableEntries(draft: Draft): Cache['entries'] {
  const { entries } = draft.before;
  if (draft.cache.entries !== entries) return draft.cache.entries;
  // Not a spread, for which V8 would make a hidden class for each id, and ids are ever new.
  draft.cache.entries = {};
  for (const id of Object.keys(entries)) draft.cache.entries[id] = entries[id] as Entry;
  return draft.cache.entries;
}

function writableBound(draft: Draft): Cache['bound'] {
  if (draft.cache.bound === draft.before.bound) draft.cache.bound = [...draft.before.bound];
  return draft.cache.bound;
}

/** Leaves out what is not set, so that the state equals its JSON. */
function entryWith(info: EntryInfo, { data, loaded, loading, failure, stale, edits }: Partial<Entry>): Entry {
  const entry: Entry = { id: info.id, key: info.key };
  if (info.needs) entry.needs = info.needs;
  if (info.tags) entry.tags = info.tags;
  if (loaded) entry.loaded = loaded;
  if (data !== undefined) entry.data = data;
  if (loading) entry.loading = loading;
  if (failure) entry.failure = failure;
  if (stale) entry.stale = stale;
  if (edits) entry.edits = edits;
  return entry;
}

/** The entry's index in `bound`, if it is there. */
function placeOf({ cache }: Draft, info: EntryInfo): number | undefined {
  const at = placeOfBound(cache, info.key);
  return at !== undefined && cache.bound[at]?.id === info.id ? at : undefined;
}

const isBound = (draft: Draft, info: EntryInfo): boolean => placeOf(draft, info) !== undefined;

function put(draft: Draft, entry: Entry): void {
  const at = placeOf(draft, entry);
  if (at === undefined) writableEntries(draft)[entry.id] = entry;
  else writableBound(draft)[at] = entry;
}

function remove(draft: Draft, info: EntryInfo): void {
  const at = placeOf(draft, info);
  if (at === undefined) delete writableEntries(draft)[info.id];
  else writableBound(draft).splice(at, 1);
}

/** Moves the entry that stands at `[key]` back among the others, with its value. `[key]` is about to be replaced. */
function unbind(draft: Draft, key: string): void {
  const entry = boundTo(draft.cache, key);
  if (!entry) return;
  remove(draft, entry);
  put(draft, entryWith(entry, { ...entry, data: entry.loaded ? draft.slice[key] : undefined }));
}

/** Moves an entry's value to `[key]`, so that the state holds it once. */
function bind(draft: Draft, info: EntryInfo): void {
  if (isBound(draft, info)) return;
  const entry = entryOf(draft.cache, info);
  unbind(draft, info.key);
  if (entry) remove(draft, entry);
  if (entry?.loaded) draft.slice[info.key] = entry.data;
  else if (info.key in draft.slice) delete draft.slice[info.key];
  writableBound(draft).push(entryWith(info, entry ? { ...entry, data: undefined } : {}));
}

/** `isRoute` says that a route's load has ended. Only then may `[key]` become another value. */
function applyChange(draft: Draft, change: EntryChange, isRoute?: boolean): void {
  if (isRoute) bind(draft, change.entry);
  const old = entryOf(draft.cache, change.entry);
  const info = old ?? change.entry;
  const next: Partial<Entry> = Object.assign({}, old, { loading: false });

  switch (change.op) {
    case 'start':
    case 'prefetch':
      if (change.since === FROM_STALE) next.stale = draft.cache.clock;
      next.loading = change.op === 'start';
      if (next.loading && !change.keepsFailure) next.failure = undefined;
      break;
    case 'edit':
      next.loading = old?.loading;
      next.edits = change.edits;
      if (isBound(draft, info)) draft.slice[info.key] = change.data;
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
      next.loaded = ++draft.cache.clock;
      next.edits = undefined;
      if (isRoute) draft.slice[info.key] = change.data;
      else {
        // `[key]` keeps the last value that a route loaded, which is no longer this entry's.
        if (isBound(draft, info)) remove(draft, info);
        next.data = change.data;
      }
  }
  put(draft, entryWith(info, next));
}

function markStale(draft: Draft, invalidation: Invalidation): void {
  const { key } = invalidation;
  const now = ++draft.cache.clock;
  const isAll = namesEverything(invalidation);
  for (const entry of reachedBy(invalidation, allEntries(draft.cache))) put(draft, { ...entry, stale: now });
  const { all = 0, keys = {} } = draft.cache.invalidated ?? {};
  draft.cache.invalidated = { last: now, all: isAll ? now : all, keys: key ? { ...keys, [key]: now } : keys };
}

export const isReservedKey = (key: string): boolean =>
  ['loaded', 'loadState', '@ahead', '__proto__'].includes(key);

function setFlags(draft: Draft, key: string, flags: LoadFlags): void {
  if (isReservedKey(key)) {
    throw new Error(`redux-ahead: the key "${key}" is reserved. Choose another.`);
  }
  draft.slice.loadState = { ...draft.slice.loadState };
  draft.slice.loadState[key] = flags;
}

/** The engine names its entry. An app's own action is about whichever entry stands at `[key]`. */
function entryFor(draft: Draft, key: string, meta: Partial<Meta>): EntryInfo | undefined {
  return meta.writer ? meta.entry : boundTo(draft.cache, key);
}

type Handler<Type> = (draft: Draft, action: OwnAction & { type: Type }, meta: Partial<Meta>) => void;

const endOrBegin: Handler<typeof BEGIN | typeof END> = (draft, { type }, meta) => {
  draft.slice.loaded = type === END;
  if (meta.server) draft.cache.server = meta.server;
  else if (meta.writer) delete draft.cache.server;
};

const HANDLERS: { [Type in Exclude<OwnAction['type'], typeof RESET>]: Handler<Type> } = {
  [BEGIN]: endOrBegin,
  [END]: endOrBegin,
  [LOAD](draft, { payload: { key } }, meta) {
    const entry = entryFor(draft, key, meta);
    const { since, keepsFailure } = meta;
    const error = keepsFailure && own(draft.slice.loadState, key)?.error;
    setFlags(draft, key, error ? { loading: true, loaded: false, error } : { loading: true, loaded: false });
    if (entry) applyChange(draft, { op: 'start', entry, since, keepsFailure });
  },
  [LOAD_SUCCESS](draft, { payload: { key, data } }, meta) {
    const entry = entryFor(draft, key, meta);
    setFlags(draft, key, { loading: false, loaded: true, error: null });
    if (!entry) {
      unbind(draft, key);
      draft.slice[key] = data;
    } else if (meta.entry && meta.since === undefined) bind(draft, entry);
    else applyChange(draft, { op: 'succeed', entry, data, since: meta.since ?? draft.cache.clock }, true);
  },
  [LOAD_FAIL](draft, { payload: { key, error } }, meta) {
    const entry = entryFor(draft, key, meta);
    setFlags(draft, key, { loading: false, loaded: false, error: error as StoredError });
    if (entry) applyChange(draft, { op: 'fail', entry, error }, true);
  },
  [CLEAR](draft, { payload: key }) {
    setFlags(draft, key, { loading: false, loaded: false, error: null });
    for (const entry of allEntries(draft.cache)) {
      if (entry.key === key) applyChange(draft, { op: 'evict', entry });
    }
    draft.slice[key] = null;
  },
  [INVALIDATE]: (draft, { payload }) => markStale(draft, payload),
  [POST_FAILED]({ cache }, { payload }) {
    if (cache.server) cache.server = { ...cache.server, post: payload };
  },
  [CHANGE](draft, { payload }) {
    for (const change of payload) {
      if (change.op !== 'release') applyChange(draft, change);
      else if (own(draft.slice.loadState, change.key)?.loading) {
        setFlags(draft, change.key, {
          loading: false,
          loaded: own(draft.slice, change.key) != null,
          error: null,
        });
      }
    }
  },
};

/** The slice after a reset. `kept` is the entry that has said who the new visitor is. */
function emptied(old: LoadersState, kept: EntryInfo | undefined): LoadersState {
  const before = cacheOf(old);
  const cache = { ...EMPTY_CACHE, resets: (before.resets ?? 0) + 1 };
  const draft = { slice: { ...EMPTY_SLICE, '@ahead': cache }, cache, before: EMPTY_CACHE };
  const entry = kept && entryOf(before, kept);
  if (!entry) return draft.slice;
  const isAtKey = boundTo(before, entry.key) === entry;
  if (isAtKey) setFlags(draft, entry.key, { loading: false, loaded: true, error: null });
  applyChange(draft, { op: 'succeed', entry, data: valueOf(old, entry), since: 0 }, isAtKey);
  // The reset aborts a load that may have had a newer answer.
  if (entry.stale || entry.loading) markStale(draft, { ids: [entry.id] });
  return draft.slice;
}

/** redux-persist's action, whose `payload` is the stored state. */
const REHYDRATE = 'persist/REHYDRATE';

/**
 * What this page has loaded is newer than what was stored. redux-persist leaves alone what a reducer has just
 * replaced. If it persists this slice key by key, it overwrites the values all the same, so they must load again.
 */
function keepFromPersisted(slice: LoadersState, action: Action): LoadersState {
  const kept = { ...slice, loadState: { ...slice.loadState } };
  const isByKey = 'loadState' in fieldsOf(fieldsOf(action).payload);
  return isByKey ? reducer(kept, { type: INVALIDATE, payload: {} } as Action) : kept;
}

/**
 * Keeps what loaders have loaded. It must be at the key `reduxAsyncConnect`. It neither copies nor freezes values.
 *
 * @example
 * configureStore({ reducer: { reduxAsyncConnect: reducer } });
 */
export function reducer(state: LoadersState = EMPTY_SLICE, action: Action): LoadersState {
  const slice = readable(state);
  if (action.type === REHYDRATE && cacheOf(slice).writer) return keepFromPersisted(slice, action);
  const handle = own(HANDLERS as Record<string, Handler<unknown>>, action.type);
  if (!handle && action.type !== RESET) return slice;
  if (process.env.NODE_ENV !== 'production' && isImmutable(slice)) {
    throw new Error('redux-ahead: the state of reducer is Immutable. Mount immutableReducer instead.');
  }
  const meta = (action as OwnAction).meta ?? {};
  if (!handle) return emptied(slice, meta.entry);
  const before = cacheOf(slice);
  const cache = { ...before };
  if (meta.writer && meta.writer > (cache.writer ?? 0)) cache.writer = meta.writer;
  // Once the browser reloads what was invalidated, the server's record describes nothing.
  if (meta.writer === BY_BROWSER && cache.invalidated && cache.server) delete cache.server;
  const draft = { slice: { ...slice }, cache, before };
  draft.slice['@ahead'] = cache;
  handle(draft, action as OwnAction, meta);
  return draft.slice;
}
