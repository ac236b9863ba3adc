// A data router may have more routes than it was given, from `patchRoutesOnNavigation`. Those have no loaders of
// ours, but the routes above them do, so only the router's table tells which of ours a URL matches.
import { matchRoutes } from 'react-router';
import type { DataRouter, RouteObject as RouterRoute, RouterState } from 'react-router';
import type { Branch } from '../../loaders/branch';
import { branchOf, labelOf, matchBranch } from '../matching';
import type { RouteObject } from '../matching';

/** The field in which a route that we give the router has the app's own. The router copies it with the others. */
const ORIGINAL: unique symbol = /* @__PURE__ */ Symbol();

/** The fields that mark a route as ours. It is the copy of the app's `route`, or with `null` one of our own. */
export const copyOf = (route: RouteObject | null): object => ({ [ORIGINAL]: route });

type Copy = RouterRoute & { [ORIGINAL]?: RouteObject | null; promises?: unknown };

export interface RouterTable {
  /** From now on, this router's routes count. */
  readonly follow: (router: DataRouter | undefined) => void;
  readonly match: (pathname: string) => Branch;
  /** Whether a branch is the router's, down to `depth`. One that was matched before the router was known may not be. */
  readonly fits: (branch: Branch, matches: RouterState['matches'], depth?: number) => boolean;
}

const warned = /* @__PURE__ */ new WeakSet<object>();

/** It may list a guard, so this warns in production too. */
function warnOfPromises(route: Copy): void {
  if (!route.promises || warned.has(route)) return;
  warned.add(route);
  console.warn(
    `redux-ahead: ${labelOf(route as RouteObject)} was added to the router later, so its promises do not run. Put it in the table that connectRoutes gets, with lazy for its code.`,
  );
}

/** Whether any route below ours is not ours. */
function hasAdded(routes: readonly Copy[], isBelowOurs = false): boolean {
  return routes.some((route) => (ORIGINAL in route ? hasAdded(route.children ?? [], true) : isBelowOurs));
}

export function createRouterTable(routesNow: () => readonly RouteObject[]): RouterTable {
  let router: DataRouter | undefined;
  /** The router makes a new list whenever it adds a route. */
  let known: { routes?: unknown; isPatched?: boolean } = {};

  function patchedRoutes(): Copy[] | undefined {
    if (router && known.routes !== router.routes) {
      known = { routes: router.routes, isPatched: hasAdded(router.routes) };
    }
    return known.isPatched ? router?.routes : undefined;
  }

  return {
    follow(current) {
      router = current;
    },
    match(pathname) {
      const patched = patchedRoutes();
      if (!patched) return matchBranch(routesNow(), pathname);
      const matches = matchRoutes(patched, { pathname }) ?? [];
      for (const { route } of matches) if (!(ORIGINAL in route)) warnOfPromises(route);
      const ours = matches.flatMap((match) => {
        const route = match.route[ORIGINAL];
        return route ? { ...match, route } : [];
      });
      return branchOf(ours, matches[matches.length - 1]);
    },
    fits({ levels }, matches, depth = Infinity) {
      if (!patchedRoutes()) return true;
      const ours = matches.flatMap(({ route }) => (route as Copy)[ORIGINAL] ?? []);
      return ours.slice(0, Math.max(0, depth)).every((route, level) => route === levels[level]?.info.route);
    },
  };
}
