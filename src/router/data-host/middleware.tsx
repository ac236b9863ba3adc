// A data router puts the failure of a route's `middleware` above the first route that has a loader, and that is our
// root. What is here shows it where the router would have without us.
import React from 'react';
import type { ReactNode } from 'react';
import type { LoaderFunctionArgs, RouteObject as RouterRoute } from 'react-router';
import type { Branch } from '../../loaders/branch';
import { describeError, isResponse, isRouterData } from '../../state/loadError';
import { fieldsOf } from '../../state/values';
import { isRedirect } from '../../url/redirect';
import { infoOf } from '../matching';
import type { AppArgs, RouteObject } from '../matching';

type Middleware = NonNullable<RouteObject['middleware']>;

/** Called before the router hears of a failure. `level` is that of the route whose middleware threw. */
export type OnMiddlewareFailure = (args: LoaderFunctionArgs, level: number) => unknown;

export interface MiddlewareOwner {
  readonly appOf: (args: LoaderFunctionArgs) => AppArgs;
  readonly isServer: (request: Request) => boolean;
  readonly onMiddlewareFailure: OnMiddlewareFailure;
  /** Gets what any middleware throws, before or after `next`, unless that is a redirect. */
  readonly onMiddlewareThrow?: (args: LoaderFunctionArgs, error: unknown) => void;
}

const lazyMiddlewareOf = ({ lazy }: RouteObject) => (typeof lazy === 'object' ? lazy.middleware : undefined);

const hasMiddleware = (route: RouteObject): boolean =>
  !!(route.middleware?.length || lazyMiddlewareOf(route));

export const usesMiddleware = (table: readonly RouteObject[]): boolean =>
  table.some((route) => hasMiddleware(route) || usesMiddleware(route.children ?? []));

type Args = Parameters<Middleware[number]>;

/** Runs a list as one middleware. As in the router, one that neither answers nor calls `next` lets the request pass. */
async function runInTurn(
  [first, ...rest]: Middleware,
  args: Args[0],
  next: Args[1],
  isServer: boolean,
): Promise<unknown> {
  if (!first) return next();
  let passed: Promise<unknown> | undefined;
  const result = await first(args, () => {
    passed = runInTurn(rest, args, next, isServer);
    return passed;
  });
  const isAnswer = isServer ? isResponse(result) || isRouterData(result) : isRedirect(result);
  if (isAnswer && !passed) return result;
  // Awaited even if `first` has caught its failure, which must still stop the request.
  const inner = await (passed ?? runInTurn(rest, args, next, isServer));
  return (passed && result) ?? inner;
}

/** The route's middleware as the router is to have it. Lazy middleware is fetched with the route's other code, and first. */
export function middlewareOf(
  route: RouteObject,
  level: number,
  { appOf, isServer, onMiddlewareFailure, onMiddlewareThrow }: MiddlewareOwner,
): Pick<RouterRoute, 'middleware'> {
  const runLazy: Middleware[number] = async (args, next) => {
    await infoOf(route).fetchCode?.();
    return runInTurn(infoOf(route).fields.middleware ?? [], args, next, isServer(args.request));
  };
  const list = route.middleware ?? (lazyMiddlewareOf(route) && [runLazy]);
  const middleware: RouterRoute['middleware'] = list?.map((each) => async (args, next) => {
    let hasPassed = false;
    try {
      return await each({ ...args, ...appOf(args) }, () => {
        hasPassed = true;
        return next();
      });
    } catch (error) {
      if (isRedirect(error)) throw error;
      onMiddlewareThrow?.(args, error);
      if (!hasPassed) await onMiddlewareFailure(args, level);
      throw error;
    }
  });
  return middleware ? { middleware } : {};
}

/**
 * The level of the boundary that shows a failure of the middleware at `level`, or -1. A static handler of the app's own
 * does not say which route failed, so there and at hydration the outermost one with middleware counts.
 */
export function boundaryOf(
  { levels }: Branch,
  level = levels.findIndex(({ info }) => hasMiddleware(info.route as RouteObject)),
): number {
  return levels
    .slice(0, level + 1)
    .map(({ info }) => info.catches)
    .lastIndexOf(true);
}

/** For a failure that no route catches. Our root has a boundary in such a table, so the router's own screen cannot show. */
export function Uncaught({ error }: { error: unknown }): ReactNode {
  React.useEffect(() => console.error(error), [error]);
  const { message, status } = fieldsOf(describeError(error));
  return (
    <>
      <h2>Unexpected Application Error!</h2>
      <h3>{String(message ?? status ?? error)}</h3>
    </>
  );
}
