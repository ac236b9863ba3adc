import type { Store } from '@reduxjs/toolkit';
import { isbot } from 'isbot';
import React from 'react';
import type { ReactNode } from 'react';
import { Provider } from 'react-redux';
import { StaticRouter } from 'react-router';
import { engineOf } from '../engine/engine';
import { parseLocation } from '../engine/location';
import { serve } from '../engine/serve';
import type { SharedCache } from '../engine/sharedCache';
import { reportError } from '../engine/task';
import type { CommonOptions } from '../engine/types';
import { destinationOf } from '../router/loadOnServer';
import { matchBranch } from '../router/matchBranch';
import { ReduxAsyncConnect } from '../router/ReduxAsyncConnect';
import type { RouteObject } from '../router/route';
import { statusOf } from '../state/loadError';
import type { Helpers } from '../state/types';
import { createMemoryCache } from './memoryCache';
import { LeftToBrowser, renderDocument } from './renderDocument';
import { escapeJson, toSafeJson } from './serializeState';
import { serverTiming } from './serverTiming';
import { parseTemplate } from './template';

export interface HandlerOptions extends CommonOptions {
  routes: readonly RouteObject[];
  /** Makes the store of one request. */
  createStore: (request: Request) => Store | Promise<Store>;
  /** HTML with `<!--app-->` where the page goes. */
  template: string;
  // eslint-disable-next-line @typescript-eslint/no-redundant-type-constituents -- unknown until the app registers it
  helpers?: (request: Request) => Helpers | Promise<Helpers>;
  basename?: string;
  /** Puts the app's own providers around the page, inside the store's and the router's. */
  wrap?: (page: ReactNode, about: { request: Request; store: Store; nonce: string | undefined }) => ReactNode;
  /** This response's CSP nonce. Every script and style gets it, the template's too. */
  nonce?: (request: Request) => string | undefined;
  /** Headers for every response, such as a `Content-Security-Policy` with the nonce. Those of loaders win. */
  headers?: (about: { request: Request; nonce: string | undefined }) => HeadersInit;
  /** Where `shared` loaders are kept: a Keyv store. The default is this process's memory. */
  cache?: SharedCache;
  /** Replaces JSON, with devalue or the like. Pass the same one to `readServerState`. */
  serializer?: { stringify: (value: unknown) => string };
  /** Whether to send `Server-Timing`. The default is yes, except in production. */
  serverTiming?: boolean;
  /** Who gets the whole page at once, with nothing streamed. The default goes by the user agent. */
  isCrawler?: (request: Request) => boolean;
}

const NO_BODY = [204, 205, 304];

/** isbot also lists the tools that developers test with, which should see what visitors see. */
function isKnownCrawler({ headers }: Request): boolean {
  const agent = headers.get('User-Agent') ?? '';
  return isbot(agent) && !/^(node|undici|curl)\b|HeadlessChrome|Lighthouse/i.test(agent);
}

/** In production the page hides the cause of a 5xx, so it must be written somewhere. */
function logUnexpected(error: unknown): void {
  if (statusOf(error) >= 500) console.error(error);
}

function checkOptions({ routes, createStore, helpers }: HandlerOptions): void {
  matchBranch(routes, '/');
  if (typeof createStore !== 'function' || (helpers !== undefined && typeof helpers !== 'function')) {
    throw new TypeError(
      'redux-ahead: createStore and helpers must be functions of the request, so that visitors share nothing. Write createStore: () => configureStore(...).',
    );
  }
}

function nonceOf({ nonce }: HandlerOptions, request: Request): string | undefined {
  const value = nonce?.(request);
  if (value && !/^[\w+/=-]+$/.test(value)) {
    throw new TypeError('redux-ahead: a nonce must be base64. Use crypto.randomUUID().');
  }
  return value;
}

function addHeaders(to: Headers, from: Headers): void {
  from.forEach((value, name) => (name === 'set-cookie' ? to.append(name, value) : to.set(name, value)));
}

