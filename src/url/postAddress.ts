// How a form says what it posts to: with two parameters at the end of its own page's query. They are in the URL so
// that a server can refuse a post before it reads the body, and so that a form needs no hidden field.
import type { PostAddress } from '../state/types';

const KEY = '@post';
const FORM = '@form';

/** A proxy may have encoded the `@`. */
const OWN_PARAMETER = /^(@|%40)(post|form)=/;

export const withPostAddress = (search: string, { key, form }: PostAddress): string =>
  `${search ? `${search}&` : '?'}${KEY}=${encodeURIComponent(key)}&${FORM}=${encodeURIComponent(form)}`;

/** If a query has a post's address: that, and the rest of the query as it was written. */
export function splitPostAddress(search: string): { address: PostAddress; search: string } | undefined {
  if (!search.includes('post=')) return undefined;
  const parameters = search.slice(1).split('&');
  const own = new URLSearchParams(parameters.filter((each) => OWN_PARAMETER.test(each)).join('&'));
  const key = own.get(KEY);
  if (key === null) return undefined;
  const rest = parameters.filter((each) => !OWN_PARAMETER.test(each)).join('&');
  return { address: { key, form: own.get(FORM) ?? '' }, search: rest && `?${rest}` };
}
