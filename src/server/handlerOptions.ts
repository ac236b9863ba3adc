import type { Store } from '@reduxjs/toolkit';
import { isbot } from 'isbot';
import type { ReactNode } from 'react';
import { checkCache } from '../engine/serving';
import type { SharedCache } from '../engine/serving';
import { logRejection } from '../loaders/options';
import type { CommonOptions } from '../loaders/options';
import { commonOptions } from '../loaders/shapes';
import { indexTable, matchBranch } from '../router/matching';
import type { RouteObject } from '../router/matching';
import { warnOfOptions } from '../state/optionChecks';
import type { Helpers } from '../state/types';
import { hasMethod } from '../state/values';
import { areAssets } from './assets';
import type { Assets } from './assets';

/** It holds a `Routing`, which is no promise to apps. */
export interface ServerRouter {
  readonly '@server': unknown;
}

/** The options of `createHandler`. `routes`, `createStore` and `template` are required. */
export interface HandlerOptions extends CommonOptions {
  routes: readonly RouteObject[];
  /** Makes the store of one request. */
  createStore: (request: Request) => Store | Promise<Store>;
  /** HTML with `<!--app-->` where the page goes. Vite's `<!--ssr-outlet-->` and `<!--app-html-->` work too. */
  template: string;
  /** The CSS and the code of lazy routes, for a page's head to link. With Vite, import it from `virtual:redux-ahead`. */
  assets?: Assets;
  /** Makes the `helpers` of one request. With `responseHeaders`, a client can set a cookie, as for a new token. */
  // eslint-disable-next-line @typescript-eslint/no-redundant-type-constituents -- unknown until the app registers it
  helpers?: (request: Request, about: { responseHeaders: Headers }) => Helpers | Promise<Helpers>;
  basename?: string;
  /** `dataRouter` adds React Router's blockers, forms, actions, loaders and middleware. Give `startApp` its own too. */
  router?: ServerRouter;
  /** Puts the app's own providers around the page, inside the store's and the router's. */
  wrap?: (page: ReactNode, about: { request: Request; store: Store; nonce: string | undefined }) => ReactNode;
  /** This response's CSP nonce. Every script and style gets it, the template's too. */
  nonce?: (request: Request) => string | undefined;
  /** Headers for every response, such as a `Content-Security-Policy` with the nonce. Those of loaders win. */
  headers?: (about: { request: Request; nonce: string | undefined }) => HeadersInit;
  /** Where `shared` loaders are kept: a Keyv store. The default is this process's memory. */
  cache?: SharedCache;
  /** Replaces JSON, with devalue or the like. Pass the same one to `startApp` or `readServerState`. With `parse`, the cache uses it too. */
  serializer?: { stringify: (value: unknown) => string; parse?: (text: string) => unknown };
  /**
   * Milliseconds for the render, and again for `createStore` and `helpers`. The default is 2 minutes.
   * Then the answer is a 504, or if the shell has been sent, the browser renders what is missing.
   */
  renderTimeout?: number;
  /** The most bytes that a form may post. The default is 10 MB. */
  maxFormSize?: number;
  /** Whether to send `Server-Timing`. The default is yes, except in production. */
  serverTiming?: boolean;
  /** Who gets the whole page at once, with nothing streamed. The default goes by the user agent. */
  isCrawler?: (request: Request) => boolean;
}

export const DEFAULT_RENDER_TIMEOUT = 120_000;

/** No real user agent comes near this, and a pattern's time need not grow in step with its input. */
const MAX_AGENT = 1000;

/** isbot also lists the tools that developers test with, which should see what visitors see. */
export function isKnownCrawler({ headers }: Request): boolean {
  const agent = headers.get('User-Agent')?.slice(0, MAX_AGENT) ?? '';
  return isbot(agent) && !/^(node|undici|curl)\b|HeadlessChrome|Lighthouse/i.test(agent);
}

const CALLED = ['nonce', 'headers', 'wrap', 'isCrawler'] as const;

