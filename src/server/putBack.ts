// What the browser gets of a post that has failed. The render has the fields that fit, but the state carries only the
// text that the page has read and put in its HTML. So a password goes back only if the page itself sends it back.
import { CHECKED } from '../forms/fields';
import type { FailedPost, Issues, Texts } from '../state/types';
import { fieldsOf } from '../state/values';
import { createQuoteTest, withoutQuotes } from './quotes';

export interface WatchedPost {
  /** For the render. */
  readonly post: FailedPost;
  /** For the state, given all that the render wrote. */
  readonly shownIn: (html: string) => FailedPost;
}

/** As React writes them. */
const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#x27;',
};
const escape = (text: string): string => text.replace(/[&<>"']/g, (sign) => ENTITIES[sign] ?? sign);

/** The sender chooses how many messages there are, and how long the page is. */
const MAX_SEARCHES = 50;

type TextTest = (text: string) => boolean;

/** Whether the HTML has a text as a field's value, as all the text of an element, or anywhere. */
function indexOf(html: string): { hasValue: TextTest; hasText: TextTest; mentions: TextTest } {
  const found = (pattern: RegExp): Set<string | undefined> =>
    new Set(Array.from(html.matchAll(pattern), ([, text]) => text));
  const [values, texts] = [found(/value="([^"]*)/g), found(/>([^<]*)/g)];
  const fits = (text: string): boolean => text.length <= html.length;
  // React doubles a line break at the start of a textarea.
  const hasText: TextTest = (text) =>
    fits(text) && (texts.has(escape(text)) || texts.has(`\n${escape(text)}`));
  let searches = 0;
  return {
    hasValue: (text) => fits(text) && values.has(escape(text)),
    hasText,
    mentions: (text) =>
      hasText(text) || (fits(text) && searches++ < MAX_SEARCHES && html.includes(escape(text))),
  };
}

/** Characters that the render gets, of the fields and again of the issues. Escaping can make ten bytes of each. */
const MAX_PUT_BACK = 2 ** 20;

/** Without the fields that no longer fit. */
function withinLimit<Value extends Texts[string] | undefined>(
  fields: Readonly<Record<string, Value>>,
): Record<string, Value> {
  let room = MAX_PUT_BACK;
  const fits = ([name, value]: [string, Value]): boolean => {
    const size = name.length + String(value).length;
    if (size > room) return false;
    room -= size;
    return true;
  };
  return Object.fromEntries(Object.entries(fields).filter(fits));
}

const MAX_MESSAGE = 1000;
/** How the default messages of Valibot and ArkType end. A page that shows one would show a password. */
const QUOTED_INPUT = /(?<=received |\(was )".*?(?=\)?$)/is;

const withoutInput = (issues: Issues): Issues =>
  Object.fromEntries(
    Object.entries(issues).map(([name, message]) => [
      name,
      message?.slice(0, MAX_MESSAGE).replace(QUOTED_INPUT, '"…"'),
    ]),
  );

/** An app tells failures apart by `name` and `code`, which quote nothing. */
function errorWithout(isSecret: TextTest, error: unknown): unknown {
  const blanked = withoutQuotes(isSecret, error);
  if (blanked === error || typeof error !== 'object' || Array.isArray(error)) return blanked;
  const kinds = Object.entries(fieldsOf(error)).filter(([name]) => name === 'name' || name === 'code');
  return { ...fieldsOf(blanked), ...Object.fromEntries(kinds) };
}

// @mutant watch-post
export function watchPost(whole: FailedPost): WatchedPost {
  const post = {
    ...whole,
    values: withinLimit(whole.values),
    issues: withinLimit(withoutInput(whole.issues)),
  };
  const read = new Set<string>();
  const values: Texts = new Proxy(post.values, {
    get(target, name: string) {
      read.add(name);
      return target[name];
    },
  });

  function shownIn(html: string): FailedPost {
    const { hasValue, hasText, mentions } = indexOf(html);
    const isPutBack = (text: string): boolean => !text || text === CHECKED || hasValue(text) || hasText(text);
    const shown = new Map<string, Texts[string]>();
    for (const [name, value] of Object.entries(post.values).filter(([name]) => read.has(name))) {
      if (typeof value !== 'string') shown.set(name, value.filter(isPutBack));
      else if (isPutBack(value)) shown.set(name, value);
    }
    // The page's own values, such as that of the pressed button, are no secret either.
    const known = new Set([...shown.values()].flat());
    const isWithheld = (text: string): boolean => !known.has(text) && !hasValue(text);
    const isQuote = createQuoteTest(Object.values(whole.values).flat().filter(isWithheld));
    const isSecret = (message: string): boolean => isQuote(message) && !mentions(message);
    return {
      ...post,
      values: Object.fromEntries(shown),
      issues: withoutQuotes(isSecret, post.issues) as Issues,
      error: errorWithout(isSecret, post.error),
    };
  }

  return { post: { ...post, values }, shownIn };
}
