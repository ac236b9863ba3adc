import { createHandler, dataRouter } from 'redux-ahead/server';
import { assets, template } from 'virtual:redux-ahead';
import { openNotebook } from './notebook.server';
import { routes } from './routes';
import { createStore } from './store';

const pages = createHandler({
  routes,
  router: dataRouter,
  createStore: () => createStore(),
  helpers: (request, { responseHeaders }) => ({ api: openNotebook(request, responseHeaders) }),
  headers: () => ({ 'Cache-Control': 'no-store' }),
  template,
  assets,
});

/** The other end of `remoteApi`. */
async function answerCall(request: Request, name: string) {
  const headers = new Headers();
  const [, method] = Object.entries(openNotebook(request, headers)).find(([each]) => each === name) ?? [];
  const args: unknown = await request.json().catch(() => null);
  if (!method || !Array.isArray(args)) return new Response('There is no such call.', { status: 400 });
  return Response.json(await method(...args), { headers });
}

export default function handle(request: Request) {
  const name = /^\/api\/(\w+)$/.exec(new URL(request.url).pathname)?.[1];
  return name ? answerCall(request, name) : pages(request);
}
