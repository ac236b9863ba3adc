// Questions about values that an app has given us, whose shape is unknown.
/** Lets the fields of any value be read, so that each can be checked. `null` and `undefined` have none. */
export const fieldsOf: (value: unknown) => Readonly<Record<string, unknown>> = Object;

export const hasMethod = (value: unknown, name: string): boolean =>
  typeof fieldsOf(value)[name] === 'function';
/** Whether an object is of no class, from this realm or another. */
export const isPlainObject = (value: unknown): boolean =>
  !Object.getPrototypeOf(Object.getPrototypeOf(value) ?? Object.prototype);

/**
 * Whether two values say the same. If one holds what JSON cannot, only its identity tells. With `isStrict`, that
 * goes for any instance of a class that JSON does not know, such as a `Blob`.
 */
export function isAlike(a: unknown, b: unknown, isStrict?: boolean): boolean {
  const spell = (_: string, value: unknown): unknown => {
    if (value instanceof Map || value instanceof Set) return [...value];
    const isOpaque = value && typeof value === 'object' && !Array.isArray(value) && !isPlainObject(value);
    if (isStrict && isOpaque) throw value;
    return value;
  };
  try {
    return JSON.stringify(a, spell) === JSON.stringify(b, spell);
  } catch {
    return a === b;
  }
}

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
