import { isDefined } from '../../loaders/loader';
import type { Target } from '../../state/selectLoader';
import { cacheOf, entryOf } from '../../state/slice';
import type { LoadersState, LoaderState } from '../../state/types';
import { isFromServer } from '../cache';
import { sliceFor } from '../navigation';
import { checkKey, isExcluded, isPending, planLoader } from '../run';
import { ownedTaskOf } from './ownedLoads';
import type { EntryPlace, Place } from './place';
import { readComingEntry, readTask } from './read';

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
  const { id } = isAsPlanned ? known : planLoader(page.run, host.scope, page.run.rules, loader, args);
  const declared = known?.id === id && !isExcluded(known) ? known : undefined;
  return { host, page, id, key, loader, args, declared };
}

/** `hydrated` is the server's state, for a render that must match its HTML. */
export function readEntryAt(entry: EntryPlace, hydrated: LoadersState | undefined): LoaderState {
  if (entry.declared) return readTask(entry.page, entry.key, entry.declared, hydrated);
  const slice = hydrated ?? sliceFor(entry.host.engine, entry.page, entry.key, true);
  const task = hydrated ? undefined : ownedTaskOf(entry);
  const keepsFailure =
    entryOf(cacheOf(slice), entry)?.failure && (hydrated || isFromServer(entry.host.engine, entry.id));
  return readComingEntry(slice, entry, task ? isPending(task) : !keepsFailure);
}
