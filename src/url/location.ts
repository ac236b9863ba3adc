export interface PageLocation {
  pathname: string;
  search: string;
  hash: string;
  state?: unknown;
  key?: string;
}

export type NavigationType = 'POP' | 'PUSH' | 'REPLACE';

/** A string, a `URL`, a `url.parse` result or a history location. */
export type LocationInput =
  | string
  | { pathname?: string | null; search?: string | null; hash?: string | null; state?: unknown; key?: string };

const part = (mark: string, text: string | null | undefined): string =>
  !text || text === mark ? '' : text.startsWith(mark) ? text : mark + text;

/** Never throws, and never reads a path that begins with `//` as a host. */
export function parseLocation(input: LocationInput): PageLocation {
  if (typeof input === 'string') {
    const [, pathname, search, hash] =
      /^(?:[a-z][a-z\d+.-]*:\/\/[^/?#]*)?([^?#]*)([^#]*)([^]*)/i.exec(input) ?? [];
    return parseLocation({ pathname, search, hash });
  }
  if (input?.pathname === undefined) {
    throw new TypeError('redux-ahead: location has no pathname. Pass req.url, a URL or a history location.');
  }
  return {
    pathname: part('/', input.pathname) || '/',
    search: part('?', input.search),
    hash: part('#', input.hash),
    state: input.state ?? null,
    key: input.key ?? 'default',
  };
}

export const segmentsOf = (path: string): string[] => path.split('/').filter(Boolean);

export const queryOf = (location: Address): URLSearchParams => new URLSearchParams(location.search || '');

/** The pathname within the app, or nothing if it is outside. */
export function stripBasename(pathname: string, basename = '/'): string | undefined {
  if (basename === '/') return pathname;
  const prefix = basename.replace(/^\/*/, '/');
  const rest = pathname.slice(prefix.replace(/\/$/, '').length);
  return pathname.toLowerCase().startsWith(prefix.toLowerCase()) && /^(\/|$)/.test(rest)
    ? rest || '/'
    : undefined;
}

export const withinBasename = <Given extends Address>(
  location: Given,
  basename: string | undefined,
): Given => ({
  ...location,
  pathname: stripBasename(location.pathname, basename) ?? location.pathname,
});

export interface Address {
  pathname: string;
  search?: string | null;
}

export function decodeOrKeep(text: string): string {
  try {
    return decodeURI(text);
  } catch {
    return text;
  }
}

/** One text for every spelling of a URL: a server and a browser encode it differently. The hash is no part of it. */
export const addressOf = (address: Address): string =>
  `${address.pathname.replace(/(%[\da-f]{2})+/gi, (run) => run.split('%25').map(decodeOrKeep).join('%25'))}?${String(queryOf(address))}`;

export const isSameAddress = (a: Address, b: Address): boolean =>
  (a.pathname === b.pathname && a.search === b.search) || addressOf(a) === addressOf(b);

/** Whether a link's `to` names a scheme or a host. */
export const isAbsolute = (to: string | object): boolean =>
  typeof to === 'string' && /^([a-z][a-z\d+.-]*:|\/\/)/i.test(to);

export const isSameUrl = (a: PageLocation, b: PageLocation): boolean =>
  isSameAddress(a, b) && decodeOrKeep(a.hash) === decodeOrKeep(b.hash);

export const withEndSlash = (path: string): string => path.replace(/\/?$/, '/');

/** The root keeps its slash. */
export const withoutEndSlash = (path: string): string => path.replace(/(.)\/$/, '$1');

export const isSamePath = (a: Address, b: Address): boolean =>
  isSameAddress({ pathname: a.pathname }, { pathname: b.pathname });
