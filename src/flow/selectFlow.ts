import { fieldsOf } from '../state/fieldsOf';
import { mountedAt, own } from '../state/slice';
import { IDLE } from './loadingReducer';
import type { FlowState, LoadingState } from './loadingReducer';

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
 * const { loading, loaded, error } = selectFlow(state, 'TODO');
 */
export function selectFlow(state: unknown, name: string): FlowState {
  return own(loadingOf(state)['@ahead'].flows, name) ?? IDLE;
}
