import React from 'react';
import type { ReactNode } from 'react';
import {
  data,
  Outlet,
  useLocation,
  useNavigation,
  useNavigationType,
  useOutletContext,
  useParams,
  useRouteError,
} from 'react-router';
import type { RouteObject as RouterRoute, RouterState } from 'react-router';
import { shallowEqual } from 'react-redux';
import { retakeFirstSlice } from '../engine/host';
import { commit } from '../engine/navigation';
import type { Place } from '../engine/readers';
import { startTransition, useCommitEffect } from '../react/compat';
import { PlaceContext, UrgentContext } from '../react/contexts';
import { useHost } from '../react/useHost';
import { prepareFirstPage } from '../react/usePage';
import { isSameAddress } from '../url/location';
import { Boundary, contentOf, errorViewOf, notFoundViewOf } from './Boundary';
import { createBridge } from './dataRouterBridge';
import type { Bridge, ConnectRoutesOptions } from './dataRouterBridge';
import { matchBranch } from './matchBranch';
import { infoOf } from './route';
import type { RouteObject } from './route';
import { loadOnStaticHandler } from './staticHandler';
import { RouteContext, RouterStateContext, useDataRouter } from './unsafe';

/** Gives the routes below the page that belongs to the router's location. */
function Host({ bridge }: { bridge: Bridge }): ReactNode {
  const { navigator } = bridge;
  const { host } = navigator;
  const location = useLocation();
  const navigationType = useNavigationType();
  const navigation = useNavigation();
  const router = useDataRouter();
  const [, rerender] = React.useReducer((count: number) => count + 1, 0);
  const urgentRender = useHost(host);

  React.useState(() => {
    if (navigator.latest || navigator.first) return;
    // No loader has run here: the router took the server's data, or this is the server.
    retakeFirstSlice(host);
    prepareFirstPage(navigator, location, navigationType);
  });
  const loaded =
    navigator.first ?? [...navigator.pages].reverse().find((page) => isSameAddress(page.location, location));
  const place = React.useMemo(
    () => loaded && { host, page: { ...loaded, location, navigationType } },
    [host, loaded, location, navigationType],
  );

  useCommitEffect(
    () => bridge.onRendered(router, location, () => startTransition(rerender)),
    [bridge, router, location, navigationType, navigation],
  );
  React.useEffect(() => loaded && commit(navigator, loaded), [navigator, loaded]);

  return (
    <UrgentContext.Provider value={urgentRender}>
      {place ? (
        <PlaceContext.Provider value={place}>
          <Outlet />
        </PlaceContext.Provider>
      ) : (
        bridge.fallback
      )}
    </UrgentContext.Provider>
  );
}

/** Stands in for the host while the router waits for its first page, so that unmounting aborts that load. */
function Starting({ bridge }: { bridge: Bridge }): ReactNode {
  useHost(bridge.navigator.host);
  return bridge.fallback;
}

/** For the failures of the router's own loaders and actions. */
function RouterErrorView({ route }: { route: RouteObject }): ReactNode {
  const info = infoOf(route);
  const error = useRouteError();
  if (!info.catches) throw error;
  return errorViewOf(info, { error });
}

/** The router takes every lazy route for a boundary. If its code brings none, the nearest one above shows its failure. */
function passedUp(
  state: RouterState | null,
  { page, level }: Required<Place>,
): { error: unknown } | undefined {
  for (let below = level + 1; state?.errors && page.run.levels[below]?.info.catches === false; below++) {
    // The first match is the host.
    const id = state.matches[below + 1]?.route.id ?? '';
    if (id in state.errors) return { error: state.errors[id] };
  }
  return undefined;
}

