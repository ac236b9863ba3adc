// How defined loaders, plain items and lazy code are each run. Planning gives each task its kind. Other files ask
// only whether a task has an entry to share, or brings code.
import { own } from '../../state/slice';
import { definedContextOf, itemContextOf } from './context';
import { cachedEntry } from './registry';
import type { Kind } from './types';

const keyInvalidatedAt: Kind['invalidatedAt'] = (task, cache) =>
  Math.max(cache.invalidated?.all ?? 0, (task.key && own(cache.invalidated?.keys, task.key)) || 0);

/** It has a cache entry, so its tasks reuse values and share loads. */
export const DEFINED: Kind = {
  followsParents: false,
  answersAtOnce: false,
  contextOf: definedContextOf,
  invalidatedAt(task, cache) {
    const cached = cachedEntry(task);
    return cached ? (cached.stale ?? 0) : keyInvalidatedAt(task, cache);
  },
};

/** It behaves as in redux-connect. */
export const ITEM: Kind = {
  followsParents: true,
  answersAtOnce: true,
  contextOf: itemContextOf,
  invalidatedAt: keyInvalidatedAt,
};

/** Once it is here, it never goes stale. */
export const CODE: Kind = {
  followsParents: false,
  answersAtOnce: true,
  contextOf: itemContextOf,
  invalidatedAt: (task, cache) => (task.stage.status === 'failed' ? keyInvalidatedAt(task, cache) : 0),
};
