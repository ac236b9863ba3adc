import type { Branch, RouteInfo } from '../loaders/branch';
import { checkLoaders } from '../loaders/checks';
import type { MatchedRoute, Params } from '../loaders/loader';
import { loadersOf } from '../react/hoc';
import { warnOfOptions } from '../state/optionChecks';
import type { Shape } from '../state/optionChecks';
import { config, router } from './peers';
import type { RouteConfig } from './peers';

const checked = /* @__PURE__ */ new WeakSet<RouteConfig>();

function checkRoute(route: RouteConfig): void {
  const { promises, component } = route;
  const label = `the route "${String(route.path ?? '(no path)')}"`;
  if ('Component' in route || ('element' in route && !component)) {
    throw new TypeError(
      `redux-ahead: ${label} is written for React Router 7. Import from 'redux-ahead', or use component and routes.`,
    );
  }
  checkLoaders(loadersOf(component) ?? [], `the component of ${label}`);
  checkLoaders(promises ?? [], `promises of ${label}`);
  if (checked.has(route)) return;
  checked.add(route);
  const shape: Shape = {
    path: 'any',
    exact: 'any',
    strict: 'any',
    sensitive: 'any',
    component: 'object',
    render: 'function',
    routes: 'array',
    promises: 'array',
  };
  warnOfOptions(label, route, shape, true);
}

/** Read afresh every time: these apps build tables per request, and change them after use. */
function infoOf(route: RouteConfig): RouteInfo {
  if (process.env.NODE_ENV !== 'production') checkRoute(route);
  const { promises, component } = route;
  const own = loadersOf(component) ?? [];
  return {
    route: route as MatchedRoute,
    component,
    loaders: promises ? [...new Set([...promises, ...own])] : own,
  };
}

export function matchBranch(routes: readonly RouteConfig[] = [], pathname: string): Branch {
  router();
  if (!Array.isArray(routes)) {
    throw new TypeError('redux-ahead: routes is not an array. Pass a react-router-config table.');
  }
  const params: Params = {};
  const levels = config.matchRoutes(routes, pathname).map(({ route, match }) => {
    Object.assign(params, match.params);
    return { info: infoOf(route), match };
  });
  return { levels, params };
}
