import type { UnknownAction } from '@reduxjs/toolkit';
import { hasTimedOut } from '../state/loadError';
import { fieldsOf } from '../state/values';
import type { PageFlag } from './loadingReducer';
import { PROBE } from './middleware';
import type { FlowEnding, FlowRequestAction, Probe } from './middleware';

interface FlowContext {
  dispatch: (action: UnknownAction) => unknown;
  signal?: AbortSignal;
}

/** `awaitFlow`, but wrong wiring throws at once. `isTimed` says that the signal will abort in time. */
export function openFlow(
  context: FlowContext,
  request: FlowRequestAction,
  isTimed: boolean,
  page?: PageFlag,
): Promise<unknown> {
  if (
    process.env.NODE_ENV !== 'production' &&
    (typeof request !== 'object' || typeof request?.type !== 'string')
  ) {
    throw new TypeError(
      "redux-ahead: a flow's request is not an action. Pass an object such as { type: 'X_REQUESTED' }.",
    );
  }
  const { dispatch, signal } = context;
  const isOnServer = !!fieldsOf(context).responseHeaders;
  let onEnd!: (ending: FlowEnding) => void;
  const ended = new Promise<FlowEnding>((resolve) => (onEnd = resolve));
  const probe: Probe = { request, isOnServer, suffixes: [], watcher: { page, isTimed, onEnd } };
  const onAbort = (): void => {
    const reason: unknown = signal?.reason;
    // A timeout is a failure, which a page must be able to show.
    const end = probe.opened?.end ?? onEnd;
    end(signal && hasTimedOut(signal) ? { cause: reason } : { aborted: reason });
  };

  if (!signal?.aborted) {
    dispatch({ type: '@ahead/FLOW_PROBE', [PROBE]: probe });
    if (!probe.opened) {
      throw probe.suffixes.length
        ? new Error(
            `redux-ahead: "${request.type}" is not a request. End its type in ${probe.suffixes.join(' or ')}.`,
          )
        : new Error("redux-ahead: the store has no fetchFlowMiddleware. Add it to the store's middleware.");
    }
    signal?.addEventListener('abort', onAbort);
    try {
      dispatch({ ...request, meta: { ...fieldsOf(request.meta), requestId: probe.opened.id } });
    } catch (cause) {
      probe.opened.end({ cause });
    }
  }
  if (signal?.aborted) onAbort();

  return ended.then((ending) => {
    signal?.removeEventListener('abort', onAbort);
    if ('payload' in ending) return ending.payload;
    throw 'cause' in ending ? ending.cause : ending.aborted;
  });
}

/**
 * Dispatches a request action with a `meta.requestId`, and resolves to the payload of its success. It rejects with
 * the cause of its failure, or with the reason of the abort. Pass it a loader's context.
 *
 * @example
 * const todos = defineLoader({
 *   key: 'todos',
 *   promise: (context) => awaitFlow(context, { type: 'TODO_REQUESTED' }),
 * });
 */
export async function awaitFlow<Payload = unknown>(
  context: FlowContext,
  request: (FlowRequestAction & { [field: string]: unknown }) | FlowRequestAction,
): Promise<Payload> {
  // A loader's signal aborts at the loader's own timeout. Any other may never.
  return openFlow(context, request, 'helpers' in context) as Promise<Payload>;
}
