// Plans the loaders of a page, starts them in order, and says how they ended. It follows the rules that it is given.
export { taskOfContext } from './kinds';
export { checkKey, planLoader, planPage } from './plan';
export {
  cachedEntry,
  claimantsOf,
  hasFailed,
  hasValue,
  isDone,
  isExcluded,
  isInFlight,
  isLive,
  isOnScreen,
  isPending,
  isReleased,
  isSkipped,
  isStopped,
  isVisible,
  isWaiting,
  liveRuns,
  locksOf,
  moveRun,
  openRun,
  releaseRun,
  reloadableTasks,
  rewindRuns,
  setLocks,
  stopRun,
  trimCache,
  whenSettled,
} from './runs';
export {
  advance,
  advanceSoon,
  openAlone,
  outcomeOf,
  settleOutcome,
  untilIdle,
  wake,
  whenIdle,
} from './scheduler';
export { askForRefresh, isStale, jobOf, markStreamed, restart, resultOf, settle } from './task';
export type { Destination, Locks, Outcome, Publisher, Rules, Run, Scope, Task } from './types';
