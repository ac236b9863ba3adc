// What a ledger tells the runs of its store, and does with the values that they load.
import { isEqual } from '../../state/compare';
import { applyEdit } from '../../state/edits';
import type { Edit } from '../../state/edits';
import { entryOf, valueOf } from '../../state/slice';
import type { EntryInfo } from '../../state/types';
import type { Load, Result } from '../loads';
import { cachedEntry, locksOf, setLocks, settle } from '../run';
import type { Locks, Task } from '../run';
import { catchUp, currentCache, currentSlice, flushChanges, privateState, queueChange } from '../store';
import type { Engine } from '../store';
import { hasEdited, isHeldBack, isLocked } from './ledger';
import type { Ledger, WriteRecord } from './ledger';

// @mutant is-repeatable
/** Whether an edit done twice gives what it gives once. It is then right whether or not `value` has the write in it. */
function isRepeatable(edit: Edit, value: unknown): boolean {
  const once = edit(value);
  return isEqual(once, edit(once));
}

/** Shows writes in a value that was loaded after they had made their edits, as far as that cannot show one twice. */
function editLate(engine: Engine, writes: Iterable<WriteRecord>, entry: EntryInfo): void {
  if (!entryOf(currentCache(engine), entry)?.loaded) return;
  for (const write of writes) {
    const isSurelyMissing = write.stage === 'queued' && !hasEdited(write, entry.id);
    for (const edit of write.lateEdits.flatMap((editFor) => editFor(entry) ?? [])) {
      try {
        if (!isSurelyMissing && !isRepeatable(edit, valueOf(currentSlice(engine), entry))) continue;
        write.edits.push({ id: entry.id, edit, applied: applyEdit(engine.store, entry, edit) });
      } catch {
        // The recipe does not fit this value. The reload that follows the write brings it.
      }
    }
  }
}

function takesOver(
  ledger: Ledger,
  lead: Task,
  load: Load,
  waiters: readonly Task[],
  result: Result,
): boolean {
  const { engine, staleLoads, toInvalidate } = ledger;
  const { entry, id } = lead;
  if (!entry) return false;
  const { publisher } = lead.run.rules;

  // @mutant lacks-unanswered
  const mayLackUnanswered = isLocked(ledger, id);
  // @mutant lacks-accepted
  const mayLackAccepted = staleLoads.has(load);
  if (cachedEntry(lead)?.loaded && (mayLackUnanswered || mayLackAccepted)) {
    // The answer is set aside, and the load ends as if its tasks had reused the value on screen.
    if (mayLackUnanswered) toInvalidate.add(id);
    const data = valueOf(currentSlice(engine), entry);
    for (const task of waiters) settle(task, { status: 'done', data });
    queueChange(engine, { op: 'abort', entry });
    publisher.reuse?.(lead, data);
    return true;
  }

  const lacking = [...(staleLoads.get(load) ?? []), ...ledger.writes].filter(({ lateEdits }) =>
    lateEdits.some((editFor) => editFor(entry)),
  );
  if (!lacking.length) return false;
  for (const task of waiters) settle(task, result);
  publisher.finish(lead, result, load.clockAtStart);
  flushChanges(engine);
  // @mutant edit-late
  editLate(engine, lacking, entry);
  return true;
}

const locksFor = (ledger: Ledger): Locks => ({
  // @mutant keep-locked
  isLocked: (id) => isLocked(ledger, id),
  delays: (task) => !!ledger.isBatching || isHeldBack(ledger, task),
  takesOver: (...answer) => takesOver(ledger, ...answer),
  noteGrowth(entry) {
    for (const write of ledger.writes) write.grown.add(entry.id);
    editLate(ledger.engine, ledger.writes, entry);
  },
});

const holderOf = /* @__PURE__ */ privateState<Engine, { ledger?: Ledger }>(() => ({}));

/** The ledger since the last reset, with the store brought up to date. */
export function ledgerOf(engine: Engine): Ledger {
  catchUp(engine);
  flushChanges(engine);
  const state = holderOf(engine);
  // With no host mounted, nothing has seen a reset.
  const { resets } = currentCache(engine);
  if (!state.ledger || !locksOf(engine) || state.ledger.resets !== resets) {
    state.ledger = {
      engine,
      resets,
      writes: new Set(),
      toInvalidate: new Set(),
      staleLoads: new WeakMap(),
      contested: new Set(),
    };
    setLocks(engine, locksFor(state.ledger));
  }
  return state.ledger;
}
