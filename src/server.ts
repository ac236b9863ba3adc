export type { SharedCache } from './engine/sharedCache';
export { evictShared } from './engine/sharedLoad';
export { readServerState } from './react/readServerState';
export { loadOnServer } from './router/loadOnServer';
export { createHandler } from './server/createHandler';
export type { HandlerOptions } from './server/handlerOptions';
export { loadTree } from './server/loadTree';
export { serializeState } from './server/serializeState';
