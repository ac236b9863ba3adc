// A store's unanswered writes, and the entries that must reload because of them. A reset drops the ledger.
import { INVALIDATE } from '../../state/actions';
import type { Invalidation } from '../../state/actions';
import type { AppliedEdit, Edit } from '../../state/edits';
import type { EntryInfo } from '../../state/types';
import { findLoad } from '../loads';
import type { Load } from '../loads';
import { liveRuns, trimCache, wake } from '../run';
import type { Task } from '../run';
import { catchUp, finishInTick } from '../store';
import type { Engine } from '../store';

export interface WriteRecord {
  ledger: Ledger;
  stage: 'queued' | 'sent' | 'answered';
  /** The cache's clock when it began, and when it was sent. */
  clockAtStart: number;
  clockAtSend: number;
  edits: { id: string; edit: Edit; applied: AppliedEdit }[];
  /** Each gives the edit for an entry that loads later, if it is one of those meant. */
  lateEdits: ((entry: EntryInfo) => Edit | undefined)[];
  /** The entries that have grown since it began. */
  grown: Set<string>;
  /** The entries that were set to its answer, each with the cache's clock at that time. */
  replaced: Map<string, number | undefined>;
  /** The entries edited by other writes that were accepted after it was sent. Its answer may lack those. */
  overtaken: Set<string>;
}

export interface Ledger {
  readonly engine: Engine;
  readonly resets: number | undefined;
  /** Oldest first. */
  readonly writes: Set<WriteRecord>;
  /** The entries to invalidate once no write has them locked. */
  readonly toInvalidate: Set<string>;
  /** The loads that may have read from before a change, each with the accepted writes that it may lack. */
  readonly staleLoads: WeakMap<Load, WriteRecord[]>;
  /** The entries whose last `setData` has caused a reload. */
  readonly contested: Set<string>;
  /** Set while several invalidations go out, so that together they cause one reload. */
  isBatching?: boolean;
}

export const hasEdited = (write: WriteRecord, id: string): boolean =>
  write.edits.some((edit) => edit.id === id);

export const isLocked = (ledger: Ledger, id: string): boolean =>
  [...ledger.writes].some((write) => hasEdited(write, id));

/** A dependent waits too, or it would reload from a need that has yet to. */
export const isHeldBack = (ledger: Ledger, task: Task): boolean =>
  isLocked(ledger, task.id) || task.needs.some((need) => isHeldBack(ledger, need));

/** The entry's value, or the load in flight for it, may be behind the server's, as by lacking `accepted`. */
export function invalidateLater(ledger: Ledger, id: string, ...accepted: WriteRecord[]): void {
  const load = findLoad(ledger.engine, id);
  if (load) ledger.staleLoads.set(load, [...(ledger.staleLoads.get(load) ?? []), ...accepted]);
  ledger.toInvalidate.add(id);
}

/** Dispatches `invalidations`, and one for each entry of `toInvalidate` that is unlocked. Each entry reloads once for all of them. */
export function flushInvalidations(ledger: Ledger, invalidations: readonly Invalidation[]): void {
  const { engine, toInvalidate } = ledger;
  const unlocked = [...toInvalidate].filter((id) => !isLocked(ledger, id));
  for (const id of unlocked) toInvalidate.delete(id);
  ledger.isBatching = true;
  try {
    for (const payload of [...invalidations, ...unlocked.map((id) => ({ id }))]) {
      engine.store.dispatch({ type: INVALIDATE, payload });
    }
    catchUp(engine);
  } finally {
    ledger.isBatching = false;
  }
  liveRuns(engine).forEach(wake);
  trimCache(engine);
  finishInTick(engine);
}
