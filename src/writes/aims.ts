// Which entries a recipe is meant for, now and among those that load later.
import { currentCache, currentSlice } from '../engine/store';
import type { Engine } from '../engine/store';
import type { Aim } from '../engine/writes';
import { findEntry } from '../state/selectLoader';
import { allEntries, argsOf, entryId } from '../state/slice';
import type { EntryInfo } from '../state/types';
import { fieldsOf } from '../state/values';
import { editOf } from './recipes';

type AnyRecipe = (draft: never, args: never) => unknown;

/** The entry with these `args`, or with `undefined` the page's. */
export function aimAtOne(engine: Engine, key: string, args: unknown, recipe: AnyRecipe): Aim {
  const found = findEntry(currentSlice(engine), key, args);
  const ownId = entryId(key, args);
  const foundId = found?.id;
  const edit = editOf(key, (draft) => (recipe as (draft: unknown) => unknown)(draft));
  // Of the entries that are not here yet, only one with no needs can be told from its `args`.
  const isMeant = ({ id }: EntryInfo): boolean => id === foundId || id === ownId;
  const mayBeMeant = ({ id }: EntryInfo): boolean => (args === undefined ? !foundId : id.startsWith(ownId));
  return {
    key,
    entries: found ? [found] : [],
    concerns: (entry) => isMeant(entry) || mayBeMeant(entry),
    editFor: (entry) => (isMeant(entry) ? edit : undefined),
  };
}

export const aimAtAll = (engine: Engine, key: string, recipe: AnyRecipe): Aim => ({
  key,
  entries: allEntries(currentCache(engine)).filter((entry) => entry.key === key),
  concerns: () => true,
  editFor({ id, needs }) {
    const args = argsOf({ id, key, needs });
    return editOf(key, (draft) => recipe(draft as never, args as never));
  },
});

/** An entity brings the code that finds its records. Each function throws for arguments that it cannot use. */
export interface RecordAims {
  readonly toUpdate: (id: unknown, recipe: unknown) => (engine: Engine) => Aim;
  readonly toRemove: (id: unknown) => (engine: Engine) => Aim;
  readonly find: (id: unknown, engine: Engine) => object | undefined;
}

export function recordAimsOf(entity: unknown): RecordAims {
  const aims = fieldsOf(entity)['@entity'];
  if (aims) return aims as RecordAims;
  throw new TypeError(
    'redux-ahead: findEntity, updateEntity and removeEntity take an entity first. Pass the result of defineEntity().',
  );
}
