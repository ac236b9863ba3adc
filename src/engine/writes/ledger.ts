// A store's record of the changes that a value on its way may lack, and of the entries that must reload because of
// them. A reset drops the ledger.
import { INVALIDATE } from '../../state/actions';
import type { Invalidation } from '../../state/actions';
import type { EntryInfo } from '../../state/types';
import { streamOf } from '../host';
import { loadsInFlight } from '../loads';
import { liveRuns, trimCache, wake } from '../run';
import type { Task } from '../run';
import { catchUp, finishInTick } from '../store';
import type { Ask, Engine, Visitor } from '../store';
import type { Edit, Step } from './undoLog';

/** One change to some entries: an edit, or a whole value. */
export interface Change {
  /** The key of their loader. A change to a record has none, since any value may hold that. */
  readonly key?: string;
  /** The moment at which it was shown. */
  readonly madeAt: number;
  readonly concerns: (entry: EntryInfo, value: unknown) => boolean;
  /** Gives nothing for a whole value, nor where it cannot be told whether the entry is one of those meant. */
  readonly editFor: (entry: EntryInfo) => Edit | undefined;
  /** By entry, where it has been applied: once, and once more for each addition. */
  readonly steps: Map<string, readonly Step[]>;
  /** The write whose optimistic edit it is. Any other change is the server's word. */
  readonly write?: WriteRecord;
  readonly mayBeUndone?: boolean;
  /** The load or the write that dispatched it. */
  readonly author?: Ask;
  /** Present for a whole value. */
  readonly whole?: {
    readonly askedAt: number;
    /** A seed is a loader's, or was there already. An entry's first value may be one too, unless it is a write's. */
    readonly kind: 'seed' | 'first' | 'news';
  };
}

export interface WriteRecord {
  readonly ledger: Ledger;
  /** The moment at which it began. */
  readonly beganAt: number;
  /** Absent while it waits in its queue. */
  ask?: Ask;
  /** The moment at which the server accepted it. */
  acceptedAt?: number;
  readonly changes: Change[];
  /** The entries that have been given a value, or a part of one, since it began. That may have it or lack it. */
  readonly arrived: Set<string>;
  /** The entries in which a push may have covered its edit. Only the server knows which of the two came last. */
  readonly crossed: Set<string>;
}

export interface Ledger {
  readonly engine: Engine;
  readonly visitor: Visitor;
  /** Those that have yet to end, oldest first. */
  readonly writes: Set<WriteRecord>;
  /** By entry, the writes that have edited it. */
  readonly locks: Map<string, Set<WriteRecord>>;
  /** By entry, when the youngest of the accepted writes that have changed it began. It is emptied with `writes`. */
  readonly lastAccepted: Map<string, number>;
  /** The other changes, for as long as something that was asked for before them is on its way. */
  readonly settled: Set<Change>;
  /** By key, the moment of the last change that has been forgotten. */
  readonly forgotten: Map<Change['key'], number>;
  /** By entry, how many loads in a row have been too old to settle it. */
  readonly olderLoads: Map<string, number>;
  /** The entries to invalidate once no write has them locked. */
  readonly toInvalidate: Set<string>;
  /** Set while several invalidations go out, so that together they cause one reload. */
  isBatching?: boolean;
}

export const createLedger = (engine: Engine, visitor: Visitor): Ledger => ({
  engine,
  visitor,
  writes: new Set(),
  locks: new Map(),
  lastAccepted: new Map(),
  settled: new Set(),
  forgotten: new Map(),
  olderLoads: new Map(),
  toInvalidate: new Set(),
});

export const isUnanswered = ({ write }: Change): boolean => !!write && write.acceptedAt === undefined;

/** A value that was asked for after this moment has the change in it. */
const settledAt = ({ write, madeAt }: Change): number => (write ? (write.acceptedAt ?? Infinity) : madeAt);

/** A request that hangs would otherwise keep every later change in memory. */
const MAX_SETTLED = 1000;

/** Whether a stream, a load or a write that was asked for before `moment` is on its way. */
function isOlderOnItsWay({ engine, writes }: Ledger, moment: number): boolean {
  if (streamOf(engine)?.hasMore()) return true;
  for (const { ask } of writes) if (ask && ask.at < moment) return true;
  for (const { ask } of loadsInFlight(engine)) if (ask.at < moment) return true;
  return false;
}

/** Notes changes that the server has, and forgets those that nothing on its way can lack. */
export function noteSettled(ledger: Ledger, changes: readonly Change[]): void {
  const { settled, forgotten } = ledger;
  for (const change of changes) settled.add(change);
  for (const change of settled) {
    if (settled.size <= MAX_SETTLED && isOlderOnItsWay(ledger, settledAt(change))) break;
    settled.delete(change);
    forgotten.set(change.key, Math.max(settledAt(change), forgotten.get(change.key) ?? 0));
  }
}

/** Whether a change has been made in the entry, or is meant for it when it has this value. */
export const bearsOn = (change: Change, entry: EntryInfo, value: unknown): boolean =>
  (change.key ?? entry.key) === entry.key && (change.steps.has(entry.id) || change.concerns(entry, value));

/** The changes to an entry that `value` may lack, in the order in which they were made. */
export function changesSince(ledger: Ledger, ask: Ask, entry: EntryInfo, value?: unknown): Change[] {
  const { key } = entry;
  // @mutant lacks-unanswered
  const unanswered = [...ledger.writes].flatMap((write) => (write.ask === ask ? [] : write.changes));
  // @mutant lacks-accepted
  const settled = [...ledger.settled];
  const madeAt = Math.max(ledger.forgotten.get(key) ?? 0, ledger.forgotten.get(undefined) ?? 0);
  const forgotten: Change = { key, madeAt, concerns: () => true, editFor: () => undefined, steps: new Map() };
  return [forgotten, ...settled, ...unanswered]
    .filter((change) => settledAt(change) > ask.at && bearsOn(change, entry, value))
    .sort((a, b) => a.madeAt - b.madeAt);
}

export const writeOf = (ledger: Ledger, ask: Ask | undefined): WriteRecord | undefined =>
  ask && [...ledger.writes].find((write) => write.ask === ask);

/** The server has accepted a write that changes these entries. Earlier edits must not be put on top of that. */
export function noteOvertaking(
  { ledger: { lastAccepted }, beganAt }: WriteRecord,
  ids: readonly string[],
): void {
  for (const id of ids) lastAccepted.set(id, Math.max(beganAt, lastAccepted.get(id) ?? 0));
}

/** Whether a later write has been accepted in the entry. */
export const isOvertaken = ({ ledger, beganAt }: WriteRecord, id: string): boolean =>
  (ledger.lastAccepted.get(id) ?? 0) > beganAt;

export const isLocked = (ledger: Ledger, id: string): boolean => ledger.locks.has(id);

/** A dependent waits too, or it would reload from a need that has yet to. */
export const isHeldBack = (ledger: Ledger, task: Task): boolean =>
  isLocked(ledger, task.id) || task.needs.some((need) => isHeldBack(ledger, need));

/** Dispatches `invalidations`, and one for the entries of `toInvalidate` that are unlocked. Each entry reloads once for all of them. */
export function flushInvalidations(ledger: Ledger, invalidations: readonly Invalidation[] = []): void {
  const { engine, toInvalidate } = ledger;
  const ids = [...toInvalidate].filter((id) => !isLocked(ledger, id));
  for (const id of ids) toInvalidate.delete(id);
  ledger.isBatching = true;
  try {
    for (const payload of ids.length ? [...invalidations, { ids }] : invalidations) {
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
