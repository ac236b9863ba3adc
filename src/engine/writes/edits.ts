// Puts a change's edits in the store and takes them out again, each time with one action for all its entries.
import { CHANGE } from '../../state/actions';
import type { EntryChange } from '../../state/actions';
import { allEntries, entryOf, valueOf } from '../../state/slice';
import type { Entry, EntryInfo } from '../../state/types';
import { fieldsOf } from '../../state/values';
import type { Addition } from '../run';
import { currentCache, currentSlice, nextMoment } from '../store';
import type { Engine } from '../store';
import type { Carried } from './carry';
import { hasEffect, isRepeatable } from './evidence';
import { flushInvalidations, noteSettled } from './ledger';
import type { Change, Ledger, WriteRecord } from './ledger';
import { addStep, applyIfItFits, createLog, undoStep } from './undoLog';
import type { Edit, Log, Step } from './undoLog';

/** By `Entry.edits`, so a log ends with its value. */
const logs = /* @__PURE__ */ new WeakMap<object, Log>();

const tokenOf = (engine: Engine, entry: EntryInfo): object | undefined =>
  entryOf(currentCache(engine), entry)?.edits;

/** Notes how each of `carried` can be undone. It gives the action's part that stores `data`, the value that they end on. */
export function logEdits(
  ledger: Ledger,
  { id, key }: EntryInfo,
  carried: readonly (Carried | Omit<Carried, 'change'>)[],
  data: unknown,
): EntryChange {
  const entry = { id, key };
  const edits = tokenOf(ledger.engine, entry) ?? {};
  const log = logs.get(edits) ?? createLog();
  logs.set(edits, log);
  for (const applied of carried) {
    const change = 'change' in applied ? applied.change : undefined;
    const write = change?.write;
    const isOpen = !!write && ledger.writes.has(write);
    const step = addStep(log, applied.edit, applied.before, isOpen);
    const earlier = change?.steps.get(id)?.filter((other) => other.log === log && !other.isUndone) ?? [];
    change?.steps.set(id, [...earlier, step]);
    if (isOpen) ledger.locks.set(id, (ledger.locks.get(id) ?? new Set<WriteRecord>()).add(write));
  }
  return { op: 'edit', entry, data, edits };
}

export function storeEdits(engine: Engine, payload: readonly EntryChange[]): void {
  if (payload.length) engine.store.dispatch({ type: CHANGE, payload });
}

/** The entries that a change is meant for, and its edit for each. */
export interface Aim extends Pick<Change, 'key'> {
  /** Those that are in the cache now, with a value or without. */
  readonly entries: readonly Entry[];
  /** Whether an entry that loads later may be meant. */
  readonly concerns: Change['concerns'];
  /** Gives nothing where that is not certain. */
  readonly editFor: (entry: EntryInfo) => Edit | undefined;
}

function applyOrReload(ledger: Ledger, { id }: EntryInfo, edit: Edit, value: unknown): unknown {
  try {
    return edit(value);
  } catch (error) {
    if (fieldsOf(error).hasSpoiltValue) {
      ledger.toInvalidate.add(id);
      flushInvalidations(ledger);
    }
    throw error;
  }
}

/** Gives the entry's value without the step, if that is known. Where it is not exact, the entry is to reload. */
function undoOrReload(ledger: Ledger, { id }: EntryInfo, step: Step): { value: unknown } | undefined {
  const { undone, isExact } = undoStep(step);
  if (!isExact) ledger.toInvalidate.add(id);
  return undone;
}

/** Whether `value` may lack an edit. One that no longer fits may have been covered too. */
function mayLack(value: unknown, { edit }: Step): boolean {
  try {
    return hasEffect(edit, value);
  } catch {
    return true;
  }
}

/**
 * A push has turned `before` into `after`. It may be from before an unanswered write, so any edit of such a write that
 * it has covered is moved on top of it. Gives the value that results.
 */
