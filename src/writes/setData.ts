import type { UnknownAction } from '@reduxjs/toolkit';
import { replaceValue } from '../engine/writes';
import { isDefined, needsOf } from '../loaders/loader';
import { asCacheThunk } from '../state/edits';
import { entryId } from '../state/slice';
import type { LoaderRef } from '../state/types';

/**
 * A thunk that seeds or replaces the entry with these `args`, as if `value` had just been loaded. The edits of
 * unanswered writes stay on top of it. It is not for a loader with `needs`.
 *
 * @example
 * dispatch(setData(country, 'FRA', await helpers.api.rename('FRA', name)));
 */
export function setData<Args, Data>(
  loader: LoaderRef<Args, Data>,
  args: NoInfer<Args>,
  value: NoInfer<Data>,
): (dispatch: (action: UnknownAction) => unknown, getState: () => unknown) => void {
  if (!isDefined(loader)) {
    throw new TypeError('redux-ahead: setData takes a defined loader. Call setData(loader, args, value).');
  }
  const { key, tags } = loader;
  if (needsOf(loader).length) {
    throw new TypeError(
      `redux-ahead: setData cannot tell which entry of "${key}" is meant, since it has needs. Use updateData or invalidate.`,
    );
  }
  return asCacheThunk((store) => replaceValue(store, { id: entryId(key, args), key, tags }, value));
}