/** Plain text, so that nothing in an error is markup. In production it says nothing of the cause. */
function errorResponse(error: unknown, request: Request, headers: Headers): Response {
  const status = error instanceof LeftToBrowser ? error.status : 500;
  const isSecret = process.env.NODE_ENV === 'production';
  const text = isSecret
    ? status < 500
      ? `Error ${status}`
      : 'Internal Server Error'
    : String((error as Error | undefined)?.stack ?? error);
  headers.set('Content-Type', 'text/plain; charset=utf-8');
  headers.set('X-Content-Type-Options', 'nosniff');
  headers.set('Cache-Control', 'no-store');
  return new Response(request.method === 'HEAD' ? null : text, { status, headers });
}

/** A server for the app on web `Request` and `Response`. It streams, and answers every failure with a response. */
export function createHandler(options: HandlerOptions): (request: Request) => Promise<Response> {
  const template = parseTemplate(options.template);
  checkOptions(options);
  const {
    routes,
    basename,
    wrap,
    serializer,
    cache = createMemoryCache(),
    isCrawler = isKnownCrawler,
    onError = logUnexpected,
  } = options;
  const sendsTiming = options.serverTiming ?? process.env.NODE_ENV !== 'production';
  const encode = serializer
    ? (value: unknown) => escapeJson(JSON.stringify(serializer.stringify(value)))
    : toSafeJson;

  async function respond(
    request: Request,
    headers: Headers,
    report: (error: unknown, key?: string) => void,
  ): Promise<Response> {
    const { signal } = request;
    const nonce = nonceOf(options, request);
    addHeaders(headers, new Headers(options.headers?.({ request, nonce })));
    const [store, helpers] = await Promise.all([options.createStore(request), options.helpers?.(request)]);
    if (engineOf(store).isServed) {
      throw new Error(
        "redux-ahead: createStore gave a store that holds another visitor's data. Make a new one on every call.",
      );
    }
    const isWhole = isCrawler(request);
    const destination = destinationOf(routes, request.url, basename);
    const { run, result } = await serve(
      { ...options, store, helpers, cache, onError, request, signal },
      destination,
      {
        streams: isWhole ? 'whole' : 'shell',
      },
    );

    addHeaders(headers, result.headers);
    const setCookies = result.headers.getSetCookie().length;
    const finish = (status: number, redirect: string | undefined, body: BodyInit | null = null): Response => {
      // Those of loads that the shell has waited for since.
      for (const cookie of result.headers.getSetCookie().slice(setCookies)) {
        headers.append('Set-Cookie', cookie);
      }
      if (sendsTiming && result.timings.length) headers.append('Server-Timing', serverTiming(result.timings));
      if (redirect) headers.set('Location', redirect);
      else if (!headers.has('Content-Type')) headers.set('Content-Type', 'text/html; charset=utf-8');
      return new Response(body, { status, headers });
    };
    if (run.phase !== 'live') return finish(result.status, result.redirect);

    const startedAt = performance.now();
    const rendered = await renderDocument(run, { template, nonce, isWhole, signal, encode, report }, () => {
      const page = <ReduxAsyncConnect routes={routes} helpers={helpers} />;
      return (
        <Provider store={store}>
          <StaticRouter location={parseLocation(request.url)} basename={basename}>
            {wrap ? wrap(page, { request, store, nonce }) : page}
          </StaticRouter>
        </Provider>
      );
    });
    result.timings.push({
      key: 'render',
      start: startedAt - run.startedAt,
      duration: performance.now() - startedAt,
    });
    const status = rendered.status ?? result.status;
    const hasBody = !rendered.redirect && request.method !== 'HEAD' && !NO_BODY.includes(status);
    if (!hasBody) void rendered.body.cancel();
    return finish(status, rendered.redirect, hasBody ? rendered.body : null);
  }

  return async (request) => {
    if (typeof (request as Partial<Request> | undefined)?.headers?.get !== 'function') {
      throw new TypeError(
        "redux-ahead: the handler takes a web Request. For Node and Express, wrap it in createRequestListener from '@remix-run/node-fetch-server'.",
      );
    }
    const reported = new Set<unknown>();
    const report = (error: unknown, key?: string): void => {
      if (reported.has(error) || error instanceof LeftToBrowser) return;
      reported.add(error);
      reportError({ scope: { onError }, location: parseLocation(request.url) }, error, key);
    };
    const headers = new Headers();
    try {
      return await respond(request, headers, report);
    } catch (error) {
      if (request.signal.aborted) return new Response(null, { status: 499 });
      report(error);
      return errorResponse(error, request, headers);
    }
  };
}
