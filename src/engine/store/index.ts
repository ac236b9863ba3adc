// The engine's line to one Redux store: reading it, writing to it, watching it, when each value was asked for, and the end of the tick.
export {
  askNow,
  BEFORE_HYDRATION,
  cacheThunk,
  currentVisitor,
  dispatchFor,
  markAnswered,
  nextMoment,
  redate,
} from './asks';
export type { Ask, Visitor } from './asks';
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
export type { Engine, Reactions, ThunkStore } from './engine';
export {
  atEndOfTick,
  countQueued,
  dispatch,
  finishInTick,
  flushChanges,
  invalidateNow,
  onTickError,
  queueChange,
  send,
  spareListeners,
  startInTick,
  tidyInTick,
} from './outbox';
