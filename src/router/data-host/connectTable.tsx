import React from 'react';
import { data } from 'react-router';
import type { ActionFunctionArgs, RouteObject as RouterRoute } from 'react-router';
import { hostOptions } from '../../loaders/shapes';
import { warnOfOptions } from '../../state/optionChecks';
import { notFoundViewOf } from '../common';
import { checkTable, infoOf, warnOfLateMiddleware } from '../matching';
import type { RouteObject } from '../matching';
import { createBridge } from './bridge';
import type { Bridge, ConnectRoutesOptions, ServerHalf } from './bridge';
import { DataHost, ROOT_ID, RootBoundary, Starting } from './DataHost';
import { middlewareOf, usesMiddleware } from './middleware';
import { copyOf } from './routerTable';
import { RouterErrorView, RouteView } from './RouteView';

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
    warnOfLateMiddleware(info);
    const handler = info.fields[name];
    if (typeof handler === 'function') return Reflect.apply(handler, undefined, [args]);
    if (name === 'action') throw data(null, { status: 405, statusText: 'Method Not Allowed' });
    return null;
  };
  const action = (args: ActionFunctionArgs): Promise<unknown> =>
    call('action', args).finally(() => bridge.actions.onEnd(args));
  // No route may keep the last visitor's data.
  const shouldRevalidate: RouterRoute['shouldRevalidate'] = (args) =>
    !!bridge.switcher.isChangingVisitor ||
    (infoOf(route).fields.shouldRevalidate?.(args) ?? args.defaultShouldRevalidate);
  if (route.lazy) {
    return { action, loader: route.loader ?? ((args) => call('loader', args)), shouldRevalidate };
  }
  return { ...(route.action && { action }), ...(route.shouldRevalidate && { shouldRevalidate }) };
}

function connectRoute(route: RouteObject, level: number, bridge: Bridge): RouterRoute {
  const { Component: _view, ErrorBoundary, errorElement, lazy, children, ...rest } = route;
  return {
    ...rest,
    ...copyOf(route),
    ...handlersOf(route, bridge),
    ...middlewareOf(route, level, bridge),
    element: <RouteView route={route} level={level} />,
    errorElement: (ErrorBoundary ?? errorElement ?? lazy) ? <RouterErrorView route={route} /> : undefined,
    children: children?.map((child) => connectRoute(child, level + 1, bridge)),
  } as RouterRoute;
}

/** The app's table under our root route. `server` has that route's loader for a server. */
export function connectTable(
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
  const { HydrateFallback, hydrateFallbackElement } = routes[0] ?? {};
  const fallback = options.fallback ?? (HydrateFallback ? <HydrateFallback /> : hydrateFallbackElement);
  const bridge = createBridge(routes, options, fallback, server);
  return [
    {
      ...copyOf(null),
      id: ROOT_ID,
      loader: bridge.loadRoot,
      shouldRevalidate: bridge.actions.shouldRevalidate,
      element: <DataHost bridge={bridge} />,
      hydrateFallbackElement: <Starting bridge={bridge} />,
      errorElement: usesMiddleware(routes) ? <RootBoundary bridge={bridge} /> : undefined,
      children: [
        ...routes.map((route) => connectRoute(route, 0, bridge)),
        { ...copyOf(null), path: '*', element: <>{notFoundViewOf(routes)}</> },
      ],
    },
  ];
}
