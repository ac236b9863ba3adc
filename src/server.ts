import { lendServerLoader, loadOnStaticHandler } from './router/data-host';

export { evictShared } from './engine/serving';
export type { SharedCache } from './engine/serving';
export { readServerState } from './react/readServerState';
export { loadOnServer } from './router/serving';
export { createHandler } from './server/createHandler';
export { dataRouter } from './server/dataRouter';
export type { HandlerOptions } from './server/handlerOptions';
export { loadTree } from './server/loadTree';
export { serializeState } from './server/serializeState';

lendServerLoader(loadOnStaticHandler);
