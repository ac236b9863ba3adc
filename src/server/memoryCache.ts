import type { SharedCache } from '../engine/serving';
import { now } from '../state/time';

/** Visitors choose URLs and so `args`. Keyv's own memory store has no bound, which is why it is not the default. */
const MAX_CHARACTERS = 32 * 2 ** 20;
/** So that one value cannot push out all the others. */
const MAX_VALUE = 8 * 2 ** 20;
const ENTRY_OVERHEAD = 100;

interface Kept {
  value: string;
  until: number;
}

/** Keeps the most recently used values. A value carries an expiry, but only its `ttl` holds if the clock is set back. */
export function createMemoryCache(): SharedCache {
  const values = new Map<string, Kept>();
  let size = 0;
  let hasWarned = false;
  const sizeOf = (key: string, value: string): number => key.length + value.length + ENTRY_OVERHEAD;

  const remove = (key: string): string | undefined => {
    const value = values.get(key)?.value;
    if (value !== undefined) size -= sizeOf(key, value);
    values.delete(key);
    return value;
  };
  const skip = (key: string): void => {
    if (hasWarned) return;
    hasWarned = true;
    console.warn(
      `redux-ahead: the value at ${key.slice(0, 100)} is over the limit of ${MAX_VALUE} characters, so it is not cached. Split it, or give createHandler a cache of your own.`,
    );
  };
  const set = (key: string, value: string, ttl = Infinity): void => {
    remove(key);
    if (key.length + value.length > MAX_VALUE) return skip(key);
    values.set(key, { value, until: now() + ttl });
    size += sizeOf(key, value);
    for (const oldest of values.keys()) {
      if (size <= MAX_CHARACTERS) break;
      remove(oldest);
    }
  };
  const get = (key: string): string | undefined => {
    const kept = values.get(key);
    if (!kept || kept.until <= now()) return undefined;
    values.delete(key);
    values.set(key, kept);
    return kept.value;
  };
  return { get, set, delete: remove };
}
