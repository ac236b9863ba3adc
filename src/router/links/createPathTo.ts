import { own } from '../../state/slice';
import { segmentsOf } from '../../url/location';
import { fillParts, joinPath, partsOf } from '../../url/pattern';
import type { OptionalParam, Param, RequiredParam } from '../../url/pattern';
import { searchOf } from '../../url/query';

/** With `object`, a route that has none of these fields is accepted too. */
type Table = readonly (object & { id?: string; path?: string; children?: Table })[];

type Join<Above extends string, Path> = Path extends `/${string}`
  ? Path
  : Path extends string
    ? `${Above}/${Path}`
    : Above;

/** Every `{ id, pattern }` of a table whose ids are literal types. */
type Named<Routes, Above extends string = ''> = Routes extends readonly (infer Route)[]
  ? Route extends unknown
    ? NamedAt<Route, Join<Above, Route extends { path: infer Path } ? Path : undefined>>
    : never
  : never;

type NamedAt<Route, Pattern extends string> =
  | (Route extends { id: infer Id extends string } ? { id: Id; pattern: Pattern } : never)
  | (Route extends { children: infer Children } ? Named<Children, Pattern> : never);

type Value = string | number;
type Query = URLSearchParams | Record<string, Value | boolean | null | undefined | readonly Value[]>;

type ParamsOf<Pattern> = [RequiredParam<Pattern> | OptionalParam<Pattern>] extends [never]
  ? Record<string, never>
  : Record<RequiredParam<Pattern>, Value> & Partial<Record<OptionalParam<Pattern>, Value>>;

type Arguments<Pattern> = [RequiredParam<Pattern>] extends [never]
  ? [params?: ParamsOf<Pattern>, query?: Query]
  : [params: ParamsOf<Pattern>, query?: Query];

type LoosePathTo = (id: string, params?: Record<string, Value | undefined>, query?: Query) => string;

/** Checked against the table if that is `as const`. A table typed as `RouteObject[]` takes any id. */
type PathTo<Routes> = [Named<Routes>] extends [never]
  ? LoosePathTo
  : string extends Named<Routes>['id']
    ? LoosePathTo
    : <Id extends Named<Routes>['id']>(
        id: Id,
        ...rest: Arguments<Extract<Named<Routes>, { id: Id }>['pattern']>
      ) => string;

function collect(routes: Table, above: string, patterns: Map<string, string>): Map<string, string> {
  for (const { id, path = '', children = [] } of routes) {
    const pattern = path.startsWith('/') ? path : `${above}/${path}`;
    if (id !== undefined) {
      if (process.env.NODE_ENV !== 'production' && patterns.has(id)) {
        throw new Error(`redux-ahead: two routes have the id "${id}". Give each its own.`);
      }
      patterns.set(id, pattern);
    }
    collect(children, pattern, patterns);
  }
  return patterns;
}

function writeParam({ kind, name }: Param, id: string, params: Record<string, Value | undefined>): string {
  const encode = (text: string): string => {
    // Browsers resolve these even when they are percent-encoded, so the URL would be another route's.
    if (/^\.\.?$/.test(text)) {
      throw new Error(
        `redux-ahead: "${text}" cannot be a segment of the route "${id}". Pass it in the query.`,
      );
    }
    return encodeURIComponent(text);
  };
  const value = String(own(params, name) ?? '');
  if (kind === 'splat') return segmentsOf(value).map(encode).join('/');
  if (!value && kind === 'required') {
    throw new Error(`redux-ahead: the route "${id}" needs the parameter "${name}". Pass it to pathTo.`);
  }
  return encode(value);
}

/**
 * Gives `pathTo(id, params?, query?)`: the encoded URL of the route with that `id`, without any basename.
 *
 * @example
 * const pathTo = createPathTo([{ id: 'user', path: '/users/:id' }] as const);
 * pathTo('user', { id: '7' }, { tab: 'posts' }); // /users/7?tab=posts
 */
export function createPathTo<const Routes extends Table>(routes: Routes): PathTo<Routes> {
  const patterns = collect(routes, '', new Map());
  const pathTo: LoosePathTo = (id, params = {}, query = {}) => {
    const pattern = patterns.get(id);
    if (pattern === undefined) {
      throw new Error(
        `redux-ahead: no route has the id "${id}". The ids are: ${[...patterns.keys()].join(', ')}.`,
      );
    }
    const path = joinPath(fillParts(partsOf(pattern), (param) => writeParam(param, id, params)));
    return path + searchOf(Symbol.iterator in query ? query : Object.entries(query), String);
  };
  return pathTo;
}
