export { evictShared } from './engine/sharedCache';
export type { SharedCache } from './engine/sharedCache';
export { readServerState } from './react/readServerState';
export { loadOnServer } from './router/loadOnServer';
export { createHandler } from './server/createHandler';
export type { HandlerOptions } from './server/createHandler';
export { loadTree } from './server/loadTree';
export { serializeState } from './server/serializeState';
