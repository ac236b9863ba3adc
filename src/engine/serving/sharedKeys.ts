// A shared value is found by its loader's key alone, so two loaders with one key would be given each other's values.
import type { DefinedLoader } from '../../loaders/loader';
import { fieldsOf } from '../../state/values';
import type { Codec, SharedCache } from './sharedCache';

type Owners = Map<string, DefinedLoader>;

const byTable = /* @__PURE__ */ new WeakMap<object, Owners>();
/** A server cannot read the records of one with another serializer. */
const byCache = /* @__PURE__ */ new WeakMap<SharedCache, WeakMap<Codec, Owners>>();
const noOwners = (): Owners => new Map();
const named = /* @__PURE__ */ new WeakSet<DefinedLoader>();

function kept<Key, Value>(
  map: { get(key: Key): Value | undefined; set(key: Key, value: Value): unknown },
  key: Key,
  make: () => Value,
): Value {
  const value = map.get(key) ?? make();
  map.set(key, value);
  return value;
}

/** What fetches its value. A list's own `promise` is the same code for every list. */
const fetcherOf = (loader: DefinedLoader): unknown => fieldsOf(fieldsOf(loader)['@pager'] ?? loader).promise;

const messageOf = ({ key }: DefinedLoader): string =>
  `redux-ahead: two different shared loaders have the key "${key}", so each would be given the other's value. Give each its own key, or define it once and import it in both places.`;

/**
 * Whether the loader may use the cache. It throws if another loader of its route table has its key. A table that
 * is made for each request, or edited, brings new objects for the same loaders. So across tables only their code can
 * tell, and one that differs is logged and loads for itself.
 */
export function ownsKey(loader: DefinedLoader, table: object, cache: SharedCache, codec: Codec): boolean {
  const firstIn = (owners: Owners): DefinedLoader => kept(owners, loader.key, () => loader);
  if (fetcherOf(firstIn(kept(byTable, table, noOwners))) !== fetcherOf(loader)) {
    throw new Error(messageOf(loader));
  }

  const byCodec = kept(byCache, cache, () => new WeakMap());
  const first = firstIn(kept(byCodec, codec, noOwners));
  if (first === loader || String(fetcherOf(first)) === String(fetcherOf(loader))) return true;
  if (!named.has(first)) console.error(messageOf(loader));
  named.add(first);
  return false;
}
