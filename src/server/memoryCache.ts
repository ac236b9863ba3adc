import type { SharedCache } from '../engine/sharedCache';

/** Visitors choose URLs and so `args`. Keyv's own memory store has no bound, which is why it is not the default. */
const MAX_CHARACTERS = 32 * 2 ** 20;
const ENTRY_OVERHEAD = 100;

/** Keeps the most recently used values. Each carries its own expiry. */
export function createMemoryCache(): SharedCache {
  const values = new Map<string, string>();
  let size = 0;
  const sizeOf = (key: string, value: string): number => key.length + value.length + ENTRY_OVERHEAD;

  const remove = (key: string): string | undefined => {
    const value = values.get(key);
    if (value !== undefined) size -= sizeOf(key, value);
    values.delete(key);
    return value;
  };
  const set = (key: string, value: string): void => {
    remove(key);
    values.set(key, value);
    size += sizeOf(key, value);
    for (const oldest of values.keys()) {
      if (size <= MAX_CHARACTERS) break;
      remove(oldest);
    }
  };
  const get = (key: string): string | undefined => {
    const value = values.get(key);
    if (value !== undefined) set(key, value);
    return value;
  };
  return { get, set, delete: remove };
}
