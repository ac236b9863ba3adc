// A cache can be asked only for whole ids, and `invalidates` may name a loader, a tag or everything. So each process
// lists the shared entries that it has lately used.
import { reachedBy } from '../../state/actions';
import type { Invalidation } from '../../state/actions';
import { entryId } from '../../state/slice';
import type { EntryInfo } from '../../state/types';

/** Visitors choose the ids, so the list is bounded. This is room for 10,000 that are 100 characters long. */
const MAX_CHARACTERS = 4_000_000;
const ENTRY_OVERHEAD = 300;

export interface SharedIndex {
  readonly add: (entry: EntryInfo) => void;
  readonly ids: () => string[];
  /** Takes the entries that it reaches off the list. It gives their ids, and any id that it spells out. */
  readonly take: (invalidation: Invalidation) => string[];
}

const sizeOf = (id: string): number => id.length + ENTRY_OVERHEAD;

export function createSharedIndex(): SharedIndex {
  const entries = new Map<string, EntryInfo>();
  let size = 0;
  const remove = (id: string): void => {
    if (entries.delete(id)) size -= sizeOf(id);
  };
  return {
    add(entry) {
      remove(entry.id);
      entries.set(entry.id, entry);
      size += sizeOf(entry.id);
      while (size > MAX_CHARACTERS) remove(entries.keys().next().value as string);
    },
    ids: () => [...entries.keys()],
    take(invalidation) {
      const { id, key } = invalidation;
      const reached = reachedBy(invalidation, [...entries.values()]).map((entry) => entry.id);
      reached.forEach(remove);
      return reached.concat(id ?? (key === undefined ? [] : entryId(key, undefined)));
    },
  };
}
