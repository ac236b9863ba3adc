// Whether two values that an app has given us say the same. Where that cannot be told, they differ.
import { hasMethod, isPlainObject } from './values';

type Fields = Record<string, unknown>;

export const tagOf = (value: object): string =>
  Object.prototype.toString.call(value).slice('[object '.length, -1);

/** What an object holds, as a list. Nothing, if it may hold more than it shows, as a `Blob` does. */
function contentsOf(value: object, isExact: boolean): unknown[] | undefined {
  const tag = tagOf(value);
  if (tag === 'Array' || tag === 'Map' || tag === 'Set') return [...(value as Iterable<unknown>)];
  if (tag === 'Date') return [Number(value)];
  if (tag === 'Error' && !isExact) return [(value as Error).name, (value as Error).message];
  const fields = Object.entries(value as Fields);
  if (hasMethod(value, 'toJSON')) return [(value as { toJSON(): unknown }).toJSON(), fields];
  if (isExact) return isPlainObject(value) ? fields : undefined;
  return tag === 'Object' ? fields.filter(([, inner]) => inner !== undefined).sort(byName) : undefined;
}

const byName = ([a]: [string, unknown], [b]: [string, unknown]): number => (a < b ? -1 : 1);

export const isObject = (value: unknown): value is object => typeof value === 'object' && !!value;

/** Plain objects and the built-in classes may come from another realm. */
const isSameKind = (a: object, b: object): boolean =>
  tagOf(a) === tagOf(b) &&
  (tagOf(a) !== 'Object' || a.constructor === b.constructor || (isPlainObject(a) && isPlainObject(b)));

function compare(first: unknown, second: unknown, isExact: boolean): boolean {
  /** The pairs that have been met, so that a cycle ends. */
  const partners = new Map<object, Set<object>>();
  const pairs: [unknown, unknown][] = [[first, second]];
  for (const [a, b] of pairs) {
    const areFunctions = typeof a === 'function' && typeof b === 'function';
    if (Object.is(a, b) || (areFunctions && !isExact)) continue;
    if (!isObject(a) || !isObject(b) || !isSameKind(a, b)) return false;
    const met = partners.get(a) ?? new Set();
    if (met.has(b)) continue;
    partners.set(a, met.add(b));
    const [ofA, ofB] = [contentsOf(a, isExact), contentsOf(b, isExact)];
    if (!ofA || ofA.length !== ofB?.length) return false;
    ofA.forEach((inner, index) => pairs.push([inner, ofB[index]]));
  }
  return true;
}

function compareOrDiffer(a: unknown, b: unknown, isExact: boolean): boolean {
  try {
    return compare(a, b, isExact);
  } catch {
    // A getter or a `toJSON` has thrown.
    return false;
  }
}

/** Whether either may stand in for the other. A function, or an instance of a class with no `toJSON`, equals only itself. */
export const isEqual = (a: unknown, b: unknown): boolean => compareOrDiffer(a, b, true);

/** For what is made anew on every render, such as a navigation's state. Functions and the order of fields do not count. */
export const isAlike = (a: unknown, b: unknown): boolean => compareOrDiffer(a, b, false);
