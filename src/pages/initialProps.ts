import type { ReactNode } from 'react';
import { taskOfContext } from '../engine/run';
import { KEY_AT_LEVEL } from '../loaders/loader';
import type { ItemContext, MatchedRoute, Params, PlainItem, RouteMatch } from '../loaders/loader';
import { logRejection } from '../loaders/options';
import { isRouterData, unwrapData } from '../state/loadError';
import type { Helpers } from '../state/types';
import { fieldsOf } from '../state/values';
import type { PageLocation } from '../url/location';
import { isRedirect, redirect } from '../url/redirect';

/** What `getInitialProps` gets, the same on both sides. */
export interface PageAttributes {
  pathname: string;
  params: Params;
  /** The helpers. */
  context: Helpers;
  routeInfo: {
    location: PageLocation;
    params: Params;
    query: URLSearchParams;
    match: RouteMatch;
    route: MatchedRoute;
  };
  signal: AbortSignal;
  isClient: boolean;
  /** The `Cookie` header, or `document.cookie`. */
  cookies: string;
  userAgent: string;
  /** On the server, if it was given one. */
  request?: Request;
}

type Props = Record<string, unknown>;

export interface PageStatics<Initial = object> {
  /** `previous` is what the page before got, and empty for the first. */
  getInitialProps?(
    attributes: PageAttributes,
    previous: Partial<PageAttributes>,
  ): Initial | PromiseLike<Initial>;
  initialPropsWillGet?(attributes: PageAttributes, previous: Partial<PageAttributes>): void;
  /** Called for the load that wins only. */
  initialPropsDidGet?(props: never, previous: never): void;
  /** The browser shows this at once, rather than keep the old page up. */
  renderLoading?(attributes: Pick<PageAttributes, 'context' | 'routeInfo'>): ReactNode;
  /** The browser keeps the page mounted with its last props and `isLoading`, while the next ones load. */
  keepMounted?: boolean;
}

export interface PageLogger {
  error?(message: string, error: unknown): void;
  /** `duration` is in milliseconds. */
  timing?(timing: { name: string; pathname: string; duration: number }): void;
}

interface Http {
  redirectTo?: string;
  redirectStatusCode?: number;
  /** A `Set-Cookie` value, several, or names with their values. */
  httpCookie?: string | string[] | Record<string, string>;
  headers?: Record<string, string> | Record<string, string>[];
}

const routeInfoOf = ({
  location,
  params,
  query,
  match,
  route,
}: PageAttributes['routeInfo']): PageAttributes['routeInfo'] => ({ location, params, query, match, route });

/** Reads a web `Request`, or the request of Node and Express. */
function headerOf(request: unknown, name: string): string {
  const headers = fieldsOf(fieldsOf(request).headers);
  const value: unknown = typeof headers.get === 'function' ? headers.get.call(headers, name) : headers[name];
  return typeof value === 'string' ? value : '';
}

function attributesOf(context: ItemContext): PageAttributes {
  const { location, params, helpers, signal, request } = context;
  const isClient = !context.responseHeaders;
  const hasDocument = isClient && typeof document !== 'undefined';
  return {
    pathname: location.pathname,
    params,
    context: helpers,
    routeInfo: routeInfoOf(context),
    signal,
    isClient,
    cookies: hasDocument ? document.cookie : headerOf(request ?? context.req, 'cookie'),
    userAgent: hasDocument ? navigator.userAgent : headerOf(request ?? context.req, 'user-agent'),
    request,
  };
}

function applyHttp(
  { redirectTo, redirectStatusCode = 301, httpCookie = [], headers = [] }: Http,
  responseHeaders: Headers | undefined,
): void {
  const cookies =
    typeof httpCookie === 'string' || Array.isArray(httpCookie)
      ? [httpCookie].flat()
      : Object.entries(httpCookie).map(
          ([name, value]) => `${encodeURIComponent(name)}=${encodeURIComponent(value)}; Path=/`,
        );
  for (const cookie of cookies) {
    if (responseHeaders) responseHeaders.append('Set-Cookie', cookie);
    else document.cookie = cookie;
  }
  for (const [name, value] of [headers].flat().flatMap((group) => Object.entries(group))) {
    responseHeaders?.append(name, value);
  }
  if (redirectTo) throw redirect(redirectTo, redirectStatusCode);
}

interface LastPage {
  lastAttributes: Partial<PageAttributes>;
  props: Props;
}

/** The page that each store loaded last. A server has a store per request, so there is none. */
const lastByStore = /* @__PURE__ */ new WeakMap<object, Map<unknown, LastPage>>();

/** `getInitialProps` as a plain item. `statics` is a function, since a decorator runs before static fields are set. */
export function createPageItem(name: string, statics: () => PageStatics, logger?: PageLogger): PlainItem {
  async function promise(context: ItemContext): Promise<unknown> {
    const page = statics();
    const attributes = attributesOf(context);
    // A layout and the page in it are loaded together, so each depth has a history of its own.
    const depth = taskOfContext(context)?.level;
    const history = lastByStore.get(context.store) ?? new Map<unknown, LastPage>();
    const previous = history.get(depth) ?? { lastAttributes: {}, props: {} };
    lastByStore.set(context.store, history);

    const startedAt = performance.now();
    let answer: unknown;
    let result: unknown;
    try {
      logRejection(page.initialPropsWillGet?.(attributes, previous.lastAttributes));
      answer = page.getInitialProps ? await page.getInitialProps(attributes, previous.lastAttributes) : {};
      if (isRedirect(answer)) return answer;
      result = unwrapData(answer);
      if (!result || typeof result !== 'object' || Array.isArray(result)) {
        throw new TypeError(
          `redux-ahead: getInitialProps of ${name} gave ${Array.isArray(result) ? 'an array' : String(result)}. Return an object of props.`,
        );
      }
    } catch (error) {
      if (!attributes.signal.aborted && !isRedirect(error)) {
        logRejection(logger?.error?.(`getInitialProps of ${name} failed`, error));
      }
      throw error;
    }

    const { __HTTP__: http, ...props } = result as Props & { __HTTP__?: Http };
    if (attributes.signal.aborted) return props;
    logRejection(
      logger?.timing?.({ name, pathname: attributes.pathname, duration: performance.now() - startedAt }),
    );
    if (http) applyHttp(http, context.responseHeaders);
    const { pathname, params } = attributes;
    const shown = { pathname, params, ...props };
    history.set(depth, { lastAttributes: attributes, props: shown });
    logRejection(page.initialPropsDidGet?.(shown as never, previous.props as never));
    // The engine must still see a `data()`, for its status and headers.
    return isRouterData(answer) ? Object.create(answer, { data: { value: props } }) : props;
  }

  return {
    key: 'initialProps',
    [KEY_AT_LEVEL]: (level: number) => `initialProps${level}`,
    get wait() {
      const { renderLoading, keepMounted } = statics();
      return renderLoading || keepMounted ? 'server' : 'always';
    },
    promise,
  };
}
