// Turns a recipe into an edit, which leaves the value that it is given as it was.
import { enableMapSet, Immer, isDraftable } from 'immer';
import type { Draft } from 'immer';
import type { Edit } from '../engine/writes';
import { withoutChangesInPlace } from './inPlace';

/** Changes `draft` in place, or returns a new value. It may be run more than once, so it must be pure. */
export type Recipe<Data, More extends unknown[] = []> = (draft: Draft<Data>, ...more: More) => Data | void;

let immer: Immer | undefined;

function produce(value: unknown, recipe: (draft: unknown) => unknown): unknown {
  if (!immer) enableMapSet();
  immer ??= new Immer({ autoFreeze: false });
  if (isDraftable(value)) return immer.produce(value, recipe);
  // immer refuses a Date or an instance as the whole value, but must still read what the recipe returns.
  return immer.produce(undefined as unknown, () => {
    const result = recipe(value);
    return result === undefined ? value : result;
  });
}

/** `key` begins the paths in its errors. */
export const editOf =
  (key: string, recipe: (draft: unknown) => unknown): Edit =>
  (value) =>
    withoutChangesInPlace(value, key, () => produce(value, recipe));