function uncoverWrites(ledger: Ledger, push: Change, entry: Entry, before: unknown, after: unknown): unknown {
  const log = entry.edits && logs.get(entry.edits);
  const writes = [...(ledger.locks.get(entry.id) ?? [])].filter(({ ask }) => !ask || ask !== push.author);
  let data = after;
  for (const change of writes.flatMap(({ changes }) => changes)) {
    for (const step of change.steps.get(entry.id) ?? []) {
      if (!mayLack(data, step)) continue;
      change.write?.crossed.add(entry.id);
      // An edit that could count twice always seems to be lacking.
      if (step.log !== log || mayLack(before, step) || !isRepeatable(step.edit, data)) continue;
      const undone = undoOrReload(ledger, entry, step);
      const beneath = undone ? undone.value : data;
      data = applyIfItFits(step.edit, beneath);
      logEdits(ledger, entry, [{ change, edit: step.edit, before: beneath }], data);
    }
  }
  return data;
}

/** Whether an edit that has changed a value would have left it alone, had the addition been there. */
function isInAddition(edit: Edit, before: unknown, { extend }: Addition): boolean {
  try {
    return hasEffect(edit, before) && !hasEffect(edit, extend(before));
  } catch {
    return false;
  }
}

/** The entry's value, less the edits that an addition brings with it, such as a new row that belongs on the next page. */
export function makeRoomFor(
  ledger: Ledger,
  entry: EntryInfo,
  missed: readonly Change[],
  addition: Addition,
): unknown {
  const edits = tokenOf(ledger.engine, entry);
  let value = valueOf(currentSlice(ledger.engine), entry);
  for (const change of missed) {
    const step = change.steps.get(entry.id)?.[0];
    // The step's own edit may be only the part for an earlier addition.
    const edit = change.editFor(entry);
    const isInValue = !!edits && !!step && step.log === logs.get(edits);
    if (!isInValue || !edit || !isInAddition(edit, step.before, addition)) continue;
    const undone = undoOrReload(ledger, entry, step);
    if (undone) value = undone.value;
  }
  return value;
}

type Origin = Pick<Change, 'write' | 'author' | 'mayBeUndone'>;

/** Edits those of the aim's entries that have a value. If an edit throws, nothing has changed. */
export function makeChange(ledger: Ledger, { entries, ...aim }: Aim, origin: Origin): Change {
  const { engine } = ledger;
  const change: Change = { ...aim, ...origin, madeAt: nextMoment(engine), steps: new Map() };
  const slice = currentSlice(engine);
  const results = entries.flatMap((entry) => {
    const edit = entry.loaded && aim.editFor(entry);
    const before = valueOf(slice, entry);
    return edit ? { entry, edit, before, data: applyOrReload(ledger, entry, edit, before) } : [];
  });

  const payload = results.flatMap(({ entry, edit, before, data }) => {
    const stored = logEdits(ledger, entry, [{ change, edit, before }], data);
    const isNeedless = Object.is(before, data) && (!!entry.edits || !(change.write || change.mayBeUndone));
    if (isNeedless) return [];
    return change.write ? stored : { ...stored, data: uncoverWrites(ledger, change, entry, before, data) };
  });
  if (change.write) change.write.changes.push(change);
  else noteSettled(ledger, [change]);
  storeEdits(engine, payload);
  return change;
}

/** Takes changes out of the values that still have them. Where that cannot be done exactly, the entry is to reload. */
export function takeBack(ledger: Ledger, changes: readonly Change[]): void {
  const { engine } = ledger;
  const payload = new Map<string, EntryChange>();
  const entries = allEntries(currentCache(engine));
  for (const change of [...changes].reverse()) {
    ledger.settled.delete(change);
    for (const { id, key, edits } of entries) {
      const entry = { id, key };
      for (const step of [...(change.steps.get(id) ?? [])].reverse()) {
        if (!edits || logs.get(edits) !== step.log) continue;
        const undone = undoOrReload(ledger, entry, step);
        if (undone) payload.set(id, { op: 'edit', entry, data: undone.value, edits });
      }
    }
  }
  storeEdits(engine, [...payload.values()]);
}
