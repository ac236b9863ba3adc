import React from 'react';
import { Provider } from 'react-redux';
import { StaticRouter } from 'react-router';
import { isLive } from '../engine/run';
import {
  ALL_AT_ONCE,
  CLIENT_CLOSED,
  createResponseDraft,
  findUrlError,
  serve,
  SHELL_FIRST,
  URL_TOO_LONG,
  warnOfLateWrites,
} from '../engine/serving';
import type { ResponseDraft, ServerResult } from '../engine/serving';
import { engineOf } from '../engine/store';
import type { Branch } from '../loaders/branch';
import { ReduxAsyncConnect } from '../router/component-host';
import { warnOfUnrunFieldsIn } from '../router/matching';
import type { RouterRouteInfo } from '../router/matching';
import { destinationOf } from '../router/serving';
import { hasMethod, isThenable } from '../state/values';
import { parseLocation } from '../url/location';
import type { PageLocation } from '../url/location';
import { assetTagsOf } from './assets';
import { beforeDeadline, bothBeforeDeadline, createFailureLog, errorResponse, LimitError } from './failures';
import type { FailureLog } from './failures';
import {
  allowsStylesBy,
  checkOptions,
  DEFAULT_RENDER_TIMEOUT,
  isKnownCrawler,
  nonceOf,
} from './handlerOptions';
import type { HandlerOptions } from './handlerOptions';
import { watchRoute } from './lazyModules';
import { createMemoryCache } from './memoryCache';
import { renderDocument } from './renderDocument';
import { codecOf, encoderOf } from './serializeState';
import { parseTemplate } from './template';
import { currentTool, reportMissingCode } from './tool';
import type { Tool } from './tool';

/** A key as a header token. `decodeURIComponent` gives it back. */
const tokenOf = (key = 'item'): string =>
  key.replace(/[^\w.-]+/g, (text) =>
    [...new TextEncoder().encode(text)]
      .map((byte) => `%${byte.toString(16).padStart(2, '0').toUpperCase()}`)
      .join(''),
  );

/** Proxies refuse large headers. */
const MAX_METRICS = 50;

/** One metric per loader, and `render`. The format has no start time, so the description holds it. */
function serverTiming(timings: ServerResult['timings']): string {
  return timings
    .slice(-MAX_METRICS)
    .map(
      ({ key, start, duration }) =>
        `${tokenOf(key)};dur=${duration.toFixed(1)};desc="start ${start.toFixed(1)}"`,
    )
    .join(', ');
}

/** One request, with what outlasts a failure to answer it. */
interface Exchange {
  request: Request;
  location: PageLocation;
  log: FailureLog;
  tool: Tool | undefined;
  /** Those of the `headers` option. */
  defaults: Headers;
  /** What loaders say of the response. */
  draft: ResponseDraft;
}

type Reply = Pick<ServerResult, 'status' | 'redirect' | 'timings'> & { body?: ReadableStream<Uint8Array> };

const NO_BODY = [204, 205, 304];

const infosOf = ({ levels }: Pick<Branch, 'levels'>): RouterRouteInfo[] =>
  levels.map(({ info }) => info as RouterRouteInfo);

/** Both the app and its loaders may give a policy, and a loader's wins. */
const policyOf = ({ draft, defaults }: Exchange): string | null =>
  draft.headers.get('Content-Security-Policy') ?? defaults.get('Content-Security-Policy');

/**
 * Makes the app's server: a function from a web `Request` to a streamed `Response`. It answers every failure with
 * a response.
 *
 * @example
 * export default createHandler({ routes, createStore: () => createStore(), helpers: () => ({ api }), template });
 */
