// One request on the server: its run, its record for the browser, its response's headers, and the shared cache.
export { checkDepth } from './checkDepth';
export { createComponentLoads, serverScopeOf } from './componentLoads';
export { mergeHeader, warnOfLateWrites } from './responseDraft';
export { CLIENT_CLOSED, findUrlError, resultOfLongUrl, URL_TOO_LONG } from './result';
export type { ServerResult } from './result';
export { ALL_AT_ONCE, serve, SHELL_FIRST } from './serve';
export type { ServerOptions } from './serve';
export { checkCache, JSON_CODEC } from './sharedCache';
export type { Codec, SharedCache } from './sharedCache';
export { evictShared } from './sharedLoad';
