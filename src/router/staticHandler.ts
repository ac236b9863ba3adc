// The root loader of `connectRoutes` on a server, under React Router's static handler.
import { data, redirect } from 'react-router';
import type { LoaderFunctionArgs } from 'react-router';
import { refusalOf, serve, warnOfLateWrites } from '../engine/serving';
import type { ServerOptions } from '../engine/serving';
import { parseLocation } from '../url/location';
import { inferBasename } from './inferBasename';
import { destinationOf } from './loadOnServer';
import type { RouteObject } from './route';

export async function loadOnStaticHandler(
  options: ServerOptions<readonly RouteObject[]>,
  { request, params }: LoaderFunctionArgs,
): Promise<unknown> {
  const location = parseLocation(request.url);
  const refusal = refusalOf(options, location);
  if (refusal) return data(null, refusal.status);
  const { basename, branch } = options.basename
    ? { basename: options.basename }
    : inferBasename(options.routes, location.pathname, params);
  // With no basename here: the static handler adds it to a redirect.
  const { result } = await serve(
    { ...options, basename: undefined, request, signal: request.signal },
    destinationOf(options.routes, location, basename, branch),
    {},
  );
  // The router copies the headers now.
  if (process.env.NODE_ENV !== 'production') warnOfLateWrites(result.headers);
  const init = { status: result.status, headers: result.headers };
  if (result.redirect) throw redirect(result.redirect, init);
  return data(null, init);
}
