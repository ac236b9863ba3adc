// The life of one write: it begins, edits entries, waits its turn, is accepted or rejected, and waits for its reloads.
import type { Dispatch } from '@reduxjs/toolkit';
import type { Invalidation, Reach } from '../../state/actions';
import { allEntries, entryOf, valueOf } from '../../state/slice';
import type { Entry } from '../../state/types';
import { findLoad, hasSideLoad } from '../loads';
import { hasLoadedSince, isExcluded, isLive, isPending, isStale, reloadableTasks } from '../run';
import type { Task } from '../run';
import {
  askNow,
  currentCache,
  currentSlice,
  currentVisitor,
  dispatchFor,
  markAnswered,
  nextMoment,
  privateState,
  waitUntil,
} from '../store';
import type { Engine } from '../store';
import { countVisitors } from '../visitors';
import { makeChange, takeBack } from './edits';
import type { Aim } from './edits';
import { invalidationsFor } from './holders';
import { bearsOn, flushInvalidations, isHeldBack, noteOvertaking, noteSettled } from './ledger';
import type { WriteRecord } from './ledger';
import { ledgerOf } from './locks';
import { keepStep } from './undoLog';

/** What an accepted write has invalidated was marked after this. */
export interface Acceptance {
  readonly clock: number;
  readonly moment: number;
}

/** After a reset, none of these puts anything in the cache. */
export interface Write {
  /** Whether another visitor has come since it began. */
  readonly isOrphan: () => boolean;
  /** Edits and locks the entries that have a value. Those that load later are edited then. */
  readonly edit: (aim: Aim) => void;
  /** Its request goes out. The result is the `dispatch` for its `promise`. */
  readonly markSent: () => Dispatch;
  /** The server has answered, so a value that is asked for from now on has the write in it. */
  readonly markAccepted: () => void;
  /** Its edits stay. Whatever may have been read from before it is reloaded, with what it invalidates. */
  readonly accept: (invalidated: readonly Reach[]) => Acceptance;
  /** Takes back its edits, and no others. A dependent that was loaded from one of them is reloaded. */
  readonly reject: () => void;
}

const editedBy = (write: WriteRecord): string[] => write.changes.flatMap(({ steps }) => [...steps.keys()]);

/** Whether the entry has a value, or will have one, that was read while the write was under way. */
function overlaps(write: WriteRecord, { id }: Entry): boolean {
  const { engine } = write.ledger;
  return write.arrived.has(id) || !!findLoad(engine, id) || hasSideLoad(engine, id);
}

// @mutant end-write
function endWrite(
  write: WriteRecord,
  mayBeWrong: (entry: Entry) => boolean,
  invalidations: readonly Invalidation[],
): void {
  const { ledger } = write;
  for (const entry of allEntries(currentCache(ledger.engine))) {
    if (mayBeWrong(entry)) ledger.toInvalidate.add(entry.id);
  }
  ledger.writes.delete(write);
  if (!ledger.writes.size) ledger.lastAccepted.clear();
  for (const id of editedBy(write)) {
    const holders = ledger.locks.get(id);
    if (holders?.delete(write) && !holders.size) ledger.locks.delete(id);
  }
  if (write.acceptedAt) noteSettled(ledger, write.changes);
  flushInvalidations(ledger, invalidations);
}

