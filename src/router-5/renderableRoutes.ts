import { isDefined, needsOf } from '../engine/loader';
import type { Loader } from '../engine/loader';
import type { Page } from '../engine/navigator';
import type { Level } from '../engine/types';
import { matchBranch } from './matchBranch';
import type { RouteConfig } from './peers';

type Table = readonly RouteConfig[];

/** A copy of the table in which the last route of `branch` renders nothing. */
function blank(routes: Table, [level, ...below]: Level[]): Table {
  return routes.map((route) => {
    if (route !== level?.info.route) return route;
    return below.length
      ? { ...route, routes: blank(route.routes ?? [], below) }
      : { ...route, component: undefined, render: () => null };
  });
}

/** Components render their own child routes, so a route whose guard has not passed is blanked in the table. */
export function renderableRoutes(routes: Table, { run, outcome, table, location }: Page): Table {
  if (routes === table) {
    return outcome.depth < run.levels.length ? blank(routes, run.levels.slice(0, outcome.depth + 1)) : routes;
  }
  // The app has built another table since the page loaded. Only keys tell which guards are the same.
  const isUnpassed = (loader: Loader): boolean =>
    needsOf(loader).some(isUnpassed) ||
    (isDefined(loader) &&
      !!loader.guard &&
      !run.guards.some(({ key, level }) => key === loader.key && level < outcome.depth));
  const { levels } = matchBranch(routes, location.pathname);
  const depth = levels.findIndex(({ info }) => info.loaders.some(isUnpassed));
  return depth < 0 ? routes : blank(routes, levels.slice(0, depth + 1));
}
