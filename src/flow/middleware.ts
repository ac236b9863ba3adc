import type { Middleware, UnknownAction } from '@reduxjs/toolkit';
import { describeError, describeServerError, timeoutError } from '../state/loadError';
import { warnOfOptions } from '../state/optionChecks';
import { BY_SERVER } from '../state/types';
import type { StoredError } from '../state/types';
import { fieldsOf } from '../state/values';
import { FLOW, IDLE } from './loadingReducer';
import type { FlowState, PageFlag } from './loadingReducer';

export interface FetchFlowOptions {
  /** The suffixes of the three kinds of action. */
  requested?: string | readonly string[];
  success?: string | readonly string[];
  failure?: string | readonly string[];
  /** Milliseconds after which a request that has no signal of its own fails with status 504. The default is 60 s. */
  timeout?: number;
}

/** The second form is for redux 4, whose `next` takes only actions. */
type FlowMiddleware = Middleware &
  ((store: {
    dispatch: (action: UnknownAction) => unknown;
  }) => (next: (action: never) => unknown) => (action: unknown) => unknown);

export interface FlowRequestAction {
  type: string;
  meta?: unknown;
  loadingStateDisabled?: boolean;
}

export type FlowEnding = { payload: unknown } | { cause: unknown } | { aborted: unknown };

/** Someone who waits for a request. */
interface Watcher {
  page?: PageFlag;
  /** The watcher's signal has a time limit already. */
  isTimed?: boolean;
  onEnd: (ending: FlowEnding) => void;
}

interface OpenRequest extends Partial<Watcher> {
  name: string;
  id: unknown;
  isQuiet?: boolean;
  timer?: ReturnType<typeof setTimeout>;
}

/**
 * How `awaitFlow` finds the middleware with only `dispatch` in hand. Other middleware may copy an action
 * or drop its result, and a symbol gets past both, and past the checks for serializable actions.
 */
export const PROBE: unique symbol = /* @__PURE__ */ Symbol.for('redux-ahead.flow');

export interface Probe {
  request: FlowRequestAction;
  watcher: Watcher;
  isOnServer: boolean;
  /** Filled in by the middleware. */
  suffixes: string[];
  opened?: { id: unknown; end: (ending: FlowEnding) => void };
}

function nameBefore(suffixes: string | readonly string[], type: string): string | undefined {
  const suffix = [suffixes].flat().find((each) => type.endsWith(each));
  return suffix ? type.slice(0, -suffix.length) : undefined;
}

function flagsAfter(ending: FlowEnding, isOnServer: boolean): FlowState {
  if ('payload' in ending) return { ...IDLE, loaded: true };
  if ('aborted' in ending) return IDLE;
  const describe = isOnServer ? describeServerError : describeError;
  return { ...IDLE, error: describe(ending.cause) as StoredError };
}

/**
 * Makes a `fetchFlowMiddleware` that follows other suffixes.
 *
 * @example
 * createFetchFlowMiddleware({ requested: '/pending', success: '/fulfilled', failure: '/rejected' });
 */
