// What a page sees of the state: its own values, even after a later page has taken their keys.
import type { DefinedLoader } from '../../loaders/loader';
import { readEntry, readKey } from '../../state/selectLoader';
import { cacheOf, entryOf } from '../../state/slice';
import type { EntryInfo, LoadersState, LoaderState } from '../../state/types';
import type { Host } from '../host';
import { currentSwitcher, sliceFor } from '../navigation';
import type { Page } from '../navigation';
import { hasFailed, isPending } from '../run';
import type { Task } from '../run';
import type { Engine } from '../store';

/** Where a component is rendered. `level` is its route's place in the page, if the router tells. */
export interface Place {
  readonly host: Host;
  readonly page: Page;
  readonly level?: number;
}

/** A defined loader's entry, as a component at some place reads it. */
export interface EntryPlace extends Place {
  readonly id: string;
  readonly key: string;
  readonly loader: DefinedLoader;
  /** The component's own `args`, if it gave any. */
  readonly args: unknown;
  /** What its loader gets as `args`: the component's own, or else those from the URL. */
  readonly loaderArgs: unknown;
  /** The page's task for it, if a route declares it. */
  readonly declared?: Task;
}

/** What one component reads. Above a host it has no place, and a plain item has no entry. */
export interface Reader {
  readonly engine: Engine;
  readonly key: string;
  readonly place?: Place;
  readonly entry?: EntryPlace;
}

/** A component above the host reads the page on screen. */
export const pageAt = (engine: Engine, place: Place | undefined): Page | undefined =>
  place?.page ?? currentSwitcher(engine)?.shown;

/** How many resets came before the values that a component reads. */
export const resetCountOf = (engine: Engine, place: Place | undefined): number =>
  pageAt(engine, place)?.visit.frozen?.resetCount ?? (place ?? currentSwitcher(engine))?.host.resetCount ?? 0;

/** An entry that is about to load shows as loading, and without an earlier failure, unless its `task` keeps that. */
export function readComingEntry(
  slice: LoadersState,
  entry: EntryInfo,
  isComing: boolean,
  task: Task | undefined,
): LoaderState {
  const state = readEntry(slice, entry);
  if (isComing) {
    if (!task?.keepsFailure) state.error = null;
    state.loading ||= !state.loaded || !!entryOf(cacheOf(slice), entry)?.stale;
  }
  return state;
}

/** `hydrated` is the server's state. While it is given, the task counts as the server left it. */
export function readTask(page: Page, key: string, task: Task, hydrated?: LoadersState): LoaderState {
  const { loadedKeys } = page.visit;
  const slice = hydrated ?? sliceFor(page.run.engine, page, key, !!task.entry);
  const isComing = hydrated ? page.visit.leftToBrowser.includes(task) : isPending(task);
  if (task.entry) return readComingEntry(slice, task.entry, isComing, task);

  const state = readKey(slice, key);
  const hasOwnValue = hasFailed(task) || !loadedKeys || loadedKeys.includes(key);
  if (hasOwnValue && !isComing) return state;
  return { data: hasOwnValue ? state.data : undefined, loading: isComing, loaded: false, error: null };
}

/** Reads a key as the page at `place` has it. If the page does not, or there are `args`, `readElse` reads the state. */
export function readOnPage(
  engine: Engine,
  place: Place | undefined,
  key: string,
  hydrated: LoadersState | undefined,
  readElse: (slice: LoadersState, key: string) => LoaderState = readKey,
  args?: unknown,
): LoaderState {
  const page = pageAt(engine, place);
  const task = args === undefined ? page?.run.byKey.get(key) : undefined;
  return task && page
    ? readTask(page, key, task, hydrated)
    : readElse(hydrated ?? sliceFor(engine, page, key), key);
}
