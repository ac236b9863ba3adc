import { cachedEntry, taskOfContext } from '../engine/run';
import type { LoaderContext } from '../loaders/loader';
import { isAbortError } from '../state/loadError';
import { cacheOf, sliceOf } from '../state/slice';
import { fieldsOf, hasMethod } from '../state/values';

/** As much of an RTK Query endpoint as is needed, so that the package is never imported. Only a query has `refetch`. */
interface QueryEndpoint<Arg, Data> {
  initiate(
    arg: Arg,
    options: never,
  ): (...thunkArgs: never[]) => { unwrap(): Promise<Data>; refetch: unknown };
  select(arg: never): (state: never) => { isLoading: boolean; requestId?: string };
}

type QueryContext = Pick<LoaderContext, 'dispatch' | 'getState' | 'signal' | 'responseHeaders'>;

/** The cache's clock at the start of each request that a loader began, while it is in flight. */
const clocksAtStart = /* @__PURE__ */ new Map<string | undefined, number>();

/** Whether a request in flight may have read from before something that has since been invalidated. */
function isStaleRequest(context: QueryContext, requestId: string | undefined): boolean {
  const startedAt = clocksAtStart.get(requestId);
  if (startedAt !== undefined) {
    return (cacheOf(sliceOf(context.getState())).invalidated?.last ?? 0) > startedAt;
  }
  const task = taskOfContext(context);
  return !!task && !!cachedEntry(task)?.stale;
}

async function startOrJoin<Data>(context: QueryContext, thunk: unknown): Promise<Data> {
  const { clock } = cacheOf(sliceOf(context.getState()));
  const request: { requestId: string; unwrap(): Promise<Data> } = context.dispatch(thunk as never);
  clocksAtStart.set(request.requestId, clock);
  try {
    return await request.unwrap();
  } finally {
    clocksAtStart.delete(request.requestId);
  }
}

/** How often a request is begun again after others have aborted it, as `resetApiState` does. */
const MAX_RESTARTS = 2;

/** RTK Query's `{ status, data }` or `{ status: 'FETCH_ERROR', error }`, as a loader's failure with an HTTP status. */
function failureOf(cause: unknown): unknown {
  const { status, originalStatus, data, error, message } = fieldsOf(cause);
  if (status === undefined) return cause;
  const http = [status, originalStatus].find((each) => typeof each === 'number' && each >= 400) as
    number | undefined;
  const text = [error, message].find((each) => typeof each === 'string') ?? `HTTP ${status as number}`;
  const fields = {
    name: 'QueryError',
    ...(http && { status: http }),
    ...(status !== http && { code: status }),
  };
  // Only a 4xx keeps its body. A server hides the message of an `Error` from visitors.
  return http && http < 500
    ? { message: text, ...fields, ...(data !== undefined && { data }) }
    : Object.assign(new Error(text, { cause }), fields);
}

/**
 * In a loader, starts or joins an RTK Query request, and gives its data or throws its failure with the status. It
 * never aborts the request, which others may be reading, and it makes no subscription.
 *
 * @example
 * const post = defineLoader({
 *   key: 'post',
 *   args: postUrl.read,
 *   promise: (context) => awaitQuery(context, blogApi.endpoints.post, context.args.id),
 * });
 * const route = { path: postUrl.path, promises: [post] };
 */
export async function awaitQuery<Arg, Data>(
  context: QueryContext,
  endpoint: QueryEndpoint<Arg, Data>,
  ...[arg]: undefined extends Arg ? [arg?: NoInfer<Arg>] : [arg: NoInfer<Arg>]
): Promise<Data> {
  if (!hasMethod(context, 'dispatch') || !hasMethod(endpoint, 'initiate')) {
    throw new TypeError(
      'redux-ahead: awaitQuery got no context or no endpoint. Call awaitQuery(context, api.endpoints.name, arg), with the whole context of a loader that is not shared.',
    );
  }
  // `retainFor` keeps RTK Query from dropping the entry in mid-request. On a server it also spares the timer that
  // would drop it later, and that would keep the request's store alive until then.
  const options = { subscribe: false, forceRefetch: true, retainFor: context.responseHeaders ? Infinity : 1 };
  const ask = (): Promise<Data> => startOrJoin(context, endpoint.initiate(arg as Arg, options as never));
  const running = endpoint.select(arg as never)(context.getState() as never);
  // RTK Query has one request for each query, so a stale one must end before another can begin.
  if (running.isLoading && isStaleRequest(context, running.requestId)) await ask().catch(() => {});
  for (let restarts = 0; ; restarts++) {
    try {
      return await ask();
    } catch (cause) {
      const isAbortedByOthers = isAbortError(cause) && !context.signal.aborted;
      if (!isAbortedByOthers || restarts === MAX_RESTARTS) throw failureOf(cause);
    }
  }
}
