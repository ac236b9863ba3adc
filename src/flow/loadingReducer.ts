import type { Action } from '@reduxjs/toolkit';
import { mountedAt, own } from '../state/slice';
import type { StoredError } from '../state/types';
import { fieldsOf } from '../state/values';

export const FLOW = '@ahead/FLOW';

/** The flags of a flow's newest request, as `selectFlow` gives them. */
export interface FlowState {
  loading: boolean;
  loaded: boolean;
  error: StoredError | null;
}

/** A page's flag, and the URL that it asks for. */
export interface PageFlag {
  flag: string;
  url: string;
}

interface FlowAction extends Action<typeof FLOW> {
  /** `name` and `page` are each absent if a newer request has taken them over. */
  payload: { state: FlowState; name?: string; page?: PageFlag };
}

/** `state.loading`. A page with the flag `todo` adds `todoLoading`, `todoLoaded` and `todoError`. */
export interface LoadingState {
  /** Internal: the flows by name, and for each flag the URL that was last answered. */
  '@ahead'?: { v: 1; flows: Record<string, FlowState>; urls: Record<string, string | undefined> };
  [flag: string]: unknown;
}

export const IDLE: FlowState = { loading: false, loaded: false, error: null };

/** Keeps the flags of the requests that `fetchFlowMiddleware` follows. It must be at the key `loading`. */
export function loadingReducer(loading: LoadingState = {}, action: Action): LoadingState {
  const own = loading['@ahead'];
  // A new store, the state of react-fetch-flow, or a format that this release does not know.
  if (own?.v !== 1) {
    return loadingReducer({ ...(!own && loading), '@ahead': { v: 1, flows: {}, urls: {} } }, action);
  }
  if (action.type !== FLOW) return loading;

  const { state, name, page } = (action as FlowAction).payload;
  const flows = name === undefined ? own.flows : { ...own.flows, [name]: state };
  if (!page) return { ...loading, '@ahead': { ...own, flows } };
  return {
    ...loading,
    [`${page.flag}Loading`]: state.loading,
    [`${page.flag}Loaded`]: state.loaded,
    [`${page.flag}Error`]: state.error,
    '@ahead': {
      v: 1,
      flows,
      urls: { ...own.urls, [page.flag]: state.loaded || state.error !== null ? page.url : undefined },
    },
  };
}

const isLoadingState = (value: unknown): value is Required<LoadingState> => !!fieldsOf(value)['@ahead'];

export function loadingOf(state: unknown): Required<LoadingState> {
  const loading = mountedAt(state, 'loading');
  if (!isLoadingState(loading)) {
    throw new Error(
      'redux-ahead: the store has no loadingReducer. Add { loading: loadingReducer } to the root reducer.',
    );
  }
  return loading;
}

/**
 * The flags of the newest request of a flow. `name` is its action type without the suffix.
 *
 * @example
 * const { loading, loaded, error } = selectFlow(getState(), 'TODO');
 */
export function selectFlow(state: unknown, name: string): FlowState {
  return own(loadingOf(state)['@ahead'].flows, name) ?? IDLE;
}
