// Writes a body again from what a parser of Express's has made of it, since a request's stream can be read only once.
import { fieldsOf, isPlainObject } from '../state/values';

/** The pairs of one field. An `extended` parser has made objects and lists of the brackets in its name. */
function pairsOf(name: string, value: unknown): [string, string][] {
  if (typeof value !== 'object' || !value) return [[name, String(value)]];
  if (!Array.isArray(value)) {
    return Object.entries(value).flatMap(([inner, item]) => pairsOf(`${name}[${inner}]`, item));
  }
  const hasLostBrackets = value.length === 1 && !name.endsWith('[]');
  const nameOfText = hasLostBrackets ? `${name}[]` : name;
  return value.flatMap((item, at) => pairsOf(typeof item === 'object' ? `${name}[${at}]` : nameOfText, item));
}

/** It gives nothing for a body that cannot be written again, such as one whose files have gone to disk. */
export function rebuildBody(parsed: unknown, contentType: string): BodyInit | undefined {
  if (parsed instanceof Uint8Array) return new Uint8Array(parsed);
  if (parsed === undefined) return undefined;
  if (typeof parsed === 'string') return parsed;
  if (/^[^;]*[/+]json\s*(;|$)/i.test(contentType)) return JSON.stringify(parsed);
  if (!/^application\/x-www-form-urlencoded/i.test(contentType) || !isPlainObject(fieldsOf(parsed))) {
    return undefined;
  }
  return String(
    new URLSearchParams(Object.entries(fieldsOf(parsed)).flatMap(([name, value]) => pairsOf(name, value))),
  );
}
