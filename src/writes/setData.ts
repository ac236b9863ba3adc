import { cacheThunk } from '../engine/store';
import { pushValue } from '../engine/writes';
import { isDefined, needsOf } from '../loaders/loader';
import type { CacheThunk } from '../state/actions';
import { entryId } from '../state/slice';
import type { LoaderRef } from '../state/types';

/**
 * A thunk that seeds or replaces the entry with these `args`, as if `value` had just been loaded. It undoes no
 * change that was made after it was asked for. It is not for a loader with `needs`.
 *
 * @example
 * dispatch(setData(country, { code: 'FRA' }, await helpers.api.rename('FRA', name)));
 */
export function setData<Args, Data>(
  loader: LoaderRef<Args, Data>,
  args: NoInfer<Args>,
  value: NoInfer<Data>,
): CacheThunk {
  if (!isDefined(loader)) {
    throw new TypeError('redux-ahead: setData takes a defined loader. Call setData(loader, args, value).');
  }
  const { key, tags } = loader;
  if (needsOf(loader).length) {
    throw new TypeError(
      `redux-ahead: setData cannot tell which entry of "${key}" is meant, since it has needs. Use updateData or invalidate.`,
    );
  }
  return cacheThunk(
    (engine, author) => pushValue(engine, { id: entryId(key, args), key, tags }, value, author),
    undefined,
  );
}