export function createFetchFlowMiddleware(options: FetchFlowOptions = {}): FlowMiddleware {
  const {
    requested = '_REQUESTED',
    success = '_SUCCESS',
    failure = ['_FAILED', '_FAILURE', '_ERROR'],
    timeout = 60_000,
  } = options;
  if (
    process.env.NODE_ENV !== 'production' &&
    ![requested, success, failure].flat().every((suffix) => suffix && typeof suffix === 'string')
  ) {
    throw new TypeError("redux-ahead: a flow suffix is empty or not a string. Write one like '_REQUESTED'.");
  }
  if (process.env.NODE_ENV !== 'production') {
    warnOfOptions('createFetchFlowMiddleware', options, {
      requested: 'any',
      success: 'any',
      failure: 'any',
      timeout: 'time',
    });
  }
  const middleware: Middleware = ({ dispatch }) => {
    const open = new Set<OpenRequest>();
    const newestByName = new Map<string, OpenRequest>();
    const newestByFlag = new Map<string | undefined, OpenRequest>();
    let count = 0;
    /** A server's request is loading into this store. Some servers define `window`. */
    let hasServed = false;

    function publish(request: OpenRequest, state: FlowState): void {
      const name = newestByName.get(request.name) === request ? request.name : undefined;
      const page = newestByFlag.get(request.page?.flag) === request ? request.page : undefined;
      if (!state.loading && name !== undefined) newestByName.delete(name);
      if (!state.loading && page) newestByFlag.delete(page.flag);
      if (name !== undefined || page) dispatch({ type: FLOW, payload: { state, name, page } });
    }

    function end(request: OpenRequest, ending: FlowEnding): void {
      if (!open.delete(request)) return;
      clearTimeout(request.timer);
      request.onEnd?.(ending);
      publish(request, flagsAfter(ending, hasServed || typeof window === 'undefined'));
    }

    function start(request: OpenRequest): void {
      open.add(request);
      if (!request.isQuiet) newestByName.set(request.name, request);
      if (request.page) newestByFlag.set(request.page.flag, request);
      if (!request.isTimed && timeout < 2 ** 31) {
        request.timer = setTimeout(
          () => end(request, { cause: timeoutError(request.name, timeout) }),
          timeout,
        );
        // A request that nobody awaits must not keep a process alive.
        if (!request.onEnd) (request.timer as { unref?: () => void }).unref?.();
      }
      publish(request, { ...IDLE, loading: true });
    }

    function answerProbe(probe: Probe): boolean {
      const name = nameBefore(requested, probe.request.type);
      hasServed ||= probe.isOnServer;
      probe.suffixes.push(...[requested].flat());
      if (name === undefined) return false;
      const id = fieldsOf(probe.request.meta).requestId ?? `@ahead/${++count}`;
      const request = { ...probe.watcher, name, id, isQuiet: probe.request.loadingStateDisabled };
      probe.opened = { id, end: (ending) => end(request, ending) };
      start(request);
      return true;
    }

    return (next) => (anything) => {
      const action = fieldsOf(anything) as UnknownAction & FlowRequestAction & { [PROBE]?: Probe };
      if (typeof anything !== 'object' || typeof action.type !== 'string') return next(anything);
      if (action[PROBE]) return answerProbe(action[PROBE]) || next(action);

      const { type, payload, error, loadingStateDisabled } = action;
      const { requestId: id, aborted, writer } = fieldsOf(action.meta);
      if (writer && type.startsWith('@redux-conn/')) hasServed = writer === BY_SERVER;
      const asked = nameBefore(requested, type);
      if (asked !== undefined) {
        // Opened before `next`, because the reply may come from inside it.
        const isAwaited =
          id !== undefined && [...open].some((request) => request.id === id && request.name === asked);
        if (!isAwaited && !loadingStateDisabled) start({ name: asked, id });
        return next(action);
      }

      const succeeded = nameBefore(success, type);
      const name = succeeded ?? nameBefore(failure, type);
      if (name === undefined) return next(action);
      // Listed before `next`, so that a request made in reaction to this reply stays open.
      const answered = [...open].filter(
        (request) =>
          request.name === name &&
          (id === undefined || request.id === id) &&
          (!loadingStateDisabled || request.isQuiet),
      );
      const cause = payload ?? error ?? new Error(type);
      try {
        return next(action);
      } finally {
        for (const request of answered) {
          end(request, succeeded !== undefined ? { payload } : aborted ? { aborted: cause } : { cause });
        }
      }
    };
  };
  return middleware as FlowMiddleware;
}

/** Follows `X_REQUESTED`, `X_SUCCESS` and `X_FAILED`, `X_FAILURE` or `X_ERROR`, and keeps `loadingReducer` up to date. */
export const fetchFlowMiddleware: FlowMiddleware = /* @__PURE__ */ createFetchFlowMiddleware();
