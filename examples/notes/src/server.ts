import { createTRPCClient, localLink } from '@trpc/client';
import { fetchRequestHandler } from '@trpc/server/adapters/fetch';
import { createHandler } from 'redux-ahead/server';
import { assets, template } from 'virtual:redux-ahead';
import { sendAttachment } from './.server/attachments';
import { router } from './.server/router';
import type { Router } from './.server/router';
import { routes } from './routes';
import { createStore } from './store';

const MAX_BODY = 10_000_000;

const pages = createHandler({
  routes,
  createStore: () => createStore(),
  // The same client as the browser's, but it calls the router in this process.
  helpers: (request, { responseHeaders }) => ({
    api: createTRPCClient<Router>({
      links: [localLink({ router, createContext: async () => ({ request, responseHeaders }) })],
    }),
  }),
  headers: () => ({ 'Cache-Control': 'no-store' }),
  maxFormSize: MAX_BODY,
  template,
  assets,
});

function api(request: Request) {
  // tRPC reads a body of any size. A browser always says how long its body is.
  const size = Number(request.headers.get('Content-Length') ?? (request.body ? Infinity : 0));
  if (size > MAX_BODY) return new Response('That is too large.', { status: 413 });
  return fetchRequestHandler({
    endpoint: '/trpc',
    req: request,
    router,
    createContext: ({ resHeaders }) => ({ request, responseHeaders: resHeaders }),
    responseMeta: () => ({ headers: { 'Cache-Control': 'no-store' } }),
  });
}

export default function handle(request: Request) {
  const [, first, second = ''] = new URL(request.url).pathname.split('/');
  if (first === 'trpc') return api(request);
  if (first === 'attachments') return sendAttachment(request, second);
  return pages(request);
}
