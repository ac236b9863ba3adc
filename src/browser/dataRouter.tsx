import React from 'react';
import { flushSync } from 'react-dom';
import { createBrowserRouter, RouterProvider } from 'react-router';
import type { DataRouter, RouterProviderProps } from 'react-router';
import { addHostListener, configureHost, renewRender } from '../engine/host';
import type { Host } from '../engine/host';
import { navigate } from '../engine/navigation';
import { hotClient } from '../loaders/hotReload';
import { hostOptions } from '../loaders/shapes';
import { connectTable, createBridge, createGuardGate, unpackRouterData } from '../router/data-host';
import type { Bridge, RouterData } from '../router/data-host';
import { checkTable, fetchCodeAt } from '../router/matching';
import type { RouteObject } from '../router/matching';
import { warnOfOptions } from '../state/optionChecks';
import { parseLocation, withinBasename } from '../url/location';
import { WhileMounted } from './routing';
import type { Routing, StartRouter } from './routing';

/** For development. The router has no public way to change its routes, so this is the one that its own hot reload uses. */
function replaceRoutes(router: DataRouter, bridge: Bridge, routes: readonly RouteObject[]): void {
  const { switcher } = bridge;
  if (!router._internalSetRoutes) {
    hotClient()?.reload('this version of React Router has no known way to change its routes');
    return;
  }
  router._internalSetRoutes(connectTable(routes, bridge, createGuardGate(bridge)));
  configureHost(switcher.host, { routes });
  // A mistake in the last edit may have crashed the host, which then has no page.
  renewRender(switcher.host);
  if (switcher.latest) navigate(switcher, switcher.latest.location, 'REPLACE', true);
  // The router's boundaries miss a revalidation that ends before React has rendered its start.
  if (router.state.errors) void router.navigate(null, { replace: true });
  else bridge.reloadRoutersData();
}

/** What a fetcher's action has answered goes with its visitor. One that has loaded is loaded again. */
function forgetAnswersOnNewVisitor(router: DataRouter, host: Host): void {
  const submitted = new Set<string>();
  addHostListener(host, {
    onReset() {
      // One that is still busy may be what has signed the new visitor in.
      for (const key of [...submitted].filter((each) => !router.state.fetchers.has(each))) {
        submitted.delete(key);
        router.resetFetcher(key);
      }
    },
  });
  router.subscribe(({ fetchers }, { deletedFetchers }) => {
    for (const [key, { state }] of fetchers) if (state === 'submitting') submitted.add(key);
    for (const key of deletedFetchers) submitted.delete(key);
  });
}

const dataRouting: Routing = async ({ store, basename, hostProps, wrap, routerData }) => {
  if (process.env.NODE_ENV !== 'production') {
    checkTable(hostProps.routes);
    warnOfOptions('startApp with a data router', hostProps, {
      ...hostOptions(),
      routes: 'array',
      fallback: 'any',
    });
  }
  const sent = routerData as RouterData | undefined;
  const bridge = createBridge(hostProps.routes, { ...hostProps, store, basename }, { wrap });
  if (sent?.refusedAt !== undefined) {
    const location = parseLocation(window.location);
    // Lazy code may bring the boundary, and the server had it.
    await fetchCodeAt(hostProps.routes, location.pathname, basename);
    bridge.noteMiddlewareFailure(withinBasename(location, basename), sent.refusedAt);
  }
  const table = connectTable(hostProps.routes, bridge, createGuardGate(bridge));
  const router = createBrowserRouter(table, { basename, hydrationData: sent && unpackRouterData(sent) });
  // After the provider has subscribed, since the router keeps an early update for its first subscriber alone.
  const follow = (): (() => void) => {
    forgetAnswersOnNewVisitor(router, bridge.switcher.host);
    return () => router.dispose();
  };
  // The provider of 'react-router/dom' adds only this prop, and some bundlers give that entry a second copy of the router.
  const provider = (
    <RouterProvider router={router} flushSync={flushSync as RouterProviderProps['flushSync']} />
  );
  return (routes) => {
    if (process.env.NODE_ENV !== 'production' && routes !== bridge.switcher.host.scope.routes) {
      replaceRoutes(router, bridge, routes);
    }
    return <WhileMounted run={follow}>{provider}</WhileMounted>;
  };
};

/**
 * Gives `startApp` React Router's data router, which adds blockers, `<Form>`, fetchers, and a route's own `loader`,
 * `action` and `middleware`. Give `createHandler` the `dataRouter` of `redux-ahead/server` too.
 *
 * @example
 * startApp({ routes, createStore, helpers: { api }, router: dataRouter });
 */
export const dataRouter: StartRouter = { '@browser': dataRouting };
