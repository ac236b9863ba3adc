// Follows a router in the browser: one live page run at a time, and the old page held until that is ready.
export {
  followWriteRedirect,
  originOf,
  recheckGuards,
  whenVisitorLoads,
  whenVisitorShows,
} from './afterWrite';
export type { Origin } from './afterWrite';
export { askGuards } from './askGuards';
export { findFirstPage, hasLostCode, planUnloadedPage, setFirstPage, takeStreamed } from './firstPage';
export { isChangingPage, pausesReloads } from './leaving';
export { navigate } from './navigate';
export {
  commit,
  createVisit,
  currentSwitcher,
  isReturning,
  noteFailureShown,
  noteSuspends,
  noteThrown,
  pageOf,
  showsOtherPerson,
  sliceFor,
  switcherOf,
} from './pages';
export { isArriving, pendingOf, watchSlowRenders } from './progress';
export { createSwitcher, followLoaderEdits, invalidateAndRevisit, revalidate, setAdapter } from './switcher';
export type { Page, RouterAdapter, Swap, Switcher, Visit } from './types';
