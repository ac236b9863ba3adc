// Drives the switcher from a data router's root loader, which holds the router's navigation until the page is ready.
import type { Store } from '@reduxjs/toolkit';
import React from 'react';
import type { ReactNode } from 'react';
import { data, redirect, redirectDocument, replace } from 'react-router';
import type { DataRouter, LoaderFunctionArgs, RouterState } from 'react-router';
import { configureHost, offerScope } from '../../engine/host';
import {
  createSwitcher,
  findFirstPage,
  isArriving,
  navigate,
  revalidate,
  setFirstPage,
  whenVisitorShows,
} from '../../engine/navigation';
import type { Page, Switcher } from '../../engine/navigation';
import type { Destination } from '../../engine/run';
import type { ServerOptions, SharedCache } from '../../engine/serving';
import { engineOf, notify } from '../../engine/store';
import { showRenderError } from '../../loaders/hotReload';
import { applyProps } from '../../react/hosting';
import type { OwnerProps } from '../../react/hosting';
import { fieldsOf } from '../../state/values';
import { isSameAddress, parseLocation, withinBasename } from '../../url/location';
import type { NavigationType, PageLocation } from '../../url/location';
import { cutAt } from '../matching';
import type { RouteObject } from '../matching';
import { watchActions } from './actions';
import type { Actions } from './actions';
import { hasParams, inferBasename } from './inferBasename';
import { boundaryOf } from './middleware';
import type { OnMiddlewareFailure } from './middleware';
import { createRouterTable } from './routerTable';
import type { RouterTable } from './routerTable';

export interface ConnectRoutesOptions extends OwnerProps {
  store: Store;
  /** Shown until the first page is ready when there is no server state, and after `resetLoaders()`. */
  fallback?: ReactNode;
  /** The router's. It is inferred, which goes wrong only if the table also has a route of that name. */
  basename?: string;
  /** On the server, where `shared` loaders are kept. */
  cache?: SharedCache;
}

/** The root loader on a server. With `hasMiddlewareFailed`, only the layouts above the boundary for that failure load. */
export type ServerLoader = (
  options: ServerOptions<readonly RouteObject[]>,
  args: LoaderFunctionArgs,
  hasMiddlewareFailed?: boolean,
) => Promise<unknown>;

/** What a bundle has for a static handler. */
export interface ServerHalf {
  readonly load: ServerLoader;
  /** False in a bundle for browsers. */
  readonly isThere: () => boolean;
}

export interface Bridge {
  readonly switcher: Switcher;
  readonly fallback: ReactNode;
  /** Puts the app's own providers around the host. */
  readonly wrap: (host: ReactNode) => ReactNode;
  /** Calls the router's own loaders and fetchers again. Ours are not invalidated for it. */
  readonly reloadRoutersData: () => void;
  /** The host has rendered `location`. A loader is told nothing of its router, so the bridge learns of it here. */
  readonly onRendered: (router: DataRouter | undefined, location: PageLocation, rerender: () => void) => void;
  /** For a render, which needs the router's routes before any effect has run. */
  readonly followTable: RouterTable['follow'];
  /** Whether a run has loaded the routes that the router has matched. */
  readonly fits: (run: Destination, matches: RouterState['matches']) => boolean;
  readonly actions: Actions;
  /** Whether a request is a static handler's. */
  readonly isServer: (request: Request) => boolean;
  /** The root loader. */
  readonly loadRoot: (args: LoaderFunctionArgs) => Promise<unknown>;
  /** Loads the layouts above the boundary that is to show a failure of middleware. */
  readonly onMiddlewareFailure: OnMiddlewareFailure;
  /** The level of that boundary, for a failure that has reached our root at `location`, or -1. `level` is that of the route, if it is known. */
  readonly noteMiddlewareFailure: (location: PageLocation, level?: number) => number;
  /** Whether these matches still have what the router's own loaders gave for another URL on the server, or for another visitor. */
  readonly hasOldData: (matches: unknown) => boolean;
  readonly isFromBeforeReset: (matches: unknown) => boolean;
  /** Whether what the router's loaders have given is the last visitor's. */
  readonly mustReloadAll: () => boolean;
  /** Whether there is a router, with no navigation or submission of a page under way. */
  readonly isIdle: () => boolean;
  /** What the router has for the route at `level` of the page shown. */
  readonly dataOf: (level: number) => unknown;
}

