// Gives a value in which some records are replaced or removed. Only what leads to one of them is copied, and what was
// one object, in two places or in a cycle, is one object afterwards.
import { blankOf, putState, stateOf } from '../writes/objectState';
import type { Search, Trail } from './search';

export interface Rewrite {
  readonly replaced?: ReadonlyMap<unknown, unknown>;
  readonly removed?: ReadonlySet<unknown>;
}

const isCollection = (object: object): boolean => Symbol.iterator in object;

/** The objects that must be copied, as they are once the replacements are in. */
function findHolders(root: Trail, search: Search, { replaced, removed }: Rewrite): Set<Trail> {
  const parents = new Map<Trail, Trail[]>([[root, []]]);
  const holders = new Set<Trail>();
  for (const parent of parents.keys()) {
    for (const lead of parent.leads) {
      const isReplaced = lead.id !== undefined && replaced?.has(lead.object);
      const isRemoved = lead.id !== undefined && removed?.has(lead.object) && isCollection(parent.object);
      if (isReplaced || isRemoved) holders.add(parent);
      const child = isReplaced ? search(replaced?.get(lead.object)) : lead;
      if (isRemoved || !child?.leads.length) continue;
      if (!parents.has(child)) parents.set(child, []);
      parents.get(child)?.push(parent);
    }
  }
  for (const holder of holders) parents.get(holder)?.forEach((parent) => holders.add(parent));
  return holders;
}

function blankOrThrow(original: object, key: string): object {
  const blank = Array.isArray(original) ? original.slice(0, 0) : blankOf(original);
  if (blank) return blank;
  throw new TypeError(
    `redux-ahead: a record of "${key}" is inside a ${original.constructor.name}, which has private state and cannot be copied. Have its loader return plain data.`,
  );
}

/** `key` is the entity's, for errors. */
export function rewrite(value: unknown, search: Search, changes: Rewrite, key: string): unknown {
  const { replaced, removed } = changes;
  const replace = (child: unknown): unknown => (replaced?.has(child) ? replaced.get(child) : child);
  const root = search(replace(value));
  const copies = new Map<unknown, object>();
  for (const { object } of root ? findHolders(root, search, changes) : []) {
    copies.set(object, blankOrThrow(object, key));
  }
  const swap = (child: unknown): unknown => copies.get(replace(child)) ?? replace(child);

  for (const [original, copy] of copies) {
    if (Array.isArray(original)) {
      for (const item of original) if (!removed?.has(item)) (copy as unknown[]).push(swap(item));
    } else {
      const state = stateOf(original as object);
      putState(copy, { ...state, contents: state.contents.filter(([, item]) => !removed?.has(item)) }, swap);
    }
  }
  return swap(value);
}
