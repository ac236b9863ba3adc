// What crosses between requests, and nothing else does.
//
// A shared load SEES its `args`, which are JSON, a copy of each need's public value, its own signal, and the helpers
// of the request that began it. It never sees the store, so no visitor's edit reaches it.
//
// What LEAVES it is the text of its value. Every request, the one that began it too, parses its own copy from
// that text. Any other ending (a failure, a redirect, `data()` with a status or headers) belongs to the request
// that began it, and the others load for themselves.
import { checkNeeds } from '../../loaders/checks';
import { isDefined, needsOf } from '../../loaders/loader';
import type { DefinedLoader, ItemContext } from '../../loaders/loader';
import { canSharePromises } from '../../loaders/runtime';
import type { Invalidation, Reach } from '../../state/actions';
import { hasDataType, hasTimedOut, isResponse, isRouterData, unwrapData } from '../../state/loadError';
import { entryId } from '../../state/slice';
import { describeNonJson, findNonJson } from '../../state/values';
import type { Scope } from '../run';
import { claimEntry } from './claims';
import type { Claim } from './claims';
import { createCacheClient, JSON_CODEC, removeRecord } from './sharedCache';
import type { CacheClient, Codec, SharedCache } from './sharedCache';
import { createSharedIndex } from './sharedIndex';
import type { SharedIndex } from './sharedIndex';
import { ownsKey } from './sharedKeys';

/** A load that holds nothing of its visitor's. */
interface PublicLoad {
  id: string;
  loader: DefinedLoader;
  ttl: number;
  codec: Codec;
  tryOnce: (signal: AbortSignal) => unknown;
}

/** How a load ends for one request, unless it throws. `data` is that request's own; a public value also has `text`. */
interface SharedEnding {
  data?: unknown;
  text?: string;
}

/** One read of the cache, and on a miss one load. */
interface Flight {
  /** All that other requests get. It resolves to nothing if they must load for themselves. */
  text: Promise<string | undefined>;
  /** It has its value, and stays listed only so that an eviction can still reach it. */
  isAnswered?: boolean;
  /** Counts a request among those that wait, until its signal aborts or the result is called. */
  addWaiter(signal: AbortSignal): () => void;
}

/** What the requests of this process have in common for one cache. */
interface Commons {
  client: CacheClient;
  /** By entry. A flight that is not listed was evicted or overtaken, so its value may be out of date. */
  flights: Map<string, Set<Flight>>;
  index: SharedIndex;
}

const commonsByCache = /* @__PURE__ */ new WeakMap<SharedCache, Commons>();

function commonsOf(cache: SharedCache): Commons {
  const commons = commonsByCache.get(cache) ?? {
    client: createCacheClient(cache),
    flights: new Map(),
    index: createSharedIndex(),
  };
  commonsByCache.set(cache, commons);
  return commons;
}

const warned = /* @__PURE__ */ new WeakSet<DefinedLoader>();

function warnIfJsonChanges(loader: DefinedLoader, data: unknown): void {
  const change = !warned.has(loader) && findNonJson(data, 'value');
  if (!change) return;
  warned.add(loader);
  console.warn(
    `redux-ahead: the shared loader "${loader.key}" gave something that JSON changes (${describeNonJson(change)}). Convert it in the loader, or give createHandler a serializer such as devalue.`,
  );
}

/** A new copy of a record's value. Nothing, if `text` is not a record that `codec` can read. */
function open(text: string | undefined, codec: Codec): (SharedEnding & { expires: number }) | undefined {
  if (!text) return undefined;
  try {
    const { data, expires } = codec.parse(text);
    return expires ? { data, expires, text } : undefined;
  } catch {
    return undefined;
  }
}

// @mutant own-copy
function endingOf(answer: unknown, load: PublicLoad): SharedEnding {
  const own = { data: answer };
  // @mutant speaks-for-response
  const speaksForResponse = isRouterData(answer) && !!answer.init;
  const isForOneVisitor = isResponse(answer) || speaksForResponse;
  if (isForOneVisitor) return own;
  try {
    const expires = Math.min(Date.now() + load.ttl, Number.MAX_SAFE_INTEGER);
    const data = unwrapData(answer);
    const text = load.codec.stringify({ data, expires });
    if (process.env.NODE_ENV !== 'production' && load.codec === JSON_CODEC) {
      warnIfJsonChanges(load.loader, data);
    }
    return open(text, load.codec) ?? own;
  } catch {
    // Writing the page fails in the same way, and names the path.
    return own;
  }
}