/** Browsers keep about 50 entries. */
const KEPT_KEYS = 200;

interface RootLoad {
  resolve: (value: unknown) => void;
  reject: (reason: unknown) => void;
}

/** Before its first render, the router cannot be asked for the hash and the state, but the window has them. */
function firstLocationAt(url: PageLocation): PageLocation {
  const isWindows = isSameAddress(window.location, url) && !window.location.hash.startsWith('#/');
  return isWindows ? { ...url, hash: window.location.hash, state: fieldsOf(history.state).usr ?? null } : url;
}

/** The first match is our root. */
const hasOwnData = ({ matches, actionData }: RouterState): boolean =>
  !!actionData || matches.slice(1).some(({ route }) => route.loader);

function fallbackOf(routes: readonly RouteObject[]): ReactNode {
  const { HydrateFallback, hydrateFallbackElement } = routes[0] ?? {};
  return HydrateFallback ? React.createElement(HydrateFallback) : hydrateFallbackElement;
}

/** With no `server`, no static handler is to call its root loader. */
export function createBridge(
  routes: readonly RouteObject[],
  options: ConnectRoutesOptions,
  { server, wrap = (host) => host }: { server?: ServerHalf; wrap?: Bridge['wrap'] },
): Bridge {
  let router: DataRouter | undefined;
  let rerender: (() => void) | undefined;
  /** The keys of the history entries seen. Early releases of React Router 7 do not say whether they are going Back. */
  let visited: (string | undefined)[] = [];
  /** A router for browsers has shown itself. */
  let isClient = false;
  /** The root loader's promise, while the router waits for it. */
  let rootLoad: RootLoad | undefined;
  /** The URL being loaded is in the history already, so a redirect must replace it. */
  let isInHistory = false;
  /** Middleware has failed at this location, so only the routes above `depth` load. */
  let failure: { location: PageLocation; depth: number } | undefined;
  /** Which route's middleware failed last. That may have been for a revalidation or an action, which load no page. */
  let lastRefusal: { location: PageLocation; level: number } | undefined;
  /** The router's matches when it was asked to load its own data again, for a stand-in's real URL or for a new visitor. */
  let oldMatches: unknown;
  /** The same, if that was for `resetLoaders()`, after which there is no old page to keep. */
  let resetMatches: unknown;
  /** A redirect that came after the root loader's answer, but before a render had told of the router. */
  let earlyRedirect: { to: string; from: Switcher['latest'] } | undefined;

  const takeRootLoad = (): RootLoad | undefined => {
    const taken = rootLoad;
    rootLoad = undefined;
    return taken;
  };
  const depthAt = (location: PageLocation): number | undefined =>
    failure && isSameAddress(failure.location, location) ? failure.depth : undefined;
  const table = createRouterTable(() => host.scope.routes as readonly RouteObject[]);
  const fits: Bridge['fits'] = (run, matches) => table.fits(run, matches, depthAt(run.location));
  const actions = watchActions(
    () => router,
    () => void revalidate(switcher, true),
  );

  const switcher = createSwitcher(
    engineOf(options.store),
    { routes, basename: options.basename || undefined },
    {
      match: (location) => cutAt(table.match(location.pathname), depthAt(location)),
      show(swap) {
        if (rootLoad) takeRootLoad()?.resolve(data(null, { status: swap.page?.outcome.status }));
        else showAgain(swap.page);
      },
      redirect({ to, leaves, status, headers }) {
        const replaces = isInHistory || headers?.get('X-Remix-Replace');
        const responseOf = leaves ? redirectDocument : replaces ? replace : redirect;
        if (rootLoad) takeRootLoad()?.reject(responseOf(to, status));
        else if (leaves) window.location.replace(to);
        else if (router) void router.navigate(to, { replace: true });
        else earlyRedirect = { to, from: switcher.latest };
        return !leaves;
      },
      go: (to, replace) => router?.navigate(to, { replace }),
      isLeaving(from) {
        const { state, location } = router?.state.navigation ?? {};
        return (
          state === 'loading' &&
          !!location &&
          !isSameAddress(withinBasename(location, router?.basename), from)
        );
      },
      onCrash(error) {
        if (process.env.NODE_ENV !== 'production') showRenderError(error);
        takeRootLoad()?.reject(error);
      },
      onNewVisitor: reloadRoutersData,
      onReset() {
        if (!router || !hasOwnData(router.state)) return;
        resetMatches = router.state.matches;
        reloadRoutersData();
      },
    },
  );
  const { host } = switcher;
  applyProps(host, options);
  offerScope(host);

  /** A page that has recovered may have had a guard which kept the router's loaders out. */
  function showAgain(page: Page | undefined): void {
    const hasFailed = (each: Page | undefined): boolean => !!each && each.outcome.status >= 400;
    if (router?.state.errors && hasFailed(switcher.shown) && !hasFailed(page)) reloadRoutersData();
    rerender?.();
  }

  function reloadRoutersData(): void {
    if (!router) return;
    oldMatches = router.state.matches;
    void router.revalidate();
  }

  function targetOf({ request, params }: LoaderFunctionArgs): PageLocation {
    const url = parseLocation(request.url);
    const basename =
      router?.basename ?? host.scope.basename ?? inferBasename(routes, url.pathname, params).basename;
    configureHost(host, { basename });
    // The router's own location also has the hash, the state and the key.
    const known = router ? (router.state.navigation.location ?? router.state.location) : firstLocationAt(url);
    return withinBasename(isSameAddress(known, url) ? known : url, basename);
  }

  /** `depth` is that of the boundary, if middleware has failed. */
  async function loadInBrowser(
    args: LoaderFunctionArgs,
    location: PageLocation,
    depth?: number,
  ): Promise<unknown> {
    takeRootLoad()?.resolve(null);
    const { latest } = switcher;
    const isSamePage = !!latest && isSameAddress(latest.location, location) && depth === depthAt(location);
    failure = depth === undefined ? undefined : { location, depth };
    const stays = isSamePage && latest === switcher.shown?.visit;
    const isCatchingUp = !actions.hasEnded() && !!router && oldMatches === router.state.matches;
    if (!isCatchingUp && (actions.hasEnded() || router?.state.revalidation === 'loading')) {
      actions.clear();
      const reloading = revalidate(switcher, stays);
      if (stays) {
        await reloading;
        // If that has found another visitor, the router's data must not change before the page does.
        if (switcher.isChangingVisitor) await whenVisitorShows(host.engine);
        return null;
      }
    }
    if (isSamePage && (isArriving(switcher) || (isCatchingUp && stays))) {
      isInHistory ||= isCatchingUp && router?.state.navigation.state === 'idle';
      return latest.run.outcome ? null : new Promise((resolve, reject) => (rootLoad = { resolve, reject }));
    }
    // The router calls its loaders when a hash goes away, though not when one comes.
    if (stays && router?.state.location.hash && !location.hash) return null;

    const hasRouter = !!router;
    const { historyAction = 'PUSH' } = fieldsOf(router?.state.navigation);
    const navigationType =
      !hasRouter || visited.includes(location.key) ? 'POP' : (historyAction as NavigationType);
    if (!latest) {
      let first = findFirstPage(switcher, location, navigationType);
      if (first instanceof Promise) {
        await first;
        first = findFirstPage(switcher, location, navigationType);
      }
      if (args.request.signal.aborted) return null;
      if (first && !(first instanceof Promise)) {
        setFirstPage(switcher, first);
        return null;
      }
    }
    return new Promise((resolve, reject) => {
      if (!switcher.redirects) isInHistory = navigationType === 'POP';
      rootLoad = { resolve, reject };
      navigate(switcher, location, hasRouter ? navigationType : 'REPLACE', true);
    });
  }

  /** No browser can give a request a Host header. A browser that is taken for a server still loads its first page. */
  const isServer = (request: Request): boolean =>
    !!server &&
    ((server.isThere() && !isClient) || typeof window === 'undefined' || request.headers.has('Host'));

  function loadRoot(args: LoaderFunctionArgs): Promise<unknown> {
    if (server && isServer(args.request)) return server.load({ ...options, routes }, args);
    const location = targetOf(args);
    // The router has matched a route that was added to it. Its first render will tell which.
    const isUnknown = !router && !hasParams(table.match(location.pathname), location.pathname, args.params);
    return isUnknown ? Promise.resolve(null) : loadInBrowser(args, location);
  }
  // A router for browsers asks this of a loader before it first calls it, and a static handler does not.
  // Only where it is needed, since V8 keeps a getter in old memory, and with it a server's whole request.
  if (server) {
    Object.defineProperty(loadRoot, 'hydrate', {
      get() {
        isClient = true;
        return false;
      },
    });
  }

  return {
    switcher,
    fallback: options.fallback ?? fallbackOf(routes),
    wrap,
    reloadRoutersData,
    loadRoot,
    async onMiddlewareFailure(args, level) {
      if (server && isServer(args.request)) return server.load({ ...options, routes }, args, true);
      const location = targetOf(args);
      const next = router?.state.navigation.location;
      const isPageLoad = args.request.method === 'GET' && (!router || next?.key === location.key);
      lastRefusal = { location, level };
      const depth = boundaryOf(table.match(location.pathname), level);
      return isPageLoad && !args.request.signal.aborted && loadInBrowser(args, location, depth);
    },
    noteMiddlewareFailure(location, level) {
      const known = lastRefusal && isSameAddress(lastRefusal.location, location) ? lastRefusal.level : level;
      const depth = depthAt(location) ?? boundaryOf(table.match(location.pathname), known);
      failure = { location, depth };
      return depth;
    },
    hasOldData: (matches) => matches === oldMatches,
    isFromBeforeReset: (matches) => matches === resetMatches,
    mustReloadAll: () => !!switcher.isChangingVisitor || (!!router && router.state.matches === resetMatches),
    dataOf: (level): unknown => router?.state.loaderData[router.state.matches[level + 1]?.route.id ?? ''],
    isIdle: () => router?.state.navigation.state === 'idle',
    followTable: table.follow,
    fits,
    actions,
    isServer,
    onRendered(current, location, renderAgain) {
      router = current;
      rerender = renderAgain;
      isClient = true;
      visited = [...visited.filter((key) => key !== location.key), location.key].slice(-KEPT_KEYS);
      configureHost(host, { basename: router?.basename });
      const isSettled =
        router?.state.navigation.state === 'idle' && router.state.location.key === location.key;
      // The router dropped its navigation without calling the loader again, or never called it.
      const { latest } = switcher;
      const isLoaded =
        latest && isSameAddress(latest.location, location) && fits(latest.run, router?.state.matches ?? []);
      const isAstray = !latest || (isSettled && !isLoaded);
      const { firstPage: first } = switcher;
      if (first) navigate(switcher, first.isStandIn ? location : first.location, first.navigationType);
      else if (isAstray) {
        takeRootLoad()?.resolve(null);
        navigate(switcher, location, 'POP', true);
      } else notify(host.engine);
      if (first?.isStandIn && router && hasOwnData(router.state)) {
        reloadRoutersData();
      }
      if (earlyRedirect && earlyRedirect.from === switcher.latest) {
        void router?.navigate(earlyRedirect.to, { replace: true });
      }
      earlyRedirect = undefined;
    },
  };
}
