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
export { invalid, isInvalid } from './state/issues';
export { setToMutableStateFunc } from './state/slice';
export { reducer } from './state/reducer';
export { selectLoader } from './state/selectLoader';
export type { LoadError, LoadersState, LoaderState, Register } from './state/types';
export { localPath } from './url/redirect';
export { defineLoader } from './loaders/defineLoader';
export type { DefinedLoader, ItemContext, Loader, LoaderContext, PlainItem } from './loaders/loader';
export { skipToken } from './loaders/loader';
export { whenIdle } from './engine/run';
export type { ServerResult } from './engine/serving';
export { useLoaderValue } from './react/useLoader';
export { LoaderProvider } from './react/LoaderProvider';
export type { RouteProps } from './react/hoc';
export { useHelpers } from './react/useEngine';
export { useLoader } from './react/useLoader';
export type { LoaderResult } from './react/useLoader';
export { useLoadError } from './react/contexts';
export { usePendingNavigation } from './react/usePendingNavigation';
export type { PendingNavigation } from './react/usePendingNavigation';
export { useRefresh } from './react/useRefresh';
export { awaitQuery } from './rtk-query/awaitQuery';
export { defineMutation } from './writes/defineMutation';
export { setData } from './writes/setData';
export type { Mutation } from './writes/types';
export { updateAll, updateData } from './writes/updateData';
export { useMutation } from './writes/useMutation';
export { useWrites } from './writes/useWrites';
export { defineEntity } from './entities/defineEntity';
export type { Entity } from './entities/defineEntity';
export { removeEntity, updateEntity } from './entities/updateEntity';
export { defineInfiniteLoader } from './lists/defineInfiniteLoader';
export type { InfiniteLoader } from './lists/defineInfiniteLoader';
export { useInfiniteLoader } from './lists/useInfiniteLoader';
export { awaitFlow } from './flow/awaitFlow';
export { loadingReducer } from './flow/loadingReducer';
export type { FlowState, LoadingState } from './flow/loadingReducer';
export { createFetchFlowMiddleware, fetchFlowMiddleware } from './flow/middleware';
export { selectFlow } from './flow/loadingReducer';
