// What one object holds, one level deep: how to read that, compare it, and put it into the object again or into a copy.
import { tagOf } from '../state/compare';
import { isImmutable } from '../state/slice';
import { isPlainObject } from '../state/values';

/** Immutable's collections and React's elements never change. Those and DOM nodes lead to much that is not data. */
export const mayChange = (value: unknown): value is object =>
  typeof value === 'object' &&
  !!value &&
  !isImmutable(value) &&
  !('$$typeof' in value) &&
  !('ownerDocument' in value);

type Pair = readonly [unknown, unknown];

export interface ObjectState {
  readonly fields: readonly Pair[];
  /** What it holds besides, as a Map or a Date does. */
  readonly contents: readonly Pair[];
  /** A copy of what a typed array holds. */
  readonly bytes?: Uint8Array;
}

interface Kind<Held = never> {
  /** Gives an object that `write` can fill, if this one can be copied. */
  create(original: Held): object | undefined;
  read(object: Held): Pair[];
  write(object: Held, contents: readonly Pair[]): void;
}

function prototypesOf(object: object): object[] {
  const prototype = Object.getPrototypeOf(object) as object | null;
  return prototype && Object.getPrototypeOf(prototype) ? [prototype, ...prototypesOf(prototype)] : [];
}

const gettersOf = (object: object): string[] =>
  prototypesOf(object).flatMap((prototype) =>
    Object.getOwnPropertyNames(prototype).filter(
      (name) => Object.getOwnPropertyDescriptor(prototype, name)?.get,
    ),
  );

function tryToRead(object: object, name: string): { value: unknown } | undefined {
  try {
    return { value: Reflect.get(object, name) };
  } catch {
    return undefined;
  }
}

/** By prototype. */
const privateClasses = /* @__PURE__ */ new WeakMap<object, boolean>();

/** A private field, what compilers make of one, or a WeakMap that does the same by hand. */
const PRIVATE_FIELD = /this\.#|PrivateField|__private|\.set\(this,/;

/** Whether a copy of its fields would lack something. A mistake here only refuses an edit. */
function hasPrivateState(object: object): boolean {
  if (isPlainObject(object)) return false;
  const prototype = Object.getPrototypeOf(object) as object;
  if (!privateClasses.has(prototype)) {
    const copy = Object.create(prototype, Object.getOwnPropertyDescriptors(object)) as object;
    const needsOriginal = (name: string): boolean => !tryToRead(copy, name) && !!tryToRead(object, name);
    const namesPrivateField = ({ constructor }: object): boolean => PRIVATE_FIELD.test(String(constructor));
    const isPrivate =
      tagOf(object) !== 'Object' ||
      prototypesOf(object).some(namesPrivateField) ||
      gettersOf(object).some(needsOriginal);
    privateClasses.set(prototype, isPrivate);
  }
  return !!privateClasses.get(prototype);
}

/** An arrow or a bound function would go on changing the original. Neither has a `prototype`. */
const mayBeBound = (field: unknown): boolean => typeof field === 'function' && !('prototype' in field);

/** Private state shows only in getters, and can be put back only through setters. */
const INSTANCE: Kind<object> = {
  create(original) {
    const hasBoundMethod = !isPlainObject(original) && Object.values(original).some(mayBeBound);
    return hasBoundMethod || hasPrivateState(original) ? undefined : {};
  },
  read: (object) =>
    (hasPrivateState(object) ? gettersOf(object) : [])
      .map((name): Pair => [name, tryToRead(object, name)?.value])
      .filter(([, value]) => Object(value) !== value),
  write(object, contents) {
    for (const [name, value] of contents as [string, unknown][]) {
      if (!Object.is(tryToRead(object, name)?.value, value)) Reflect.set(object, name, value);
    }
  },
};

const BYTES: Kind<ArrayBufferView> = {
  create: (original) =>
    'length' in original ? (Reflect.construct(original.constructor, [original.length]) as object) : undefined,
  read: () => [],
  write() {},
};

const bytesOf = (object: object): Uint8Array | undefined =>
  ArrayBuffer.isView(object)
    ? new Uint8Array(object.buffer, object.byteOffset, object.byteLength)
    : undefined;

function haveSameBytes(a: Uint8Array, b: Uint8Array): boolean {
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false;
  return true;
}

const ARRAY: Kind<unknown[]> = {
  create: () => [],
  read: ({ length }) => [['length', length]],
  write(array, [length]) {
    array.length = Number(length?.[1]);
  },
};

const DATE: Kind<Date> = {
  create: () => new Date(),
  read: (date) => [['time', date.getTime()]],
  write: (date, [time]) => void date.setTime(Number(time?.[1])),
};