export function createHandler(options: HandlerOptions): (request: Request) => Promise<Response> {
  checkOptions(options);
  const template = parseTemplate(options.template);
  const {
    routes,
    assets,
    basename,
    wrap,
    serializer,
    cache = createMemoryCache(),
    isCrawler = isKnownCrawler,
    renderTimeout = DEFAULT_RENDER_TIMEOUT,
  } = options;
  const sendsTiming = options.serverTiming ?? process.env.NODE_ENV !== 'production';
  const encode = encoderOf(serializer);
  const codec = codecOf(serializer);

  const inTime = <Value,>(value: Value, subject: string, signal: AbortSignal): Promise<Value> =>
    beforeDeadline(Promise.resolve(value), subject, renderTimeout, signal);

  async function replyTo(exchange: Exchange): Promise<Reply> {
    const { request, location, log, tool, draft } = exchange;
    const { signal } = request;
    const nonce = nonceOf(options, request);
    const defaults = options.headers?.({ request, nonce });
    // The types refuse a promise. But `Headers` would take one for no headers, and these may protect the page.
    exchange.defaults = new Headers(
      isThenable(defaults) ? await inTime(defaults, 'headers', signal) : defaults,
    );
    const urlError = findUrlError(location);
    if (urlError) throw new LimitError(urlError.message, URL_TOO_LONG);

    const [store, helpers] = await bothBeforeDeadline(
      [() => options.createStore(request), () => options.helpers?.(request)],
      'createStore or helpers',
      renderTimeout,
      signal,
    );
    if (engineOf(store).handover) {
      throw new Error(
        "redux-ahead: createStore gave a store that holds another visitor's data. Make a new one on every call.",
      );
    }
    const wantsWhole = tool?.wantsWholePage ?? isCrawler(request);
    const isWhole = isThenable(wantsWhole) ? await inTime(wantsWhole, 'isCrawler', signal) : wantsWhole;
    const destination = destinationOf(routes, location, basename);
    const linksAssets = !!(assets ?? tool?.findStyles);
    if (linksAssets) infosOf(destination).forEach(watchRoute);
    // Named one by one, since a spread of all the options costs V8 a fiftieth of a request.
    const { filter, timeout, serializeError } = options;
    const { run, result } = await serve(
      {
        routes,
        basename,
        filter,
        timeout,
        serializeError,
        store,
        helpers,
        cache,
        onError: log.onError,
        request,
        signal,
      },
      destination,
      { streaming: isWhole ? ALL_AT_ONCE : SHELL_FIRST, draft, codec },
    );
    warnOfUnrunFieldsIn(run, 'createHandler');
    if (!isLive(run)) return result;
    if (tool) reportMissingCode(tool, run);
    const assetTags = linksAssets ? await assetTagsOf(infosOf(run), { assets, tool, nonce }) : '';

    const startedAt = performance.now();
    const stylesNeedNonce = !!nonce && allowsStylesBy(nonce, policyOf(exchange));
    const { report } = log;
    const rendered = await renderDocument(
      run,
      { template, assetTags, renderTimeout, nonce, stylesNeedNonce, isWhole, signal, encode, report },
      () => {
        const page = <ReduxAsyncConnect routes={routes} helpers={helpers} />;
        return (
          <Provider store={store}>
            <StaticRouter location={location} basename={basename}>
              {wrap ? wrap(page, { request, store, nonce }) : page}
            </StaticRouter>
          </Provider>
        );
      },
    );
    const timing = {
      key: 'render',
      start: startedAt - run.startedAt,
      duration: performance.now() - startedAt,
    };
    const { status = result.status, redirect, body } = rendered;
    const hasBody = !redirect && request.method !== 'HEAD' && !NO_BODY.includes(status);
    if (!hasBody) void body.cancel();
    return { status, redirect, timings: [...result.timings, timing], body: hasBody ? body : undefined };
  }

  function toResponse(exchange: Exchange, { status, redirect, timings, body }: Reply): Response {
    const headers = exchange.draft.over(exchange.defaults, status);
    if (sendsTiming && timings.length) headers.append('Server-Timing', serverTiming(timings));
    if (redirect) headers.set('Location', redirect);
    else if (!headers.has('Content-Type')) headers.set('Content-Type', 'text/html; charset=utf-8');
    exchange.log.explain(status);
    return new Response(body, { status, headers });
  }

  return async (request) => {
    if (!hasMethod(request?.headers, 'get')) {
      throw new TypeError(
        "redux-ahead: the handler takes a web Request. For Node and Express, wrap it in createRequestListener from '@remix-run/node-fetch-server'.",
      );
    }
    const location = parseLocation(request.url);
    const tool = currentTool();
    const log = createFailureLog(options.onError, location, tool);
    const exchange = {
      request,
      location,
      log,
      tool,
      defaults: new Headers(),
      draft: createResponseDraft(),
    };
    try {
      return toResponse(exchange, await replyTo(exchange));
    } catch (error) {
      if (request.signal.aborted) return new Response(null, { status: CLIENT_CLOSED });
      log.reportFatal(error);
      return errorResponse(error, request, exchange.draft.over(exchange.defaults, 500));
    } finally {
      if (process.env.NODE_ENV !== 'production') warnOfLateWrites(exchange.draft.headers);
    }
  };
}
