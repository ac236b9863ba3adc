// A route's path pattern: the names of its params as types, its parts, and how a path is written from them.
import { segmentsOf } from './location';

type Segments<Pattern> = Pattern extends `${infer First}/${infer Rest}` ? First | Segments<Rest> : Pattern;
type WithoutSuffix<Name> = Name extends `${infer Bare}.${string}` ? Bare : Name;
type RequiredName<Segment> = Segment extends `${string}?`
  ? never
  : Segment extends `:${infer Name}`
    ? WithoutSuffix<Name>
    : never;
type OptionalName<Segment> = Segment extends `:${infer Name}?` ? Name : Segment extends '*' ? '*' : never;

export type RequiredParam<Pattern> = RequiredName<Segments<Pattern>> & string;
/** A splat is one of these, named `*`. */
export type OptionalParam<Pattern> = OptionalName<Segments<Pattern>> & string;

export interface Param {
  readonly kind: 'required' | 'optional' | 'splat';
  readonly name: string;
  /** What follows it in its segment, as in `:name.json`. */
  readonly suffix: string;
}

export type Part = Param | { readonly kind: 'static'; readonly text: string };

function partOf(segment: string): Part {
  if (segment === '*') return { kind: 'splat', name: '*', suffix: '' };
  const [, name, mark, suffix = ''] = /^:([\w-]+)(\?)?(.*)/.exec(segment) ?? [];
  if (!name) return { kind: 'static', text: segment.replace(/\?$/, '') };
  return { kind: mark ? 'optional' : 'required', name, suffix };
}

export const partsOf = (pattern: string): Part[] => segmentsOf(pattern).map(partOf);

export const namesOf = (parts: readonly Part[]): string[] =>
  parts.flatMap((part) => (part.kind === 'static' ? [] : part.name));

/** The encoded text of each part, which is empty for one that is left out. `write` gives that of a param. */
export const fillParts = (parts: readonly Part[], write: (param: Param) => string): string[] =>
  parts.map((part) => (part.kind === 'static' ? encodeURI(part.text) : write(part) + part.suffix));

export const joinPath = (texts: readonly string[]): string => `/${texts.filter(Boolean).join('/')}`;

/** Whether the router could match these encoded segments with these parts. */
function canMatch([part, ...parts]: readonly Part[], segments: readonly string[]): boolean {
  if (!part) return !segments.length;
  if (part.kind === 'splat') return true;
  if (part.kind === 'optional' && canMatch(parts, segments)) return true;
  const segment = segments[0]?.toLowerCase();
  const fits =
    part.kind === 'static'
      ? segment === encodeURI(part.text).toLowerCase()
      : !!segment?.endsWith(part.suffix.toLowerCase());
  return fits && canMatch(parts, segments.slice(1));
}

/** An optional param that `texts` leave out, and that the router would fill with a segment which was meant for a later part. */
export function findUsurper(parts: readonly Part[], texts: readonly string[]): Param | undefined {
  return parts.find((part, at): part is Param => {
    if (part.kind !== 'optional' || texts[at]) return false;
    const [taken, ...rest] = segmentsOf(joinPath(texts.slice(at)));
    return !!taken && canMatch(parts.slice(at + 1), rest);
  });
}