const MAP: Kind<Map<unknown, unknown>> = {
  create: () => new Map(),
  read: (map) => [...map],
  write(map, contents) {
    map.clear();
    for (const [key, value] of contents) map.set(key, value);
  },
};

const SET: Kind<Set<unknown>> = {
  create: () => new Set(),
  read: (set) => [...set].map((value, index) => [index, value]),
  write(set, contents) {
    set.clear();
    for (const [, value] of contents) set.add(value);
  },
};

const QUERY: Kind<URLSearchParams> = {
  create: () => new URLSearchParams(),
  read: (query) => [...query],
  write(query, contents) {
    for (const name of [...query.keys()]) query.delete(name);
    for (const [name, value] of contents) query.append(String(name), String(value));
  },
};

const KINDS: Readonly<Record<string, Kind | undefined>> = {
  Array: ARRAY,
  Date: DATE,
  Map: MAP,
  Set: SET,
  URLSearchParams: QUERY,
};

function kindOf(object: object): Kind<object> {
  // A long list may have a Date in each row, and a tag is slow to read.
  if (object instanceof Date) return DATE;
  return ArrayBuffer.isView(object) ? BYTES : (KINDS[tagOf(object)] ?? INSTANCE);
}

function hasOwnFields(object: object): boolean {
  const kind: Kind = kindOf(object);
  // To freeze a Map or a Set, immer covers its methods with fields that throw.
  if (kind === MAP || kind === SET) return !Object.isFrozen(object);
  return kind !== BYTES && Object.getPrototypeOf(object) !== Date.prototype;
}

/** Getters are left alone, since they may give something new each time. */
function ownFieldsOf(object: object): Pair[] {
  const fields: Pair[] = [];
  for (const name of hasOwnFields(object) ? Object.getOwnPropertyNames(object) : []) {
    const field = Object.getOwnPropertyDescriptor(object, name);
    if (field && 'value' in field) fields.push([name, field.value]);
  }
  return fields;
}

export const stateOf = (object: object): ObjectState => ({
  fields: ownFieldsOf(object),
  contents: kindOf(object).read(object),
  bytes: bytesOf(object)?.slice(),
});

/** Calls `visit` with all that the object holds, the keys of a Map included. */
export function forEachChild(
  object: object,
  visit: (child: unknown, name: unknown) => void,
  state?: ObjectState,
): void {
  if (Array.isArray(object)) return object.forEach(visit);
  for (const [name, child] of state?.fields ?? ownFieldsOf(object)) visit(child, name);
  for (const [name, child] of state?.contents ?? kindOf(object).read(object)) {
    visit(name, 'key');
    visit(child, name);
  }
}

const areSame = (a: readonly Pair[], b: readonly Pair[]): boolean =>
  a.length === b.length &&
  a.every(([name, value], index) => Object.is(name, b[index]?.[0]) && Object.is(value, b[index]?.[1]));

export function hasState(object: object, { fields, contents, bytes }: ObjectState): boolean {
  const bytesNow = bytesOf(object);
  if (bytes && bytesNow) return haveSameBytes(bytes, bytesNow);
  return areSame(ownFieldsOf(object), fields) && areSame(kindOf(object).read(object), contents);
}

/** Gives `object` this state, with what `swap` gives in place of each child. */
export function putState(
  object: object,
  { fields, contents, bytes }: ObjectState,
  swap = (child: unknown) => child,
): void {
  if (bytes) bytesOf(object)?.set(bytes);
  const names = new Set(fields.map(([name]) => name));
  for (const [name] of ownFieldsOf(object)) {
    if (!names.has(name)) Reflect.deleteProperty(object, name as string);
  }
  for (const [name, value] of fields as [string, unknown][]) {
    const isThere = Object.prototype.hasOwnProperty.call(object, name);
    const flags = isThere ? {} : { configurable: true, enumerable: true, writable: true };
    Reflect.defineProperty(object, name, { ...flags, value: swap(value) });
  }
  kindOf(object).write(
    object,
    contents.map(([name, value]) => [swap(name), swap(value)]),
  );
}

/** An object of the same class with the same fields, for `putState` to fill. Nothing, if no true copy can be made. */
export function blankOf(original: object): object | undefined {
  const blank = kindOf(original).create(original);
  if (!blank || ArrayBuffer.isView(blank)) return blank;
  for (const name of hasOwnFields(original) ? Reflect.ownKeys(original) : []) {
    const field = Object.getOwnPropertyDescriptor(original, name) as PropertyDescriptor;
    Reflect.defineProperty(blank, name, {
      ...field,
      configurable: true,
      ...('value' in field && { writable: true }),
    });
  }
  return Object.setPrototypeOf(blank, Object.getPrototypeOf(original) as object | null) as object;
}
