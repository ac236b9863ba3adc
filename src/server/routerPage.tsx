// Loads a page with a data router, and makes one status and one render of the router's results and ours.
import React from 'react';
import { createStaticRouter, StaticRouterProvider } from 'react-router';
import type { StaticHandlerContext } from 'react-router';
import { isLive } from '../engine/run';
import type { Run } from '../engine/run';
import { serve } from '../engine/serving';
import type { Serving } from '../engine/serving';
import { storedErrorOf } from '../loaders/options';
import {
  boundaryOf,
  BridgeContext,
  createBridge,
  packRouterData,
  ROOT_ID,
  unpackRouterData,
} from '../router/data-host';
import type { BranchTable } from '../router/data-host';
import { cutAt, warnOfLateMiddleware } from '../router/matching';
import type { RouterRouteInfo } from '../router/matching';
import { isResponse, statusOf } from '../state/loadError';
import { beforeDeadline } from './failures';
import { fetchCodeOf, SEE_OTHER } from './post';
import { createRouterCalls } from './routerCalls';
import type { RouterCalls, Served } from './routerCalls';
import type { Job, Loaded, LoadedPage } from './routing';

/** Has the router run its action and its loaders, which go through `calls`. */
export type Query = (calls: RouterCalls) => Promise<StaticHandlerContext | Response>;

/** What the router would give without calling a loader of the app's. Our root and each lazy route have one of ours. */
function emptyContextOf({ options, location, destination }: Job, table: BranchTable): StaticHandlerContext {
  const loaderData: Record<string, null> = {};
  table.chain.forEach(({ id, loader }, at) => {
    const info = destination.levels[at - 1]?.info as RouterRouteInfo | undefined;
    if (loader && !info?.fields.loader) loaderData[id] = null;
  });
  return {
    basename: options.basename || '/',
    location: location as StaticHandlerContext['location'],
    matches: table.matchesOf(destination),
    loaderData,
    actionData: null,
    errors: null,
    statusCode: 200,
    loaderHeaders: {},
    actionHeaders: {},
  };
}

/** The outermost of the router's failures, with the level of the boundary that shows it, or -1. */
function failureOf(
  { errors, matches }: StaticHandlerContext,
  run: Run,
): { error: unknown; depth: number } | undefined {
  const at = errors ? matches.findIndex(({ route }) => route.id in errors) : -1;
  if (at < 0) return undefined;
  // The router takes every lazy route for a boundary. The first match is our root.
  const catches = run.levels.slice(0, at).map(({ info }) => info.catches);
  return { error: errors?.[matches[at]?.route.id ?? ''], depth: catches.lastIndexOf(true) };
}

/** What the page is rendered from, and what the browser's router starts with. */
function contextToShow(context: StaticHandlerContext, run: Run): StaticHandlerContext {
  const failure = failureOf(context, run);
  const loaderData = { ...context.loaderData };
  // Without an entry, the browser's router would run this middleware again before it showed the page.
  for (const { route } of context.matches) {
    if (route.middleware && !route.loader) loaderData[route.id] = undefined;
  }
  const isUncaught = failure && failure.depth < 0;
  return { ...context, loaderData, errors: isUncaught ? { [ROOT_ID]: failure.error } : context.errors };
}

/** The failure that shows decides. With none, an action or a loader of the router's has the last word. */
function statusOfBoth(context: StaticHandlerContext, run: Run, ours: number, calls?: RouterCalls): number {
  const failure = failureOf(context, run);
  if (!failure) return ours >= 400 || context.statusCode === 200 ? ours : context.statusCode;
  const isOursAbove = (run.outcome?.depth ?? Infinity) < failure.depth || calls?.isRefusal(failure.error);
  if (ours >= 400 && isOursAbove) return ours;
  // Only the router knows the status of an error that was thrown inside `data()`.
  const known = statusOf(failure.error);
  return known === 500 && context.statusCode >= 400 ? context.statusCode : known;
}

function pageOf(
  job: Job,
  table: BranchTable,
  { run, result: { status, redirect, timings } }: Served,
  context: StaticHandlerContext,
  { calls, refusedAt }: { calls?: RouterCalls; refusedAt?: number } = {},
): Loaded {
  if (!isLive(run)) return { status, redirect, timings };
  const { routes, store, helpers, basename } = job.options;
  const describe = (cause: unknown): unknown =>
    calls?.isRefusal(cause) ? cause : storedErrorOf(run.scope, cause);
  for (const { info } of run.levels) warnOfLateMiddleware(info as RouterRouteInfo);
  const shown = contextToShow(context, run);
  const routerData = packRouterData(shown, describe);
  if (refusedAt !== undefined) routerData.refusedAt = refusedAt;
  const createRouter: LoadedPage['createRouter'] = (wrap) => {
    const rendered = { ...shown, ...unpackRouterData(routerData) };
    const bridge = createBridge(routes, { store, helpers, basename }, { wrap });
    if (refusedAt !== undefined) bridge.noteMiddlewareFailure(run.location, refusedAt);
    return (
      <BridgeContext.Provider value={bridge}>
        <StaticRouterProvider
          router={createStaticRouter([table.chain[0]], rendered)}
          context={rendered}
          hydrate={false}
        />
      </BridgeContext.Provider>
    );
  };
  const page = { run, createRouter, routerData };
  return { status: statusOfBoth(context, run, status, calls), redirect, timings, page };
}

/** With no `query`, the routes have nothing of the router's to run. */
export async function loadRouterPage(
  job: Job,
  table: BranchTable,
  serving: Serving,
  query: Query | undefined,
): Promise<Loaded> {
  const { options, destination, renderTimeout, request } = job;
  if (!query) {
    return pageOf(job, table, await serve(options, destination, serving), emptyContextOf(job, table));
  }
  // A browser would follow a loader's 307 with the same fields. An action's own status stands.
  const afterPost = (status: number): number => (request.method === 'POST' ? SEE_OTHER : status);
  const calls = createRouterCalls(job, destination, serving);
  try {
    const answer = await beforeDeadline(
      query(calls),
      "a route's own loader or action",
      renderTimeout,
      request.signal,
    );
    const served = await calls.finish(answer);
    const { status, redirect, timings = [] } = served?.result ?? {};
    // Ours has the first word.
    if (status && redirect) {
      return { status: afterPost(status), redirect, timings };
    }
    if (!isResponse(answer)) return pageOf(job, table, served as Served, answer, { calls });
    calls.release();
    return {
      status: served ? afterPost(answer.status) : answer.status,
      redirect: answer.headers.get('Location') ?? undefined,
      timings,
    };
  } catch (error) {
    calls.release();
    throw error;
  }
}

/** The page for a failure of middleware, which the router has in `errors`. Only the layouts above its boundary load. */
export async function loadRefusedPage(
  job: Job,
  table: BranchTable,
  serving: Serving,
  { errors }: StaticHandlerContext,
  refusedAt: number | undefined,
): Promise<Loaded> {
  const { options, destination, renderTimeout, request } = job;
  // Lazy code may bring that boundary.
  await fetchCodeOf(destination, request.signal, renderTimeout).catch(() => {});
  const served = await serve(options, cutAt(destination, boundaryOf(destination, refusedAt)), serving);
  return pageOf(job, table, served, { ...emptyContextOf(job, table), errors }, { refusedAt });
}
