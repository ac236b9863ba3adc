import React from 'react';
import { Provider } from 'react-redux';
import {
  ALL_AT_ONCE,
  CLIENT_CLOSED,
  createResponseDraft,
  findUrlError,
  SHELL_FIRST,
  URL_TOO_LONG,
  warnOfLateWrites,
} from '../engine/serving';
import type { ResponseDraft } from '../engine/serving';
import { engineOf } from '../engine/store';
import type { Branch } from '../loaders/branch';
import type { RouterRouteInfo } from '../router/matching';
import { destinationOf } from '../router/serving';
import type { FailedPost, PostAddress } from '../state/types';
import { hasMethod, isThenable } from '../state/values';
import { parseLocation } from '../url/location';
import type { PageLocation } from '../url/location';
import { splitPostAddress } from '../url/postAddress';
import { withBasename } from '../url/redirect';
import { assetTagsOf } from './assets';
import { beforeDeadline, bothBeforeDeadline, createFailureLog, errorResponse, LimitError } from './failures';
import type { FailureLog } from './failures';
import { DEFAULT_MAX_FORM_SIZE } from './formBody';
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
import { pageRequestOf, performPost, receivePost, redirectToItself, SEE_OTHER } from './post';
import { renderDocument } from './renderDocument';
import { defaultRouting } from './routing';
import type { Job, Loaded, LoadedPage, Plan, Routing } from './routing';
import { codecOf, encoderOf } from './serializeState';
import { serverTiming } from './serverTiming';
import { parseTemplate } from './template';
import { currentTool, reportMissingCode } from './tool';
import type { Tool } from './tool';

/** One request, with what outlasts a failure to answer it. */
interface Exchange {
  request: Request;
  /** Without the address of a post. */
  location: PageLocation;
  postAddress: PostAddress | undefined;
  log: FailureLog;
  tool: Tool | undefined;
  /** Those of the `headers` option. */
  defaults: Headers;
  /** What loaders say of the response. */
  draft: ResponseDraft;
}

type Reply = Omit<Loaded, 'page'> & { body?: ReadableStream<Uint8Array> };

interface Rendering {
  nonce: string | undefined;
  isWhole: boolean;
  failedPost: FailedPost | undefined;
}

/** The page that shows a failed post has that failure's status, unless it redirects or has failed itself. */
function statusAfterPost({ status, redirect }: Reply, failure: number): number {
  if (redirect) return SEE_OTHER;
  return status < 400 ? failure : status;
}

const NO_BODY = [204, 205, 304];

const infosOf = ({ levels }: Pick<Branch, 'levels'>): RouterRouteInfo[] =>
  levels.map(({ info }) => info as RouterRouteInfo);

/** Both the app and its loaders may give a policy, and a loader's wins. */
const policyOf = ({ draft, defaults }: Exchange): string | null =>
  draft.headers.get('Content-Security-Policy') ?? defaults.get('Content-Security-Policy');

function failureResponse({ request, log, draft, defaults }: Exchange, error: unknown): Response {
  if (request.signal.aborted) return new Response(null, { status: CLIENT_CLOSED });
  log.reportFatal(error);
  return errorResponse(error, request, draft.over(defaults, 500));
}

