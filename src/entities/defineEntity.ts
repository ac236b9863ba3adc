import { cacheThunk, currentCache, currentSlice } from '../engine/store';
import type { Engine } from '../engine/store';
import { pushInvalidation } from '../engine/writes';
import type { Aim } from '../engine/writes';
import type { Invalidator } from '../state/actions';
import { warnOfOptions } from '../state/optionChecks';
import { allEntries, valueOf } from '../state/slice';
import type { EntityRef } from '../state/types';
import { fieldsOf } from '../state/values';
import type { RecordAims } from '../writes/aims';
import { editOf } from '../writes/recipes';
import { rewrite } from './rewrite';
import type { Rewrite } from './rewrite';
import { createSearch, findCopies } from './search';

interface EntityDefinition<Data extends object, Id> {
  /** Names it in errors. */
  key: string;
  /** Whether an object in a cached value is a record of this kind. It is asked once of each, arrays apart. */
  is: (value: object) => value is Data;
  /** What the copies of one record have in common. Write it below `is`. */
  id: (record: NoInfer<Data>) => Id;
}

/** A kind of record, made by `defineEntity`. */
export type Entity<Data = unknown, Id = unknown> = EntityRef<Data, Id>;

type AnyDefinition = EntityDefinition<object, unknown>;

/** For development. */
function checkEntity(definition: AnyDefinition): void {
  const { key, is, id } = fieldsOf(definition);
  if (!key || typeof key !== 'string' || typeof is !== 'function' || typeof id !== 'function') {
    throw new TypeError(
      "redux-ahead: an entity needs a key and two functions. Write defineEntity({ key, is: (value) => 'slug' in value, id: (record) => record.slug }).",
    );
  }
  warnOfOptions(`the entity "${key}"`, definition, { key: 'string', is: 'call', id: 'call' });
}

const isId = (id: unknown): boolean => ['string', 'number', 'bigint'].includes(typeof id);

/** As text, so that an id from a URL finds a record whose own is a number. */
function textOfId(key: string, id: unknown): string {
  if (isId(id)) return String(id);
  throw new TypeError(
    `redux-ahead: an id of the entity "${key}" is ${id == null ? String(id) : `of type ${typeof id}`}. Give a string or a number.`,
  );
}

/**
 * A search also runs as a load is stored, which the entity's mistake must not break. So an object that makes it throw
 * counts as no record, and the first such error is logged.
 */
function createRecognizer({ key, is, id }: AnyDefinition): (object: object) => string | undefined {
  let hasLogged = false;
  return (object) => {
    try {
      const found = is(object) ? id(object) : undefined;
      // A row that a write has added may have no id yet.
      return found == null ? undefined : textOfId(key, found);
    } catch (error) {
      const message = `redux-ahead: the entity "${key}" has thrown for an object in the cache, and passes it over. Make its is work on any object, and its id give a string or a number.`;
      if (!hasLogged) console.error(message, error);
      hasLogged = true;
      return undefined;
    }
  };
}

function createTools(definition: AnyDefinition): RecordAims & Invalidator {
  const { key } = definition;
  const search = createSearch(createRecognizer(definition));
  const holding = (id: string | undefined) => (value: unknown) => findCopies(search(value), id).size > 0;

  function aimAt(id: string, rewriteOf: (copies: Set<object>) => Rewrite): (engine: Engine) => Aim {
    const holds = holding(id);
    const edit = (value: unknown): unknown => {
      const copies = findCopies(search(value), id);
      return copies.size ? rewrite(value, search, rewriteOf(copies), key) : value;
    };
    return (engine) => ({
      // @mutant every-copy
      entries: allEntries(currentCache(engine)).filter((entry) =>
        holds(valueOf(currentSlice(engine), entry)),
      ),
      // @mutant later-copy
      concerns: (_, value) => holds(value),
      editFor: () => edit,
    });
  }

  const reachOf: Invalidator['reachOf'] = (id) => holding(id === undefined ? id : textOfId(key, id));

  return {
    toUpdate(id, recipe) {
      if (typeof recipe !== 'function') {
        throw new TypeError(
          `redux-ahead: updateEntity of "${key}" has no recipe. Call updateEntity(entity, id, recipe).`,
        );
      }
      const edit = editOf(key, recipe as (draft: unknown) => unknown);
      return aimAt(textOfId(key, id), (copies) => {
        const pairs = [...copies].map((copy) => [copy, edit(copy)] as const);
        return { replaced: new Map(pairs.filter(([copy, edited]) => edited !== copy)) };
      });
    },
    toRemove: (id) => aimAt(textOfId(key, id), (removed) => ({ removed })),
    find(id, engine) {
      const text = textOfId(key, id);
      // The values that routes have loaded last come first.
      for (const entry of allEntries(currentCache(engine))) {
        const [copy] = findCopies(search(valueOf(currentSlice(engine), entry)), text);
        if (copy) return copy;
      }
      return undefined;
    },
    reachOf,
    invalidate(id) {
      const reach = reachOf(id);
      return cacheThunk((engine) => pushInvalidation(engine, reach), undefined);
    },
  };
}

/**
 * Says how to know a record, wherever it is in the values of defined loaders. Nothing is normalized. Call this once,
 * outside any component.
 *
 * @example
 * const article = defineEntity({
 *   key: 'article',
 *   is: (value): value is Article => 'slug' in value && 'likes' in value,
 *   id: ({ slug }) => slug,
 * });
 */
export function defineEntity<Data extends object, Id extends string | number | bigint | null | undefined>(
  definition: EntityDefinition<Data, Id>,
): Entity<Data, NonNullable<Id>>;
export function defineEntity(definition: AnyDefinition): unknown {
  if (process.env.NODE_ENV !== 'production') checkEntity(definition);
  return { key: definition.key, '@entity': createTools(definition) };
}
