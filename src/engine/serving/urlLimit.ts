import type { PageLocation } from '../../url/location';

/** Characters in the path and the query. */
const MAX_URL = 32_768;
export const URL_TOO_LONG = 414;

export function findUrlError({ pathname, search }: PageLocation): Error | undefined {
  return pathname.length + search.length > MAX_URL
    ? Object.assign(new Error(`redux-ahead: the URL is over the limit of ${MAX_URL} characters.`), {
        status: URL_TOO_LONG,
      })
    : undefined;
}
