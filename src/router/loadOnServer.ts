import { parseLocation, stripBasename } from '../engine/location';
import type { LocationInput } from '../engine/location';
import type { Destination } from '../engine/plan';
import { extraOf, serve } from '../engine/serve';
import type { ServerOptions, ServerResult } from '../engine/serve';
import { matchBranch } from './matchBranch';
import type { RouteObject } from './route';

export interface LoadOnServerOptions extends ServerOptions<readonly RouteObject[]> {
  location: LocationInput;
  /** Other fields reach plain items. */
  [extra: string]: unknown;
}

/** A URL outside `basename` matches nothing. */
export function destinationOf(
  routes: readonly RouteObject[],
  input: LocationInput,
  basename?: string,
): Destination {
  const location = parseLocation(input);
  const pathname = stripBasename(location.pathname, basename);
  if (pathname === undefined) return { levels: [], params: {}, location };
  location.pathname = pathname;
  const { levels, params } = matchBranch(routes, pathname);
  return { levels, params, location };
}

/**
 * Loads the page at `location` into `store`. It resolves once every blocking loader has settled or a
 * redirect is certain. It never rejects for a loader's failure, only for wrong wiring.
 */
export async function loadOnServer(options: LoadOnServerOptions): Promise<ServerResult> {
  const destination = destinationOf(options.routes, options.location, options.basename);
  return (await serve(options, destination, { extra: extraOf(options) })).result;
}
