// The life of one write: it begins, edits entries, waits its turn, is accepted or rejected, and waits for its reloads.
import type { Dispatch } from '@reduxjs/toolkit';
import { isNamedBy } from '../../state/actions';
import type { Invalidation } from '../../state/actions';
import { applyEdit } from '../../state/edits';
import type { Edit } from '../../state/edits';
import { allEntries } from '../../state/slice';
import type { Entry, EntryInfo } from '../../state/types';
import { findLoad, sideLoadId } from '../loads';
import { isExcluded, isLive, isPending, isStale, reloadableTasks } from '../run';
import type { Task } from '../run';
import { currentCache, privateState, waitUntil } from '../store';
import type { Engine } from '../store';
import { flushInvalidations, hasEdited, invalidateLater, isHeldBack } from './ledger';
import type { WriteRecord } from './ledger';
import { ledgerOf } from './locks';
import { dispatchFor } from './replaceValue';

/** After a reset, none of these changes the store. */
export interface Write {
  /**
   * Edits and locks those of `entries` that have a value. `target` names all that it may concern. `editFor` gives the
   * edit for one of them, or for one that loads later if `isMeant` says so.
   */
  readonly edit: (
    target: Invalidation,
    entries: readonly Entry[],
    editFor: (entry: EntryInfo) => Edit,
    isMeant: (entry: EntryInfo) => boolean,
  ) => void;
  /** Its request goes out. The result is the `dispatch` for its `promise`. */
  readonly markSent: () => Dispatch;
  /** The server has answered, so a value that the app sets from now on has the write in it. */
  readonly markAnswered: () => void;
  /** Its edits stay. Whatever may have been read from before it is reloaded, with what it invalidates. */
  readonly accept: (invalidations: readonly Invalidation[]) => void;
  /** Takes back its edits, and no others. A dependent that was loaded from one of them is reloaded. */
  readonly reject: () => void;
}

/** Whether the entry has a value, or will have one, that was read while the write was under way. */
function overlaps(write: WriteRecord, { id, loaded = 0 }: Entry): boolean {
  const { engine } = write.ledger;
  const isLoading = !!(findLoad(engine, id) ?? findLoad(engine, sideLoadId(id)));
  // @mutant loaded-meanwhile
  const isNew = loaded > write.clockAtStart && loaded !== write.replaced.get(id);
  // @mutant grew-meanwhile
  const hasGrown = write.grown.has(id);
  return isLoading || isNew || hasGrown;
}

export function beginWrite(engine: Engine): Write {
  const ledger = ledgerOf(engine);
  const clockAtStart = currentCache(engine).clock;
  const write: WriteRecord = {
    ledger,
    stage: 'queued',
    clockAtStart,
    clockAtSend: clockAtStart,
    edits: [],
    lateEdits: [],
    grown: new Set(),
    replaced: new Map(),
    overtaken: new Set(),
  };
  const targets: Invalidation[] = [];
  ledger.writes.add(write);

  const isDropped = (): boolean => ledgerOf(engine) !== ledger;
  const hasEnded = (): boolean => !ledger.writes.has(write);
  // @mutant end-write
  const end = (mayBeWrong: (entry: Entry) => boolean, invalidations: readonly Invalidation[]): void => {
    const accepted = write.stage === 'answered' ? [write] : [];
    for (const entry of allEntries(currentCache(engine))) {
      if (mayBeWrong(entry)) invalidateLater(ledger, entry.id, ...accepted);
    }
    ledger.writes.delete(write);
    flushInvalidations(ledger, invalidations);
  };

  return {
    edit(target, entries, editFor, isMeant) {
      if (isDropped() || hasEnded()) return;
      targets.push(target);
      write.lateEdits.push((entry) => (isMeant(entry) ? editFor(entry) : undefined));
      for (const entry of entries.filter(({ loaded }) => loaded)) {
        const edit = editFor(entry);
        write.edits.push({ id: entry.id, edit, applied: applyEdit(engine.store, entry, edit) });
      }
    },
    markSent() {
      write.stage = 'sent';
      write.clockAtSend = currentCache(engine).clock;
      write.overtaken.clear();
      return dispatchFor(write);
    },
    markAnswered() {
      write.stage = 'answered';
      for (const other of ledger.writes) {
        if (other !== write) for (const { id } of write.edits) other.overtaken.add(id);
      }
    },
    accept(invalidations) {
      if (isDropped()) return;
      for (const { applied } of write.edits) applied.keep();
      // One that the app aborted has ended already, and its edits are gone.
      const mayLackIt = (entry: Entry): boolean => hasEnded() || overlaps(write, entry);
      end((entry) => targets.some((target) => isNamedBy(entry, target)) && mayLackIt(entry), invalidations);
    },
    reject() {
      if (isDropped()) return;
      // @mutant undo
      for (const { applied } of [...write.edits].reverse()) applied.undo();
      end((entry) => !!entry.needs?.some((need) => hasEdited(write, need)) && overlaps(write, entry), []);
    },
  };
}

/** By name, the end of the last write in each queue. A reset keeps them, since their requests go on. */
const queuesOf = /* @__PURE__ */ privateState<Engine, Map<string, Promise<unknown>>>(() => new Map());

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

const hasReloaded = (task: Task): boolean => !isLive(task.run) || !(isPending(task) || isStale(task));

/**
 * For what is on screen and was invalidated after the clock read `since`. `all` resolves when it has reloaded, or
 * left the screen. `unhindered` does the same, but does not wait for what other writes hold back.
 */
export function whenReloaded(
  engine: Engine,
  since: number,
): { all: Promise<void>; unhindered: Promise<void> } {
  const ledger = ledgerOf(engine);
  const tasks = reloadableTasks(engine).filter(
    (task) => !isExcluded(task) && task.kind.invalidatedAt(task, currentCache(engine)) > since,
  );
  return {
    // @mutant wait-for-reloads
    all: waitUntil(engine, () => tasks.every(hasReloaded)),
    unhindered: waitUntil(engine, () => tasks.every((task) => hasReloaded(task) || isHeldBack(ledger, task))),
  };
}
