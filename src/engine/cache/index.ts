// What the state cannot say about cached values: how old they are, which may be reused, and which to evict.
export {
  ageOf,
  askedAtOf,
  cachedValueOf,
  evictSoon,
  forgetStamps,
  isFresh,
  isFromServer,
  isLeased,
  markAwaitsRefresh,
  markTaken,
  markUsed,
  setCacheSize,
  showsWhileRefreshing,
  stampArrival,
  suitsNewPage,
  unpinServerValue,
  unpinServerValues,
} from './cache';
export type { CachedValue, ReuseRule } from './cache';
