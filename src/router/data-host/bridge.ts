// Drives the switcher from a data router's root loader, which holds the router's navigation until the page is ready.
import type { Store } from '@reduxjs/toolkit';
import type { ReactNode } from 'react';
import { data, redirect, redirectDocument, replace } from 'react-router';
import type { DataRouter, LoaderFunctionArgs } from 'react-router';
import { configureHost, offerScope } from '../../engine/host';
import {
  createSwitcher,
  findFirstPage,
  isArriving,
  navigate,
  revalidate,
  setFirstPage,
} from '../../engine/navigation';
import type { Switcher } from '../../engine/navigation';
import type { ServerOptions, SharedCache } from '../../engine/serving';
import { engineOf, notify } from '../../engine/store';
import { applyProps } from '../../react/hosting';
import type { OwnerProps } from '../../react/hosting';
import { fieldsOf } from '../../state/values';
import { isSameAddress, parseLocation, withinBasename } from '../../url/location';
import type { NavigationType, PageLocation } from '../../url/location';
import { cutAt, matchBranch } from '../matching';
import type { RouteObject } from '../matching';
import { inferBasename } from './inferBasename';
import { boundaryOf, isServer } from './middleware';
import type { OnMiddlewareFailure } from './middleware';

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

export interface Bridge {
  readonly switcher: Switcher;
  readonly routes: readonly RouteObject[];
  readonly fallback: ReactNode;
  /** The host has rendered `location`. A loader is told nothing of its router, so the bridge learns of it here. */
  readonly onRendered: (router: DataRouter | undefined, location: PageLocation, rerender: () => void) => void;
  /** An action has ended, so the next load invalidates everything. */
  readonly onActed: () => void;
  /** The root loader. */
  readonly loadRoot: (args: LoaderFunctionArgs) => Promise<unknown>;
  /** Loads the layouts above the boundary that is to show a failure of middleware. */
  readonly onMiddlewareFailure: OnMiddlewareFailure;
  /** The level of that boundary, for a failure that has reached our root at `location`, or -1. */
  readonly noteMiddlewareFailure: (location: PageLocation) => number;
  /** Whether these matches still have the data that the router's own loaders gave the server for another URL. */
  readonly hasServersData: (matches: unknown) => boolean;
}

interface RootLoad {
  resolve: (value: unknown) => void;
  reject: (reason: unknown) => void;
}

/** Before its first render, the router cannot be asked for the hash and the state, but the window has them. */
function firstLocationAt(url: PageLocation): PageLocation {
  const isWindows = isSameAddress(window.location, url) && !window.location.hash.startsWith('#/');
  return isWindows ? { ...url, hash: window.location.hash, state: fieldsOf(history.state).usr ?? null } : url;
}

