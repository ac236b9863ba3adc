// What both router entries export, from the lowest layer up.
export {
  beginGlobalLoad,
  clearKey,
  endGlobalLoad,
  invalidate,
  load,
  loadFail,
  loadSuccess,
  resetLoaders,
} from './state/actions';
export { immutableReducer, setToImmutableStateFunc } from './state/immutableReducer';
export { setToMutableStateFunc } from './state/immutableSlice';
export { reducer } from './state/reducer';
export { selectLoader } from './state/selectLoader';
export type { LoadError, LoadersState, LoaderState, Register } from './state/types';
export { updateData } from './state/updateData';
export { defineLoader } from './loaders/defineLoader';
export type { DefinedLoader, ItemContext, Loader, LoaderContext, PlainItem } from './loaders/loader';
export { skipToken } from './loaders/skipToken';
export { whenIdle } from './engine/run';
export type { ServerResult } from './engine/serving';
export { useLoaderValue } from './react/useLoaderValue';
export { LoaderProvider } from './react/LoaderProvider';
export type { RouteProps } from './react/routeProps';
export { useHelpers } from './react/useHelpers';
export { useLoader } from './react/useLoader';
export type { LoaderResult } from './react/useLoader';
export { useLoadError } from './react/useLoadError';
export { usePendingNavigation } from './react/usePendingNavigation';
export type { PendingNavigation } from './react/usePendingNavigation';
export { useRefresh } from './react/useRefresh';
export { awaitQuery } from './writes/awaitQuery';
export { defineMutation } from './writes/defineMutation';
export { setData } from './writes/setData';
export type { Mutation } from './writes/types';
export { useMutation } from './writes/useMutation';
export { defineInfiniteLoader } from './lists/defineInfiniteLoader';
export type { InfiniteLoader } from './lists/defineInfiniteLoader';
export { useInfiniteLoader } from './lists/useInfiniteLoader';
export { awaitFlow } from './flow/awaitFlow';
export { loadingReducer } from './flow/loadingReducer';
export type { FlowState, LoadingState } from './flow/loadingReducer';
export { createFetchFlowMiddleware, fetchFlowMiddleware } from './flow/middleware';
export { selectFlow } from './flow/selectFlow';
