import { isResponse } from '../state/loadError';
import { warnOfOptions } from '../state/optionChecks';
import { segmentsOf, stripBasename, withEndSlash, withoutEndSlash } from './location';

export interface Redirect {
  /** A URL of another site, or a path without the basename. */
  readonly to: string;
  readonly status: number;
  /** Whether it takes a full page load. */
  readonly leaves: boolean;
  /** It is within the app, but was made with React Router's `redirectDocument()`. */
  readonly reloadsDocument?: boolean;
  readonly headers?: Headers;
}

const STAND_IN_ORIGIN = 'http://app';

export const isRedirect = (value: unknown): value is Response =>
  isResponse(value) && value.status >= 300 && value.status < 400 && value.headers.get('Location') !== null;

const pathOf = (url: URL): string => url.pathname.replace(/^\/+/, '/') + url.search + url.hash;

/**
 * Turns a redirect target into encoded text that is safe in a header. Only a target with a scheme can
 * leave the site: `//host` is a path. A relative path is resolved against its route's, and a query or hash against the page's.
 */
export function resolveRedirect(
  target: string,
  base: { route: string; pathname: string },
  basename?: string,
): Pick<Redirect, 'to' | 'leaves'> {
  // URL parsers drop tabs and line breaks, which could turn a path into a host or a scheme.
  const text = target.trim().replace(/[^ -\uffff]/g, encodeURIComponent);
  if (!/^[a-z][a-z\d+.-]*:/i.test(text)) {
    const directory = /^[?#]/.test(text) ? base.pathname : withEndSlash(base.route);
    const to = pathOf(new URL(text.replace(/^[/\\]+/, '/'), STAND_IN_ORIGIN + directory));
    return { to: /(^|\/)\.\.?$/.test(text) ? withoutEndSlash(to) : to, leaves: false };
  }
  const url = new URL(text);
  if (!/^https?:$/.test(url.protocol)) {
    throw new Error(
      `redux-ahead: refused a redirect to ${url.protocol} Use a path, or an http or https URL.`,
    );
  }
  const isHere = typeof location !== 'undefined' && url.origin === location.origin;
  const pathname = isHere && stripBasename(url.pathname, basename);
  if (!pathname) return { to: url.href, leaves: true };
  url.pathname = pathname;
  return { to: pathOf(url), leaves: false };
}

/** Reads a redirect that a route gave at `pathname`. `matched` is as much of that as the route has matched. */
export function readRedirect(
  { status, headers }: Response,
  { pathname, matched = pathname }: { pathname: string; matched: string | undefined },
  basename: string | undefined,
): Redirect {
  // A match is decoded, so only its length is used.
  const route = `/${segmentsOf(pathname).slice(0, segmentsOf(matched).length).join('/')}`;
  const { to, leaves } = resolveRedirect(headers.get('Location') ?? '', { route, pathname }, basename);
  const redirect = { to, leaves, status, headers };
  // Noted here, since a streamed redirect goes without its headers.
  return !leaves && headers.get('X-Remix-Reload-Document')
    ? { reloadsDocument: true, ...redirect }
    : redirect;
}

/**
 * Gives `next` if it is a path on this site, and otherwise `fallback`. Use it on any target that a visitor can
 * choose, since anyone can write a link with `?next=https://evil.example`.
 *
 * @example
 * const response = redirect(localPath(next));
 */
export function localPath(next: string | null | undefined, fallback = '/'): string {
  // A browser reads a backslash as a slash, and drops tabs and line breaks.
  const isPath = typeof next === 'string' && /^\/(?![/\\])[ -\uffff]*$/.test(next);
  return isPath ? pathOf(new URL(next, STAND_IN_ORIGIN)) : fallback;
}

export function withBasename(to: string, basename = ''): string {
  const prefix = basename.replace(/^\/*/, '/').replace(/\/$/, '');
  // As React Router does, the root of an app at /shop is /shop, unless the basename ends in a slash.
  return to.startsWith('/')
    ? prefix + (prefix && !basename.endsWith('/') ? to.replace(/^\/(?=$|[?#])/, '') : to)
    : to;
}

/**
 * What a loader throws or returns to redirect, like React Router 7's `redirect`. It has the shape of a `Response`
 * but is none, so it works where that global is missing, and takes any text as its target.
 *
 * @example
 * const session = defineLoader({
 *   key: 'session',
 *   promise: async ({ helpers }) => (await helpers.api.session()) ?? redirect('/sign-in'),
 * });
 */
export function redirect(
  to: string,
  init: number | { status?: number; headers?: Record<string, string> } = {},
): Response {
  const { status = 302, headers = {} } = typeof init === 'number' ? { status: init } : init;
  if (typeof to !== 'string' || !(status >= 300 && status < 400)) {
    throw new TypeError(
      `redux-ahead: cannot redirect to ${String(to)} with status ${status}. Pass a URL and a 3xx status.`,
    );
  }
  if (process.env.NODE_ENV !== 'production') {
    if (typeof init !== 'number') {
      warnOfOptions('redirect', init, { status: 'number', headers: 'object' }, true);
    }
  }
  const byName = new Map(
    Object.entries({ ...headers, location: to }).map(([name, value]) => [name.toLowerCase(), value]),
  );
  const get = (name: string): string | null => byName.get(name.toLowerCase()) ?? null;
  return {
    status,
    statusText: '',
    bodyUsed: false,
    headers: { get, forEach: byName.forEach.bind(byName) },
  } as unknown as Response;
}
