import { shallowEqual } from 'react-redux';
import { matchRoutes } from 'react-router';
import type { Branch } from '../../loaders/branch';
import { matchBranch } from '../matching';
import type { RouteObject } from '../matching';

/** No URL can make the search go beyond the true basename. This bounds it if the table is not the router's own. */
const MAX_SEGMENTS = 10;

/** What `connectRoutes` adds to every table, for URLs that nothing else matches. */
const CATCH_ALL = [{ path: '*' }];

/**
 * A loader is not told its router's basename. This is the shortest one that gives the params that the router
 * found, with the branch that it was tried on.
 */
export function inferBasename(
  routes: readonly RouteObject[],
  pathname: string,
  params: object,
): { basename: string; branch?: Branch } {
  let basename = '';
  for (const segment of pathname.split('/', MAX_SEGMENTS + 1)) {
    if (segment) basename += `/${segment}`;
    else if (basename) break;
    const rest = pathname.slice(basename.length) || '/';
    const branch = matchBranch(routes, rest);
    const match = branch.levels.length ? branch : matchRoutes(CATCH_ALL, { pathname: rest })?.[0];
    if (shallowEqual(match?.params, params)) return { basename: basename || '/', branch };
  }
  return { basename: '/' };
}
