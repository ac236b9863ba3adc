import { allEntries } from '../state/slice';
import type { Entry } from '../state/types';
import { currentCache } from './engine';
import type { Engine } from './types';

const DEFAULT_CACHE_SIZE = 50;

export function markUsed({ stamps }: Engine, id: string): void {
  const stamp = stamps.get(id);
  if (stamp && stamps.delete(id)) stamps.set(id, stamp);
}

/** Keeps what is in use, and the `cacheSize` most recently used other entries. */
export function evictUnused(engine: Engine): void {
  const { stamps, tasks, cacheSize = DEFAULT_CACHE_SIZE } = engine;
  const entries = new Map(allEntries(currentCache(engine)).map((entry) => [entry.id, entry]));
  for (const id of stamps.keys()) if (!entries.has(id) && !tasks.has(id)) stamps.delete(id);
  const oldestFirst = [...[...entries.keys()].filter((id) => !stamps.has(id)), ...stamps.keys()];
  // What the server loaded for a component is on screen, even before that component has hydrated.
  const unused = oldestFirst.filter((id) => !tasks.has(id) && stamps.get(id)?.unused !== 'server');
  const evicted = new Set(unused.slice(0, Math.max(0, unused.length - cacheSize)));
  // Dependents go too: with their need gone, invalidating it would miss them.
  for (const id of evicted) {
    for (const other of unused) if (entries.get(other)?.needs?.includes(id)) evicted.add(other);
    stamps.delete(id);
    engine.changes.push({ op: 'evict', entry: { id, key: (entries.get(id) as Entry).key } });
  }
}
