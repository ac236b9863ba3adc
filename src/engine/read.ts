// What a page sees of the state: its own values, even after a later page has taken their keys.
import { readEntry, readKey, readTarget } from '../state/selectLoader';
import type { Target } from '../state/selectLoader';
import { cacheOf, entryOf } from '../state/slice';
import type { EntryInfo, LoadersState, LoaderState } from '../state/types';
import { currentSlice, isPending } from './engine';
import type { Engine, Run, Task } from './types';

/** The state in which `page` looks up `key`. An entry is its page's own until that page is released. */
export function sliceFor(engine: Engine, page: Run | undefined, key: string, isEntry: boolean): LoadersState {
  const held = page?.held;
  const isHeld = held && (!held.later || (!isEntry && held.later.some((run) => run.byKey.has(key))));
  return isHeld ? held.slice : currentSlice(engine);
}

/** An entry that is about to load shows as loading, and without the failure of an earlier load. */
export function readComingEntry(slice: LoadersState, entry: EntryInfo, isComing: boolean): LoaderState {
  const state = readEntry(slice, entry);
  if (isComing) {
    state.error = null;
    state.loading ||= !state.loaded || !!entryOf(cacheOf(slice), entry)?.stale;
  }
  return state;
}

/** `hydrated` is the server's state. While it is given, the task counts as the server left it. */
export function readTask(task: Task, page: Run, hydrated?: LoadersState): LoaderState {
  const key = task.key as string;
  const slice = hydrated ?? sliceFor(page.engine, page, key, !!task.entry);
  const isComing = hydrated ? !!task.wasLeft : isPending(task);
  if (task.entry) return readComingEntry(slice, task.entry, isComing);

  const state = readKey(slice, key);
  const hasOwnValue = task.status === 'failed' || !page.ownKeys || page.ownKeys.has(key);
  if (hasOwnValue && !isComing) return state;
  return { data: hasOwnValue ? state.data : undefined, loading: isComing, loaded: false, error: null };
}

/** Reads a key or a loader as `page` has it, or as the state has it if the page does not. */
export function readOnPage(
  engine: Engine,
  page: Run | undefined,
  key: string,
  target: Target,
  args: unknown,
  hydrated?: LoadersState,
): LoaderState {
  const task = args === undefined ? page?.byKey.get(key) : undefined;
  return task && page
    ? readTask(task, page, hydrated)
    : readTarget(hydrated ?? sliceFor(engine, page, key, false), target, args);
}
