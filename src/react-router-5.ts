export * from './common';
export { withFetchFlow, withReduxFlow } from './router-5/flow';
export { loadOnServer } from './router-5/loadOnServer';
export type { RouteConfig } from './router-5/peers';
export { ReduxAsyncConnect } from './router-5/ReduxAsyncConnect';
export type { ReduxAsyncConnectProps } from './router-5/ReduxAsyncConnect';
export { usePrefetch } from './router-5/usePrefetch';
export { redirect } from './url/redirectResponse';
