import { checkGuarding, checkLoaders, checkNeeds } from './checks';
import { adoptEdit } from './hotReload';
import type { CacheOptions, DefinedLoader, LoaderContext, SharedContext, UrlContext } from './loader';
import { warnOfDefinition } from './shapes';

export type Needs = Record<string, DefinedLoader>;
type ValuesOf<Loaders> = {
  [Name in keyof Loaders]: Loaders[Name] extends DefinedLoader<string, unknown, infer Data> ? Data : never;
};

/** What React Router's `data()` was given. */
type Unwrapped<Value> = Value extends { type: string; data: infer Data; init: ResponseInit | null }
  ? Data
  : Value;

/** A returned redirect is followed, never stored. */
export type DataOf<Result> = Unwrapped<Exclude<Awaited<Result>, Response>>;

export type Sharing = { ttl: number } | undefined;

export type ContextOf<Args, Loaders, Shared> = [Shared] extends [undefined]
  ? LoaderContext<Args, ValuesOf<Loaders>>
  : SharedContext & { args: Args; needs: ValuesOf<Loaders> };

/** TypeScript infers from the top down, so `args` below `promise` does not compile. Its error shows this name. */
type WriteArgsAbovePromise<Args> = (url: UrlContext) => Args;

export interface Definition<Key, Args, Loaders, Shared, Result> extends CacheOptions {
  key: Key;
  /** Picks a JSON value from the URL. With `key` and the needs, it identifies the cache entry. */
  args?: WriteArgsAbovePromise<Args>;
  /** Loaders that run first. If one fails, this one fails with it, uncalled. */
  needs?: Loaders;
  /** Public data, which servers may share for `ttl` milliseconds. It gets nothing of the visitor's. */
  shared?: Shared;
  promise: (context: ContextOf<Args, Loaders, Shared>) => Result;
  /**
   * Says who the visitor is, with `null` or `undefined` for nobody. When the answer changes, every other value is dropped,
   * and the page loads again behind the one that is shown. Write it below `promise`.
   */
  identity?: (value: DataOf<NoInfer<Result>>) => string | number | bigint | boolean | null | undefined;
}

function findProblem(loader: DefinedLoader): string | undefined {
  if (loader.args !== undefined && typeof loader.args !== 'function') {
    return 'has args that is not a function. Write args: ({ params }) => ...';
  }
  if (loader.identity !== undefined && typeof loader.identity !== 'function') {
    return 'has an identity that is not a function. Write identity: (user) => user?.id';
  }
  if (loader.identity && loader.shared) {
    return 'says who the visitor is, so it is not the same for all. Remove shared';
  }
  if (Array.isArray(loader.needs)) return 'has needs that is an array. Write needs: { name: loader }';
  if (loader.tags !== undefined && !Array.isArray(loader.tags)) {
    return "has tags that is not an array. Write tags: ['name']";
  }
  const { staleWhileRevalidate = 0 } = loader;
  if (typeof staleWhileRevalidate !== 'number' || !(staleWhileRevalidate >= 0)) {
    return 'has a staleWhileRevalidate that is not a time. Give milliseconds, or Infinity';
  }
  if (loader.shared && !(loader.shared.ttl > 0)) {
    return 'is shared with no ttl. Write shared: { ttl: milliseconds }';
  }

  return undefined;
}

function checkDefinition(loader: DefinedLoader): void {
  if (!loader.key) {
    throw new TypeError('redux-ahead: a defined loader has no key. Write defineLoader({ key, promise }).');
  }
  checkLoaders([loader], 'defineLoader()');
  const problem = findProblem(loader);
  if (problem) throw new TypeError(`redux-ahead: "${loader.key}" ${problem}.`);
  warnOfDefinition(loader);
}

/**
 * Defines a loader, which fetches one piece of a page's data and is cached by its `args`. List it in a route's
 * `promises`, and read it with `useLoaderValue` or `useLoader`. Call this once, outside any component.
 *
 * @example
 * const country = defineLoader({
 *   key: 'country',
 *   args: countryUrl.read,
 *   promise: ({ args, helpers, signal }) => helpers.api.country(args.code, { signal }),
 * });
 */
export function defineLoader<
  const Key extends string,
  Result,
  Args = undefined,
  Loaders extends Needs = Record<never, never>,
  Shared extends Sharing = undefined,
>(definition: Definition<Key, Args, Loaders, Shared, Result>): DefinedLoader<Key, Args, DataOf<Result>> {
  const loader = { ...definition, '@ahead': {} } as unknown as DefinedLoader<Key, Args, DataOf<Result>>;
  checkNeeds(loader);
  if (process.env.NODE_ENV !== 'production') {
    checkDefinition(loader);
    return adoptEdit(loader);
  }
  checkGuarding(loader);
  return loader;
}
