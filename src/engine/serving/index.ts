// One request on the server: its run, its record for the browser, its response's headers, and the shared cache.
export { createComponentLoads, serverScopeOf } from './componentLoads';
export { runGuards } from './guards';
export { createResponseDraft, warnOfLateWrites } from './responseDraft';
export {
  ALL_AT_ONCE,
  CLIENT_CLOSED,
  findUrlError,
  recordPost,
  resultOfLongUrl,
  serve,
  SHELL_FIRST,
  URL_TOO_LONG,
} from './serve';
export type { ServerOptions, ServerResult, Serving } from './serve';
export { checkCache, JSON_CODEC } from './sharedCache';
export type { Codec, SharedCache } from './sharedCache';
export { evictInvalidated, evictShared } from './sharedLoad';
export type { ResponseDraft } from './responseDraft';
