// Finds the routes of a URL. React Router's `matchRoutes` flattens, ranks and compiles the whole table on every call,
// so it is given only the few routes that can match, or is not asked at all.
import { matchRoutes } from 'react-router';
import type { RouteObject as RouterRoute } from 'react-router';
import type { Branch, Level } from '../../loaders/branch';
import type { Params } from '../../loaders/loader';
import { decodeOrKeep, segmentsOf, stripBasename, withEndSlash, withoutEndSlash } from '../../url/location';
import { checkTable } from './checks';
import { infoOf } from './route';
import type { RouteObject, RouterRouteInfo } from './route';
import { candidatesFor, isIndexed, wordsOf } from './routeIndex';
import type { IndexedBranch } from './routeIndex';

/** What `matchRoutes` gives for each route. */
interface Match {
  route: RouteObject;
  params: Params;
  pathname: string;
  pathnameBase: string;
}

type Copy = RouterRoute & { original: RouteObject };

/** Equals `matchRoutes(table, pathname)`. It asks about a copy that has only the routes whose static words are all in the URL. */
function matchByRouter(table: readonly RouteObject[], pathname: string): Match[] {
  const url = decodeOrKeep(pathname).toUpperCase();
  const prune = (routes: readonly RouteObject[]): Copy[] =>
    routes
      .filter((route) => wordsOf(route).every((word) => url.includes(word)))
      .map((original) => ({ ...original, children: prune(original.children ?? []), original }) as Copy);
  return (matchRoutes(prune(table), { pathname }) ?? []).map((match) => ({
    ...match,
    route: match.route.original,
  }));
}

/** React Router's decoding, in which an encoded slash stays encoded until it is in a parameter. */
function decodePath(pathname: string): string | undefined {
  if (!pathname.includes('%')) return pathname;
  try {
    return pathname.replace(/[^/]+/g, (segment) => decodeURIComponent(segment).replace(/\//g, '%2F'));
  } catch {
    return undefined;
  }
}

const isSpeltAlike = (branch: IndexedBranch, actual: string[]): boolean =>
  !!branch.segments?.every(
    (segment, at) => segment === actual[at] || segment === '*' || segment.startsWith(':'),
  );

function matchDirectly(
  { routes, segments = [], lengths }: IndexedBranch,
  actual: string[],
  path: string,
): Match[] {
  const params: Params = {};
  segments.forEach((segment, at) => {
    if (segment === '*') params['*'] = actual.slice(at).join('/').replace(/%2F/g, '/');
    else if (segment.startsWith(':')) params[segment.slice(1)] = actual[at]?.replace(/%2F/g, '/');
  });
  return routes.map((route, level) => {
    const pathnameBase = `/${actual.slice(0, lengths[level]).join('/')}`;
    const takesRest = level === routes.length - 1 && actual.length > (lengths[level] ?? 0);
    // A route with no segments of its own has matched a slash.
    const own = lengths[level] === lengths[level - 1] ? withEndSlash(pathnameBase) : pathnameBase;
    return { route, params, pathname: takesRest ? path : own, pathnameBase };
  });
}

/** Equals `matchRoutes(table, pathname)`. Usual patterns and URLs are matched here, and the rest by React Router. */
function matchByIndex(table: readonly RouteObject[], pathname: string): Match[] {
  const decoded = decodePath(pathname);
  const actual = segmentsOf(decoded ?? pathname);
  const candidates = candidatesFor(table, actual);
  const isUsual =
    decoded &&
    !/^[^/]|\/\/|.\/$|[\\\n\r\u2028\u2029]/.test(decoded) &&
    candidates.every((branch) => isSpeltAlike(branch, actual));
  if (!isUsual) return matchByRouter(table, pathname);
  let best: IndexedBranch | undefined;
  for (const branch of candidates) {
    if (!best || branch.score > best.score || (branch.score === best.score && branch.order < best.order)) {
      best = branch;
    }
  }
  return best ? matchDirectly(best, actual, decoded) : [];
}

export interface RouterLevel extends Level, Omit<Match, 'route' | 'params'> {
  info: RouterRouteInfo;
}

export interface RouterBranch extends Branch {
  levels: RouterLevel[];
}

/** It gives the same whether or not the table has been indexed, but sooner if it has. */
export function matchBranch(table: readonly RouteObject[], pathname: string): RouterBranch {
  if (process.env.NODE_ENV !== 'production') checkTable(table);
  const matches = isIndexed(table) ? matchByIndex(table, pathname) : matchByRouter(table, pathname);
  return branchOf(matches, matches[matches.length - 1]);
}

/** Fetches the lazy code of the page at a pathname that has the basename. The page itself reports code that does not come. */
export async function fetchCodeAt(
  table: readonly RouteObject[],
  pathname: string,
  basename: string | undefined,
): Promise<unknown> {
  const { levels } = matchBranch(table, stripBasename(pathname, basename) ?? pathname);
  return Promise.allSettled(levels.flatMap(({ info }) => info.fetchCode?.() ?? []));
}

/** `leaf` is the last of the matches, or one below them that is not of our table. */
export function branchOf(matches: Match[], leaf: Omit<Match, 'route'> | undefined): RouterBranch {
  let path = '/';
  const levels = matches.map(({ route, params, pathname: matched, pathnameBase }): RouterLevel => {
    if (route.path) {
      path = route.path.startsWith('/') ? route.path : withEndSlash(path) + route.path;
    }
    const url = withoutEndSlash(matched);
    const match = { params, path, url, isExact: url === withoutEndSlash(leaf?.pathname ?? '') };
    return { info: infoOf(route), match, pathname: matched, pathnameBase };
  });
  return { levels, params: leaf?.params ?? {} };
}

/** The routes above `depth`, or all of them. */
export const cutAt = <Cut extends Branch>(branch: Cut, depth: number | undefined): Cut =>
  depth === undefined ? branch : { ...branch, levels: branch.levels.slice(0, Math.max(0, depth)) };

const shapeOf = (branch: Branch): string =>
  JSON.stringify(
    branch.levels.map((level) => [
      level.match.path,
      !!level.info.fetchCode,
      level.info.loaders.map((loader) => loader.key),
    ]),
  );

/** Whether two tables give a URL the same patterns with the same loaders. Those of an inline table are new objects every time. */
export const isSameShape = (a: Branch, b: Branch): boolean => shapeOf(a) === shapeOf(b);