/** An answer that is there at once has waited for nothing, so no eviction can have come between. */
async function hasSettled(answer: Promise<unknown>): Promise<boolean> {
  const unsettled = {};
  return (await Promise.race([answer, Promise.resolve(unsettled)]).catch(() => {})) !== unsettled;
}

function beginFlight(commons: Commons, load: PublicLoad, starter: AbortSignal): Promise<SharedEnding> {
  const { id } = load;
  const controller = new AbortController();
  let waiting = 0;
  let publish!: (text?: string) => void;
  const finish = (text?: string): void => {
    const listed = commons.flights.get(id);
    if (listed?.delete(flight) && !listed.size) commons.flights.delete(id);
    publish(text);
  };
  const flight: Flight = {
    text: new Promise((resolve) => (publish = resolve)),
    addWaiter(signal) {
      const leave = (): void => {
        waiting--;
        const isUnwanted = waiting === 0;
        // New requests must not keep a hanging load alive for ever.
        const isHanging = hasTimedOut(signal) && starter.aborted;
        if (!isUnwanted && !isHanging) return;
        finish();
        controller.abort(signal.reason);
      };
      waiting++;
      signal.addEventListener('abort', leave);
      return () => signal.removeEventListener('abort', leave);
    },
  };
  commons.flights.set(id, (commons.flights.get(id) ?? new Set<Flight>()).add(flight));

  const isListed = (): boolean => !!commons.flights.get(id)?.has(flight);

  const store = async (text: string, claim: Claim | undefined): Promise<void> => {
    flight.isAnswered = true;
    publish(text);
    if ((!claim || (await claim.holds())) && isListed()) {
      commons.flights.delete(id);
      void commons.client.write(id, text, load.ttl);
    }
    finish();
  };

  const readOrLoad = async (): Promise<SharedEnding> => {
    const { signal } = controller;
    const found = await commons.client.read(id);
    const cached = open(found, load.codec);
    // This is the one age that servers must agree on, so it goes by the system's clock. A server of format 1 may
    // have cached a whole `data()`, with a visitor's cookie in it.
    if (cached && cached.expires > Date.now() && !hasDataType(cached.data)) {
      finish(cached.text);
      return cached;
    }

    let claim: Claim | undefined;
    let ending: SharedEnding | undefined;
    try {
      if (signal.aborted) throw signal.reason;
      const answer = Promise.resolve(load.tryOnce(signal));
      // On workerd, whatever is left to do once the response has gone is cancelled.
      if (canSharePromises() && !(await hasSettled(answer))) claim = claimEntry(commons.client, id, found);
      ending = endingOf(await answer, load);
      return ending;
    } finally {
      if (ending?.text) void store(ending.text, claim);
      else {
        finish();
        void claim?.withdraw();
      }
    }
  };
  return readOrLoad().finally(flight.addWaiter(starter));
}

// @mutant join-shared
async function joinOrLoad(
  commons: Commons,
  load: PublicLoad,
  signal: AbortSignal,
  restartClock: () => void,
): Promise<SharedEnding> {
  const flights = (canSharePromises() && commons.flights.get(load.id)) || [];
  const other = [...flights].find(({ isAnswered }) => !isAnswered);
  const text = other && (await other.text.finally(other.addWaiter(signal)));
  if (signal.aborted) throw signal.reason;
  // Its own load gets as much time as it would have had alone.
  if (other && !text) restartClock();
  return (text && open(text, load.codec)) || beginFlight(commons, load, signal);
}

