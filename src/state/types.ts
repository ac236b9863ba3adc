/**
 * Augment this once to type what every loader receives:
 *
 * ```ts
 * declare module 'redux-ahead' {
 *   interface Register { helpers: { api: Api }; state: RootState }
 * }
 * ```
 *
 * An app that passes `serializeError` declares its result as `error`.
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- apps fill it in
export interface Register {}

type Registered<Name extends string, Otherwise> =
  Register extends Record<Name, infer Type> ? Type : Otherwise;

export type Helpers = Registered<'helpers', unknown>;
export type RootState = Registered<'state', unknown>;
export type StoredError = Registered<'error', LoadError>;

/** How an `Error`, a `Response` or React Router's `data()` is kept in the state. */
export interface LoadError {
  name: string;
  message: string;
  status?: number;
  code?: string | number;
  data?: unknown;
  /** If a mutation's input was refused: a message for each wrong field. */
  issues?: Issues;
}

export type Issues = Readonly<Partial<Record<string, string>>>;

/** A value with its flags. Checking `loaded` narrows `data`. */
export type LoaderState<Data = unknown> = { loading: boolean; error: StoredError | null } & (
  { loaded: true; data: Data } | { loaded: false; data: Data | undefined }
);

/** As much of a defined loader as the state knows. */
export interface LoaderRef<Args = unknown, Data = unknown> {
  readonly key: string;
  /** Marks the loader as defined and carries its types. At run time it is an empty object. */
  readonly '@ahead': { args?: Args; data?: Data };
}

/** As much of an entity as the state knows. */
export interface EntityRef<Data = unknown, Id = unknown> {
  readonly key: string;
  /** Marks it as an entity and carries its types. */
  readonly '@entity': { data?: Data; id?: Id };
}

/** What identifies a cache entry, and what invalidates it. `id` and `key` are enough to find it. */
export interface EntryInfo {
  id: string;
  key: string;
  needs?: string[];
  tags?: readonly string[];
}

/** Times in the state are readings of `Cache.clock`, so they mean the same on every machine. */
export interface Entry extends EntryInfo {
  /** Absent while the entry is bound: the value then lives at `[key]`. */
  data?: unknown;
  /** When the value arrived. Absent if there is none. */
  loaded?: number;
  loading?: boolean;
  failure?: { error: unknown };
  /** When it was last invalidated, until a load that began later has succeeded. */
  stale?: number;
  /** Identifies the edits made since the value arrived. */
  edits?: object;
}

/** The text of a form's fields, by name. */
export type Texts = Readonly<Record<string, string | readonly string[]>>;

/** Which form of a page was posted, and to which mutation. */
export interface PostAddress {
  readonly key: string;
  readonly form: string;
}

/** A post that has failed, for its form to show. `error` is a failure that belongs to no field. */
export interface FailedPost extends PostAddress {
  readonly values: Texts;
  readonly issues: Issues;
  readonly error: unknown;
}

/** What the server did for one URL. It lists, by position, only the loaders that did not succeed. */
export interface ServerRecord {
  pathname: string;
  /** Absent when the server was not told the query. */
  search?: string;
  unfinished: Record<string, { status: 'left' | 'skipped' | 'failed' | 'redirected'; error?: unknown }>;
  post?: FailedPost;
}

export const BY_SERVER = 1;
export const BY_BROWSER = 2;
export type Writer = typeof BY_SERVER | typeof BY_BROWSER;

/** The library's own part of the slice, at `'@ahead'`. */
export interface Cache {
  v: 1;
  /** Counts arrivals and invalidations. */
  clock: number;
  /** The entries whose values stand at `[key]`, one per key. A list, since that is much cheaper to copy. */
  bound: Entry[];
  /** The other entries, by id. */
  entries: Record<string, Entry>;
  /** When anything, everything, and each key was last invalidated. */
  invalidated?: { last: number; all: number; keys: Record<string, number> };
  /** Counts `resetLoaders()`. */
  resets?: number;
  /** The last side to have written. It only rises, so a fall means that the app reset its store. */
  writer?: Writer;
  server?: ServerRecord;
}

export interface LoadFlags {
  loading: boolean;
  loaded: boolean;
  error?: StoredError | null;
}

/** The type of `state.reduxAsyncConnect`, for your root state's type. */
export interface LoadersState {
  /** False while a navigation waits for its data. */
  loaded: boolean;
  loadState: Record<string, LoadFlags>;
  /** Internal. State written by redux-connect has none. */
  '@ahead'?: Cache;
  [key: string]: unknown;
}
