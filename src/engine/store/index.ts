// The engine's line to one Redux store: reading it, writing to it, watching it, and the end of the tick.
export {
  catchUp,
  currentCache,
  currentSlice,
  engineOf,
  engineOfThunk,
  isWatched,
  leaveHandover,
  notify,
  privateState,
  setAppResetHandler,
  setRenderBatching,
  waitUntil,
  watchStore,
} from './engine';
export type { Engine, Reactions } from './engine';
export {
  atEndOfTick,
  countQueued,
  dispatch,
  finishInTick,
  flushChanges,
  onTickError,
  queueChange,
  send,
  startInTick,
  tidyInTick,
} from './outbox';
