import { warnOfOptions } from '../state/optionChecks';
import { isSchema } from '../state/schema';
import type { Schema } from '../state/schema';
import { own } from '../state/slice';
import { writeSegment, writeSplat } from './escape';
import { segmentsOf } from './location';
import { fillParts, findUsurper, joinPath, namesOf, partsOf } from './pattern';
import type { OptionalParam, Param, RequiredParam } from './pattern';
import { searchOf, writerFor } from './query';
import { readUrl } from './readUrl';
import type { UrlDefinition, UrlSource } from './readUrl';

type NoFields = Record<never, never>;

/** With `& {}`, the compiler's messages and an app's declarations show the fields, and none of the names here. */
type Flat<Fields> = { [Name in keyof Fields]: Fields[Name] } & {};

type Without<Fields, Names> = { [Name in keyof Fields as Exclude<Name, Names>]: Fields[Name] };

/** An object type with no fields would accept any object. The compiler's message shows `Hint`. */
type Closed<Fields, Hint> = [keyof Fields] extends [never] ? Record<string, Hint> : Flat<Fields>;

type ParamValue<Name, Checked> = Name extends keyof Checked ? NonNullable<Checked[Name]> : string | number;

type ParamsToWrite<Path, Checked> = Closed<
  { [Name in RequiredParam<Path>]: ParamValue<Name, Checked> } & {
    [Name in OptionalParam<Path>]?: ParamValue<Name, Checked> | undefined;
  },
  'This URL has no params. Its query is the second argument.'
>;

type OptionalKey<Fields> = keyof {
  [Name in keyof Fields as NoFields extends Pick<Fields, Name> ? Name : never]: unknown;
};

type SearchToWrite<Input, Output> = Closed<
  Without<Output, OptionalKey<Input>> & {
    [Name in keyof Output as Extract<Name, OptionalKey<Input>>]?: Output[Name] | undefined;
  },
  'This URL has no query. Give defineUrl a search schema.'
>;

type HrefOfParams<Params> = NoFields extends Params
  ? (params?: Params) => string
  : (params: Params) => string;

/** Two signatures, since the compiler does not name a wrong field of an argument that is optional. */
type Href<Params, Search> = NoFields extends Search
  ? HrefOfParams<Params> & ((params: Params, search: Search) => string)
  : (params: Params, search: Search) => string;

type ParamTexts<Path> = { [Name in RequiredParam<Path> | Extract<OptionalParam<Path>, '*'>]: string } & {
  [Name in Exclude<OptionalParam<Path>, '*'>]?: string | undefined;
};

type UrlValues<Path, Checked, Search> = Flat<
  Without<ParamTexts<Path>, keyof Checked> & Checked & Without<Search, keyof ParamTexts<Path> | keyof Checked>
>;

/** Static text, or a param that is optional or has a suffix such as ".json". */
const SEGMENT = /^([^:?#*][^?#*]*\??|:[\w-]+(\?|\.[^?#*]*)?)$/;

function findProblem({ path, parts, params, search }: UrlDefinition): string | undefined {
  const misfit = segmentsOf(path.replace(/\/\*$/, '')).find((segment) => !SEGMENT.test(segment));
  if (misfit) {
    return `has the segment "${misfit}". Write text, :name, :name?, :name.ext or a final *, and describe the query in search`;
  }
  const names = namesOf(parts);
  const repeated = names.find((name, at) => names.indexOf(name) < at);
  if (repeated) return `has two params named "${repeated}". Give each its own name`;
  const [option] = Object.entries({ params, search }).find(([, given]) => given && !isSchema(given)) ?? [];
  return (
    option &&
    `has a ${option} option that is no Standard Schema. Give it one of Zod, Valibot or the like: ${option}: z.object({ ... })`
  );
}

function writeParam(path: string, { kind, name }: Param, value: unknown): string {
  if (value != null) {
    const text = writerFor(path)(value, name);
    return kind === 'splat' ? writeSplat(text) : writeSegment(text);
  }
  if (kind !== 'required') return '';
  throw new TypeError(`redux-ahead: "${path}" needs the param "${name}". Pass it to href.`);
}

function writeUrl({ path, parts }: UrlDefinition, params?: Record<string, unknown>, search?: object): string {
  const texts = fillParts(parts, (param) => writeParam(path, param, own(params, param.name)));
  const usurper = findUsurper(parts, texts);
  if (usurper) {
    throw new TypeError(
      `redux-ahead: without "${usurper.name}", a later part of "${path}" would be read in its place. Pass "${usurper.name}" to href too, or move it to the query.`,
    );
  }
  return joinPath(texts) + searchOf(Object.entries(search ?? {}), writerFor(path));
}

/**
 * Defines a URL once, for its route, its loaders and its links. `params` and `search` each take a Standard Schema,
 * such as Zod's. Params that the schema refuses are a 404, and a refused query is a 400.
 *
 * @example
 * const shopUrl = defineUrl('/shops/:name', { search: z.object({ page: z.number().default(1) }) });
 * const shop = defineLoader({ key: 'shop', args: shopUrl.read, promise: ({ args }) => fetchShop(args) });
 * const route = { path: shopUrl.path, promises: [shop] };
 * shopUrl.href({ name: 'Ada' }, { page: 2 }); // /shops/Ada?page=2
 */
export function defineUrl<
  Path extends `/${string}`,
  Params extends object = NoFields,
  Search extends object = NoFields,
  SearchInput = NoFields,
>(
  path: Path,
  schemas?: { params?: Schema<unknown, Params>; search?: Schema<SearchInput, Search> },
): {
  /** The pattern, for a route's `path`. */
  readonly path: Path;
  /** Gives the params and the query as one object. Use it as a loader's `args`, or call it in an action. */
  readonly read: (source: Flat<UrlSource>) => UrlValues<Path, Params, Search>;
  /** Gives the encoded path and query, without any basename. */
  readonly href: Href<ParamsToWrite<Path, Params>, SearchToWrite<SearchInput, Search>>;
};
// @__NO_SIDE_EFFECTS__
export function defineUrl(path: string, schemas?: { params?: Schema; search?: Schema }): object {
  if (typeof path !== 'string' || !path.startsWith('/')) {
    throw new TypeError(
      `redux-ahead: the URL "${path}" does not begin with "/". Write its whole path, as in defineUrl('/shops/:name').`,
    );
  }
  const definition = { path, parts: partsOf(path), params: schemas?.params, search: schemas?.search };
  if (process.env.NODE_ENV !== 'production') {
    const problem = isSchema(schemas)
      ? 'has a schema in place of its options. Write { search: schema } or { params: schema }'
      : findProblem(definition);
    if (problem) throw new TypeError(`redux-ahead: the URL "${path}" ${problem}.`);
    warnOfOptions(`the URL "${path}"`, schemas, { params: 'object', search: 'object' });
  }
  return {
    path,
    read: (source: UrlSource) => readUrl(definition, source),
    href: (params?: Record<string, unknown>, search?: object) => writeUrl(definition, params, search),
  };
}
