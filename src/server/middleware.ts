// Has a data router run the middleware of a page's routes around the handler's answer.
import type { RouterContextProvider, StaticHandler, StaticHandlerContext } from 'react-router';
import type { BranchTable } from '../router/data-host';
import { isResponse, statusOf } from '../state/loadError';
import { isRedirect, readRedirect, withBasename } from '../url/redirect';
import { beforeDeadline, LimitError } from './failures';
import { loadRefusedPage } from './routerPage';
import type { Job } from './routing';

export interface Passage {
  /** Set by a last middleware of ours. The router calls back after a failure too, and version 7 does not say which it is. */
  hasPassed?: boolean;
  /** The level of the route whose middleware has failed before it called `next`. */
  refusedAt?: number;
}

type RouterQuery = (request: Request) => Promise<StaticHandlerContext | Response>;

interface Pipeline {
  readonly table: BranchTable;
  readonly handler: StaticHandler;
  readonly request: Request;
  readonly requestContext: RouterContextProvider;
}

/** In a browser the router adds the basename to a redirect from middleware, and on a server it does not. */
function withResolvedTarget(response: Response, { destination, options }: Job): Response {
  const { to } = readRedirect(response, { ...destination.location, matched: undefined }, options.basename);
  const headers = new Headers(response.headers);
  headers.set('Location', withBasename(to, options.basename));
  return new Response(null, { status: response.status, headers });
}

/** A page that middleware has neither passed on nor begun to read would go on loading. */
async function releaseIfDropped({ body }: Response, final: Response | undefined): Promise<void> {
  if (body && body !== final?.body && !body.locked) await body.cancel();
}

/** `respond` answers a request that the middleware has let pass. */
export async function throughMiddleware(
  job: Job,
  { table, handler, request, requestContext }: Pipeline,
  passage: Readonly<Passage>,
  respond: (query: RouterQuery) => Promise<Response>,
): Promise<Response> {
  let ours: Promise<Response> | undefined;
  let isOver = false;
  let onReached: () => void;
  const reached = new Promise<void>((resolve) => (onReached = resolve));
  const inTime = <Value>(work: Promise<Value>): Promise<Value> =>
    beforeDeadline(work, "a route's middleware", job.renderTimeout, request.signal);

  async function generateMiddlewareResponse(query: RouterQuery): Promise<Response> {
    // The visitor has had a 504, so nothing may be written for them now.
    if (isOver) return new Response(null, { status: 504 });
    onReached();
    if (passage.hasPassed && !ours) return (ours = respond(query));
    const context = (await query(request)) as StaticHandlerContext;
    const [error] = Object.values<unknown>(context.errors ?? {});
    if (!request.signal.aborted) {
      job.log.onError(error, { key: undefined, location: job.destination.location });
    }
    if (!ours) {
      return (ours = job.respond({
        load: (serving) => loadRefusedPage(job, table, serving, context, passage.refusedAt),
      }));
    }
    // The store has served its page, and cannot load another.
    const status = statusOf(error);
    return job.fail(new LimitError(status < 500 ? `Error ${status}` : 'Internal Server Error', status));
  }

  const pipeline = handler.query(request, { requestContext, generateMiddlewareResponse });
  let final: Response | undefined;
  try {
    // The way in and the way out have a deadline each, and what lies between has its own.
    await inTime(Promise.race([pipeline, reached]));
    await ours;
    const answer = await inTime(pipeline);
    const made = await ours;
    if (!isResponse(answer)) {
      throw new Error('redux-ahead: the router has run no middleware. Upgrade react-router.');
    }
    const isOwnRedirect =
      isRedirect(answer) && answer.headers.get('Location') !== made?.headers.get('Location');
    final = isOwnRedirect ? withResolvedTarget(answer, job) : answer;
    return made && !isOwnRedirect ? final : job.adopt(final);
  } finally {
    isOver = true;
    void ours?.then((made) => releaseIfDropped(made, final));
  }
}
