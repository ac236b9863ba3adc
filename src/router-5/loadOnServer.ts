import { resultOfLongUrl, serve } from '../engine/serving';
import type { ServerOptions, ServerResult } from '../engine/serving';
import type { Branch } from '../loaders/branch';
import { extraOf } from '../loaders/options';
import { loadOnServerOptions } from '../loaders/shapes';
import { warnOfOptions } from '../state/optionChecks';
import { decodeOrKeep, parseLocation, stripBasename } from '../url/location';
import type { LocationInput, PageLocation } from '../url/location';
import { matchBranch } from './matchBranch';
import type { RouteConfig } from './peers';

export interface LoadOnServerOptions extends ServerOptions<readonly RouteConfig[]> {
  location: LocationInput;
  /** Other fields reach plain items. */
  [extra: string]: unknown;
}

/** Matches as the router will. Plain items keep the undecoded `match` that redux-connect gives them on the server. */
function matchEncoded(routes: readonly RouteConfig[], encoded: string, decoded: string): Branch {
  const branch = matchBranch(routes, decoded);
  if (encoded === decoded) return branch;
  const { levels } = matchBranch(routes, encoded);
  const isSame =
    levels.length === branch.levels.length &&
    levels.every(({ info }, at) => info.route === branch.levels[at]?.info.route);
  return isSame ? { levels, params: branch.params } : branch;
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
  const { routes = [], location: given, basename } = options;
  const parsed = parseLocation(given);
  const tooLong = resultOfLongUrl(options, parsed);
  if (tooLong) return tooLong;
  const inner = stripBasename(parsed.pathname, basename);
  const isObject = typeof given !== 'string';
  // History 4 decodes a pathname before the router sees it. One of its locations is decoded already.
  const pathname = isObject && 'state' in given ? (inner ?? '') : decodeOrKeep(inner ?? '');
  const branch = inner === undefined ? { levels: [], params: {} } : matchEncoded(routes, inner, pathname);
  if (process.env.NODE_ENV !== 'production') {
    warnOfOptions('loadOnServer', options, loadOnServerOptions(), true);
  }
  const location =
    isObject && inner === parsed.pathname
      ? (given as PageLocation)
      : { ...parsed, pathname: inner ?? parsed.pathname };
  // Given only `{ pathname }`, the state is for any query.
  const address = { pathname, search: isObject && given.search === undefined ? undefined : parsed.search };
  return (
    await serve({ ...options, routes }, { location, ...branch }, { address, extraContext: extraOf(options) })
  ).result;
}
