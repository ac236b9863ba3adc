// The host `<ReduxAsyncConnect>`, for any router. It renders the old page until the router's new location has loaded.
export { LoneHost, ReduxAsyncConnect } from './ReduxAsyncConnect';
export type { ReduxAsyncConnectProps } from './ReduxAsyncConnect';
