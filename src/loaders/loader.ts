import type { Store, ThunkDispatch, UnknownAction } from '@reduxjs/toolkit';
import type { SkipToken } from '@reduxjs/toolkit/query';
import type { Helpers, LoaderRef, RootState } from '../state/types';
import { fieldsOf } from '../state/values';
import type { NavigationType, PageLocation } from '../url/location';

export type Params = Record<string, string | undefined>;

export interface RouteMatch {
  params: Params;
  /** The route's whole pattern. */
  path: string;
  /** The part of the pathname that it matched. */
  url: string;
  isExact: boolean;
}

/** The fields that the routes of every router have in common. */
export interface MatchedRoute {
  id?: string;
  path?: string | readonly string[];
  handle?: unknown;
  [field: string]: unknown;
}

/** What `args` is computed from. */
export interface UrlContext {
  params: Params;
  query: URLSearchParams;
  location: PageLocation;
}

export interface SharedContext {
  helpers: Helpers;
  /** Aborts when nobody wants the result, and on timeout. */
  signal: AbortSignal;
}

interface VisitorContext extends SharedContext {
  store: Store<RootState>;
  dispatch: ThunkDispatch<RootState, unknown, UnknownAction>;
  getState: () => RootState;
  /** On the server, if it was given one. */
  request?: Request;
  /** On the server. */
  responseHeaders?: Headers;
}

/** What a plain item's `promise` gets. */
export interface ItemContext extends VisitorContext, UrlContext {
  match: RouteMatch;
  route: MatchedRoute;
  /** The whole table. */
  routes: readonly MatchedRoute[];
  /** How the browser came to the page. Absent on the server, on the first page and on a reload. */
  navigationType?: NavigationType;
  /** The other fields of the `loadOnServer` call, or the other props of the host. */
  [extra: string]: unknown;
}

/** What a defined loader's `promise` gets. */
export interface LoaderContext<Args = unknown, Needs = unknown> extends VisitorContext {
  args: Args;
  needs: Needs;
}

interface LoadOptions {
  /** Where the page waits for this loader before it shows: everywhere (the default), on the server only, or nowhere. */
  wait?: 'always' | 'server' | 'never';
  /** `false`: it and its dependents run in the browser only. */
  ssr?: boolean;
  /** Milliseconds, over all tries. Then its signal aborts and it fails with status 504. */
  timeout?: number;
  /** Further tries, with back-off. Never after a 4xx, a redirect or an abort. */
  retry?: number;
}

/**
 * redux-connect's kind of loader. It runs on every navigation, after the loaders of its parent routes that the
 * page waits for.
 */
export interface PlainItem<Key extends string = string, Result = unknown> extends LoadOptions {
  key?: Key;
  promise(context: ItemContext): Result;
  /** Fields of the app's own reach `filter`. */
  [field: string]: unknown;
}

export interface CacheOptions extends LoadOptions {
  /** Runs before the other loaders of its route and all below, which never start or render if it fails. */
  guard?: boolean;
  /** The page waits for it, but its failure reaches neither a boundary nor the status. Read it with `useLoader`. */
  optional?: boolean;
  /** Milliseconds for which a value is reused on entering a page. */
  staleTime?: number;
  /**
   * Milliseconds past `staleTime` for which the page shows the old value at once, and reloads it in the background.
   * Within that time it does the same for a value that was invalidated. It never applies to a guard or a failure.
   */
  staleWhileRevalidate?: number;
  identity?: (value: never) => unknown;
  /** Names to `invalidate` it by. */
  tags?: readonly string[];
}

/** A loader that `defineLoader` has made. Its values are cached by their `args`. */
export interface DefinedLoader<Key extends string = string, Args = unknown, Data = unknown>
  extends LoaderRef<Args, Data>, CacheOptions {
  readonly key: Key;
  readonly args?: (url: UrlContext) => Args;
  readonly needs?: Readonly<Record<string, DefinedLoader>>;
  readonly shared?: { ttl: number };
  // Apps never call it. `ItemContext` here lets an inline plain item beside it infer its parameter.
  promise(context: ItemContext): unknown;
}

/** Anything that a route's `promises` or `asyncConnect` can list. */
export type Loader = PlainItem | DefinedLoader;

export const isDefined = (loader: unknown): loader is DefinedLoader => !!fieldsOf(loader)['@ahead'];

export const isGuard = (loader: Loader): loader is DefinedLoader & { guard: true } =>
  isDefined(loader) && !!loader.guard;

export const isOptional = (loader: Loader): boolean => isDefined(loader) && !!loader.optional;

export const isIdentity = (loader: Loader): loader is DefinedLoader => isDefined(loader) && !!loader.identity;

export const needsOf = (loader: Loader): DefinedLoader[] =>
  isDefined(loader) && loader.needs ? Object.values(loader.needs) : [];

export const isBrowserOnly = (loader: Loader): boolean =>
  loader.ssr === false || needsOf(loader).some(isBrowserOnly);

/** Whether a server waits for the loader before it sends the page. */
export const holdsServer = (loader: Loader): boolean => isGuard(loader) || loader.wait !== 'never';

/** Whether a browser waits for the loader before it shows the page. */
export const holdsBrowser = (loader: Loader): boolean =>
  isGuard(loader) || (loader.wait !== 'never' && loader.wait !== 'server');

/** An item that keeps one value per route, such as a page's initial props, has a function here that gives its key at a level. */
export const KEY_AT_LEVEL = '@keyAt';

/** The value of an infinite loader. `cursors[n]` is the cursor that `pages[n]` was fetched with. */
export interface Pages<Page = unknown, Cursor = unknown> {
  pages: Page[];
  cursors: Cursor[];
}

export type { SkipToken };

/**
 * Pass it to `useLoader` in place of `args`, to load nothing. It is the same symbol as RTK Query's.
 *
 * @example
 * const Name = ({ code }: { code?: string }) => useLoader(country, code ? { code } : skipToken).data?.name;
 */
export const skipToken: SkipToken = /* @__PURE__ */ Symbol.for('RTKQ/skipToken') as SkipToken;
