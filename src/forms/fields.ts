// What a form sends and what it gets back, the same whether a script or the browser has submitted it.
import { findingsOf } from '../state/issues';
import type { FailedPost, Texts } from '../state/types';

type Field = string | File;

export type Fields = Readonly<Record<string, Field | Field[]>>;

/** A name that ends in `[]` gives a list, under the name without that. */
export const fieldNameOf = (name: string): string => name.replace(/\[\]$/, '');

/** A file input with no file chosen sends one that has neither a name nor a size. */
const isLeftEmpty = (value: Field): boolean => typeof value !== 'string' && !value.name && !value.size;

/**
 * A browser writes line breaks as CRLF when it posts, and as LF when a script reads them. It goes piece by piece, since
 * one `replace` over a text of nothing but breaks takes forty times its size.
 */
function withPlainBreaks(value: Field): Field {
  if (typeof value !== 'string' || !value.includes('\r')) return value;
  return value.replace(/[^]{1,10000}\n?/g, (piece) => piece.split(/\r\n?/).join('\n'));
}

/**
 * Every name is an own property of the result, `__proto__` too, and no name gives nested objects. `emptyFiles` names the
 * file inputs with no file, for a parser that gives those as text.
 */
export function readFields(data: FormData, emptyFiles?: ReadonlySet<string>): Fields {
  const found = new Map<string, { isList: boolean; values: Field[] }>();
  data.forEach((value, given) => {
    const name = fieldNameOf(given);
    const field = found.get(name) ?? { isList: false, values: [] };
    field.isList ||= name !== given || found.has(name);
    const isNoFile = isLeftEmpty(value) || (value === '' && emptyFiles?.has(given));
    if (!isNoFile) field.values.push(withPlainBreaks(value));
    found.set(name, field);
  });
  const fields = new Map<string, Field | Field[]>();
  for (const [name, { isList, values }] of found) {
    const value = isList ? values : values[0];
    if (value !== undefined) fields.set(name, value);
  }
  return Object.fromEntries(fields);
}

const isText = (value: Field): value is string => typeof value === 'string';

export const hasFiles = (fields: Fields): boolean => !Object.values(fields).flat().every(isText);

/** The fields without their files, which no page can put back. */
export function textsOf(fields: Fields): Texts {
  const texts = new Map<string, Texts[string]>();
  for (const [name, value] of Object.entries(fields)) {
    if (Array.isArray(value)) texts.set(name, value.filter(isText));
    else if (isText(value)) texts.set(name, value);
  }
  return Object.fromEntries(texts);
}

/** What a checkbox with no `value` sends. */
export const CHECKED = 'on';

function textOfDefault(value: unknown): Texts[string] | undefined {
  if (Array.isArray(value)) return value.map(String);
  if (typeof value === 'string' || typeof value === 'number') return String(value);
  return value === true ? CHECKED : undefined;
}

/** A record as a form that shows it would send it. */
export function textsOfDefaults(defaults: object): Texts {
  return Object.fromEntries(
    Object.entries(defaults).flatMap(([name, value]): [string, Texts[string]][] => {
      const text = textOfDefault(value);
      return text === undefined ? [] : [[name, text]];
    }),
  );
}

/**
 * A failure as a form shows it. One that the messages of its fields explain is no `error` besides. An API may refuse
 * a field that is not among the form's `names`, such as a slug, and the page is unlikely to show that message.
 */
export function splitFailure(
  cause: unknown,
  stored: unknown,
  names: readonly string[],
): Pick<FailedPost, 'issues' | 'error'> {
  const { issues = {}, general, isFromSchema } = findingsOf(cause) ?? {};
  const known = new Set(names);
  const hasField = Object.keys(issues).some((name) => isFromSchema || known.has(name));
  return { issues, error: hasField && general === undefined ? null : stored };
}
