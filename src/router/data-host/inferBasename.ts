import { shallowEqual } from 'react-redux';
import { matchRoutes } from 'react-router';
import type { Branch } from '../../loaders/branch';
import { matchBranch } from '../matching';
import type { RouteObject } from '../matching';

/** No URL can make the search go beyond the true basename. This bounds it if the table is not the router's own. */
const MAX_SEGMENTS = 10;

/** What `connectRoutes` adds to every table, for URLs that nothing else matches. */
const CATCH_ALL = [{ path: '*' }];

/** Whether the router would have found these `params`, had it matched `branch`. */
export function hasParams(branch: Branch, pathname: string, params: object): boolean {
  const match = branch.levels.length ? branch : matchRoutes(CATCH_ALL, { pathname })?.[0];
  return shallowEqual(match?.params, params);
}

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
    if (hasParams(branch, rest, params)) return { basename: basename || '/', branch };
  }
  return { basename: '/' };
}
