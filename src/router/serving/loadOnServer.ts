import type { Destination } from '../../engine/run';
import { resultOfLongUrl, serve } from '../../engine/serving';
import type { ServerOptions, ServerResult } from '../../engine/serving';
import type { Branch } from '../../loaders/branch';
import { extraOf } from '../../loaders/options';
import { loadOnServerOptions } from '../../loaders/shapes';
import { warnOfOptions } from '../../state/optionChecks';
import { parseLocation, stripBasename } from '../../url/location';
import type { LocationInput, PageLocation } from '../../url/location';
import { indexTable, matchBranch, warnOfUnrunFieldsIn } from '../matching';
import type { RouteObject } from '../matching';

export interface LoadOnServerOptions extends ServerOptions<readonly RouteObject[]> {
  location: LocationInput;
  /** Other fields reach plain items. */
  [extra: string]: unknown;
}

/** A URL outside `basename` matches nothing. */
export function destinationOf(
  routes: readonly RouteObject[],
  location: PageLocation,
  basename?: string,
  matched?: Branch,
): Destination {
  const pathname = stripBasename(location.pathname, basename);
  if (pathname === undefined) return { levels: [], params: {}, location };
  indexTable(routes);
  const { levels, params } = matched ?? matchBranch(routes, pathname);
  return { levels, params, location: { ...location, pathname } };
}

/**
 * Loads the page at `location` into `store`, for a server that renders the HTML itself. It resolves once the
 * loaders that the page waits for have ended, or a redirect is certain. It rejects only for wrong wiring, and
 * never for a loader's failure.
 *
 * @example
 * const { status, redirect } = await loadOnServer({ store, routes, location: req.url, helpers });
 * if (redirect) res.redirect(status, redirect);
 */
export async function loadOnServer(options: LoadOnServerOptions): Promise<ServerResult> {
  const location = parseLocation(options.location);
  const tooLong = resultOfLongUrl(options, location);
  if (tooLong) return tooLong;
  const destination = destinationOf(options.routes, location, options.basename);
  const { run, result } = await serve(options, destination, { extraContext: extraOf(options) });
  if (process.env.NODE_ENV !== 'production') {
    warnOfOptions('loadOnServer', options, loadOnServerOptions(), true);
  }
  warnOfUnrunFieldsIn(run, 'loadOnServer');
  return result;
}
