// What is wrong with a table, and which of its routes' fields a host does not run.
import { matchRoutes } from 'react-router';
import type { Branch } from '../../loaders/branch';
import { fieldsOf } from '../../state/values';
import { labelOf, warnOfRoute } from './route';
import type { RouteObject, RouterRouteInfo } from './route';

const checked = /* @__PURE__ */ new WeakSet<object>();

/** Each field of such a `lazy` is a function that fetches it, so only their names can be checked. */
function warnOfLazyNames(route: RouteObject): void {
  const names = Object.keys(route.lazy ?? {}).map((name) => [name, undefined]);
  warnOfRoute(Object.fromEntries(names) as object, `lazy of ${labelOf(route)}`);
}

function checkRoute(route: RouteObject): void {
  const field = ['component', 'routes', 'exact'].find((name) => name in route);
  if (field) {
    throw new TypeError(
      `redux-ahead: ${labelOf(route)} has "${field}", as in React Router 5. Import from 'redux-ahead/react-router-5', or use Component and children.`,
    );
  }
  warnOfRoute(route, labelOf(route));
  if (typeof route.lazy === 'object') warnOfLazyNames(route);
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
function warnOfFields(route: RouteObject, fields: unknown, host: string, owner: object = route): void {
  for (const name of process.env.NODE_ENV !== 'production' ? [...MIDDLEWARE, ...OTHERS] : MIDDLEWARE) {
    const field = fieldsOf(fields)[name];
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
