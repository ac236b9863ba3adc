// How our slice is read, whether it is plain or Immutable, and how its entries are named and found.
import type { Cache, Entry, EntryInfo, LoadersState } from './types';
import { fieldsOf } from './values';

/** The part of Immutable's `Map` that we use, so that the package itself is never imported. */
export interface ImmutableMap {
  get(key: string): unknown;
  set(key: string, value: unknown): ImmutableMap;
  delete(key: string): ImmutableMap;
  clear(): ImmutableMap;
  forEach(visit: (value: unknown, key: string) => void): unknown;
  toJS(): unknown;
}

export const isImmutable = (value: unknown): value is ImmutableMap =>
  typeof fieldsOf(value).toJS === 'function';

/** The plain form of each Immutable value seen, so that each is converted once and keeps its identity. */
export const plainForms: WeakMap<ImmutableMap, unknown> = /* @__PURE__ */ new WeakMap();

let toMutable = (state: ImmutableMap): unknown => state.toJS();

/** Sets how Immutable state becomes plain. `convert` gets a `Map` of one key of our slice. The default is `toJS`. */
export function setToMutableStateFunc<State>(convert: (state: State) => unknown): void {
  toMutable = convert as typeof toMutable;
}

export function plainSliceOf(slice: ImmutableMap): LoadersState {
  if (!plainForms.has(slice)) {
    const plain: Record<string, unknown> = {};
    slice.forEach((value, key) => {
      if (isImmutable(value) && !plainForms.has(value)) {
        // Our own records are read as plain objects, however shallow the app's conversion is.
        const converted =
          key === '@ahead' || key === 'loadState'
            ? undefined
            : fieldsOf(toMutable(slice.clear().set(key, value)))[key];
        plainForms.set(value, converted ?? value.toJS());
      }
      plain[key] = isImmutable(value) ? plainForms.get(value) : value;
    });
    plainForms.set(slice, plain);
  }
  return plainForms.get(slice) as LoadersState;
}

export const EMPTY_CACHE: Cache = { v: 1, clock: 0, entries: {}, bound: [] };
export const EMPTY_SLICE: LoadersState = { loaded: false, loadState: {}, '@ahead': EMPTY_CACHE };

/** Keys come from apps, so `constructor` must not find the prototype's. */
export function own<Value>(record: Record<string, Value> | undefined, key: string): Value | undefined {
  return record && Object.prototype.hasOwnProperty.call(record, key) ? record[key] : undefined;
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

/** A page's keys are mostly asked for in the order in which they are listed, so a search begins where the last one ended. */
let lastPlace = 0;

/** The index in `bound` of the entry for `key`, if it has one. */
export function placeOfBound({ bound }: Cache, key: string): number | undefined {
  for (let step = 0; step < bound.length; step++) {
    const at = (lastPlace + step) % bound.length;
    if (bound[at]?.key !== key) continue;
    lastPlace = at;
    return at;
  }
  return undefined;
}

/** The entry whose value stands at `[key]`. */
export function boundTo(cache: Cache, key: string): Entry | undefined {
  const at = placeOfBound(cache, key);
  return at === undefined ? undefined : cache.bound[at];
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

const sortKeys = (_: string, value: unknown): unknown =>
  value && typeof value === 'object' && !Array.isArray(value)
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;

/** `args` as text, the same whatever the order of its properties. */
export const printArgs = (args: unknown): string =>
  args === undefined ? '' : JSON.stringify(args, typeof args === 'object' ? sortKeys : undefined);

/** `key(args)`, then the ids of the needs in brackets. Ids are part of the serialized format. */
export const entryId = (key: string, args: unknown, needs?: string[]): string =>
  `${key}(${printArgs(args)})${needs ? `[${needs.join()}]` : ''}`;

/** The `args` that an entry's id spells out. */
export function argsOf({ id, key, needs }: EntryInfo): unknown {
  const text = id.slice(key.length + 1, -entryId('', undefined, needs).length + 1);
  return text ? JSON.parse(text) : undefined;
}
