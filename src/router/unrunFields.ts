// Only a data router runs a route's `middleware`, `loader` and `action`. Other hosts say that they do not.
import type { Branch } from '../loaders/branch';
import { fieldsOf } from '../state/fieldsOf';
import type { RouterLevel } from './matchBranch';
import { labelOf } from './route';
import type { RouteObject } from './route';

/** It may be what protects the page, so it is named in production too. Early releases of React Router 7 use the second name. */
const MIDDLEWARE = ['middleware', 'unstable_middleware'];

const named = /* @__PURE__ */ new WeakMap<RouteObject, Set<string>>();

function warnOfFields(route: RouteObject, fields: unknown, host: string): void {
  const names = process.env.NODE_ENV === 'production' ? MIDDLEWARE : [...MIDDLEWARE, 'loader', 'action'];
  for (const name of names) {
    const field = fieldsOf(fields)[name];
    const isEmpty = !field || field === true || (Array.isArray(field) && !field.length);
    if (isEmpty || named.get(route)?.has(name)) continue;
    named.set(route, (named.get(route) ?? new Set<string>()).add(name));
    console.warn(
      `redux-ahead: ${labelOf(route)} has "${name}", which ${host} does not run. Use connectRoutes.`,
    );
  }
}

export function warnOfUnrunFields(table: readonly RouteObject[], host: string): void {
  for (const route of table) {
    warnOfFields(route, route, host);
    if (typeof route.lazy === 'object') warnOfFields(route, route.lazy, host);
    warnOfUnrunFields(route.children ?? [], host);
  }
}

/** For a page that has loaded, with what its lazy code has brought. */
export function warnOfUnrunFieldsIn(branch: Branch, host: string): void {
  for (const { info } of branch.levels as readonly RouterLevel[]) warnOfFields(info.route, info.fields, host);
}