export function beginWrite(engine: Engine): Write {
  const ledger = ledgerOf(engine);
  const write: WriteRecord = {
    ledger,
    beganAt: nextMoment(engine),
    changes: [],
    arrived: new Set(),
    crossed: new Set(),
  };
  ledger.writes.add(write);

  const isDropped = (): boolean => ledgerOf(engine) !== ledger;
  const hasEnded = (): boolean => !ledger.writes.has(write);
  const visitors = countVisitors(engine);
  const isOrphan = (): boolean => isDropped() && countVisitors(engine) !== visitors;

  /**
   * Its edits are gone, and it may have changed what the new visitor sees, or even who they are, as a sign-in that
   * overlaps a sign-out does. So everything reloads, unless it has brought that visitor itself.
   */
  function acceptOrphan(invalidated: readonly Reach[]): void {
    const current = ledgerOf(engine);
    const hasBroughtVisitor = write.ask?.visitor === currentVisitor(engine);
    const reaches = hasBroughtVisitor ? invalidated : [{}];
    flushInvalidations(
      current,
      reaches.flatMap((reach) => invalidationsFor(current, reach)),
    );
  }

  return {
    isOrphan,
    edit(aim) {
      if (!isDropped() && !hasEnded()) makeChange(ledger, aim, { write });
    },
    markSent() {
      write.ask = askNow(engine, ledger.visitor);
      return dispatchFor(engine, write.ask);
    },
    markAccepted() {
      if (write.ask) markAnswered(write.ask);
      write.acceptedAt = nextMoment(engine);
      if (!hasEnded()) noteOvertaking(write, editedBy(write));
    },
    accept(invalidated) {
      const acceptance = { clock: currentCache(engine).clock, moment: nextMoment(engine) };
      if (isOrphan()) acceptOrphan(invalidated);
      if (isDropped()) return acceptance;
      const invalidations = invalidated.flatMap((reach) => invalidationsFor(ledger, reach));
      for (const { steps } of write.changes) [...steps.values()].flat().forEach(keepStep);
      const isMeant = (entry: Entry): boolean =>
        write.changes.some((change) => bearsOn(change, entry, valueOf(currentSlice(engine), entry)));
      // One that the app aborted has ended already, and its edits are gone.
      const mayLackIt = (entry: Entry): boolean =>
        hasEnded() || overlaps(write, entry) || write.crossed.has(entry.id);
      endWrite(write, (entry) => mayLackIt(entry) && isMeant(entry), invalidations);
      return acceptance;
    },
    reject() {
      if (isDropped()) return;
      if (write.ask) markAnswered(write.ask);
      // @mutant undo
      takeBack(ledger, write.changes);
      const edited = new Set(editedBy(write));
      endWrite(
        write,
        (entry) => !!entry.needs?.some((need) => edited.has(need)) && overlaps(write, entry),
        [],
      );
    },
  };
}

/** By name, the end of the last write in each queue. A reset keeps them, since their requests go on. */
const queuesOf = /* @__PURE__ */ privateState<Engine, Map<string, Promise<unknown>>>(() => new Map());

export const isQueueBusy = (engine: Engine, name: string): boolean => queuesOf(engine).has(name);

/** Calls `send` once all that came before it in the queue has been answered. With none before it, that is now. */
export function inTurn<Result>(engine: Engine, name: string, send: () => Promise<Result>): Promise<Result> {
  const queues = queuesOf(engine);
  // @mutant ahead-in-queue
  const ahead = queues.get(name);
  const answer = ahead ? ahead.then(send) : send();
  const leave = (): void => {
    if (queues.get(name) === end) queues.delete(name);
  };
  const end = answer.then(leave, leave);
  queues.set(name, end);
  return answer;
}

/**
 * For what is on screen and was invalidated by a write. `all` resolves when it has reloaded once, however many more
 * reloads are owed, or has left the screen. `unhindered` does the same, but does not wait for what is held back.
 */
export function whenReloaded(
  engine: Engine,
  { clock, moment }: Acceptance,
): { all: Promise<void>; unhindered: Promise<void>; hasFailed: () => boolean } {
  const ledger = ledgerOf(engine);
  const tasks = reloadableTasks(engine).filter(
    (task) => !isExcluded(task) && task.kind.invalidatedAt(task, currentCache(engine)) > clock,
  );
  const hasReloaded = (task: Task): boolean =>
    !isLive(task.run) ||
    !(isPending(task) || isStale(task)) ||
    (hasLoadedSince(task, moment) && !isHeldBack(ledger, task));
  // React holds a navigation back until a form's action has ended, so the action must not wait for that navigation.
  const isHindered = (task: Task): boolean =>
    isHeldBack(ledger, task) || (!isPending(task) && !!task.run.rules.pausesReloads?.());
  return {
    // @mutant wait-for-reloads
    all: waitUntil(engine, () => tasks.every(hasReloaded)),
    unhindered: waitUntil(engine, () => tasks.every((task) => hasReloaded(task) || isHindered(task))),
    hasFailed: () => tasks.some(({ entry }) => entry && entryOf(currentCache(engine), entry)?.failure),
  };
}
