// What the engine is told of one route: its loaders, its boundary and its lazy code.
import type { Store } from '@reduxjs/toolkit';
import React from 'react';
import type {
  IndexRouteObject,
  LoaderFunctionArgs,
  Location,
  NonIndexRouteObject,
  RouteMatch,
} from 'react-router';
import type { ListedMutation, RouteInfo } from '../../loaders/branch';
import { checkLoaders } from '../../loaders/checks';
import { isDefined } from '../../loaders/loader';
import type { Loader, MatchedRoute } from '../../loaders/loader';
import { canSharePromises } from '../../loaders/runtime';
import { loadersOf } from '../../react/hoc';
import { hasTimedOut } from '../../state/loadError';
import { warnOfOptions } from '../../state/optionChecks';
import type { Shape } from '../../state/optionChecks';
import type { Helpers, RootState } from '../../state/types';
import { fieldsOf } from '../../state/values';

export interface AppArgs {
  helpers: Helpers;
  store: Store<RootState>;
}

/** What a route's own `loader`, `action` and `middleware` get on a data router: React Router's args, with `helpers` and `store`. */
export interface RouteArgs extends LoaderFunctionArgs, AppArgs {}

/** One of React Router's functions, which is given our fields too. */
type Extended<Handler> = Handler extends (args: infer Args, ...rest: infer Rest) => infer Result
  ? { call(args: Args & AppArgs, ...rest: Rest): Result }['call'] & Pick<Handler, keyof Handler>
  : Handler;

type Handlers = 'loader' | 'action' | 'middleware';

/** `Route` with those functions. Early releases of React Router 7 have no `middleware`. */
type WithAppArgs<Route> = {
  [Field in keyof Route]: Field extends Handlers ? ExtendedField<Route[Field]> : Route[Field];
};
type ExtendedField<Value> = Value extends readonly (infer Handler)[] ? Extended<Handler>[] : Extended<Value>;

/** What a route's `lazy` may bring. */
type LazyFields = Omit<
  WithAppArgs<NonIndexRouteObject>,
  'lazy' | 'path' | 'index' | 'children' | 'id' | 'caseSensitive'
> & {
  promises?: readonly Loader[];
  mutations?: readonly ListedMutation[];
};

interface OwnFields {
  /** The route's loaders. Those of its component's `asyncConnect` follow them. */
  promises?: readonly Loader[];
  /** What a form may post to this route's pages, and to its children's, while it has no script. */
  mutations?: readonly ListedMutation[];
  lazy?:
    | (() => Promise<LazyFields>)
    | { [Field in keyof LazyFields]?: () => Promise<LazyFields[Field] | null | undefined> };
}

/** React Router's route object. Its extra fields list the route's loaders, in `promises`, and its `mutations`. */
export type RouteObject =
  | (Omit<WithAppArgs<IndexRouteObject>, 'lazy'> & OwnFields)
  | (Omit<WithAppArgs<NonIndexRouteObject>, 'lazy' | 'children'> &
      OwnFields & { children?: readonly RouteObject[] });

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

export const labelOf = (route: RouteObject): string =>
  `the route "${route.path ?? route.id ?? (route.index ? '(index)' : '(no path)')}"`;

const componentOf = (fields: LazyFields): unknown => fields.Component ?? fieldsOf(fields.element).type;

const listLoaders = (fields: LazyFields): Loader[] => [
  ...new Set([...(fields.promises ?? []), ...(loadersOf(componentOf(fields)) ?? [])]),
];

/** For development. A route may have fields of the app's own, and a lazy module other exports. */
export function warnOfRoute(fields: object, label: string): void {
  const shape: Shape = {
    path: 'string',
    index: 'boolean',
    id: 'string',
    caseSensitive: 'boolean',
    children: 'array',
    promises: 'any',
    mutations: 'any',
    lazy: 'object',
    Component: 'object',
    element: 'any',
    ErrorBoundary: 'object',
    errorElement: 'any',
    HydrateFallback: 'object',
    hydrateFallbackElement: 'any',
    handle: 'any',
    loader: 'any',
    action: 'any',
    shouldRevalidate: 'call',
    middleware: 'array',
    // These are near ours, but are words that apps use for their own.
    actions: 'any',
    Action: 'any',
    handler: 'any',
    Loader: 'any',
  };
  warnOfOptions(label, fields, shape, true);
  for (const name of ['Component', 'ErrorBoundary', 'HydrateFallback']) {
    if (!React.isValidElement(fieldsOf(fields)[name])) continue;
    console.warn(
      `redux-ahead: ${label} has an element as its ${name}. Give the component, without the angle brackets.`,
    );
  }
}

