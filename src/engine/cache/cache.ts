// Times in the state are counts, so that they mean the same everywhere. Real times are kept here, as stamps. From
// those come the questions that each asker makes its reuse rule of, and the order in which entries are evicted.
import type { CacheOptions } from '../../loaders/loader';
import { allEntries } from '../../state/slice';
import { now } from '../../state/time';
import type { Entry } from '../../state/types';
import { currentCache, isWatched, privateState, queueChange, tidyInTick } from '../store';
import type { Engine } from '../store';

interface Stamp {
  /** When the value arrived, by `now`. */
  at: number;
  /** For a prefetched value: how many milliseconds it stays good for the first run that takes it. */
  lease?: number;
  /** It came with the server's HTML, and no run has taken it. Its component may have yet to hydrate. */
  isFromServer?: boolean;
  /** For a value from `setData`: the moment at which it was asked for. */
  askedAt?: number;
  /** A refresh has been asked for, and has brought no value. It may have failed, or been aborted. */
  awaitsRefresh?: boolean;
}

/** By entry, least recently used first. */
const stampsOf: (engine: Engine) => Map<string, Stamp> = /* @__PURE__ */ privateState(() => new Map());

/** A value with no stamp came from a persisted store, and nobody knows its age. */
const stampOf = (engine: Engine, id: string): Readonly<Stamp> =>
  stampsOf(engine).get(id) ?? { at: -Infinity };

function putLast(engine: Engine, id: string, stamp: Stamp | undefined): void {
  const stamps = stampsOf(engine);
  stamps.delete(id);
  if (stamp) stamps.set(id, stamp);
}

export const stampArrival = (engine: Engine, id: string, origin?: Omit<Stamp, 'at'>): void =>
  putLast(engine, id, { at: now(), ...origin });

export const markUsed = (engine: Engine, id: string): void => putLast(engine, id, stampsOf(engine).get(id));

/** A page or a component has taken the value. From now on it is like any other. */
export function markTaken(engine: Engine, id: string): void {
  const stamp = stampsOf(engine).get(id);
  if (!stamp) return;
  stamp.lease = undefined;
  stamp.isFromServer = undefined;
}

export function markAwaitsRefresh(engine: Engine, id: string): void {
  stampsOf(engine).set(id, { ...stampOf(engine, id), awaitsRefresh: true });
}

export const isFromServer = (engine: Engine, id: string): boolean => !!stampsOf(engine).get(id)?.isFromServer;

export const askedAtOf = (engine: Engine, id: string): number | undefined => stampOf(engine, id).askedAt;

/** No component will hydrate from this value any more. */
export function unpinServerValue(engine: Engine, id: string): void {
  if (isFromServer(engine, id)) markTaken(engine, id);
}

export function unpinServerValues(engine: Engine): void {
  for (const id of stampsOf(engine).keys()) unpinServerValue(engine, id);
}

export const forgetStamps = (engine: Engine): void => stampsOf(engine).clear();

/** A cached value that a run could take instead of loading. */
export interface CachedValue extends Readonly<Stamp> {
  readonly loader: Readonly<CacheOptions>;
  /** The cache's clock, which is a count, when the value arrived and when the run began. */
  readonly clockAtArrival: number;
  readonly clockAtRun: number;
  readonly isOnScreen: boolean;
}

export type ReuseRule = (value: CachedValue) => boolean;

/**
 * Gives nothing for an entry that is missing, failed or invalidated, so no rule can reuse one.
 * A refresh that fails leaves the value as good as it was.
 */
export function cachedValueOf(
  engine: Engine,
  entry: Entry,
  loader: CacheOptions,
  clockAtRun: number,
  isOnScreen: boolean,
): CachedValue | undefined {
  const stamp = stampOf(engine, entry.id);
  if (!entry.loaded || entry.stale || (entry.failure && !stamp.awaitsRefresh)) return undefined;
  return { loader, clockAtArrival: entry.loaded, clockAtRun, isOnScreen, ...stamp };
}

/** Milliseconds since an entry's value arrived. */
export const ageOf = (engine: Engine, id: string): number => now() - stampOf(engine, id).at;

/** Whether a loaded value that cannot be reused may still show while it reloads. */
export function showsWhileRefreshing(
  engine: Engine,
  entry: Entry,
  { staleTime = 0, staleWhileRevalidate }: CacheOptions,
): boolean {
  if (!staleWhileRevalidate || entry.failure) return false;
  return ageOf(engine, entry.id) <= staleTime + staleWhileRevalidate;
}

const isYoungerThan = (value: CachedValue, limit: number | undefined): boolean =>
  now() - value.at < (limit ?? 0);

/** It arrived during this run, or is within its `staleTime`. Every asker reuses such a value, a guard's too. */
export const isFresh: ReuseRule = (value) =>
  value.clockAtArrival > value.clockAtRun || isYoungerThan(value, value.loader.staleTime);

/** It was prefetched, for whoever would want it first. */
export const isLeased: ReuseRule = (value) => isYoungerThan(value, value.lease);

/** The rule for entering a page, which links, prefetches and servers share. A guard is asked again unless it is fresh. */
export const suitsNewPage: ReuseRule = (value) =>
  isFresh(value) || (!value.loader.guard && (isLeased(value) || value.isOnScreen));

const DEFAULT_CACHE_SIZE = 50;

const limitOf = /* @__PURE__ */ privateState<Engine, { size: number }>(() => ({ size: DEFAULT_CACHE_SIZE }));

export function setCacheSize(engine: Engine, size: number): void {
  limitOf(engine).size = size;
}

/** Whether a run or a write has claimed the entry with this id. */
type InUse = (id: string) => boolean;

function evictUnused(engine: Engine, inUse: InUse): void {
  const stamps = stampsOf(engine);
  const entries = new Map(allEntries(currentCache(engine)).map((entry) => [entry.id, entry]));
  for (const id of stamps.keys()) if (!entries.has(id) && !inUse(id)) stamps.delete(id);
  const oldestFirst = [...[...entries.keys()].filter((id) => !stamps.has(id)), ...stamps.keys()];
  // What the server loaded for a component is on screen, even before that component has hydrated.
  const unused = oldestFirst
    .filter((id) => !inUse(id) && !stamps.get(id)?.isFromServer)
    .flatMap((id) => entries.get(id) ?? []);
  const evicted = new Set(unused.slice(0, Math.max(0, unused.length - limitOf(engine).size)));
  // Dependents go too: with their need gone, invalidating it would miss them.
  for (const { id, key } of evicted) {
    for (const other of unused) if (other.needs?.includes(id)) evicted.add(other);
    stamps.delete(id);
    queueChange(engine, { op: 'evict', entry: { id, key } });
  }
}

/** At the end of the tick, keeps what is then in use, and the `cacheSize` most recently used other entries. */
export function evictSoon(engine: Engine, inUse: InUse): void {
  // A server's store lasts one request, and all of it goes into the page.
  if (isWatched(engine)) tidyInTick(engine, () => evictUnused(engine, inUse));
}
