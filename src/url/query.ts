// Writes values as the texts of a URL.

type Write = (value: unknown, name: string) => string;

/** A list gives one for each item. `null` and `undefined` give none. */
export const itemsOf = (value: unknown): unknown[] => [value].flat().filter((item) => item != null);

/** Nothing for a value that a URL cannot hold. */
export function textOf(value: unknown): string | undefined {
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? undefined : value.toISOString();
  const isPlain = ['string', 'number', 'boolean', 'bigint'].includes(typeof value);
  return isPlain ? String(value) : undefined;
}

/** For the values of the URL that has this pattern. It throws for one that a URL cannot hold. */
export const writerFor =
  (pattern: string): Write =>
  (value, name) => {
    const text = textOf(value);
    if (text !== undefined) return text;
    throw new TypeError(
      `redux-ahead: "${name}" of "${pattern}" has a value that a URL cannot hold. Give text, a number, a boolean or a valid Date, or in the query a list of those. Give each part of an object its own field.`,
    );
  };

/** With its "?", unless it is empty. */
export function searchOf(fields: Iterable<readonly [string, unknown]>, write: Write): string {
  const query = new URLSearchParams();
  for (const [name, value] of fields) {
    for (const item of itemsOf(value)) query.append(name, write(item, name));
  }
  return String(query) && `?${String(query)}`;
}

/** `query` with the fields that `patch` names replaced, each in its place. */
export function patchSearch(query: URLSearchParams, patch: object, write: Write): string {
  return searchOf(new Map<string, unknown>([...textsByName(query), ...Object.entries(patch)]), write);
}

export function textsByName(query: URLSearchParams): Map<string, string[]> {
  const byName = new Map<string, string[]>();
  query.forEach((text, name) => {
    const texts = byName.get(name) ?? [];
    texts.push(text);
    byName.set(name, texts);
  });
  return byName;
}
