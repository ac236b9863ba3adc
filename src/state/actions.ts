import type {
  ActionCreatorWithoutPayload,
  ActionCreatorWithPreparedPayload,
  UnknownAction,
} from '@reduxjs/toolkit';
import { warnOfOptions } from './optionChecks';
import { entryId } from './slice';
import type { EntityRef, EntryInfo, FailedPost, LoaderRef, ServerRecord, Writer } from './types';
import { fieldsOf } from './values';

export const BEGIN = '@redux-conn/BEGIN_GLOBAL_LOAD';
export const END = '@redux-conn/END_GLOBAL_LOAD';
export const LOAD = '@redux-conn/LOAD';
export const LOAD_SUCCESS = '@redux-conn/LOAD_SUCCESS';
export const LOAD_FAIL = '@redux-conn/LOAD_FAIL';
export const CLEAR = '@redux-conn/CLEAR';
export const INVALIDATE = '@ahead/INVALIDATE';
export const RESET = '@ahead/RESET';
export const CHANGE = '@ahead/CHANGE';
export const POST_FAILED = '@ahead/POST_FAILED';

/** What the engine adds to the actions it dispatches. An app's own dispatches have none of it. */
export interface Meta {
  writer: Writer;
  /** Absent for a plain item. */
  entry?: EntryInfo;
  /** The clock when the load began. Absent when a cached value is reused. */
  since?: number;
  /** The load that begins is a refresh, and the last failure stays meanwhile. */
  keepsFailure?: boolean;
  server?: ServerRecord;
}

/** `since` of a load that began from a stale need: it is older than every invalidation. */
export const FROM_STALE = -1;

/** A change to one cache entry. */
export type EntryChange = { entry: EntryInfo } & (
  | { op: 'start' | 'prefetch'; since?: number; keepsFailure?: boolean }
  | { op: 'abort' | 'evict' }
  | { op: 'succeed'; data: unknown; since: number }
  | { op: 'fail'; error: unknown }
  | { op: 'edit'; data: unknown; edits: object }
);

/** `release` ends the loading flag of a key that no page is waiting for. */
export type Change = EntryChange | { op: 'release'; key: string };

export interface Invalidation {
  /** An entry's id, or its start: `key(args)` names that entry whatever its needs. */
  id?: string;
  /** Whole ids, of any number of entries. */
  ids?: readonly string[];
  key?: string;
  tags?: readonly string[];
}

/** What is out of date: the entries that an invalidation names, or those whose values pass a test. */
export type Reach = Invalidation | ((value: unknown) => boolean);

/** Whether an invalidation names the entry itself, rather than one of its needs or everything. */
export const isNamedBy = (entry: EntryInfo, { id, key, tags }: Invalidation): boolean =>
  (!!id && entry.id.startsWith(id)) || entry.key === key || !!entry.tags?.some((tag) => tags?.includes(tag));

export const namesEverything = ({ id, ids, key, tags }: Invalidation): boolean =>
  !id && !ids && key === undefined && !tags;

/** The entries that an invalidation reaches: those that it names, and those that need them. */
export function reachedBy<Info extends EntryInfo>(
  invalidation: Invalidation,
  entries: readonly Info[],
): Info[] {
  const isAll = namesEverything(invalidation);
  const marked = new Set(invalidation.ids);
  const isReached = (entry: Info): boolean => {
    const isNamed = isAll || marked.has(entry.id) || isNamedBy(entry, invalidation);
    if (isNamed || entry.needs?.some((need) => marked.has(need))) marked.add(entry.id);
    return marked.has(entry.id);
  };
  // An id spells out the ids of all its needs, so a need is always the shorter of the two.
  return [...entries].sort((a, b) => a.id.length - b.id.length).filter(isReached);
}

export type OwnAction = { meta?: Partial<Meta> } & (
  | { type: typeof BEGIN | typeof END | typeof RESET }
  | { type: typeof LOAD; payload: { key: string } }
  | { type: typeof LOAD_SUCCESS; payload: { key: string; data: unknown } }
  | { type: typeof LOAD_FAIL; payload: { key: string; error: unknown } }
  | { type: typeof CLEAR; payload: string }
  | { type: typeof INVALIDATE; payload: Invalidation }
  | { type: typeof CHANGE; payload: Change[] }
  | { type: typeof POST_FAILED; payload: FailedPost }
);

type Creator<Args extends unknown[], Payload, Type extends string> = ActionCreatorWithPreparedPayload<
  Args,
  Payload,
  Type
>;

/**
 * An action creator with the shape of Redux Toolkit's. Theirs cannot be called as this module loads: Create React
 * App 3's Jest, which redux-connect's apps test with, takes that package's `.cjs` files for images.
 */
function createAction<Creator>(
  type: string,
  payloadOf: (...args: never[]) => unknown = (payload) => payload,
): Creator {
  return Object.assign((...args: never[]) => ({ type, payload: payloadOf(...args) }), {
    type,
    toString: () => type,
    match: (action: unknown) => fieldsOf(action).type === type,
  }) as Creator;
}

/** Dispatched when a navigation begins to wait for its data. It sets the slice's `loaded` to false. */
export const beginGlobalLoad: ActionCreatorWithoutPayload<typeof BEGIN> = /* @__PURE__ */ createAction(BEGIN);

