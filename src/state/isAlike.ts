import { isPlainObject } from './fieldsOf';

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
