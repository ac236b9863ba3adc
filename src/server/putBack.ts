// What the browser gets of a post that has failed. The render has every field, but the state carries only the text
// that the page has read and put in its HTML. So a password goes back only if the page itself sends it back.
import type { FailedPost, Issues, Texts } from '../state/types';
import { isPlainObject } from '../state/values';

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

/** What a checkbox with no `value` sends. */
const CHECKED = 'on';

/** As a field's value, or as the text of an element. React doubles a line break at the start of a textarea. */
function isPutBack(text: string, html: string): boolean {
  if (!text || text === CHECKED) return true;
  const written = escape(text);
  return [`value="${written}"`, `>${written}<`, `>\n${written}<`].some((form) => html.includes(form));
}

/** Shorter text is in most messages by chance. */
const SHORTEST_QUOTE = 4;

/** Blanks the strings of a failure for which `isSecret` holds. */
function without(isSecret: (text: string) => boolean, value: unknown): unknown {
  if (typeof value === 'string') return isSecret(value) ? '…' : value;
  if (Array.isArray(value)) return value.map((item) => without(isSecret, item));
  if (!value || typeof value !== 'object' || !isPlainObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([name, inner]) => [name, without(isSecret, inner)]));
}

export function watchPost(post: FailedPost): WatchedPost {
  const read = new Set<string>();
  const values: Texts = new Proxy(post.values, {
    get(target, name: string) {
      read.add(name);
      return target[name];
    },
  });

  function shownIn(html: string): FailedPost {
    const shown = new Map<string, Texts[string]>();
    const withheld: string[] = [];
    for (const [name, value] of Object.entries(post.values)) {
      const kept: string[] = [];
      for (const text of [value].flat())
        (read.has(name) && isPutBack(text, html) ? kept : withheld).push(text);
      const [only] = kept;
      if (typeof value !== 'string' && read.has(name)) shown.set(name, kept);
      else if (only !== undefined) shown.set(name, only);
    }
    // A schema's message, or an API's answer, may quote what was sent.
    const isSecret = (message: string): boolean =>
      withheld.some((text) => text.length >= SHORTEST_QUOTE && message.includes(text)) &&
      !html.includes(escape(message));
    return {
      ...post,
      values: Object.fromEntries(shown),
      issues: without(isSecret, post.issues) as Issues,
      error: without(isSecret, post.error),
    };
  }

  return { post: { ...post, values }, shownIn };
}