function RouteView({ route, level }: { route: RouteObject; level: number }): ReactNode {
  const info = infoOf(route);
  const current = React.useContext(PlaceContext) as Place;
  const params = useParams();
  const outletContext = useOutletContext();
  const routeContext = React.useContext(RouteContext);
  const routerState = React.useContext(RouterStateContext);
  // A route that an animation keeps mounted finds a later page above it, and keeps its own.
  const [kept, keep] = React.useState(current);
  const isCurrent =
    current.page.run.levels[level]?.info === info && shallowEqual(current.page.run.params, params);
  if (isCurrent && kept !== current) keep(current);
  const own = isCurrent ? current : kept;
  const place = React.useMemo(() => ({ ...own, level }), [own, level]);

  const { depth, isCaught, error } = place.page.outcome;
  if (level > depth || (level === depth && !isCaught)) return null;
  const content = contentOf(info) || <Outlet context={outletContext} />;
  return (
    <PlaceContext.Provider value={place}>
      {info.catches ? (
        <Boundary
          page={place.page}
          failure={level === depth ? { error } : passedUp(routerState, place)}
          renderError={(caught) => (
            <RouteContext.Provider value={{ ...routeContext, outlet: null }}>
              {errorViewOf(info, caught)}
            </RouteContext.Provider>
          )}
        >
          {content}
        </Boundary>
      ) : (
        content
      )}
    </PlaceContext.Provider>
  );
}

/** The engine fetches lazy code, so that a failed import is tried again. The router reaches that code through these. */
function handlersOf(
  route: RouteObject,
  bridge: Bridge,
): Pick<RouterRoute, 'loader' | 'action' | 'shouldRevalidate'> {
  const call = async (name: 'loader' | 'action', args: unknown): Promise<unknown> => {
    const info = infoOf(route);
    if (!route[name]) {
      await info.fetchCode?.().catch((error: unknown) => {
        // For a page, the engine reports the failure.
        if (name === 'action') throw error;
      });
    }
    const handler = info.fields[name];
    if (typeof handler === 'function') return Reflect.apply(handler, undefined, [args]);
    if (name === 'action') throw data(null, { status: 405, statusText: 'Method Not Allowed' });
    return null;
  };
  const action = (args: unknown): Promise<unknown> => call('action', args).finally(bridge.onActed);
  if (!route.lazy) return route.action ? { action } : {};
  return {
    action,
    loader: route.loader ?? ((args) => call('loader', args)),
    shouldRevalidate: (args) => infoOf(route).fields.shouldRevalidate?.(args) ?? args.defaultShouldRevalidate,
  };
}

function connectRoute(route: RouteObject, level: number, bridge: Bridge): RouterRoute {
  const { Component: _view, ErrorBoundary, errorElement, lazy, children, ...rest } = route;
  return {
    ...rest,
    ...handlersOf(route, bridge),
    element: <RouteView route={route} level={level} />,
    errorElement: (ErrorBoundary ?? errorElement ?? lazy) ? <RouterErrorView route={route} /> : undefined,
    children: children?.map((child) => connectRoute(child, level + 1, bridge)),
  } as RouterRoute;
}

/** Some servers define `window`. No browser can give a request a Host header. */
const isServer = (request: Request): boolean => typeof window === 'undefined' || request.headers.has('Host');

/**
 * The same table as route objects for `createBrowserRouter` and `createStaticHandler`, with the same engine,
 * state and hooks. A finished action invalidates every loader. On the server, call it once per request.
 */
export function connectRoutes(routes: readonly RouteObject[], options: ConnectRoutesOptions): RouterRoute[] {
  // Indexing the table refuses a wrong one now, rather than at the first navigation.
  matchBranch(routes, '/');
  const { HydrateFallback, hydrateFallbackElement } = routes[0] ?? {};
  const fallback = options.fallback ?? (HydrateFallback ? <HydrateFallback /> : hydrateFallbackElement);
  const bridge = createBridge(routes, options, fallback);
  return [
    {
      id: 'redux-ahead',
      loader: (args) =>
        isServer(args.request) ? loadOnStaticHandler({ ...options, routes }, args) : bridge.loadRoot(args),
      shouldRevalidate: () => true,
      element: <Host bridge={bridge} />,
      hydrateFallbackElement: <Starting bridge={bridge} />,
      children: [
        ...routes.map((route) => connectRoute(route, 0, bridge)),
        { path: '*', element: <>{notFoundViewOf(routes)}</> },
      ],
    },
  ];
}
