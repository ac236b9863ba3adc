export * from './common';
export { asyncConnect } from './router-5/asyncConnect';
export { ReduxAsyncConnect } from './router-5/ReduxAsyncConnect';
export type { ReduxAsyncConnectProps } from './router-5/ReduxAsyncConnect';
export type { RouteConfig } from './router-5/peers';
export { usePrefetch } from './router-5/usePrefetch';
export { loadOnServer } from './router-5/loadOnServer';
export { redirect } from './url/redirect';
export { withFetchFlow, withReduxFlow } from './router-5/flow';