export function createBridge(
  routes: readonly RouteObject[],
  options: ConnectRoutesOptions,
  fallback: ReactNode,
  loadOnServer: ServerLoader,
): Bridge {
  let router: DataRouter | undefined;
  let rerender: (() => void) | undefined;
  /** The keys of the history entries seen. Early releases of React Router 7 do not say whether they are going Back. */
  const visited = new Set<string | undefined>();
  let hasActed = false;
  /** The root loader's promise, while the router waits for it. */
  let rootLoad: RootLoad | undefined;
  /** The URL being loaded is in the history already, so a redirect must replace it. */
  let isInHistory = false;
  /** Middleware has failed at this location, so only the routes above `depth` load. */
  let failure: { location: PageLocation; depth: number } | undefined;
  /** The router's matches when it was asked to load its own data for the URL that a stand-in stands in for. */
  let serversMatches: unknown;
  /** A redirect that came after the root loader's answer, but before a render had told of the router. */
  let earlyRedirect: { to: string; from: Switcher['latest'] } | undefined;

  const takeRootLoad = (): RootLoad | undefined => {
    const taken = rootLoad;
    rootLoad = undefined;
    return taken;
  };
  const depthAt = (location: PageLocation): number | undefined =>
    failure && isSameAddress(failure.location, location) ? failure.depth : undefined;
  const switcher = createSwitcher(
    engineOf(options.store),
    { routes },
    {
      match: (location) => cutAt(matchBranch(routes, location.pathname), depthAt(location)),
      show(swap) {
        if (rootLoad) takeRootLoad()?.resolve(data(null, { status: swap.page?.outcome.status }));
        else rerender?.();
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
      onCrash: (error) => takeRootLoad()?.reject(error),
    },
  );
  const { host } = switcher;
  applyProps(host, options);
  offerScope(host);

  function targetOf({ request, params }: LoaderFunctionArgs): PageLocation {
    const url = parseLocation(request.url);
    const basename =
      router?.basename ??
      host.scope.basename ??
      (options.basename || inferBasename(routes, url.pathname, params).basename);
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
    const isCatchingUp = !hasActed && !!router && serversMatches === router.state.matches;
    if (!isCatchingUp && (hasActed || router?.state.revalidation === 'loading')) {
      hasActed = false;
      const reloading = revalidate(switcher, stays);
      if (stays) {
        await reloading;
        return null;
      }
    }
    if (isSamePage && (isArriving(switcher) || (isCatchingUp && stays))) {
      isInHistory ||= isCatchingUp;
      return latest.run.outcome ? null : new Promise((resolve, reject) => (rootLoad = { resolve, reject }));
    }
    // The router calls its loaders when a hash goes away, though not when one comes.
    if (stays && router?.state.location.hash && !location.hash) return null;

    const hasRouter = !!router;
    const { historyAction = 'PUSH' } = fieldsOf(router?.state.navigation);
    const navigationType =
      !hasRouter || visited.has(location.key) ? 'POP' : (historyAction as NavigationType);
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

  return {
    switcher,
    routes,
    fallback,
    loadRoot: (args) =>
      isServer(args.request)
        ? loadOnServer({ ...options, routes }, args)
        : loadInBrowser(args, targetOf(args)),
    async onMiddlewareFailure(args, level) {
      if (isServer(args.request)) return loadOnServer({ ...options, routes }, args, true);
      const location = targetOf(args);
      const next = router?.state.navigation.location;
      const isPageLoad = args.request.method === 'GET' && (!router || next?.key === location.key);
      const depth = boundaryOf(matchBranch(routes, location.pathname), level);
      return isPageLoad && !args.request.signal.aborted && loadInBrowser(args, location, depth);
    },
    noteMiddlewareFailure(location) {
      const depth = depthAt(location) ?? boundaryOf(matchBranch(routes, location.pathname));
      failure = { location, depth };
      return depth;
    },
    hasServersData: (matches) => matches === serversMatches,
    onActed() {
      hasActed = true;
    },
    onRendered(current, location, renderAgain) {
      router = current;
      rerender = renderAgain;
      visited.add(location.key);
      configureHost(host, { basename: router?.basename });
      const isSettled =
        router?.state.navigation.state === 'idle' && router.state.location.key === location.key;
      // The router dropped its navigation without calling the loader again, or never called it.
      const isAstray = !switcher.latest || (isSettled && !isSameAddress(switcher.latest.location, location));
      const { firstPage: first } = switcher;
      if (first) navigate(switcher, first.isStandIn ? location : first.location, first.navigationType);
      else if (isAstray) {
        takeRootLoad()?.resolve(null);
        navigate(switcher, location, 'POP', true);
      } else notify(host.engine);
      if (first?.isStandIn && router?.state.matches.slice(1).some(({ route }) => route.loader)) {
        serversMatches = router.state.matches;
        void router.revalidate();
      }
      if (earlyRedirect && earlyRedirect.from === switcher.latest) {
        void router?.navigate(earlyRedirect.to, { replace: true });
      }
      earlyRedirect = undefined;
    },
  };
}
