import type { Page } from '../engine/navigation';
import type { Level } from '../loaders/branch';
import { isDefined, needsOf } from '../loaders/loader';
import type { Loader } from '../loaders/loader';
import { matchBranch } from './matchBranch';
import type { RouteConfig } from './peers';

type Table = readonly RouteConfig[];

/** A copy of the table in which the last route of `branch` renders nothing. */
function blank(routes: Table, [level, ...below]: readonly Level[]): Table {
  return routes.map((route) => {
    if (route !== level?.info.route) return route;
    return below.length
      ? { ...route, routes: blank(route.routes ?? [], below) }
      : { ...route, component: undefined, render: () => null };
  });
}

/** Components render their own child routes, so a route whose guard has not passed is blanked in the table. */
export function renderableRoutes(routes: Table, { run, outcome, visit, location }: Page): Table {
  if (routes === visit.table) {
    return outcome.depth < run.levels.length ? blank(routes, run.levels.slice(0, outcome.depth + 1)) : routes;
  }
  // The app has built another table since the page loaded. Only keys tell which guards are the same.
  const isUnpassed = (loader: Loader): boolean =>
    needsOf(loader).some(isUnpassed) ||
    (isDefined(loader) &&
      !!loader.guard &&
      !run.guards.some((task) => task.key === loader.key && task.level < outcome.depth));
  const { levels } = matchBranch(routes, location.pathname);
  const depth = levels.findIndex((level) => level.info.loaders.some(isUnpassed));
  return depth < 0 ? routes : blank(routes, levels.slice(0, depth + 1));
}