/** Dispatched when no navigation waits for its data any longer. It sets the slice's `loaded` to true. */
export const endGlobalLoad: ActionCreatorWithoutPayload<typeof END> = /* @__PURE__ */ createAction(END);

/** Marks `key` as loading. Dispatching it runs no loader: for that, use `invalidate`. */
export const load: Creator<[key: string], { key: string }, typeof LOAD> = /* @__PURE__ */ createAction(
  LOAD,
  (key: string) => ({ key }),
);

/** Stores `data` at `key`, and marks it as loaded. */
export const loadSuccess: Creator<
  [key: string, data: unknown],
  { key: string; data: unknown },
  typeof LOAD_SUCCESS
> = /* @__PURE__ */ createAction(LOAD_SUCCESS, (key: string, data: unknown) => ({ key, data }));

/** Stores `error` as the failure of `key`. Any old value stays. */
export const loadFail: Creator<
  [key: string, error: unknown],
  { key: string; error: unknown },
  typeof LOAD_FAIL
> = /* @__PURE__ */ createAction(LOAD_FAIL, (key: string, error: unknown) => ({ key, error }));

/** Sets the value at `key` to `null`, and forgets its flags and its cached entries. */
export const clearKey: Creator<[key: string], string, typeof CLEAR> = /* @__PURE__ */ createAction(CLEAR);

/**
 * Forgets every value, aborts every load and loads the current page again. The host shows its `fallback` meanwhile, or
 * nothing if it has none. An action of this type also goes out when a loader's `identity` changes, and the page then stays.
 */
export const resetLoaders: ActionCreatorWithoutPayload<typeof RESET> = /* @__PURE__ */ createAction(RESET);

/** A key, a loader or `{ tags }`. */
export type InvalidationTarget = string | { key: string; promise: unknown } | { tags: readonly string[] };

/** One entry of a defined loader. */
export interface EntryTarget<Args = unknown> {
  loader: LoaderRef<Args>;
  args: NoInfer<Args>;
}

/** Whatever holds one record, or without `id` any record of the entity. */
export interface RecordTarget<Id = unknown> {
  entity: EntityRef<unknown, Id>;
  id?: NoInfer<Id>;
}

/** It needs thunk middleware. */
export type CacheThunk<Result = void> = (
  dispatch: (action: UnknownAction) => unknown,
  getState: () => unknown,
) => Result;

/** An entity brings the code that searches values, so that an app which defines none ships none. */
export interface Invalidator {
  readonly reachOf: (id: unknown) => Reach;
  readonly invalidate: (id: unknown) => CacheThunk;
}

/** An entity by itself has a `key`, and must not be taken for a loader. */
export function invalidatorOf(target: unknown): Invalidator | undefined {
  const { entity = target } = fieldsOf(target);
  return fieldsOf(entity)['@entity'] as Invalidator | undefined;
}

/** Gives nothing for what is no target, nor for a record. */
export function readInvalidation(target: unknown): Invalidation | undefined {
  if (typeof target === 'string') return { key: target };
  if (invalidatorOf(target)) return undefined;
  const { key, tags, loader, args } = fieldsOf(target);
  if (typeof key === 'string') return { key };
  const ofLoader = fieldsOf(loader).key;
  if (typeof ofLoader === 'string') {
    if (process.env.NODE_ENV !== 'production') {
      warnOfOptions(`the target "${ofLoader}"`, target, { loader: 'any', args: 'any' }, true);
    }
    return args === undefined ? { key: ofLoader } : { id: entryId(ofLoader, args) };
  }
  return Array.isArray(tags) ? { tags } : undefined;
}

function toInvalidation(target: unknown): Invalidation {
  const invalidation = target === undefined ? {} : readInvalidation(target);
  if (invalidation) return invalidation;
  throw new TypeError(
    'redux-ahead: invalidate() takes a loader, a key, { tags: [...] }, { loader, args }, or nothing for all. For a record, it takes { entity, id }.',
  );
}

type InvalidateEntry = <Args>(target: EntryTarget<Args>) => {
  type: typeof INVALIDATE;
  payload: Invalidation;
};

type Invalidate = (<Id>(target: RecordTarget<Id>) => CacheThunk) &
  InvalidateEntry &
  Creator<[target?: InvalidationTarget], Invalidation, typeof INVALIDATE>;

function createInvalidate(): Invalidate {
  const toAction = createAction<(target: unknown) => object>(INVALIDATE, toInvalidation);
  const toActionOrThunk = (target: unknown): object =>
    invalidatorOf(target)?.invalidate(fieldsOf(target).id) ?? toAction(target);
  return Object.assign(toActionOrThunk, toAction) as unknown as Invalidate;
}

/**
 * Marks values as out of date, with the loaders that need them. What is on screen reloads now and keeps its value
 * meanwhile. The rest reloads when it is next used.
 *
 * @example
 * dispatch(invalidate({ loader: country, args: { code: 'FRA' } })); // one entry
 * dispatch(invalidate(country)); // a loader, or its key
 * dispatch(invalidate({ tags: ['places'] }));
 * dispatch(invalidate({ entity: article, id: slug })); // whatever holds that record, as a thunk
 * dispatch(invalidate()); // everything
 */
export const invalidate: Invalidate = /* @__PURE__ */ createInvalidate();
