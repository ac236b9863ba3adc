// Questions about values that an app has given us, whose shape is unknown.
/** Lets the fields of any value be read, so that each can be checked. `null` and `undefined` have none. */
export const fieldsOf: (value: unknown) => Readonly<Record<string, unknown>> = Object;

export const hasMethod = (value: unknown, name: string): boolean =>
  typeof fieldsOf(value)[name] === 'function';
export const isThenable = (value: unknown): boolean => hasMethod(value, 'then');

/** Whether an object is of no class, from this realm or another. */
export const isPlainObject = (value: unknown): boolean =>
  !Object.getPrototypeOf(Object.getPrototypeOf(value) ?? Object.prototype);

/** `misfit` is what stands at `path`. */
interface NonJson {
  path: string;
  misfit: unknown;
}

/** Whether JSON keeps a value, whatever it does to that value's fields. */
function isJsonShaped(value: unknown): boolean {
  if (value == null || typeof value === 'string' || typeof value === 'boolean') return true;
  if (typeof value !== 'object') return Number.isFinite(value);
  return Array.isArray(value) || isPlainObject(value);
}

/** The first thing in `value` that JSON would change or refuse, if any. `path` names `value`. */
export function findNonJson(value: unknown, path: string, parents = new Set<unknown>()): NonJson | undefined {
  if (!isJsonShaped(value) || parents.has(value)) return { path, misfit: value };
  if (!value || typeof value !== 'object') return undefined;
  parents.add(value);
  for (const [name, inner] of Object.entries(value)) {
    const found = findNonJson(inner, `${path}.${name}`, parents);
    if (found) return found;
  }
  parents.delete(value);
  return undefined;
}

/** For messages in development. */
export function describeNonJson({ path, misfit }: NonJson): string {
  if (typeof misfit === 'number') return `${path} is ${misfit}`;
  if (!misfit || typeof misfit !== 'object') return `${path} is a ${typeof misfit}`;
  return isJsonShaped(misfit) ? `${path} is circular` : `${path} is a ${misfit.constructor.name}`;
}

/** `JSON.stringify` overflows the stack at a few thousand. */
const MAX_VALUE_DEPTH = 1000;

/** What has a `toJSON` is written as something else, and bytes hold nothing. */
const isContainer = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && !!value && !('toJSON' in value) && !ArrayBuffer.isView(value);

interface PathPart {
  from: object;
  name: string;
}

/** The path to the first container that lies too deep. */
function findTooDeep(value: unknown, depth: number, seen: Set<object> | undefined): PathPart[] | undefined {
  if (!isContainer(value) || seen?.has(value)) return undefined;
  if (depth > MAX_VALUE_DEPTH) return [];
  seen?.add(value);
  // This runs over the state of every request, so it makes no list of names, and no call for a plain field.
  if (Array.isArray(value)) {
    for (let index = 0; index < value.length; index++) {
      const path = findTooDeep(value[index], depth + 1, seen);
      if (path) return [{ from: value, name: `[${index}]` }, ...path];
    }
  } else {
    for (const name in value) {
      const inner = value[name];
      const path = typeof inner === 'object' && findTooDeep(inner, depth + 1, seen);
      if (path) return [{ from: value, name: `.${name}` }, ...path];
    }
  }
  return undefined;
}

const NAMES_SHOWN = 6;

/**
 * Throws for a value that is nested too deeply to be serialized. `name` begins the path in the message.
 * An object is followed once, since a serializer may allow cycles, or with `isTree` as often as JSON would write it.
 */
export function checkDepth(value: unknown, name: string, isTree = false): void {
  const path = findTooDeep(value, 1, isTree ? undefined : new Set());
  if (!path) return;
  // `JSON.stringify` refuses a cycle by itself.
  const isCycle = new Set(path.map(({ from }) => from)).size < path.length;
  if (isCycle) return;
  const start = path
    .slice(0, NAMES_SHOWN)
    .map((part) => part.name)
    .join('');
  throw new TypeError(
    `redux-ahead: ${name}${start}… is nested over the limit of ${MAX_VALUE_DEPTH} levels. Flatten it into a list, with ids for the links.`,
  );
}
