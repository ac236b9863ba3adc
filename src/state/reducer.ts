import type { Action } from '@reduxjs/toolkit';
import { BEGIN, CHANGE, CLEAR, END, INVALIDATE, LOAD, LOAD_FAIL, LOAD_SUCCESS, RESET } from './actions';
import type { Meta, OwnAction } from './actions';
import { applyChange, bind, markStale, unbind } from './entries';
import type { Draft } from './entries';
import { fieldsOf } from './fieldsOf';
import { isImmutable } from './immutableSlice';
import { allEntries, boundTo, cacheOf, EMPTY_CACHE, EMPTY_SLICE, own, readable } from './slice';
import { BY_BROWSER } from './types';
import type { EntryInfo, LoadersState, LoadFlags, StoredError } from './types';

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
    setFlags(draft, key, { loading: true, loaded: false });
    if (entry) applyChange(draft, { op: 'start', entry, since: meta.since });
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
  const before = cacheOf(slice);
  if (!handle) {
    return { ...EMPTY_SLICE, '@ahead': { ...EMPTY_CACHE, resets: (before.resets ?? 0) + 1 } };
  }
  const meta = (action as OwnAction).meta ?? {};
  const cache = { ...before };
  if (meta.writer && meta.writer > (cache.writer ?? 0)) cache.writer = meta.writer;
  // Once the browser reloads what was invalidated, the server's record describes nothing.
  if (meta.writer === BY_BROWSER && cache.invalidated && cache.server) delete cache.server;
  const draft = { slice: { ...slice }, cache, before };
  draft.slice['@ahead'] = cache;
  handle(draft, action as OwnAction, meta);
  return draft.slice;
}
