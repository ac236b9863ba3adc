import { cacheThunk } from '../engine/store';
import type { Engine } from '../engine/store';
import { pushEdit } from '../engine/writes';
import type { Aim } from '../engine/writes';
import type { CacheThunk } from '../state/actions';
import type { EntityRef } from '../state/types';
import { recordAimsOf } from '../writes/aims';
import type { Recipe } from '../writes/recipes';

const thunkFor = (aimIn: (engine: Engine) => Aim): CacheThunk =>
  cacheThunk((engine, author) => void pushEdit(engine, aimIn(engine), author, false), undefined);

/**
 * A thunk that changes every copy of one record with one action. Values that lack the record stay as they are.
 *
 * @example
 * dispatch(updateEntity(article, slug, (draft) => void (draft.likes = likes)));
 */
export function updateEntity<Data, Id>(
  entity: EntityRef<Data, Id>,
  id: NoInfer<Id>,
  recipe: Recipe<NoInfer<Data>>,
): CacheThunk {
  return thunkFor(recordAimsOf(entity).toUpdate(id, recipe));
}

/**
 * A thunk that takes one record out of every array, Set and Map that holds it. One that is a field, or a whole value, stays.
 *
 * @example
 * dispatch(removeEntity(article, slug));
 */
export function removeEntity<Id>(entity: EntityRef<unknown, Id>, id: NoInfer<Id>): CacheThunk {
  return thunkFor(recordAimsOf(entity).toRemove(id));
}
