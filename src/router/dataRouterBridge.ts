// Drives the navigator from a data router's root loader, which holds the router's navigation until the page is ready.
import type { Store } from '@reduxjs/toolkit';
import type { ReactNode } from 'react';
import { data, redirect, redirectDocument, replace } from 'react-router';
import type { DataRouter, LoaderFunctionArgs } from 'react-router';
import { engineOf, isPending, whenSettled } from '../engine/engine';
import { firstPage } from '../engine/firstPage';
import type { NavigationType, PageLocation } from '../engine/loader';
import { isSameAddress, parseLocation, stripBasename } from '../engine/location';
import { createNavigator, navigate } from '../engine/navigator';
import type { Navigator } from '../engine/navigator';
import { warnOfLateWrites } from '../engine/responseDraft';
import { stopRun } from '../engine/run';
import { refusalOf, serve } from '../engine/serve';
import type { SharedCache } from '../engine/sharedCache';
import { applyProps } from '../react/useOwner';
import type { OwnerProps } from '../react/useOwner';
import { INVALIDATE } from '../state/actions';
import { inferBasename } from './inferBasename';
import { destinationOf } from './loadOnServer';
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
  routes: readonly RouteObject[];
  options: ConnectRoutesOptions;
  navigator: Navigator;
  /** Known once the page has mounted. A loader is told nothing of its router. */
  router?: DataRouter;
  rerender?: () => void;
  /** The keys of the history entries seen. Going to one again is Back or Forward. */
  visited: Set<string | undefined>;
  hasActed?: boolean;
  /** The root loader's promise, while the router waits for it. */
  waiting?: { resolve: (value: unknown) => void; reject: (reason: unknown) => void };
  /** The URL being loaded is in the history already, so a redirect must replace it. */
  isInHistory?: boolean;
}

export function createBridge(routes: readonly RouteObject[], options: ConnectRoutesOptions): Bridge {
  const takeWaiting = (): Bridge['waiting'] => {
    const { waiting } = bridge;
    bridge.waiting = undefined;
    return waiting;
  };
  const navigator = createNavigator(
    engineOf(options.store),
    { routes },
    {
      match: ({ pathname }) => matchBranch(routes, pathname),
      show({ page }) {
        const waiting = takeWaiting();
        if (waiting) waiting.resolve(data(null, { status: page?.outcome.status }));
        else bridge.rerender?.();
      },
      redirect({ to, leaves, status }) {
        const waiting = takeWaiting();
        if (waiting) {
          waiting.reject((leaves ? redirectDocument : bridge.isInHistory ? replace : redirect)(to, status));
        } else if (leaves) window.location.replace(to);
        else if (bridge.router) void bridge.router.navigate(to, { replace: true });
        return !leaves;
      },
      onCrash: (error) => takeWaiting()?.reject(error),
    },
  );
  applyProps(navigator.owner, options);
  const bridge: Bridge = { routes, options, navigator, visited: new Set() };
  return bridge;
}

async function loadOnStaticHandler(
  { routes, options }: Bridge,
  { request, params }: LoaderFunctionArgs,
): Promise<unknown> {
  const location = parseLocation(request.url);
  const refusal = refusalOf(options, location);
  if (refusal) return data(null, refusal.status);
  const { basename, branch } = options.basename
    ? { basename: options.basename }
    : inferBasename(routes, location.pathname, params);
  // With no basename here: the static handler adds it to a redirect.
  const { result } = await serve(
    { ...options, routes, basename: undefined, request, signal: request.signal },
    destinationOf(routes, location, basename, branch),
    {},
  );
  // The router copies the headers now.
  if (process.env.NODE_ENV !== 'production') warnOfLateWrites(result.headers);
  const init = { status: result.status, headers: result.headers };
  if (result.redirect) throw redirect(result.redirect, init);
  return data(null, init);
}

function targetOf(bridge: Bridge, { request, params }: LoaderFunctionArgs): PageLocation {
  const { routes, options, router, navigator } = bridge;
  const url = parseLocation(request.url);
  const basename = (navigator.owner.scope.basename =
    router?.basename ??
    navigator.owner.scope.basename ??
    (options.basename || inferBasename(routes, url.pathname, params).basename));
  // The router's own location also has the hash, the state and the key.
  const known = router && (router.state.navigation.location ?? router.state.location);
  const location = known && isSameAddress(known, url) ? known : url;
  return { ...location, pathname: stripBasename(location.pathname, basename) ?? location.pathname };
}

async function loadInBrowser(bridge: Bridge, args: LoaderFunctionArgs): Promise<unknown> {
  const { navigator, router, options } = bridge;
  const location = targetOf(bridge, args);
  bridge.waiting?.resolve(null);
  bridge.waiting = undefined;

  const { latest, shown } = navigator;
  const stays = latest && latest.run === shown?.run && isSameAddress(latest.location, location);
  if (bridge.hasActed || router?.state.revalidation === 'loading') {
    bridge.hasActed = false;
    // A page that is being left must not reload.
    if (latest && !stays) stopRun(latest.run);
    options.store.dispatch({ type: INVALIDATE, payload: {} });
    navigator.owner.engine.sync?.();
    if (stays) {
      await Promise.all(latest.run.tasks.filter((task) => task.holds && isPending(task)).map(whenSettled));
      return null;
    }
  }

  // The router calls its loaders when a hash goes away, though not when one comes.
  if (stays && router?.state.location.hash && !location.hash) return null;

  const navigationType: NavigationType = !router || bridge.visited.has(location.key) ? 'POP' : 'PUSH';
  if (!latest) {
    let first = firstPage(navigator, location, navigationType);
    if (first instanceof Promise) {
      await first;
      first = firstPage(navigator, location, navigationType);
    }
    if (args.request.signal.aborted) return null;
    if (first && !(first instanceof Promise)) {
      navigator.first = first;
      return null;
    }
  }
  return new Promise((resolve, reject) => {
    if (!navigator.redirects) bridge.isInHistory = navigationType === 'POP';
    bridge.waiting = { resolve, reject };
    navigate(navigator, location, router ? navigationType : 'REPLACE', true);
  });
}

export function loadPageFor(bridge: Bridge, args: LoaderFunctionArgs): Promise<unknown> {
  // Some servers define `window`. No browser can give a request a Host header.
  const isServer = typeof window === 'undefined' || args.request.headers.has('Host');
  return isServer ? loadOnStaticHandler(bridge, args) : loadInBrowser(bridge, args);
}
