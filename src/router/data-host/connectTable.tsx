// The app's table under our root route.
import React from 'react';
import type { ComponentType, Context, ReactNode } from 'react';
import type { RouteObject as RouterRoute } from 'react-router';
import { followWriteRedirect, originOf } from '../../engine/navigation';
import { currentVisitor } from '../../engine/store';
import { hostOptions } from '../../loaders/shapes';
import { warnOfOptions } from '../../state/optionChecks';
import { parseLocation, withinBasename } from '../../url/location';
import { isRedirect, readRedirect } from '../../url/redirect';
import { notFoundViewOf } from '../common';
import { checkTable, matchBranch } from '../matching';
import type { RouteObject } from '../matching';
import { createBridge } from './bridge';
import type { Bridge, ConnectRoutesOptions, ServerHalf } from './bridge';
import { connectRoute } from './connectRoute';
import type { RouteCall, RouteOwner } from './connectRoute';
import { DataHost, ROOT_ID, RootBoundary, Starting } from './DataHost';
import { usesMiddleware } from './middleware';
import { copyOf } from './routerTable';

/** A server's routes outlast its requests, so there each render brings its own bridge. */
export const BridgeContext: Context<Bridge | undefined> = /* @__PURE__ */ React.createContext<
  Bridge | undefined
>(undefined);

/** One component for every state of the root route, so that the app's providers outlast its `fallback`. */
function Root({
  View,
  own,
}: {
  View: ComponentType<{ bridge: Bridge }>;
  own: Bridge | undefined;
}): ReactNode {
  const provided = React.useContext(BridgeContext);
  const bridge = (own ?? provided) as Bridge;
  return bridge.wrap(<View bridge={bridge} />);
}

/** The root route of `routes`, without its loader and its children. */
export const rootRouteOf = (routes: readonly RouteObject[], bridge?: Bridge): RouterRoute => ({
  ...copyOf(null),
  id: ROOT_ID,
  element: <Root View={DataHost} own={bridge} />,
  hydrateFallbackElement: <Root View={Starting} own={bridge} />,
  errorElement: usesMiddleware(routes) ? <Root View={RootBoundary} own={bridge} /> : undefined,
});

const NotFound = ({ routes }: { routes: readonly RouteObject[] }): ReactNode => notFoundViewOf(routes);

/** The root's last child, for URLs that nothing else matches. */
export const catchAllOf = (routes: readonly RouteObject[]): RouterRoute => ({
  ...copyOf(null),
  path: '*',
  element: <NotFound routes={routes} />,
});

/**
 * A change of visitor has the router load again, after which it drops the redirect of a fetcher's action as out of date.
 * That action may be the very sign-in, so its redirect is followed as a mutation's is.
 */
async function keepRedirect(
  bridge: Bridge,
  { level, args: { request } }: RouteCall,
  run: () => Promise<unknown>,
): Promise<unknown> {
  const { host } = bridge.switcher;
  const { engine, scope } = host;
  const [origin, visitor] = [originOf(engine, host), currentVisitor(engine)];
  const running = run();
  const answer = await running.catch((thrown: unknown) => thrown);
  const isFetchers = !request.signal.aborted && bridge.isIdle();
  if (isRedirect(answer) && isFetchers && currentVisitor(engine) !== visitor) {
    const { pathname } = withinBasename(parseLocation(request.url), scope.basename);
    const matched = matchBranch(scope.routes as readonly RouteObject[], pathname).levels[level]?.match.url;
    void followWriteRedirect(origin, readRedirect(answer, { pathname, matched }, scope.basename));
  }
  return running;
}

/** `gate` comes between the router and every loader and action, the root's loader included. */
export function connectTable(
  routes: readonly RouteObject[],
  bridge: Bridge,
  gate?: Pick<Bridge, 'loadRoot'> & Pick<RouteOwner, 'intercept'>,
): RouterRoute[] {
  const { switcher, actions, isServer, onMiddlewareFailure } = bridge;
  const { engine, scope } = switcher.host;
  const owner: RouteOwner = {
    isServer,
    onMiddlewareFailure,
    appOf: () => ({ store: engine.store, helpers: scope.helpers ?? {} }),
    intercept: gate?.intercept,
    watchAction: (call, run) => keepRedirect(bridge, call, run).finally(() => actions.onEnd(call.args)),
    mustReloadAll: bridge.mustReloadAll,
  };
  const connect = (route: RouteObject, level: number): RouterRoute =>
    connectRoute(
      route,
      level,
      owner,
      route.children?.map((child) => connect(child, level + 1)),
    );
  return [
    {
      ...rootRouteOf(routes, bridge),
      loader: (gate ?? bridge).loadRoot,
      shouldRevalidate: actions.shouldRevalidate,
      children: [...routes.map((route) => connect(route, 0)), catchAllOf(routes)],
    } as RouterRoute,
  ];
}

/** For `connectRoutes`, whose app makes the router itself. `server` has the root loader for a static handler. */
export function connectAlone(
  routes: readonly RouteObject[],
  options: ConnectRoutesOptions,
  server: ServerHalf,
): RouterRoute[] {
  if (process.env.NODE_ENV !== 'production') {
    checkTable(routes);
    warnOfOptions('connectRoutes', options, {
      ...hostOptions(),
      fallback: 'any',
      store: 'object',
      basename: 'string',
      cache: 'object',
    });
  }
  return connectTable(routes, createBridge(routes, options, { server }));
}
