// An index of a route table, which is built once and narrows a URL down to the few branches that can match it.
import { segmentsOf } from '../../url/location';
import { checkTable } from './checks';
import type { RouteObject } from './route';

export interface IndexedBranch {
  routes: RouteObject[];
  /** The segments of its joined pattern. Absent unless all are static, `:param` or a final `*`. */
  segments?: string[];
  /** How many segments each route's pattern has, not counting `*`. */
  lengths: number[];
  score: number;
  order: number;
}

interface Node {
  /** By upper-cased segment. `ANY` stands for a parameter. */
  next: Map<string, Node>;
  ending: IndexedBranch[];
  /** Branches that may match whatever follows. */
  open: IndexedBranch[];
}

const ANY = '/';
const PARAM = /^:[\w-]+$/;

const createNode = (): Node => ({ next: new Map(), ending: [], open: [] });

/** React Router's ranking: static segments over parameters over splats. */
function scoreOf(pattern: string, isIndex: boolean | undefined): number {
  return pattern
    .split('/')
    .reduce(
      (score, segment) => score + 1 + (segment === '*' ? -2 : !segment ? 1 : PARAM.test(segment) ? 3 : 10),
      isIndex ? 2 : 0,
    );
}

function insert(node: Node, [first, ...rest]: string[], branch: IndexedBranch): void {
  const segment = first?.replace(/\?$/, '');
  if (segment !== first) insert(node, rest, branch);
  if (segment === undefined) node.ending.push(branch);
  else if (!segment || /[*?\\]/.test(segment)) node.open.push(branch);
  else {
    const edge = segment.startsWith(':') ? ANY : segment.toUpperCase();
    const child = node.next.get(edge) ?? createNode();
    node.next.set(edge, child);
    insert(child, rest, branch);
  }
}

const words = /* @__PURE__ */ new WeakMap<RouteObject, string[]>();

/** The static words of a route's path. They end at the characters that `decodeURI` leaves encoded. */
export function wordsOf(route: RouteObject): string[] {
  const known =
    words.get(route) ??
    (route.path ?? '')
      .replace(/[^/]*[:*?\\][^/]*/g, '')
      .toUpperCase()
      .split(/[#$&+,/;=@]/);
  words.set(route, known);
  return known;
}

function build(table: readonly RouteObject[]): Node {
  const root = createNode();
  let order = 0;
  const walk = (
    route: RouteObject,
    parent: Pick<IndexedBranch, 'routes' | 'lengths'>,
    above: string,
    isPlain: boolean,
  ): void => {
    // So that the first unusual URL does not have to read the table again.
    wordsOf(route);
    const own = route.path ?? '';
    const children = route.children ?? [];
    const isApart = own.startsWith('/') && !own.startsWith(above);
    const pattern = (
      isApart ? own : `${above}/${own.startsWith('/') ? own.slice(above.length) : own}`
    ).replace(/\/\/+/g, '/');
    const segments = segmentsOf(pattern);
    const isSimple =
      isPlain &&
      !isApart &&
      !(route.index && children.length) &&
      !own.includes('//') &&
      !above.includes('*') &&
      segments.every(
        (segment, at) =>
          /^[^:*?\\][^*?\\]*$/.test(segment) ||
          PARAM.test(segment) ||
          (pattern.endsWith('*') && segment === '*' && at === segments.length - 1),
      );
    const lineage = {
      routes: [...parent.routes, route],
      lengths: [...parent.lengths, segments.length - Number(pattern.endsWith('*'))],
    };
    // Children first, as React Router flattens them: the order breaks ties.
    for (const child of children) walk(child, lineage, pattern, isSimple);
    if (route.path == null && !route.index) return;
    insert(root, segments, {
      ...lineage,
      segments: isSimple ? segments : undefined,
      score: scoreOf(pattern, route.index),
      order: order++,
    });
  };
  for (const route of table) walk(route, { routes: [], lengths: [] }, '', true);
  return root;
}

interface Index {
  root: Node;
  /** In a browser: every route as it was read, since an app there may add to its table in place. */
  routes?: RouteObject[];
}

const indexes = /* @__PURE__ */ new WeakMap<readonly RouteObject[], Index>();

const flatten = (routes: readonly RouteObject[]): RouteObject[] =>
  routes.flatMap((route) => [route, ...flatten(route.children ?? [])]);

/** Whether `flatten(table)` would equal `known`. It runs on every click, so it makes no list. */
function hasRoutes(table: readonly RouteObject[], known: RouteObject[]): boolean {
  let count = 0;
  const areKnown = (routes: readonly RouteObject[] | undefined): boolean =>
    !routes || routes.every((route) => route === known[count++] && areKnown(route.children));
  return areKnown(table) && count === known.length;
}

export function isIndexed(table: readonly RouteObject[]): boolean {
  const index = indexes.get(table);
  return !!index && (!index.routes || hasRoutes(table, index.routes));
}

/** For a server, which reads a table once, before it first matches. */
export function indexTable(table: readonly RouteObject[]): void {
  if (process.env.NODE_ENV !== 'production') checkTable(table);
  if (!indexes.has(table)) indexes.set(table, { root: build(table) });
}

/**
 * For a host's effect. Reading a table takes as long as many matches without an index, so the first page does not
 * wait for it. A browser that cannot tell when it is idle does without.
 */
export function indexWhenIdle(table: readonly RouteObject[]): (() => void) | undefined {
  if (typeof requestIdleCallback === 'undefined' || typeof cancelIdleCallback === 'undefined') {
    return undefined;
  }
  const handle = requestIdleCallback(() => {
    if (!isIndexed(table)) indexes.set(table, { root: build(table), routes: flatten(table) });
  });
  return () => cancelIdleCallback(handle);
}

/** Every branch of an indexed table that can match a path with these segments, if they have no backslash, and perhaps a few that cannot. */
export function candidatesFor(table: readonly RouteObject[], segments: string[]): IndexedBranch[] {
  const found: IndexedBranch[] = [];
  const search = (node: Node | undefined, at: number): void => {
    if (!node) return;
    const segment = segments[at];
    found.push(...node.open);
    if (segment === undefined) found.push(...node.ending);
    else {
      search(node.next.get(segment.toUpperCase()), at + 1);
      search(node.next.get(ANY), at + 1);
    }
  };
  search(indexes.get(table)?.root, 0);
  return found;
}
