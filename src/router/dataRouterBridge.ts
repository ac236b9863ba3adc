// Drives the navigator from a data router's root loader, which holds the router's navigation until the page is ready.
import type { Store } from '@reduxjs/toolkit';
import type { ReactNode } from 'react';
import { data, redirect, redirectDocument, replace } from 'react-router';
import type { DataRouter, LoaderFunctionArgs } from 'react-router';
import { configureHost } from '../engine/host';
import { createNavigator, findFirstPage, navigate, revalidate, setFirstPage } from '../engine/navigation';
import type { Navigator } from '../engine/navigation';
import type { SharedCache } from '../engine/serving';
import { engineOf } from '../engine/store';
import { applyProps } from '../react/useHost';
import type { OwnerProps } from '../react/useHost';
import { isSameAddress, parseLocation, stripBasename } from '../url/location';
import type { NavigationType, PageLocation } from '../url/location';
import { inferBasename } from './inferBasename';
import { matchBranch } from './matchBranch';
import type { RouteObject } from './route';

export interface ConnectRoutesOptions extends OwnerProps {
  store: Store;
  /** Shown until the first page is ready when there is no server state, and after `resetLoaders()`. */
  fallback?: ReactNode;
  /** The router's. It is inferred, which goes wrong only if the table also has a route of that name. */
  basename?: string;
  /** On the server, where `shared` loaders are kept. */
  cache?: SharedCache;
}

export interface Bridge {
  readonly navigator: Navigator;
  readonly fallback: ReactNode;
  /** The host has rendered `location`. A loader is told nothing of its router, so the bridge learns of it here. */
  readonly onRendered: (router: DataRouter | undefined, location: PageLocation, rerender: () => void) => void;
  /** An action has ended, so the next load invalidates everything. */
  readonly onActed: () => void;
  /** The root loader. */
  readonly loadRoot: (args: LoaderFunctionArgs) => Promise<unknown>;
}

interface RootLoad {
  resolve: (value: unknown) => void;
  reject: (reason: unknown) => void;
}

export function createBridge(
  routes: readonly RouteObject[],
  options: ConnectRoutesOptions,
  fallback: ReactNode,
): Bridge {
  let router: DataRouter | undefined;
  let rerender: (() => void) | undefined;
  /** The keys of the history entries seen. Going to one again is Back or Forward. */
  const visited = new Set<string | undefined>();
  let hasActed = false;
  /** The root loader's promise, while the router waits for it. */
  let rootLoad: RootLoad | undefined;
  /** The URL being loaded is in the history already, so a redirect must replace it. */
  let isInHistory = false;

  const takeRootLoad = (): RootLoad | undefined => {
    const taken = rootLoad;
    rootLoad = undefined;
    return taken;
  };
  const navigator = createNavigator(
    engineOf(options.store),
    { routes },
    {
      match: (location) => matchBranch(routes, location.pathname),
      show(swap) {
        if (rootLoad) takeRootLoad()?.resolve(data(null, { status: swap.page?.outcome.status }));
        else rerender?.();
      },
      redirect({ to, leaves, status }) {
        const responseOf = leaves ? redirectDocument : isInHistory ? replace : redirect;
        if (rootLoad) takeRootLoad()?.reject(responseOf(to, status));
        else if (leaves) window.location.replace(to);
        else void router?.navigate(to, { replace: true });
        return !leaves;
      },
      onCrash: (error) => takeRootLoad()?.reject(error),
    },
  );
  const { host } = navigator;
  applyProps(host, options);

  function targetOf({ request, params }: LoaderFunctionArgs): PageLocation {
    const url = parseLocation(request.url);
    const basename =
      router?.basename ??
      host.scope.basename ??
      (options.basename || inferBasename(routes, url.pathname, params).basename);
    configureHost(host, { basename });
    // The router's own location also has the hash, the state and the key.
    const known = router && (router.state.navigation.location ?? router.state.location);
    const location = known && isSameAddress(known, url) ? known : url;
    return { ...location, pathname: stripBasename(location.pathname, basename) ?? location.pathname };
  }

  async function loadRoot(args: LoaderFunctionArgs): Promise<unknown> {
    const location = targetOf(args);
    takeRootLoad()?.resolve(null);

    const { latest } = navigator;
    const stays = !!latest && latest === navigator.shown?.visit && isSameAddress(latest.location, location);
    if (hasActed || router?.state.revalidation === 'loading') {
      hasActed = false;
      const reloading = revalidate(navigator, stays);
      if (stays) {
        await reloading;
        return null;
      }
    }
    // The router calls its loaders when a hash goes away, though not when one comes.
    if (stays && router?.state.location.hash && !location.hash) return null;

    const hasRouter = !!router;
    const navigationType: NavigationType = !hasRouter || visited.has(location.key) ? 'POP' : 'PUSH';
    if (!latest) {
      let first = findFirstPage(navigator, location, navigationType);
      if (first instanceof Promise) {
        await first;
        first = findFirstPage(navigator, location, navigationType);
      }
      if (args.request.signal.aborted) return null;
      if (first && !(first instanceof Promise)) {
        setFirstPage(navigator, first);
        return null;
      }
    }
    return new Promise((resolve, reject) => {
      if (!navigator.redirects) isInHistory = navigationType === 'POP';
      rootLoad = { resolve, reject };
      navigate(navigator, location, hasRouter ? navigationType : 'REPLACE', true);
    });
  }

  return {
    navigator,
    fallback,
    loadRoot,
    onActed: () => (hasActed = true),
    onRendered(current, location, renderAgain) {
      router = current;
      rerender = renderAgain;
      visited.add(location.key);
      configureHost(host, { basename: router?.basename });
      const isSettled =
        router?.state.navigation.state === 'idle' && router.state.location.key === location.key;
      // The router dropped its navigation without calling the loader again, or never called it.
      const isAstray =
        !navigator.latest || (isSettled && !isSameAddress(navigator.latest.location, location));
      if (navigator.first) navigate(navigator, navigator.first.location, navigator.first.navigationType);
      else if (isAstray) navigate(navigator, location, 'POP', true);
    },
  };
}
