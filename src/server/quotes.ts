// A schema's message, or an API's error, may quote what was posted. This keeps such a quote out of the state and the log.
import { describeError } from '../state/loadError';
import { fieldsOf, isPlainObject } from '../state/values';

/** Shorter text is in most messages by chance. */
const SHORTEST_QUOTE = 4;
/** Text is known by its start, which bounds the search and also finds a quote that was cut short. */
const START = /^[^]{0,32}/u;
/** Characters to compare for one post. The sender chooses how many fields there are, and can make messages long. */
const EFFORT = 20_000_000;

export type QuoteTest = (message: string) => boolean;

/** As it is, and as a request's body has it. */
const spellingsOf = (text: string): string[] => [
  text,
  JSON.stringify(text).slice(1, -1),
  encodeURIComponent(text),
  String(new URLSearchParams({ '': text })).slice(1),
];

/** Whether a message quotes one of `texts`. Once its effort is spent, it takes every message for a quote. */
export function createQuoteTest(texts: readonly string[]): QuoteTest {
  const starts = texts
    .map((text) => START.exec(text)?.[0] ?? '')
    .filter(({ length }) => length >= SHORTEST_QUOTE);
  const quotes = [...new Set(starts.flatMap(spellingsOf))];
  let effort = EFFORT;
  return (message) => {
    effort -= quotes.length * (message.length + 1);
    return effort < 0 || quotes.some((quote) => message.includes(quote));
  };
}

/** A copy of JSON, with an ellipsis in place of each string that is a quote. */
export function withoutQuotes(isQuote: QuoteTest, value: unknown): unknown {
  if (typeof value === 'string') return isQuote(value) ? '…' : value;
  if (Array.isArray(value)) return value.map((item) => withoutQuotes(isQuote, item));
  if (!value || typeof value !== 'object' || !isPlainObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([name, inner]) => [name, withoutQuotes(isQuote, inner)]),
  );
}

const DEEPEST_CAUSE = 5;

/** The names, messages and stacks of an error and its causes. Its other properties may hold the whole request. */
export function printWithoutQuotes(isQuote: QuoteTest, error: unknown, depth = 0): string {
  const { name = 'Error', message = error, status } = fieldsOf(describeError(error));
  const { stack, cause } = fieldsOf(error);
  const text = typeof message === 'string' ? message : '';
  const said = isQuote(text) ? '(its message quotes a field, so only onError gets it)' : text;
  const trace = typeof stack === 'string' ? stack.replace(text, '') : '';
  const lines = [
    `${String(name)}${typeof status === 'number' ? ` ${status}` : ''}: ${said}`,
    ...(trace.match(/^ +at .*/gm) ?? []),
  ];
  if (cause !== undefined && depth < DEEPEST_CAUSE) {
    lines.push(`Caused by ${printWithoutQuotes(isQuote, cause, depth + 1)}`);
  }
  return lines.join('\n');
}
