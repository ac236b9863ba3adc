import type { UnknownAction } from '@reduxjs/toolkit';
import { Immer } from 'immer';
import type { Draft } from 'immer';
import { applyEdit, asCacheThunk } from './edits';
import type { Edit } from './edits';
import { findEntry, keyOf } from './selectLoader';
import { sliceOf } from './slice';
import type { LoaderRef } from './types';

/** Changes `draft` in place, or returns a new value. It may be run more than once, so it must be pure. */
export type Recipe<Data, More extends unknown[] = []> = (draft: Draft<Data>, ...more: More) => Data | void;

export function editOf(recipe: (draft: never) => unknown): Edit {
  const { produce } = new Immer({ autoFreeze: false });
  return (value) => produce(value, recipe as (draft: unknown) => void);
}

/**
 * A thunk that changes a cached value with an immer recipe, and does nothing if there is no value. `undo` runs the
 * other recipes again on the loaded value, so recipes must be pure. Once a newer value has been loaded, `undo`
 * does nothing.
 *
 * @example
 * const { undo } = dispatch(updateData(country, 'FRA', (draft) => void (draft.name = 'Gaul')));
 */
export function updateData<Args, Data>(
  loader: LoaderRef<Args, Data>,
  args: NoInfer<Args> | undefined,
  recipe: Recipe<NoInfer<Data>>,
): (dispatch: (action: UnknownAction) => unknown, getState: () => unknown) => { undo: () => void } {
  const key = keyOf(loader);
  if (process.env.NODE_ENV !== 'production' && typeof recipe !== 'function') {
    throw new TypeError(
      `redux-ahead: updateData of "${key}" has no recipe. Call updateData(loader, args, recipe).`,
    );
  }
  return asCacheThunk((store) => {
    const entry = findEntry(sliceOf(store.getState()), key, args);
    return { undo: entry?.loaded ? applyEdit(store, entry, editOf(recipe)).undo : () => {} };
  });
}
