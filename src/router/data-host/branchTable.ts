// For a server: a data router's table of just the routes that a URL has matched. React Router reads the whole of a table
// for each request, so this keeps a request's cost from growing with the app.
import { matchRoutes } from 'react-router';
import type { RouteObject as RouterRoute, StaticHandlerContext } from 'react-router';
import type { Destination } from '../../engine/run';
import type { RouteObject, RouterLevel } from '../matching';
import { connectRoute } from './connectRoute';
import type { RouteOwner } from './connectRoute';
import { catchAllOf, rootRouteOf } from './connectTable';

type Matches = StaticHandlerContext['matches'];
type NamedRoute = Matches[number]['route'];

export interface BranchTable {
  /** Outermost first, from our root. Each is the only child of the one before, and has the id that it has in the browser. */
  readonly chain: readonly [NamedRoute, ...NamedRoute[]];
  /** What the router would find for `destination`. */
  readonly matchesOf: (destination: Destination) => Matches;
}

export function createBranchTable(
  routes: readonly RouteObject[],
  branch: readonly RouteObject[],
  owner: RouteOwner,
  loadRoot: RouterRoute['loader'],
): BranchTable {
  function chainFrom(level: number, siblings: readonly RouteObject[], above: string): NamedRoute[] {
    const route = branch[level];
    if (!route) {
      return level ? [] : [{ ...catchAllOf(routes), id: `${above}-${routes.length}` } as NamedRoute];
    }
    const position = `${above}-${siblings.indexOf(route)}`;
    const below = chainFrom(level + 1, route.children ?? [], position);
    const connected = connectRoute(route, level, owner, below.length ? below.slice(0, 1) : undefined);
    return [{ ...connected, id: route.id ?? position } as NamedRoute, ...below];
  }
  const below = chainFrom(0, routes, '0');
  const root = { ...rootRouteOf(routes), loader: loadRoot, children: below.slice(0, 1) } as NamedRoute;
  const chain = [root, ...below] as const;

  return {
    chain,
    matchesOf({ levels, params, location }) {
      if (!levels.length) return matchRoutes([root], { pathname: location.pathname }) as Matches;
      return chain.map((route, at) => {
        const { pathname = '/', pathnameBase = '/' } = (levels as readonly RouterLevel[])[at - 1] ?? {};
        return { route, params, pathname, pathnameBase };
      });
    },
  };
}