/** An app may have had a field of this name for its own use, so whatever else is in it is passed over. */
const listMutations = ({ mutations }: LazyFields): ListedMutation[] =>
  [mutations ?? []].flat().filter((mutation) => fieldsOf(mutation)['@mutation']);

/** In production too, since that loader may be a guard, which would never run. */
function checkRouterLoader({ loader }: LazyFields, route: RouteObject): void {
  if (!isDefined(loader)) return;
  throw new TypeError(
    `redux-ahead: ${labelOf(route)} has a defined loader as its loader. Write promises: [${loader.key}].`,
  );
}

/** For development. `fields` are the route's own, or those with what its `lazy` brought. */
function checkFields(fields: LazyFields, route: RouteObject): void {
  const label = labelOf(route);
  if (!componentOf(fields) && 'default' in fields) {
    throw new TypeError(
      `redux-ahead: lazy of ${label} gave a default export. Export Component, or use loadPage().`,
    );
  }
  if (listMutations(fields).length < [fields.mutations ?? []].flat().length) {
    console.warn(
      `redux-ahead: mutations of ${label} has something that is no mutation. List results of defineMutation(). If one is undefined, two files import each other.`,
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
  const merged = { ...fields, promises: brought.promises, mutations: brought.mutations } as LazyFields;
  try {
    checkRouterLoader(merged, route);
    if (process.env.NODE_ENV !== 'production') {
      checkFields(merged, route);
      if (typeof route.lazy === 'function') warnOfRoute(brought, `lazy of ${labelOf(route)}`);
    }
  } catch (error) {
    throw Object.assign(fieldsOf(error), { isWiring: true });
  }
  const loaders = listLoaders(merged).filter((loader) => !info.loaders.includes(loader));
  const mutations = [...listMutations(route), ...listMutations(merged)];
  Object.assign(info, viewOf(merged), { lazyLoaders: loaders, mutations });
}

const viewOf = (fields: LazyFields): Pick<RouterRouteInfo, 'fields' | 'component' | 'catches'> => ({
  fields,
  component: componentOf(fields),
  catches: !!(fields.ErrorBoundary ?? fields.errorElement),
});

/** Code is the same for every request, so it may be kept for as long as its route is. */
const infos = /* @__PURE__ */ new WeakMap<RouteObject, RouterRouteInfo>();

/** Those who wait for the code hear of the failure only once the result has resolved. */
type CodeFailureListener = (info: RouteInfo) => Promise<void> | undefined;

const codeFailureListeners = /* @__PURE__ */ new Set<CodeFailureListener>();

/** Tells `listener` of each route whose lazy code has not come, until the result is called. */
export function onCodeFailure(listener: CodeFailureListener): () => void {
  codeFailureListeners.add(listener);
  return () => {
    codeFailureListeners.delete(listener);
  };
}

/** Fetches a route's lazy code once, for all who ask while that lasts. */
function codeFetcherOf(route: RouteObject): RouteInfo['fetchCode'] {
  let fetching: Promise<void> | undefined;
  return (context) => {
    const info = infoOf(route);
    if (info.lazyLoaders) return Promise.resolve();
    if (!canSharePromises()) fetching = undefined;
    fetching ??= importFields(route).then(
      (fields) => {
        // Pages may have been planned with what an earlier attempt brought.
        if (!info.lazyLoaders) addLazyFields(info, route, { ...fields });
      },
      async (error: unknown) => {
        // A redirect or a `data()` is the app's own answer.
        for (const listener of error instanceof Error ? codeFailureListeners : []) await listener(info);
        throw error;
      },
    );
    const attempt = fetching;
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
  checkRouterLoader(route, route);
  if (process.env.NODE_ENV !== 'production') checkFields(route, route);
  const info: RouterRouteInfo = {
    route: route as RouteObject & MatchedRoute,
    loaders: listLoaders(route),
    mutations: listMutations(route),
    ...viewOf(route),
    fetchCode: route.lazy && codeFetcherOf(route),
  };
  infos.set(route, info);
  return info;
}
