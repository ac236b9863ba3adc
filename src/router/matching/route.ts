// What the engine is told of one route: its loaders, its boundary and its lazy code. And what is wrong with a route.
import { matchRoutes } from 'react-router';
import type { IndexRouteObject, Location, NonIndexRouteObject, RouteMatch } from 'react-router';
import type { Branch, RouteInfo } from '../../loaders/branch';
import { checkLoaders } from '../../loaders/checks';
import { isDefined } from '../../loaders/loader';
import type { Loader, MatchedRoute } from '../../loaders/loader';
import { canSharePromises } from '../../loaders/runtime';
import { loadersOf } from '../../react/hoc';
import { hasTimedOut } from '../../state/loadError';
import { fieldsOf } from '../../state/values';

/** What a route's `lazy` may bring. */
type LazyFields = Omit<
  NonIndexRouteObject,
  'lazy' | 'path' | 'index' | 'children' | 'id' | 'caseSensitive'
> & {
  promises?: readonly Loader[];
};

interface OwnFields {
  /** The route's loaders. Those of its component's `asyncConnect` follow them. */
  promises?: readonly Loader[];
  lazy?:
    | (() => Promise<LazyFields>)
    | { [Field in keyof LazyFields]?: () => Promise<LazyFields[Field] | null | undefined> };
}

/** React Router's route object. Its extra field, `promises`, lists the route's loaders. */
export type RouteObject =
  | (Omit<IndexRouteObject, 'lazy'> & OwnFields)
  | (Omit<NonIndexRouteObject, 'lazy' | 'children'> & OwnFields & { children?: readonly RouteObject[] });

// Our tables may be `readonly`, and React Router's types refuse that, though this function only reads its table.
declare module 'react-router' {
  function matchRoutes<Route extends RouteObject>(
    routes: readonly Route[],
    location: Partial<Location> | string,
    basename?: string,
  ): (Omit<RouteMatch, 'route'> & { route: Route })[] | null;
}

export interface RouterRouteInfo extends RouteInfo {
  readonly route: RouteObject & MatchedRoute;
  /** The route with what its `lazy` has brought. */
  readonly fields: LazyFields;
}

const labelOf = (route: RouteObject): string =>
  `the route "${route.path ?? route.id ?? (route.index ? '(index)' : '(no path)')}"`;

const componentOf = (fields: LazyFields): unknown => fields.Component ?? fieldsOf(fields.element).type;

const listLoaders = (fields: LazyFields): Loader[] => [
  ...new Set([...(fields.promises ?? []), ...(loadersOf(componentOf(fields)) ?? [])]),
];

/** For development. `fields` are the route's own, or those with what its `lazy` brought. */
function checkFields(fields: LazyFields, route: RouteObject): void {
  const label = labelOf(route);
  if (isDefined(fields.loader)) {
    throw new TypeError(
      `redux-ahead: ${label} has a defined loader as its loader. Write promises: [${fields.loader.key}].`,
    );
  }
  if (!componentOf(fields) && 'default' in fields) {
    throw new TypeError(
      `redux-ahead: lazy of ${label} gave a default export. Export Component, or use loadPage().`,
    );
  }
  checkLoaders(fields.promises ?? [], `promises of ${label}`);
  checkLoaders(loadersOf(componentOf(fields)) ?? [], `the component of ${label}`);
}

async function importFields(route: RouteObject): Promise<LazyFields> {
  if (typeof route.lazy === 'function') return route.lazy();
  const importers: Record<string, (() => unknown) | undefined> = route.lazy ?? {};
  const entries = Object.entries(importers).map(async ([name, importField]) => [name, await importField?.()]);
  return Object.fromEntries(await Promise.all(entries)) as LazyFields;
}

function addLazyFields(info: RouterRouteInfo, route: RouteObject, brought: LazyFields): void {
  // As in React Router, what the route itself says wins.
  const fields: Record<string, unknown> = { ...brought };
  for (const [name, value] of Object.entries(route)) fields[name] = value ?? fields[name];
  const merged = { ...fields, promises: brought.promises } as LazyFields;
  if (process.env.NODE_ENV !== 'production') {
    try {
      checkFields(merged, route);
    } catch (error) {
      throw Object.assign(fieldsOf(error), { isWiring: true });
    }
  }
  const loaders = listLoaders(merged).filter((loader) => !info.loaders.includes(loader));
  Object.assign(info, viewOf(merged), { lazyLoaders: loaders });
}

const viewOf = (fields: LazyFields): Pick<RouterRouteInfo, 'fields' | 'component' | 'catches'> => ({
  fields,
  component: componentOf(fields),
  catches: !!(fields.ErrorBoundary ?? fields.errorElement),
});

/** Code is the same for every request, so it may be kept for as long as its route is. */
const infos = /* @__PURE__ */ new WeakMap<RouteObject, RouterRouteInfo>();

