// `router: dataRouter` for the handler: which of the router's steps a request needs, and its middleware around them.
// eslint-disable-next-line no-restricted-imports -- for one public export that early releases lack
import * as ReactRouter from 'react-router';
import type {
  LoaderFunctionArgs,
  RouterContext,
  RouterContextProvider,
  StaticHandler,
  StaticHandlerContext,
} from 'react-router';
import type { Branch } from '../loaders/branch';
import { createBranchTable } from '../router/data-host';
import type { BranchTable, RouteOwner } from '../router/data-host';
import type { RouteObject, RouterRouteInfo } from '../router/matching';
import { fieldsOf } from '../state/values';
import { readBody } from './formBody';
import type { ServerRouter } from './handlerOptions';
import { throughMiddleware } from './middleware';
import type { Passage } from './middleware';
import { fetchCodeOf, pageRequestOf, refuseCrossSite } from './post';
import type { RouterCalls } from './routerCalls';
import { loadRouterPage } from './routerPage';
import type { Query } from './routerPage';
import type { Job, Routing } from './routing';

/** What the routes, which all requests share, know of the one that is calling them. */
interface Caller extends Passage {
  readonly job: Job;
  calls?: RouterCalls;
}

/** Looked up by name, since a bundler would refuse the import beside a React Router before 7.9. */
const contextClass = (): typeof RouterContextProvider =>
  fieldsOf(ReactRouter).RouterContextProvider as typeof RouterContextProvider;

const CALLER: RouterContext<Caller> = {};

const callerOf = ({ context }: LoaderFunctionArgs): Caller => (context as RouterContextProvider).get(CALLER);
const callsOf = (args: LoaderFunctionArgs): RouterCalls => callerOf(args).calls as RouterCalls;

const OWNER: RouteOwner = {
  appOf(args) {
    const { store, helpers = {} } = callerOf(args).job.options;
    return { store, helpers };
  },
  intercept: (call, run) => callsOf(call.args).intercept(call, run),
  isServer: () => true,
  onMiddlewareFailure(args, level) {
    callerOf(args).refusedAt = level;
  },
  onMiddlewareThrow: (args, error) => callerOf(args).job.draft.acceptRouters(error, false),
};

async function loadRoot(args: LoaderFunctionArgs): Promise<null> {
  await callsOf(args).loadPage();
  return null;
}

function notePassed(args: LoaderFunctionArgs): void {
  callerOf(args).hasPassed = true;
}

interface Prepared {
  readonly table: BranchTable;
  readonly handler: StaticHandler;
  readonly hasMiddleware: boolean;
}

/** All that is kept for one branch of the app's table, and the way to the branches below it. */
interface Known {
  readonly below: Map<object, Known>;
  prepared?: Prepared;
}

function prepare(routes: readonly RouteObject[], { destination, options }: Job): Prepared {
  const branch = destination.levels.map(({ info }) => info.route as RouteObject);
  const table = createBranchTable(routes, branch, OWNER, loadRoot);
  const innermost = table.chain.filter(({ middleware }) => middleware?.length).pop();
  innermost?.middleware?.push(notePassed);
  const handler = ReactRouter.createStaticHandler([table.chain[0]], { basename: options.basename });
  return { table, handler, hasMiddleware: !!innermost };
}

const fieldsIn = ({ levels }: Branch): RouterRouteInfo['fields'][] =>
  levels.map(({ info }) => (info as RouterRouteInfo).fields);

const mayHaveLoader = (branch: Branch): boolean =>
  fieldsIn(branch).some(({ loader }) => loader) ||
  branch.levels.some(({ info }) => info.fetchCode && !info.lazyLoaders);

const WRITES = ['POST', 'PUT', 'PATCH', 'DELETE'];

/** The request that a route's action is to get, if this is one for an action. Any other post is answered with the page. */
async function receiveAction(job: Job): Promise<Request | undefined> {
  const { request, destination } = job;
  await fetchCodeOf(destination, request.signal, job.renderTimeout);
  if (!fieldsIn(destination).some(({ action }) => action)) return undefined;
  refuseCrossSite(request);
  const { url, method, headers, signal } = request;
  return new Request(url, { method, headers, signal, body: await readBody(request, job) });
}

/** A form's post as middleware is to see it, though its body has been read. */
function requestOfPost({ request, location }: Job, body: BodyInit): Request {
  const { method, headers, signal } = request;
  return new Request(pageRequestOf(request, location.search).url, { method, headers, signal, body });
}

async function answer(asked: Job, { table, handler, hasMiddleware }: Prepared): Promise<Response> {
  const { request, post, location } = asked;
  const isWrite = WRITES.includes(request.method);
  const action = isWrite && !post ? await receiveAction(asked) : undefined;
  const isRead = request.method === 'GET' || request.method === 'HEAD';
  const pageRequest = isRead ? request : pageRequestOf(request, location.search);
  const job = action ? { ...asked, options: { ...asked.options, request: pageRequest } } : asked;
  // The answer is about one visitor's post, whatever its loaders say.
  if (action) job.draft.headersFor(action).set('Cache-Control', 'no-store');

  const respond = (query: Query | undefined): Promise<Response> =>
    job.respond({ post, isWhole: !!action, load: (serving) => loadRouterPage(job, table, serving, query) });
  const needsQuery = !!action || mayHaveLoader(job.destination);
  if (!needsQuery && !hasMiddleware) return respond(undefined);

  const caller: Caller = { job };
  const requestContext = new (contextClass())(new Map([[CALLER, caller]]));
  const respondBy = (
    query: (request: Request) => Promise<StaticHandlerContext | Response>,
  ): Promise<Response> => {
    const queryFor: Query = (calls) => {
      caller.calls = calls;
      return query(action ?? pageRequest);
    };
    return respond(needsQuery ? queryFor : undefined);
  };
  if (!hasMiddleware) return respondBy((inner) => handler.query(inner, { requestContext }));
  const outer = post ? requestOfPost(job, post.body) : (action ?? (isWrite ? request : pageRequest));
  return throughMiddleware(job, { table, handler, request: outer, requestContext }, caller, respondBy);
}

const dataRouting: Routing = (routes) => {
  if (!contextClass()) {
    throw new Error('redux-ahead: router: dataRouter needs React Router 7.9 or later. Upgrade react-router.');
  }
  const root: Known = { below: new Map() };
  return (job) => {
    let known = root;
    for (const { info } of job.destination.levels) {
      const next = known.below.get(info) ?? { below: new Map() };
      known.below.set(info, next);
      known = next;
    }
    known.prepared ??= prepare(routes, job);
    return answer(job, known.prepared);
  };
};

/**
 * Gives `createHandler` React Router's data router, which adds blockers, `<Form>`, fetchers, and a route's own
 * `loader`, `action` and `middleware`. Give `startApp` the `dataRouter` of `redux-ahead/browser` too.
 *
 * @example
 * export default createHandler({
 *   routes,
 *   createStore: () => createStore(),
 *   helpers: () => ({ api }),
 *   template,
 *   router: dataRouter,
 * });
 */
export const dataRouter: ServerRouter = { '@server': dataRouting };
