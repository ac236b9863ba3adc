import { cacheThunk } from '../engine/store';
import { pushEdit } from '../engine/writes';
import { isDefined } from '../loaders/loader';
import type { CacheThunk } from '../state/actions';
import { keyOf } from '../state/selectLoader';
import type { LoaderRef } from '../state/types';
import { aimAtAll, aimAtOne } from './aims';
import type { Recipe } from './recipes';

/**
 * A thunk that changes a cached value with an immer recipe. A load that is under way does not undo it. `undo` runs
 * the later recipes again, so recipes must be pure. Once a newer value has been loaded, `undo` does nothing.
 *
 * @example
 * const { undo } = dispatch(updateData(country, { code: 'FRA' }, (draft) => void (draft.name = 'Gaul')));
 */
export function updateData<Args, Data>(
  loader: LoaderRef<Args, Data>,
  args: NoInfer<Args> | undefined,
  recipe: Recipe<NoInfer<Data>>,
): CacheThunk<{ undo: () => void }> {
  const key = keyOf(loader);
  if (process.env.NODE_ENV !== 'production' && typeof recipe !== 'function') {
    throw new TypeError(
      `redux-ahead: updateData of "${key}" has no recipe. Call updateData(loader, args, recipe).`,
    );
  }
  return cacheThunk(
    (engine, author) => ({ undo: pushEdit(engine, aimAtOne(engine, key, args, recipe), author, true) }),
    { undo() {} },
  );
}

/**
 * A thunk that changes every cached entry of a loader with one action, as for news from a socket.
 *
 * @example
 * dispatch(updateAll(search, (draft) => void (draft.rows = draft.rows.filter((row) => row.id !== id))));
 */
export function updateAll<Args, Data>(
  loader: LoaderRef<Args, Data>,
  recipe: Recipe<NoInfer<Data>, [args: NoInfer<Args>]>,
): CacheThunk {
  if (!isDefined(loader) || typeof recipe !== 'function') {
    throw new TypeError(
      'redux-ahead: updateAll takes a defined loader and a recipe. Call updateAll(loader, recipe).',
    );
  }
  return cacheThunk(
    (engine, author) => void pushEdit(engine, aimAtAll(engine, loader.key, recipe), author, false),
    undefined,
  );
}
