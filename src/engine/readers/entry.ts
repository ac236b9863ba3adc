// What a hook does with an entry: it finds it, reads it, reloads it, and suspends or throws while it has no value.
import { loadFailures } from '../../loaders/hotReload';
import { isDefined } from '../../loaders/loader';
import type { Target } from '../../state/selectLoader';
import { cacheOf, entryOf, own, valueOf } from '../../state/slice';
import type { LoadersState, LoaderState } from '../../state/types';
import { isFromServer } from '../cache';
import { startEarly } from '../host';
import { noteFailureShown, sliceFor } from '../navigation';
import {
  advanceSoon,
  checkKey,
  isExcluded,
  isInFlight,
  isLive,
  isPending,
  isReleased,
  isStopped,
  planLoader,
  restart,
  untilIdle,
  wake,
  whenSettled,
} from '../run';
import type { Task } from '../run';
import { currentSlice, invalidateNow } from '../store';
import { noteThrow, suspendOn, takeRetry } from './failures';
import { ownedTaskOf, ownEntry } from './ownedLoads';
import { pageAt, readComingEntry, readTask } from './read';
import type { EntryPlace, Place, Reader } from './read';

/** Finds the entry that a component means. A plain item has none, nor has a key without `args`. */
export function locateEntry(
  { host, page }: Place,
  key: string,
  target: Target,
  args: unknown,
): EntryPlace | undefined {
  const known = page.run.byKey.get(key);
  const loader = isDefined(target) || args === undefined ? target : known?.loader;
  if (!isDefined(loader)) return undefined;
  if (process.env.NODE_ENV !== 'production' && known?.loader !== loader) checkKey(known, loader);
  const isAsPlanned = args === undefined && known?.loader === loader;
  // This plan is made only to learn the id.
  const { id, args: loaderArgs } = isAsPlanned
    ? known
    : planLoader(page.run, host.scope, page.run.rules, loader, args);
  const declared = known?.id === id && !isExcluded(known) ? known : undefined;
  return { host, page, id, key, loader, args, loaderArgs, declared };
}

/** `hydrated` is the server's state, for a render that must match its HTML. */
export function readEntryAt(entry: EntryPlace, hydrated: LoadersState | undefined): LoaderState {
  if (entry.declared) return readTask(entry.page, entry.key, entry.declared, hydrated);
  const slice = hydrated ?? sliceFor(entry.host.engine, entry.page, entry.key, true);
  const task = hydrated ? undefined : ownedTaskOf(entry);
  const keepsFailure =
    entryOf(cacheOf(slice), entry)?.failure && (hydrated || isFromServer(entry.host.engine, entry.id));
  return readComingEntry(slice, entry, task ? isPending(task) : !keepsFailure, task);
}

/** Loads a settled task again from the end of this tick, so a render may call it. */
function restartSoon(task: Task): void {
  restart(task);
  advanceSoon(task.run);
}

/** Loads a key or an entry again, or joins its load, and gives the value then held. With no live task, it is only marked as stale. */
export async function reload(reader: Reader): Promise<unknown> {
  const { engine, key, entry } = reader;
  const task = entry
    ? (entry.declared ?? ownedTaskOf(entry))
    : pageAt(engine, reader.place)?.run.byKey.get(key);
  const live = task && isLive(task.run) ? task : undefined;
  if (!live || !isPending(live)) {
    if (live) restartSoon(live);
    invalidateNow(engine, task?.entry ? { id: task.id } : { key });
    if (live) wake(live.run);
  }
  if (!live) await untilIdle(engine);
  else if (isInFlight(live)) await whenSettled(live);

  const slice = currentSlice(engine);
  return entry ? valueOf(slice, entry) : own(slice, key);
}

/** For a reader whose page is about to be replaced. */
const forever = (): Promise<never> => new Promise(() => {});

function waitFor(task: Task, entry: EntryPlace): Promise<void> {
  startEarly(entry.host);
  // An aborted load is worth a render only to a reader that is still there and can ask again.
  return suspendOn(entry, task).then(() =>
    isPending(task) && (entry.declared || !entry.host.isStarted) ? forever() : undefined,
  );
}

/** What a suspending reader throws in the browser while it has no value: a promise to wait for, or the failure. */
export function obstacleOf(entry: EntryPlace): unknown {
  if (isReleased(entry.page.run)) return forever();
  const task = entry.declared ?? ownEntry(entry);
  const { stage } = task;

  if (stage.status === 'skipped') {
    return new Error(
      `redux-ahead: "${entry.key}" is behind a guard that refused. Read it below the guard, or with useLoader.`,
    );
  }
  if (stage.status === 'failed' && (isStopped(task.run) || !takeRetry(entry.host, task))) {
    noteThrow(entry, task);
    if (entry.declared) noteFailureShown(entry.page.visit, task);
    const error = stage.error || {};
    // An uncaught plain object tells a console nothing.
    const thrown =
      typeof error === 'object' ? Object.assign(new Error(`"${entry.key}" failed`), error) : error;
    if (process.env.NODE_ENV !== 'production' && thrown instanceof Error) loadFailures.add(thrown);
    return thrown;
  }
  if (isStopped(task.run) || stage.status === 'redirected') return forever();
  // Either a boundary is trying again, or `clearKey` took the value.
  if (!isPending(task)) restartSoon(task);
  return waitFor(task, entry);
}