/** Fetches a route's lazy code once, for all who ask while that lasts. */
function codeFetcherOf(route: RouteObject): RouteInfo['fetchCode'] {
  let fetching: Promise<void> | undefined;
  return (context) => {
    const info = infoOf(route);
    if (info.lazyLoaders) return Promise.resolve();
    if (!canSharePromises()) fetching = undefined;
    const attempt = (fetching ??= importFields(route).then((fields) => {
      // Pages may have been planned with what an earlier attempt brought.
      if (!info.lazyLoaders) addLazyFields(info, route, { ...fields });
    }));
    // An import that failed, or that hangs, is tried again next time.
    const forget = (): void => {
      if (fetching === attempt) fetching = undefined;
    };
    attempt.catch(forget);
    context?.signal.addEventListener('abort', () => {
      if (hasTimedOut(context.signal)) forget();
    });
    return attempt;
  };
}

export function infoOf(route: RouteObject): RouterRouteInfo {
  const known = infos.get(route);
  if (known) return known;
  if (process.env.NODE_ENV !== 'production') checkFields(route, route);
  const info: RouterRouteInfo = {
    route: route as RouteObject & MatchedRoute,
    loaders: listLoaders(route),
    ...viewOf(route),
    fetchCode: route.lazy && codeFetcherOf(route),
  };
  infos.set(route, info);
  return info;
}

const checked = /* @__PURE__ */ new WeakSet<object>();

function checkRoute(route: RouteObject): void {
  const field = ['component', 'routes', 'exact'].find((name) => name in route);
  if (field) {
    throw new TypeError(
      `redux-ahead: ${labelOf(route)} has "${field}", as in React Router 5. Import from 'redux-ahead/react-router-5', or use Component and children.`,
    );
  }
  route.children?.forEach(checkRoute);
}

/** For development. */
export function checkTable(table: readonly RouteObject[]): void {
  if (checked.has(table)) return;
  if (!Array.isArray(table)) {
    throw new TypeError('redux-ahead: routes is not an array. Pass React Router route objects.');
  }
  (table as RouteObject[]).forEach(checkRoute);
  checked.add(table);
  try {
    matchRoutes(table, '/');
  } catch (error) {
    // Such as an absolute path that is not below its parent's. Only that route is lost.
    console.error(error);
  }
}

/** It may be what protects the page, so it is named in production too. Early releases of React Router 7 use the second name. */
const MIDDLEWARE = ['middleware', 'unstable_middleware'];

const OTHERS = ['loader', 'action', 'shouldRevalidate', 'HydrateFallback', 'hydrateFallbackElement'];

/** The warnings given, by route or by owner. */
const named = /* @__PURE__ */ new WeakMap<object, string[]>();

function warnOnce(owner: object, warning: string): void {
  const given = named.get(owner) ?? [];
  if (given.includes(warning)) return;
  named.set(owner, [...given, warning]);
  console.warn(warning);
}

/** Only a data router runs some of a route's fields. Other hosts say that they do not. */
function warnOfFields(route: RouteObject, fields: object, host: string, owner: object = route): void {
  for (const name of process.env.NODE_ENV === 'production' ? MIDDLEWARE : [...MIDDLEWARE, ...OTHERS]) {
    const field: unknown = Reflect.get(fields, name);
    // `true` only tells a data router that there is one, and an empty list is no middleware.
    if (!field || field === true || ![field].flat().length) continue;
    warnOnce(
      owner,
      `redux-ahead: ${labelOf(route)} has "${name}", which ${host} does not run. Use connectRoutes.`,
    );
  }
}

/** An `owner` is warned once even of a table written inline, whose routes are new objects on every render. */
export function warnOfUnrunFields(table: readonly RouteObject[], host: string, owner?: object): void {
  for (const route of table) {
    warnOfFields(route, route, host, owner);
    if (typeof route.lazy === 'object') warnOfFields(route, route.lazy, host, owner);
    warnOfUnrunFields(route.children ?? [], host, owner);
  }
}

/** For a page that has loaded, with what its lazy code has brought. */
export function warnOfUnrunFieldsIn(branch: Branch, host: string, owner?: object): void {
  for (const { info } of branch.levels) {
    const { route, fields } = info as RouterRouteInfo;
    warnOfFields(route, fields, host, owner);
  }
}

/** No host runs middleware that a `lazy` function brings, since it comes after the page has begun to load. */
export function warnOfLateMiddleware({ route, fields }: RouterRouteInfo): void {
  if (typeof route.lazy !== 'function' || route.middleware || !fields.middleware) return;
  warnOnce(
    route,
    `redux-ahead: lazy of ${labelOf(route)} has "middleware", which comes too late to run. Write lazy: { middleware }.`,
  );
}
