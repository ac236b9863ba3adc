import React from 'react';
import { flushSync } from 'react-dom';
import { createBrowserRouter, RouterProvider } from 'react-router';
import type { DataRouter, RouterProviderProps } from 'react-router';
import { configureHost } from '../engine/host';
import { navigate } from '../engine/navigation';
import { hostOptions } from '../loaders/shapes';
import { connectTable, createBridge, createGuardGate, ROOT_ID, unpackRouterData } from '../router/data-host';
import type { Bridge, RouterData } from '../router/data-host';
import { checkTable, fetchCodeAt } from '../router/matching';
import type { RouteObject } from '../router/matching';
import { warnOfOptions } from '../state/optionChecks';
import type { BrowserRouting } from './routing';

/** For development. The router has no public way to change its routes, so this is the one that its own hot reload uses. */
function replaceRoutes(router: DataRouter, bridge: Bridge, routes: readonly RouteObject[]): void {
  const { switcher } = bridge;
  if (!router._internalSetRoutes || !switcher.latest) {
    window.location.reload();
    return;
  }
  router._internalSetRoutes(connectTable(routes, bridge, createGuardGate(bridge)));
  configureHost(switcher.host, { routes });
  navigate(switcher, switcher.latest.location, 'REPLACE', true);
  bridge.reloadRoutersData();
}

/**
 * Gives `startApp` React Router's data router, which adds blockers, `<Form>`, fetchers, and a route's own `loader`,
 * `action` and `middleware`. Give `createHandler` the `dataRouter` of `redux-ahead/server` too.
 *
 * @example
 * startApp({ routes, createStore, router: dataRouter });
 */
export const dataRouter: BrowserRouting = {
  async '@browser'({ store, basename, hostProps, wrap, routerData }) {
    if (process.env.NODE_ENV !== 'production') {
      checkTable(hostProps.routes);
      warnOfOptions('startApp with a data router', hostProps, {
        ...hostOptions(),
        routes: 'array',
        fallback: 'any',
      });
    }
    const hydrationData = routerData ? unpackRouterData(routerData as RouterData) : undefined;
    // Which boundary shows a failure of middleware may depend on lazy code, and the server had it.
    if (hydrationData?.errors?.[ROOT_ID])
      await fetchCodeAt(hostProps.routes, window.location.pathname, basename);
    const bridge = createBridge(hostProps.routes, { ...hostProps, store, basename }, { wrap });
    const table = connectTable(hostProps.routes, bridge, createGuardGate(bridge));
    const router = createBrowserRouter(table, { basename, hydrationData });
    // The provider of 'react-router/dom' adds only this prop, and some bundlers give that entry a second copy of the router.
    const provider = (
      <RouterProvider router={router} flushSync={flushSync as RouterProviderProps['flushSync']} />
    );
    return (routes) => {
      if (process.env.NODE_ENV !== 'production' && routes !== bridge.switcher.host.scope.routes) {
        replaceRoutes(router, bridge, routes);
      }
      return provider;
    };
  },
};
