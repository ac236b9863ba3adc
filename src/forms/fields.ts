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

/** Every name is an own property of the result, `__proto__` too, and no name gives nested objects. */
export function readFields(data: FormData): Fields {
  const found = new Map<string, { isList: boolean; values: Field[] }>();
  data.forEach((value, given) => {
    const name = fieldNameOf(given);
    const field = found.get(name) ?? { isList: false, values: [] };
    field.isList ||= name !== given || found.has(name);
    if (!isLeftEmpty(value)) field.values.push(withPlainBreaks(value));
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

/** The fields without their files, which no page can put back. */
export function textsOf(fields: Fields): Texts {
  const texts = new Map<string, Texts[string]>();
  for (const [name, value] of Object.entries(fields)) {
    if (Array.isArray(value)) texts.set(name, value.filter(isText));
    else if (isText(value)) texts.set(name, value);
  }
  return Object.fromEntries(texts);
}

/** A failure as a form shows it. One that the messages of its fields explain is no `error` besides. */
export function splitFailure(cause: unknown, stored: unknown): Pick<FailedPost, 'issues' | 'error'> {
  const { issues = {}, general } = findingsOf(cause) ?? {};
  const isExplained = Object.keys(issues).length > 0 && general === undefined;
  return { issues, error: isExplained ? null : stored };
}
