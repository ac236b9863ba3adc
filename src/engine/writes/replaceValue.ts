// What `setData` does. A write's `promise` gets a `dispatch` of its own, by which `setData` knows whose answer it has.
import type { Dispatch, UnknownAction } from '@reduxjs/toolkit';
import { CHANGE, LOAD_SUCCESS } from '../../state/actions';
import type { OwnAction } from '../../state/actions';
import { applyEdit, cacheThunks } from '../../state/edits';
import type { ThunkStore } from '../../state/edits';
import { boundTo, entryOf } from '../../state/slice';
import type { EntryInfo } from '../../state/types';
import { stampArrival } from '../cache';
import { findLoad } from '../loads';
import { claimantsOf, hasFailed, isLive, liveRuns, restart, wake } from '../run';
import { currentCache, engineOfThunk } from '../store';
import type { Engine } from '../store';
import { flushInvalidations, hasEdited, invalidateLater } from './ledger';
import type { Ledger, WriteRecord } from './ledger';
import { ledgerOf } from './locks';

interface Sender {
  readonly write: WriteRecord;
  /** The ledger whose values it may set: its own, or the one that a reset of its own has begun. */
  ledger: Ledger;
}

const senders = /* @__PURE__ */ new WeakMap<object, Sender>();

const senderOf = (dispatch: object): Readonly<Sender> | undefined => senders.get(dispatch);

type Thunk = (dispatch: unknown, getState: () => unknown) => unknown;

/**
 * After another's reset it drops edits, which were made for the last visitor. Only our own thunks are handed it in
 * turn, since RTK Query finds its store by the `dispatch` that its thunks get.
 */
export function dispatchFor(write: WriteRecord): Dispatch {
  const { engine } = write.ledger;
  const sender: Sender = { write, ledger: write.ledger };
  const dispatch = (action: UnknownAction): unknown => {
    if (cacheThunks.has(action)) return (action as unknown as Thunk)(dispatch, engine.store.getState);
    const isCurrent = ledgerOf(engine) === sender.ledger;
    if (!isCurrent && action.type === CHANGE) return action;
    const result = engine.store.dispatch(action);
    if (isCurrent) sender.ledger = ledgerOf(engine);
    return result;
  };
  senders.set(dispatch, sender);
  return dispatch as Dispatch;
}

const loadedAt = (engine: Engine, entry: EntryInfo): number =>
  entryOf(currentCache(engine), entry)?.loaded ?? 0;

function actionOf(engine: Engine, entry: EntryInfo, data: unknown): OwnAction {
  const cache = currentCache(engine);
  return boundTo(cache, entry.key)?.id === entry.id
    ? { type: LOAD_SUCCESS, payload: { key: entry.key, data } }
    : { type: CHANGE, payload: [{ op: 'succeed', entry, data, since: cache.clock }] };
}

function editAgain(write: WriteRecord, entry: EntryInfo): void {
  for (const made of write.edits.filter(({ id }) => id === entry.id)) {
    try {
      made.applied = applyEdit(write.ledger.engine.store, entry, made.edit);
    } catch {
      // What it changed is not in the new value.
    }
  }
}

/** Whether the entry has changed since the write was sent, so that its answer may be older than what is shown. */
function isOvertaken(write: WriteRecord, entry: EntryInfo): boolean {
  const loaded = loadedAt(write.ledger.engine, entry);
  return (
    write.overtaken.has(entry.id) || (loaded > write.clockAtSend && loaded !== write.replaced.get(entry.id))
  );
}

/** Whether a load in flight may bring an older value than the one being set. A first load is welcome to replace a seed. */
function isContested(ledger: Ledger, entry: EntryInfo, isAnswer: boolean): boolean {
  if (!findLoad(ledger.engine, entry.id)) return false;
  if (isAnswer) return true;
  // Never twice in a row, or a loader that sets its own entry would reload for ever.
  if (ledger.contested.delete(entry.id) || !loadedAt(ledger.engine, entry)) return false;
  ledger.contested.add(entry.id);
  return true;
}

function store(ledger: Ledger, entry: EntryInfo, data: unknown, author: WriteRecord | undefined): void {
  const { engine } = ledger;
  if (isContested(ledger, entry, !!author)) invalidateLater(ledger, entry.id);
  stampArrival(engine, entry.id);
  engine.store.dispatch(actionOf(engine, entry, data));
  for (const write of ledger.writes) {
    const isInValue = author ? write === author : write.stage === 'answered';
    if (isInValue) write.replaced.set(entry.id, loadedAt(engine, entry));
    else {
      editAgain(write, entry);
      // The value may have had it already.
      if (write.stage !== 'queued' && hasEdited(write, entry.id)) invalidateLater(ledger, entry.id);
    }
  }
  for (const task of claimantsOf(engine, entry.id)) {
    if (hasFailed(task) && isLive(task.run) && task.run.outcome) restart(task);
  }
}

/** Stores a value as if it had just been loaded. The edits of unanswered writes stay on top of it. */
export function replaceValue(thunkStore: ThunkStore, entry: EntryInfo, data: unknown): void {
  const ledger = ledgerOf(engineOfThunk(thunkStore));
  const sender = senderOf(thunkStore.dispatch);
  // It is the answer to a visitor who has since signed out.
  if (sender && sender.ledger !== ledger) return;
  const author = sender && ledger.writes.has(sender.write) ? sender.write : undefined;
  if (author && isOvertaken(author, entry)) invalidateLater(ledger, entry.id);
  else store(ledger, entry, data, author);
  // A write invalidates as it ends, so that it stays pending for that reload.
  if (author) liveRuns(ledger.engine).forEach(wake);
  else flushInvalidations(ledger, []);
}