// @mutant call-through
/** Makes one request's way to the cache. A loader whose input is not all public is called as any other is. */
export function callThrough(cache: SharedCache, table: object, codec = JSON_CODEC): Scope['intercept'] {
  const commons = commonsOf(cache);
  /** The public values that this request has been given, as they were before it could touch them. */
  const texts = new Map<string, string | undefined>();

  return (task, callAlone, { signal: signalOf, restartClock }) => {
    if (!isDefined(task.loader) || !task.loader.shared) return callAlone();
    if (!ownsKey(task.loader, table, cache, codec)) return callAlone();
    const textsOfNeeds = task.needs.map((need) => texts.get(need.id));
    // The id leaves out what JSON cannot tell apart, and the value may depend on just that.
    // @mutant json-args
    const hasJsonArgs = !findNonJson(task.args, 'args');
    // @mutant public-needs
    const hasPublicNeeds = textsOfNeeds.every(Boolean);
    if (!hasJsonArgs || !hasPublicNeeds) return callAlone();

    if (task.entry) commons.index.add(task.entry);
    const { helpers = {} } = task.run.scope;
    const tryOnce = (signal: AbortSignal): unknown => {
      const names = Object.keys(task.loader.needs ?? {});
      const context: object = {
        args: task.args,
        needs: Object.fromEntries(names.map((name, index) => [name, open(textsOfNeeds[index], codec)?.data])),
        helpers,
        signal,
      };
      return task.loader.promise(context as ItemContext);
    };
    return joinOrLoad(
      commons,
      { id: task.id, loader: task.loader, ttl: task.loader.shared.ttl, codec, tryOnce },
      signalOf(),
      restartClock,
    ).then(({ text, data }) => {
      texts.set(task.id, text);
      return data;
    });
  };
}

function evict(cache: SharedCache, id: string): Promise<void> {
  commonsOf(cache).flights.delete(id);
  return removeRecord(cache, id);
}

function idOf(loader: DefinedLoader, args: unknown, argsOfNeeds: Record<string, unknown>): string {
  if (loader.args && args === undefined) {
    throw new TypeError(
      `redux-ahead: evictShared needs the args of "${loader.key}". Call evictShared(cache, loader, args, { [keyOfNeed]: args }).`,
    );
  }
  const needs = needsOf(loader).map((need) => idOf(need, argsOfNeeds[need.key], argsOfNeeds));
  return entryId(loader.key, args, needs.length ? needs : undefined);
}

/**
 * Removes one value of a `shared` loader from the cache. If its needs have `args`, give those by key. It rejects
 * if the cache fails or takes over 3 seconds, since the old value may then still be served.
 *
 * @example
 * await evictShared(cache, country, { code: 'FRA' });
 * await evictShared(cache, neighbours, undefined, { country: { code: 'FRA' } });
 */
export async function evictShared<Args>(
  cache: SharedCache,
  loader: DefinedLoader<string, Args>,
  args?: NoInfer<Args>,
  argsOfNeeds: Record<string, unknown> = {},
): Promise<void> {
  if (!isDefined(loader)) {
    throw new TypeError(
      'redux-ahead: evictShared takes the loader itself, not its key. Call evictShared(cache, loader, args).',
    );
  }
  checkNeeds(loader);
  await evict(cache, idOf(loader, args, argsOfNeeds));
}

/** So many values are read at a time, since each is parsed in memory. */
const READS_AT_ONCE = 50;

/** Only its value tells whether an entry holds a record. One that cannot be read, or is loading, may hold it. */
async function invalidationFor(cache: SharedCache, reach: Reach, codec: Codec): Promise<Invalidation> {
  if (typeof reach !== 'function') return reach;
  const { client, flights, index } = commonsOf(cache);
  const [unread, ids] = [index.ids(), [] as string[]];
  const examine = async (id: string): Promise<void> => {
    const record = flights.has(id) ? undefined : open(await client.read(id), codec);
    if (!record || reach(record.data)) ids.push(id);
  };
  while (unread.length) await Promise.all(unread.splice(0, READS_AT_ONCE).map(examine));
  return { ids };
}

/** Removes the shared values that a write has invalidated. It rejects as `evictShared` does, once it has tried them all. */
export async function evictInvalidated(
  cache: SharedCache,
  invalidated: readonly Reach[],
  codec: Codec,
): Promise<void> {
  const invalidations = await Promise.all(invalidated.map((reach) => invalidationFor(cache, reach, codec)));
  const ids = new Set(invalidations.flatMap(commonsOf(cache).index.take));
  for (const ended of await Promise.allSettled([...ids].map((id) => evict(cache, id)))) {
    if (ended.status === 'rejected') throw ended.reason;
  }
}
