import { isImmutable } from '../state/immutableSlice';
import { own } from '../state/slice';
import { IDLE } from './loadingReducer';
import type { FlowState, LoadingState } from './loadingReducer';

export function loadingOf(state: unknown): Required<LoadingState> {
  const loading = (
    isImmutable(state) ? state.get('loading') : (state as { loading?: unknown } | undefined)?.loading
  ) as LoadingState | undefined;
  if (!loading?.['@ahead']) {
    throw new Error(
      'redux-ahead: the store has no loadingReducer. Add { loading: loadingReducer } to the root reducer.',
    );
  }
  return loading as Required<LoadingState>;
}

/** The flags of the newest request of a flow. `name` is its action type without the suffix. */
export function selectFlow(state: unknown, name: string): FlowState {
  return own(loadingOf(state)['@ahead'].flows, name) ?? IDLE;
}
