// Turns a page's params and query into the values of a defined URL.
import { fieldOf } from '../state/schema';
import type { Schema } from '../state/schema';
import { own } from '../state/slice';
import { readSegment, readSplat } from './escape';
import { parseLocation, queryOf } from './location';
import { namesOf } from './pattern';
import type { Part } from './pattern';
import { textsByName } from './query';
import { readWith } from './readings';
import { RefusedUrl } from './refusal';

export interface UrlDefinition {
  readonly path: string;
  readonly parts: readonly Part[];
  readonly params?: Schema | undefined;
  readonly search?: Schema | undefined;
}

type Params = Record<string, string | undefined>;

/** What a loader's `args` gets, or what React Router gives to an action or a loader. */
export type UrlSource =
  | { params: Params; query: URLSearchParams; location: { pathname: string } }
  | { params: Params; request: { url: string } };

const STATUSES = { params: 404, search: 400 } as const;

const MAKE_IT_SYNC = 'A URL is read at once, so make it synchronous, and do slow checks in a loader.';

/** For a message. The visitor may have chosen the text, so it is cut short, and has no markup and no line break. */
const quote = (text: string): string => `"${text.slice(0, 100).replace(/[^\w/.~%*@:-]/g, '?')}"`;

const pathnameOf = (source: UrlSource): string =>
  'query' in source ? source.location.pathname : parseLocation(source.request.url).pathname;

function check(
  definition: UrlDefinition,
  option: 'params' | 'search',
  texts: ReadonlyMap<string, readonly string[]>,
): Readonly<Record<string, unknown>> {
  const { path, [option]: schema } = definition;
  if (!schema) return {};
  const outcome = readWith(schema, texts);
  if (outcome.status === 'accepted') return outcome.values;
  if (outcome.status === 'async') {
    throw new TypeError(
      `redux-ahead: the ${option} schema of "${path}" is async, or it threw. ${MAKE_IT_SYNC}`,
    );
  }

  const field = outcome.issues.map(fieldOf).find((name) => name !== undefined);
  const isStranger = option === 'params' && field !== undefined && !namesOf(definition.parts).includes(field);
  if (isStranger) {
    throw new TypeError(
      `redux-ahead: the params schema of "${path}" asks for "${field}", which is not in the path. Rename it, or move it to search.`,
    );
  }
  // The schema's own messages may repeat the visitor's text, so they are only the cause.
  const subject = field === undefined ? 'It' : `Its ${quote(field)}`;
  const hint = outcome.gavePromise ? ` The ${option} schema is async, or it threw. ${MAKE_IT_SYNC}` : '';
  const message = `This address does not fit "${path}". ${subject} is not valid.${hint}`;
  throw new RefusedUrl(message, STATUSES[option], { cause: outcome.issues });
}

function paramTextsOf({ path, parts }: UrlDefinition, source: UrlSource): [string, string][] {
  return parts.flatMap((part): [string, string][] => {
    if (part.kind === 'static') return [];
    const given = own(source.params, part.name);
    if (part.kind === 'splat') return [[part.name, readSplat(given ?? '')]];
    if (given) return [[part.name, readSegment(given)]];
    if (part.kind === 'optional') return [];
    throw new Error(
      `redux-ahead: "${path}" needs the param "${part.name}", which the route at ${quote(pathnameOf(source))} does not have. Read this URL only on a route whose path has :${part.name}.`,
    );
  });
}

function searchValuesOf(definition: UrlDefinition, source: UrlSource): object {
  // A loader's `query` is computed when it is first read.
  if (!definition.search) return {};
  const query = 'query' in source ? source.query : queryOf(parseLocation(source.request.url));
  const values = { ...check(definition, 'search', textsByName(query)) };
  // Even an optional param that is absent keeps its name, or the query could pass for it unchecked.
  for (const name of namesOf(definition.parts)) delete values[name];
  return values;
}

export function readUrl(definition: UrlDefinition, source: UrlSource): object {
  const texts = paramTextsOf(definition, source);
  const checked = check(definition, 'params', new Map(texts.map(([name, text]) => [name, [text]])));
  return { ...searchValuesOf(definition, source), ...Object.fromEntries(texts), ...checked };
}
