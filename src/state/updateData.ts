import type { UnknownAction } from '@reduxjs/toolkit';
import { Immer } from 'immer';
import type { Draft } from 'immer';
import { CHANGE } from './actions';
import type { Change } from './actions';
import { findEntry, keyOf } from './selectLoader';
import { cacheOf, entryOf, sliceOf, valueOf } from './slice';
import type { LoaderRef } from './types';

type Edit = (value: unknown) => unknown;

/** A loaded value and the edits made to it since. Kept by `Entry.edits`, so a log ends with its value. */
const logs = /* @__PURE__ */ new WeakMap<object, { base: unknown; applied: Set<Edit> }>();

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

/**
 * A thunk that changes a cached value with an immer recipe, and does nothing if there is no value.
 * `undo` runs the other recipes again on the loaded value, so recipes must be pure. Once a newer value
 * has been loaded, `undo` does nothing.
 */
export function updateData<Args, Data>(
  loader: LoaderRef<Args, Data>,
  args: NoInfer<Args> | undefined,
  recipe: (draft: Draft<NoInfer<Data>>) => NoInfer<Data> | void,
): (dispatch: (action: UnknownAction) => unknown, getState: () => unknown) => { undo: () => void } {
  const key = keyOf(loader);
  if (process.env.NODE_ENV !== 'production' && typeof recipe !== 'function') {
    throw new TypeError(
      `redux-ahead: updateData of "${key}" has no recipe. Call updateData(loader, args, recipe).`,
    );
  }
  return (dispatch, getState) => {
    const slice = sliceOf(getState());
    const entry = findEntry(slice, key, args);
    if (!entry?.loaded) return { undo() {} };

    const { produce } = new Immer({ autoFreeze: false });
    const edit: Edit = (value) => produce(value, recipe as (draft: unknown) => void);
    const current = valueOf(slice, entry);
    const edited = edit(current);
    const edits = entry.edits ?? {};
    const log = logs.get(edits) ?? { base: current, applied: new Set<Edit>() };
    const write = (data: unknown): void => {
      dispatch({
        type: CHANGE,
        payload: [{ op: 'edit', entry: { id: entry.id, key }, data, edits }] satisfies Change[],
      });
    };
    logs.set(edits, log);
    log.applied.add(edit);
    write(edited);

    return {
      undo() {
        const isSameValue = entryOf(cacheOf(sliceOf(getState())), entry)?.edits === edits;
        if (isSameValue && log.applied.delete(edit)) write(replay(log.base, log.applied));
      },
    };
  };
}
