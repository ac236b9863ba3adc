// Changes to a loaded value that can each be taken back, whatever was changed after them.
import type { UnknownAction } from '@reduxjs/toolkit';
import { CHANGE } from './actions';
import type { Change } from './actions';
import { cacheOf, entryOf, sliceOf, valueOf } from './slice';
import type { EntryInfo } from './types';

export type Edit = (value: unknown) => unknown;

/** As much of a store as a thunk gets. */
export interface ThunkStore {
  dispatch: (action: UnknownAction) => unknown;
  getState: () => unknown;
}

interface Log {
  base: unknown;
  applied: Set<Edit>;
  /** How many of them may still be undone. */
  open: number;
}

/** What may become of an edit that has been applied. Only the first of these calls counts. */
export interface AppliedEdit {
  /** Takes it back, unless a newer value has come by then. */
  readonly undo: () => void;
  /** It will never be undone. Once that holds for all of a value's edits, they are forgotten. */
  readonly keep: () => void;
}

/** A loaded value and the edits made to it since. Kept by `Entry.edits`, so a log ends with its value. */
const logs = /* @__PURE__ */ new WeakMap<object, Log>();

// @mutant replay
function replay(base: unknown, edits: Set<Edit>): unknown {
  let value = base;
  for (const edit of edits) {
    try {
      value = edit(value);
    } catch {
      // It changed something that the undone edit had added, so it goes with it.
    }
  }
  return value;
}

/** Edits the value of a loaded entry. */
export function applyEdit(
  { dispatch, getState }: ThunkStore,
  { id, key }: EntryInfo,
  edit: Edit,
): AppliedEdit {
  const entry = { id, key };
  const currentEdits = (): object | undefined => entryOf(cacheOf(sliceOf(getState())), entry)?.edits;
  const current = valueOf(sliceOf(getState()), entry);
  const edited = edit(current);
  const edits = currentEdits() ?? {};
  const log = logs.get(edits) ?? { base: current, applied: new Set<Edit>(), open: 0 };
  const write = (data: unknown): void => {
    dispatch({ type: CHANGE, payload: [{ op: 'edit', entry, data, edits }] satisfies Change[] });
  };
  logs.set(edits, log);
  log.applied.add(edit);
  log.open++;
  write(edited);

  let isOpen = true;
  const close = (): void => {
    isOpen = false;
    log.open--;
    if (!log.open) logs.delete(edits);
  };
  return {
    undo() {
      if (!isOpen) return;
      close();
      log.applied.delete(edit);
      if (currentEdits() === edits) write(replay(log.base, log.applied));
    },
    keep() {
      if (isOpen) close();
    },
  };
}

/** The thunks of `setData` and `updateData`. A write that dispatches one is its author. */
export const cacheThunks: WeakSet<object> = /* @__PURE__ */ new WeakSet();

export function asCacheThunk<Result>(
  run: (store: ThunkStore) => Result,
): (dispatch: ThunkStore['dispatch'], getState: ThunkStore['getState']) => Result {
  const thunk = (dispatch: ThunkStore['dispatch'], getState: ThunkStore['getState']): Result =>
    run({ dispatch, getState });
  cacheThunks.add(thunk);
  return thunk;
}