function findProblem(options: HandlerOptions): string | undefined {
  const { template, createStore, helpers, renderTimeout, maxFormSize, serializer } = options;
  if (typeof template !== 'string') {
    return "template is not a string. Pass the HTML itself, with exactly one <!--app-->: readFileSync(path, 'utf8')";
  }
  if (typeof createStore !== 'function' || (helpers !== undefined && typeof helpers !== 'function')) {
    return 'createStore and helpers must be functions of the request, so that visitors share nothing. Write createStore: () => configureStore(...) and helpers: (request) => ({ ... })';
  }
  const misfit = CALLED.find((name) => options[name] && typeof options[name] !== 'function');
  if (misfit) return `${misfit} is called for each request. Write ${misfit}: () => ...`;
  if (renderTimeout !== undefined && !(typeof renderTimeout === 'number' && renderTimeout > 0)) {
    return `renderTimeout is the ${typeof renderTimeout} ${String(renderTimeout)}. Pass a positive number of milliseconds, or Infinity`;
  }
  if (maxFormSize !== undefined && !(Number.isSafeInteger(maxFormSize) && maxFormSize > 0)) {
    return `maxFormSize is the ${typeof maxFormSize} ${String(maxFormSize)}. Pass a whole number of bytes, such as 50_000_000`;
  }
  if (serializer && typeof serializer.stringify !== 'function') {
    return "serializer has no stringify. Pass the whole module: import * as devalue from 'devalue'";
  }
  if (options.router != null && !hasMethod(options.router, '@server')) {
    return "router is not the server's dataRouter. Import that from 'redux-ahead/server'";
  }
  if (options.assets !== undefined && !areAssets(options.assets)) {
    return "assets is not a table of URLs. Import it from 'virtual:redux-ahead', or write assets: { [routeId]: { css: [url], modules: [url] } }";
  }
  return undefined;
}

export function checkOptions(options: HandlerOptions): void {
  const { routes, cache } = options;
  indexTable(routes);
  // This checks the routes of the home page.
  matchBranch(routes, '/');
  const problem = findProblem(options);
  if (problem) throw new TypeError(`redux-ahead: ${problem}.`);
  if (cache) checkCache(cache);
  if (process.env.NODE_ENV !== 'production') {
    warnOfOptions('createHandler', options, {
      ...commonOptions(),
      routes: 'array',
      createStore: 'function',
      template: 'string',
      assets: 'object',
      helpers: 'function',
      basename: 'string',
      router: 'object',
      wrap: 'function',
      nonce: 'call',
      headers: 'function',
      cache: 'object',
      serializer: 'object',
      renderTimeout: 'time',
      maxFormSize: 'number',
      serverTiming: 'boolean',
      isCrawler: 'function',
    });
  }
}

export function nonceOf({ nonce }: HandlerOptions, request: Request): string | undefined {
  const value = nonce?.(request);
  logRejection(value);
  if (value && !/^[\w+/=-]+$/.test(value)) {
    throw new TypeError('redux-ahead: a nonce must be base64. Use crypto.randomUUID().');
  }
  return value;
}

/** A browser goes by the first of these that a policy has. */
const STYLE_DIRECTIVES = ['style-src-elem', 'style-src', 'default-src'];

/** Whether the response's content security policy lets a `<style>` through by this nonce, and in no other way. */
export function allowsStylesBy(nonce: string, header: string | null): boolean {
  const policies = header?.split(',') ?? [];
  return policies.some((policy) => {
    const directives = policy.split(';').map((directive) => directive.trim().split(/\s+/));
    const sources = STYLE_DIRECTIVES.map((wanted) =>
      directives.find(([name]) => name?.toLowerCase() === wanted),
    );
    const allowed = sources.find(Boolean) ?? [];
    return allowed.includes(`'nonce-${nonce}'`) && !allowed.some((source) => /^'sha\d+-/i.test(source));
  });
}
