// The store behind `shared` loaders: its records, and how a store that is slow or down is dealt with.
import { timeoutError } from '../../state/loadError';
import { now } from '../../state/time';
import { hasMethod } from '../../state/values';

/** The part of a Keyv store that we use. Values are strings, and `ttl` is in milliseconds. */
export interface SharedCache {
  get(key: string): unknown;
  set(key: string, value: string, ttl?: number): unknown;
  delete(key: string): unknown;
}

/** A value as the cache keeps it. `expires` serves stores that ignore a ttl, such as a Map. */
interface CacheRecord {
  data?: unknown;
  expires: number;
}

/** How records become text, and text records. Either may throw. */
export interface Codec {
  stringify(record: CacheRecord): string;
  parse(text: string): CacheRecord;
}

export const JSON_CODEC: Codec = JSON;

const PREFIX = 'redux-ahead:1:';
const READ_LIMIT = 100;
const READ_SLICE = 10;
const SLOW_PAUSE = 5000;
const DELETE_LIMIT = 3000;
/** A century. Redis refuses an expiry that overflows its clock. */
const LONGEST_TTL = 3.2e12;

/** A cache, by entry id. It never rejects. */
export interface CacheClient {
  /** A cache that is down or slow gives nothing. */
  read(id: string): Promise<string | undefined>;
  write(id: string, text: string, ttl: number): Promise<void>;
  remove(id: string): Promise<void>;
}

export function checkCache(cache: SharedCache): void {
  if (!hasMethod(cache, 'get')) {
    throw new TypeError('redux-ahead: cache has no get method. Pass a Keyv store, such as one for Redis.');
  }
}

export function createCacheClient(cache: SharedCache): CacheClient {
  checkCache(cache);
  /** A read is overdue, so the cache is passed over until it answers or this time has come. */
  let slowUntil = 0;

  function read(id: string): Promise<string | undefined> {
    return new Promise((resolve) => {
      if (now() < slowUntil) return resolve(undefined);
      let timer: ReturnType<typeof setTimeout>;
      // Counted in slices, because timers fire before sockets are read: a long render must not use up the limit.
      const wait = (left: number): void => {
        if (left > 0) timer = setTimeout(wait, READ_SLICE, left - READ_SLICE);
        else {
          slowUntil = now() + SLOW_PAUSE;
          resolve(undefined);
        }
      };
      const finish = (text: unknown): void => {
        clearTimeout(timer);
        slowUntil = 0;
        // A store that keeps bytes gives a Buffer.
        resolve((text as { toString?(): string } | null | undefined)?.toString?.());
      };
      wait(READ_LIMIT);
      new Promise((answer) => answer(cache.get(PREFIX + id))).then(finish, () => finish(undefined));
    });
  }

  async function write(id: string, text: string, ttl: number): Promise<void> {
    if (now() < slowUntil) return;
    try {
      // Redis takes whole numbers only.
      await cache.set(PREFIX + id, text, ttl > LONGEST_TTL ? undefined : Math.ceil(ttl));
    } catch {
      // The next request loads it again.
    }
  }

  async function remove(id: string): Promise<void> {
    try {
      await cache.delete(PREFIX + id);
    } catch {
      // It expires.
    }
  }

  return { read, write, remove };
}

interface Emitter {
  on?(event: 'error', listener: (cause: unknown) => void): unknown;
}

/** Keyv answers false for a failure, as it does for a missing key. Only its `error` event tells them apart. */
const lastFailures = /* @__PURE__ */ new WeakMap<SharedCache, { cause: unknown } | undefined>();

/** Rejects if the record may still be there. */
export async function removeRecord(cache: SharedCache & Emitter, id: string): Promise<void> {
  if (!lastFailures.has(cache)) {
    lastFailures.set(cache, undefined);
    cache.on?.('error', (cause) => lastFailures.set(cache, { cause }));
  }
  const earlierFailure = lastFailures.get(cache);
  let timer: ReturnType<typeof setTimeout> | undefined;
  const overdue = new Promise((_, reject) => {
    timer = setTimeout(() => reject(timeoutError('redux-ahead: evictShared', DELETE_LIMIT)), DELETE_LIMIT);
  });
  try {
    const isDeleted = (await Promise.race([cache.delete(PREFIX + id), overdue])) === true;
    const failure = lastFailures.get(cache);
    if (!isDeleted && failure !== earlierFailure) throw failure?.cause;
  } finally {
    clearTimeout(timer);
  }
}
