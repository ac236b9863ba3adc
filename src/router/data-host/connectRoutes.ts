// `connectRoutes` for both sides. On a server, its root loader runs under React Router's static handler.
import { data, redirect } from 'react-router';
import type { LoaderFunctionArgs, RouteObject as RouterRoute } from 'react-router';
import { resultOfLongUrl, serve, warnOfLateWrites } from '../../engine/serving';
import type { ServerOptions } from '../../engine/serving';
import { parseLocation } from '../../url/location';
import { cutAt, indexTable } from '../matching';
import type { RouteObject } from '../matching';
import { destinationOf } from '../serving';
import type { ConnectRoutesOptions } from './bridge';
import { connectAlone } from './connectTable';
import { inferBasename } from './inferBasename';
import { boundaryOf } from './middleware';

export async function loadOnStaticHandler(
  options: ServerOptions<readonly RouteObject[]>,
  { request, params }: LoaderFunctionArgs,
  hasMiddlewareFailed?: boolean,
): Promise<unknown> {
  const location = parseLocation(request.url);
  const tooLong = resultOfLongUrl(options, location);
  if (tooLong) return data(null, tooLong.status);
  indexTable(options.routes);
  const { basename, branch } = options.basename
    ? { basename: options.basename }
    : inferBasename(options.routes, location.pathname, params);
  const destination = destinationOf(options.routes, location, basename, branch);
  const depth = hasMiddlewareFailed ? boundaryOf(destination) : undefined;
  // With no basename here: the static handler adds it to a redirect.
  const { result } = await serve(
    { ...options, basename: undefined, request, signal: request.signal },
    cutAt(destination, depth),
    {},
  );
  // The router copies the headers now.
  if (process.env.NODE_ENV !== 'production') warnOfLateWrites(result.headers);
  const init = { status: result.status, headers: result.headers };
  if (result.redirect) throw redirect(result.redirect, init);
  return data(null, init);
}

/**
 * Prepares your routes for a data router, such as `createBrowserRouter` or `createStaticHandler`. A finished
 * action invalidates every loader. On the server, call it once per request.
 *
 * @example
 * const router = createBrowserRouter(connectRoutes(routes, { store, helpers }));
 */
export function connectRoutes(routes: readonly RouteObject[], options: ConnectRoutesOptions): RouterRoute[] {
  return connectAlone(routes, options, { load: loadOnStaticHandler, isThere: () => true });
}
