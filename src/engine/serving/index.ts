// One request on the server: its run, its record for the browser, its response's headers, and the shared cache.
export { checkDepth } from './checkDepth';
export { createComponentLoads } from './componentLoads';
export { serverScopeOf } from './scope';
export { mergeHeader, warnOfLateWrites } from './responseDraft';
export { CLIENT_CLOSED, refusalOf } from './result';
export type { ServerResult } from './result';
export { serve } from './serve';
export type { ServerOptions } from './serve';
export { checkCache, JSON_CODEC } from './sharedCache';
export type { Codec, SharedCache } from './sharedCache';
export { evictShared } from './sharedLoad';
export { ALL_AT_ONCE, SHELL_FIRST } from './streaming';
export { findUrlError, URL_TOO_LONG } from './urlLimit';
