// The calls in flight: one for each entry, with its timeout, retries and signal. It knows nothing of runs.
export {
  abortLoad,
  addLoad,
  countLoads,
  findLoad,
  hasSideLoad,
  loadsInFlight,
  LONGEST_TIMER,
  removeLoad,
  rewindLoads,
  sideLoadId,
  startLoad,
} from './loads';
export type { Answer, End, Job, Load, LoadControls, LoadId, Result } from './loads';
