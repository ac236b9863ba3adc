// One route of the app's table, as a data router is to have it.
import React from 'react';
import { data } from 'react-router';
import type { LoaderFunctionArgs, RouteObject as RouterRoute } from 'react-router';
import { fieldsOf } from '../../state/values';
import { infoOf, warnOfLateMiddleware } from '../matching';
import type { RouteObject } from '../matching';
import { middlewareOf } from './middleware';
import type { MiddlewareOwner } from './middleware';
import { copyOf } from './routerTable';
import { RouterErrorView, RouteView } from './RouteView';

/** The router is calling a route's own `loader` or `action`. */
export interface RouteCall {
  readonly name: 'loader' | 'action';
  readonly level: number;
  readonly args: LoaderFunctionArgs;
}

/** What a table's routes are connected to: an app in a browser, or whichever request a server is answering. */
export interface RouteOwner extends MiddlewareOwner {
  /** Stands between the router and the app's function, which `run` calls. */
  readonly intercept?: (call: RouteCall, run: () => unknown) => Promise<unknown>;
  /** Goes around all of an action, its lazy code and `intercept` included. */
  readonly watchAction?: (call: RouteCall, run: () => Promise<unknown>) => Promise<unknown>;
  readonly mustReloadAll?: () => boolean;
}

type Handler = (args: LoaderFunctionArgs, ...rest: unknown[]) => Promise<unknown>;

/** The engine fetches lazy code, so that a failed import is tried again. The router reaches that code through this. */
function handlerOf(name: RouteCall['name'], route: RouteObject, level: number, owner: RouteOwner): Handler {
  return async (args, ...rest) => {
    const info = infoOf(route);
    if (!route[name]) {
      await info.fetchCode?.().catch((error: unknown) => {
        // For a page, the engine reports the failure.
        if (name === 'action') throw error;
      });
    }
    warnOfLateMiddleware(info);
    const handler = info.fields[name];
    if (typeof handler !== 'function') {
      if (name === 'action') throw data(null, { status: 405, statusText: 'Method Not Allowed' });
      return null;
    }
    const run = (): unknown =>
      Reflect.apply(handler, undefined, [{ ...args, ...owner.appOf(args) }, ...rest]);
    return owner.intercept ? owner.intercept({ name, level, args }, run) : run();
  };
}

function handlersOf(
  route: RouteObject,
  level: number,
  owner: RouteOwner,
): Pick<RouterRoute, 'loader' | 'action' | 'shouldRevalidate'> {
  const handlers: ReturnType<typeof handlersOf> = {};
  // `true` is for a router's own `dataStrategy`.
  if (route.loader ? route.loader !== true : route.lazy) {
    const { hydrate } = fieldsOf(route.loader);
    handlers.loader = Object.assign(handlerOf('loader', route, level, owner), { hydrate: !!hydrate });
  }
  if (route.action || route.lazy) {
    const action = handlerOf('action', route, level, owner);
    const { watchAction = (_, run) => run() } = owner;
    handlers.action = (args, ...rest) =>
      watchAction({ name: 'action', level, args }, () => action(args, ...rest));
  }
  if (route.shouldRevalidate || route.lazy) {
    // No route may keep the last visitor's data.
    handlers.shouldRevalidate = (args) =>
      !!owner.mustReloadAll?.() ||
      (infoOf(route).fields.shouldRevalidate?.(args) ?? args.defaultShouldRevalidate);
  }
  return handlers;
}

/** `children` are connected already. */
export function connectRoute(
  route: RouteObject,
  level: number,
  owner: RouteOwner,
  children: RouterRoute[] | undefined,
): RouterRoute {
  const { Component: _view, ErrorBoundary, errorElement, lazy, ...rest } = route;
  return {
    ...rest,
    ...copyOf(route),
    ...handlersOf(route, level, owner),
    ...middlewareOf(route, level, owner),
    element: <RouteView route={route} level={level} />,
    errorElement:
      (ErrorBoundary ?? errorElement ?? lazy) ? <RouterErrorView route={route} level={level} /> : undefined,
    children,
  } as RouterRoute;
}
