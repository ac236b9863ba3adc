import { randomUUID } from 'node:crypto';
import { createHandler } from 'redux-ahead/server';
import type { HandlerOptions, SharedCache } from 'redux-ahead/server';
import { assets, template } from 'virtual:redux-ahead';
import { createApi, TIMEOUT } from '../api';
import { App } from '../App';
import { routes } from '../routes';
import { createStore } from '../store';
import { readSettings } from '../store/settings';
import { openCache } from './cache';
import { hasSession } from './session';

export { api } from './api';

const policy = (nonce: string | undefined) =>
  [
    "default-src 'self'",
    `script-src 'nonce-${nonce}' 'strict-dynamic'`,
    // In development, Vite adds styles of its own.
    ...(import.meta.env.DEV ? [`style-src 'self' 'nonce-${nonce}'`] : []),
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
  ].join('; ');

const noCache = (): SharedCache => ({ get() {}, set() {}, delete() {} });

const settingsOf = (request: Request) => readSettings(request.headers.get('Cookie'));

// The address is never from the Host header: a visitor could make the loaders call any address.
const apiOf = (request: Request, responseHeaders?: Headers) =>
  createApi({
    origin: `http://127.0.0.1:${process.env.PORT ?? 3000}`,
    cookie: request.headers.get('Cookie'),
    responseHeaders,
  });

const options: HandlerOptions = {
  routes,
  template,
  assets,
  createStore: (request) => createStore(apiOf(request), { settings: settingsOf(request) }),
  helpers: (request, { responseHeaders }) => ({ api: apiOf(request, responseHeaders) }),
  wrap: (page) => <App>{page}</App>,
  timeout: Number(process.env.LOAD_TIMEOUT ?? TIMEOUT),
  nonce: () => randomUUID(),
  headers: ({ nonce, request }) => ({
    'Content-Security-Policy': policy(nonce),
    'X-Content-Type-Options': 'nosniff',
    // A page that holds its visitor's name must not stay on the disk. Others may use the back/forward cache.
    'Cache-Control': hasSession(request.headers.get('Cookie')) ? 'no-store' : 'private, no-cache',
  }),
  // The waterfall draws the server's part from it.
  serverTiming: true,
  onError(error, { key = 'page', location }) {
    const { status = 500, message } = Object(error) as { status?: number; message?: string };
    if (status >= 500) console.error(`${location.pathname}: ${key} failed: ${message}`);
  },
};

// A real app needs only the first. The others keep a visitor who broke the API on purpose away from
// the shared cache, which would hide the effect from them and pass it on to everyone else.
const handlers = {
  normal: createHandler({ ...options, cache: openCache(process.env.REDIS_URL) }),
  slow: createHandler({ ...options, cache: noCache() }),
  failing: createHandler({ ...options, cache: noCache() }),
};

export default (request: Request) => handlers[settingsOf(request).api](request);
