// Where an entity's records are in a value. Cached values never change, and an edit shares most of its value with the
// one before. So each object is looked at once, and what it leads to is remembered for as long as it lives.
import { forEachChild, mayChange } from '../writes/objectState';

/** An object, as far as one entity is concerned. */
export interface Trail {
  readonly object: object;
  /** Present if it is a record. */
  readonly id: string | undefined;
  /** Those of its children that are records, or may lead to one. */
  leads: readonly Trail[];
}

/** Gives nothing for a value that has no record in it. */
export type Search = (value: unknown) => Trail | undefined;

const NONE: readonly Trail[] = [];

const isFruitful = ({ id, leads }: Trail): boolean => id !== undefined || leads.length > 0;

/** `idOf` gives the id of a record, and nothing for any other object. */
export function createSearch(idOf: (object: object) => string | undefined): Search {
  const trails = new WeakMap<object, Trail>();

  /** It goes breadth first, since a chain of references may be deeper than the stack. */
  function explore(root: object): void {
    const found: Trail[] = [];
    const trailOf = (object: object): Trail => {
      const known = trails.get(object);
      if (known) return known;
      const trail = { object, id: Array.isArray(object) ? undefined : idOf(object), leads: NONE };
      trails.set(object, trail);
      found.push(trail);
      return trail;
    };
    trailOf(root);
    for (const trail of found) {
      const leads: Trail[] = [];
      forEachChild(trail.object, (child) => {
        if (trails.has(child as object) || mayChange(child)) leads.push(trailOf(child as object));
      });
      trail.leads = leads;
    }
    // Children come first. One that comes later, as in a cycle, still has all its leads, and so is kept.
    for (const trail of found.reverse()) {
      const leads = trail.leads.filter(isFruitful);
      trail.leads = leads.length ? leads : NONE;
    }
  }

  return (value) => {
    if (!mayChange(value)) return undefined;
    if (!trails.has(value)) explore(value);
    const trail = trails.get(value);
    return trail && isFruitful(trail) ? trail : undefined;
  };
}

/** The objects in `root` that are the record with this `id`, or with none, any record. */
export function findCopies(root: Trail | undefined, id: string | undefined): Set<object> {
  const copies = new Set<object>();
  const holders = new Set<Trail>();
  const visit = (trail: Trail): void => {
    if (trail.id !== undefined && trail.id === (id ?? trail.id)) copies.add(trail.object);
    if (trail.leads.length) holders.add(trail);
  };
  if (root) visit(root);
  for (const { leads } of holders) leads.forEach(visit);
  return copies;
}
