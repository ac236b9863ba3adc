import type { IndexRouteObject, NonIndexRouteObject } from 'react-router';
import { checkLoaders } from '../engine/checkLoaders';
import { isDefined } from '../engine/loader';
import type { Loader, MatchedRoute } from '../engine/loader';
import { canSharePromises } from '../engine/runtime';
import type { RouteInfo } from '../engine/types';
import { loadersOf } from '../react/statics';
import { hasTimedOut } from '../state/loadError';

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

/** React Router's route object, with `promises`. */
export type RouteObject =
  | (Omit<IndexRouteObject, 'lazy'> & OwnFields)
  | (Omit<NonIndexRouteObject, 'lazy' | 'children'> & OwnFields & { children?: readonly RouteObject[] });

export interface RouterRouteInfo extends RouteInfo {
  /** The route with what its `lazy` has brought. */
  fields: LazyFields;
}

export const labelOf = (route: RouteObject): string =>
  `the route "${route.path ?? route.id ?? (route.index ? '(index)' : '(no path)')}"`;

const componentOf = ({ Component, element }: LazyFields): unknown =>
  Component ?? (element as { type?: unknown } | null | undefined)?.type;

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

async function importFields({ lazy }: RouteObject): Promise<LazyFields> {
  if (typeof lazy === 'function') return lazy();
  const importers = (lazy ?? {}) as Record<string, (() => unknown) | undefined>;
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
      throw Object.assign(error as Error, { isWiring: true });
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

export function infoOf(route: RouteObject): RouterRouteInfo {
  const known = infos.get(route);
  if (known) return known;
  if (process.env.NODE_ENV !== 'production') checkFields(route, route);
  const info: RouterRouteInfo = {
    route: route as MatchedRoute,
    loaders: listLoaders(route),
    ...viewOf(route),
  };
  if (route.lazy) {
    let fetching: Promise<void> | undefined;
    info.fetchCode = (context) => {
      if (info.lazyLoaders) return Promise.resolve();
      if (!canSharePromises()) fetching = undefined;
      const attempt = (fetching ??= importFields(route).then((fields) => {
        // Pages may have been planned with what an earlier attempt brought.
        if (!info.lazyLoaders) addLazyFields(info, route, Object(fields) as LazyFields);
      }));
      // An import that failed, or that hangs, is tried again next time.
      const forget = (): void => void (fetching === attempt && (fetching = undefined));
      attempt.catch(forget);
      context?.signal.addEventListener('abort', () => hasTimedOut(context.signal) && forget());
      return attempt;
    };
  }
  infos.set(route, info);
  return info;
}