/** The response's own headers count as a loader's do. So they win over the app's, within the rules for caching. */
function withOwnHeaders({ request, draft, defaults }: Exchange, response: Response): Response {
  const { status, statusText, headers, body } = response;
  const own = draft.headersFor(response);
  headers.forEach((value, name) => (name === 'set-cookie' ? own.append(name, value) : own.set(name, value)));
  draft.acceptRouters(undefined, response.ok);
  const isHead = request.method === 'HEAD';
  if (isHead) void body?.cancel().catch(() => {});
  return new Response(isHead ? null : body, { status, statusText, headers: draft.over(defaults, status) });
}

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
    maxFormSize = DEFAULT_MAX_FORM_SIZE,
  } = options;
  const sendsTiming = options.serverTiming ?? process.env.NODE_ENV !== 'production';
  const encode = encoderOf(serializer);
  const codec = codecOf(serializer);
  const routing = (options.router?.['@server'] as Routing | undefined) ?? defaultRouting;
  const route = routing(routes);

  const inTime = <Value,>(value: Value, subject: string, signal: AbortSignal): Promise<Value> =>
    beforeDeadline(Promise.resolve(value), subject, renderTimeout, signal);

  const linksAssets = ({ tool }: Exchange): boolean => !!(assets ?? tool?.findStyles);

  const seeOther = (to: string): Reply => ({
    status: SEE_OTHER,
    redirect: withBasename(to, basename),
    timings: [],
  });

  async function answer(exchange: Exchange): Promise<Response> {
    const { request, location, postAddress, log, draft } = exchange;
    const { signal } = request;
    const nonce = nonceOf(options, request);
    const defaults = options.headers?.({ request, nonce });
    // The types refuse a promise. But `Headers` would take one for no headers, and these may protect the page.
    exchange.defaults = new Headers(
      isThenable(defaults) ? await inTime(defaults, 'headers', signal) : defaults,
    );
    const urlError = findUrlError(location);
    if (urlError) throw new LimitError(urlError.message, URL_TOO_LONG);

    const destination = destinationOf(routes, location, basename);
    if (linksAssets(exchange)) infosOf(destination).forEach(watchRoute);
    // A browser with no script keeps a failed post's address in its address bar.
    if (postAddress && request.method !== 'POST') {
      return toResponse(exchange, seeOther(redirectToItself(destination.location).to));
    }
    const post =
      postAddress && (await receivePost(request, postAddress, destination, { maxFormSize, renderTimeout }));

    const [store, helpers] = await bothBeforeDeadline(
      [
        () => options.createStore(request),
        () => options.helpers?.(request, { responseHeaders: draft.headersFor(request) }),
      ],
      'createStore or helpers',
      renderTimeout,
      signal,
    );
    if (engineOf(store).handover) {
      throw new Error(
        "redux-ahead: createStore gave a store that holds another visitor's data. Make a new one on every call.",
      );
    }
    // Named one by one, since a spread of all the options costs V8 a fiftieth of a request.
    const { filter, timeout, serializeError } = options;
    const serverOptions = {
      routes,
      basename,
      filter,
      timeout,
      serializeError,
      store,
      helpers,
      cache,
      onError: log.onError,
      request: post ? pageRequestOf(request, location.search) : request,
      signal,
    };
    const fail = (error: unknown): Response => failureResponse(exchange, error);
    const job: Job = {
      request,
      location,
      destination,
      post,
      options: serverOptions,
      draft,
      codec,
      log,
      renderTimeout,
      maxFormSize,
      respond: (plan) =>
        replyTo(exchange, job, plan, nonce)
          .then((reply) => toResponse(exchange, reply))
          .catch(fail),
      fail,
      adopt: (response) => withOwnHeaders(exchange, response),
    };
    return route(job);
  }

  async function replyTo(
    exchange: Exchange,
    job: Job,
    plan: Plan,
    nonce: string | undefined,
  ): Promise<Reply> {
    const { request, tool, draft } = exchange;
    const posted = plan.post && (await performPost(plan.post, job));
    if (posted?.redirect) {
      draft.decide(posted.guarded.tasks, SEE_OTHER, posted.redirect);
      return seeOther(posted.redirect.to);
    }

    const wantsWhole = !!posted || plan.isWhole || (tool?.wantsWholePage ?? isCrawler(request));
    const isWhole = isThenable(wantsWhole)
      ? await inTime(wantsWhole, 'isCrawler', request.signal)
      : wantsWhole;
    const streaming = isWhole ? ALL_AT_ONCE : SHELL_FIRST;
    const loaded = await plan.load({ streaming, draft, codec, guarded: posted?.guarded });
    const reply = loaded.page
      ? await renderPage(exchange, loaded.page, loaded, { nonce, isWhole, failedPost: posted?.failed })
      : loaded;
    return posted ? { ...reply, status: statusAfterPost(reply, posted.status) } : reply;
  }

  async function renderPage(
    exchange: Exchange,
    { run, createRouter, routerData }: LoadedPage,
    result: Loaded,
    { nonce, isWhole, failedPost }: Rendering,
  ): Promise<Reply> {
    const { request, log, tool } = exchange;
    const { signal } = request;
    const { store } = run.engine;
    if (tool) reportMissingCode(tool, run);
    const findAssetTags = linksAssets(exchange)
      ? () => assetTagsOf(infosOf(run), { assets, tool, nonce })
      : undefined;

    const startedAt = performance.now();
    const stylesNeedNonce = !!nonce && allowsStylesBy(nonce, policyOf(exchange));
    const { report } = log;
    const rendered = await renderDocument(
      run,
      {
        template,
        findAssetTags,
        renderTimeout,
        nonce,
        stylesNeedNonce,
        isWhole,
        signal,
        encode,
        report,
        failedPost,
        routerData,
      },
      () => (
        <Provider store={store}>
          {createRouter((page) => (wrap ? wrap(page, { request, store, nonce }) : page))}
        </Provider>
      ),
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
        "redux-ahead: the handler takes a web Request. For Node and Express, wrap it in createListener from 'redux-ahead/node', or in createRequestListener from '@remix-run/node-fetch-server'.",
      );
    }
    const asked = parseLocation(request.url);
    const split = splitPostAddress(asked.search);
    const location = split ? { ...asked, search: split.search } : asked;
    const tool = currentTool();
    const log = createFailureLog(options.onError, location, tool);
    const exchange = {
      request,
      location,
      postAddress: split?.address,
      log,
      tool,
      defaults: new Headers(),
      draft: createResponseDraft(),
    };
    try {
      return await answer(exchange);
    } catch (error) {
      return failureResponse(exchange, error);
    } finally {
      if (process.env.NODE_ENV !== 'production') warnOfLateWrites(exchange.draft.headers);
    }
  };
}
