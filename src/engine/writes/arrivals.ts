// The three ways in which a value arrives: from a load, as an addition to a list, and through `setData`. Each asks the
// rule, and stores what it says.
import { CHANGE, LOAD_SUCCESS } from '../../state/actions';
import type { OwnAction } from '../../state/actions';
import { isEqual } from '../../state/compare';
import { boundTo, entryOf, valueOf } from '../../state/slice';
import type { EntryInfo } from '../../state/types';
import { askedAtOf, stampArrival } from '../cache';
import { findLoad } from '../loads';
import type { Result } from '../loads';
import { claimantsOf, feedsGuard, hasFailed, isLive, isStale, liveRuns, restart, wake } from '../run';
import type { Addition, Admission, Task } from '../run';
import {
  askNow,
  atEndOfTick,
  currentCache,
  currentSlice,
  flushChanges,
  isWatched,
  nextMoment,
} from '../store';
import type { Ask, Engine } from '../store';
import { distrustFirstAnswer } from '../visitors';
import { logEdits, makeRoomFor, storeEdits } from './edits';
import { changesSince, flushInvalidations, noteOvertaking, noteSettled, writeOf } from './ledger';
import type { Change, Ledger } from './ledger';
import { judge, judgeFailure } from './rule';
import type { Arrival, Verdict } from './rule';

const loadedAt = (engine: Engine, entry: EntryInfo): number =>
  entryOf(currentCache(engine), entry)?.loaded ?? 0;

function fallbackOf(engine: Engine, entry: EntryInfo): Arrival['fallback'] {
  if (!loadedAt(engine, entry)) return 'nothing';
  const isShown = claimantsOf(engine, entry.id).some(({ run }) => run.outcome && run.rules.reloads);
  return isShown ? 'shown' : 'cached';
}

function noteArrival(ledger: Ledger, id: string): void {
  for (const write of ledger.writes) if (write.acceptedAt === undefined) write.arrived.add(id);
}

/** The value was stored with its changes in it, so that no subscriber saw it without. This lets them be undone. */
function adoptCarried(
  ledger: Ledger,
  entry: EntryInfo,
  { data, carried }: NonNullable<Verdict['taken']>,
): void {
  if (!carried.some(({ change }) => change.write || change.mayBeUndone)) return;
  const { engine } = ledger;
  flushChanges(engine);
  const stored = valueOf(currentSlice(engine), entry);
  // A prefetch stores nothing over what is shown, and a subscriber may have changed it already.
  if (!loadedAt(engine, entry) || !isEqual(stored, data)) ledger.toInvalidate.add(entry.id);
  else storeEdits(engine, [logEdits(ledger, entry, carried, stored)]);
}

export function admitLoaded(ledger: Ledger, lead: Task, ask: Ask, result: Result): Admission | undefined {
  const { engine, toInvalidate } = ledger;
  const { entry } = lead;
  // An app may also call `loadOnServer` in a browser, on the store of a mounted page.
  const hasLastWord = lead.run.rules.servesRequest && !isWatched(engine);
  if (!entry || hasLastWord) return undefined;
  const arrival: Arrival = {
    entry,
    value: result.status === 'done' ? result.data : undefined,
    ask,
    source: 'load',
    fallback: fallbackOf(engine, entry),
    feedsGuard: claimantsOf(engine, entry.id).some((task) => !task.run.outcome && feedsGuard(task)),
  };
  const verdict = result.status === 'done' ? judge(ledger, arrival) : judgeFailure(ledger, arrival);
  if (!verdict) return undefined;
  const { taken, reloads } = verdict;
  return {
    taken,
    finish() {
      if (taken) {
        // @mutant loaded-meanwhile
        noteArrival(ledger, entry.id);
        adoptCarried(ledger, entry, taken);
      }
      const isOwedAlready = isStale(lead);
      // @mutant reload-after
      if (reloads && !isOwedAlready) toInvalidate.add(entry.id);
      if (!toInvalidate.has(entry.id)) return;
      const flush = (): void => {
        if (!toInvalidate.has(entry.id) || ledger.locks.has(entry.id)) return;
        flushChanges(engine);
        flushInvalidations(ledger);
      };
      // Answers that are stored together also reload together.
      if (lead.run.rules.publisher.defer) atEndOfTick(engine, flush);
      else flush();
    },
  };
}

export function addLoaded(ledger: Ledger, entry: EntryInfo, ask: Ask, addition: Addition): void {
  const { engine } = ledger;
  const before = makeRoomFor(ledger, entry, changesSince(ledger, ask, entry), addition);
  const value = addition.addTo(before);
  // The entry has nothing in place of what is added, so that is always taken.
  // @mutant judge-addition
  const verdict = judge(ledger, { entry, value, ask, source: 'addition', addition, fallback: 'nothing' });
  const { data, carried } = verdict.taken ?? { data: value, carried: [] };
  // @mutant grew-meanwhile
  noteArrival(ledger, entry.id);
  storeEdits(engine, [logEdits(ledger, entry, [{ edit: addition.addTo, before }, ...carried], data)]);
  if (verdict.reloads) ledger.toInvalidate.add(entry.id);
  if (ledger.toInvalidate.has(entry.id)) flushInvalidations(ledger);
}

/** `since` keeps an entry stale if it was invalidated after the value was asked for. */
function actionOf(engine: Engine, entry: EntryInfo, data: unknown, since: number): OwnAction {
  return boundTo(currentCache(engine), entry.key)?.id === entry.id
    ? { type: LOAD_SUCCESS, payload: { key: entry.key, data }, meta: { since } }
    : { type: CHANGE, payload: [{ op: 'succeed', entry, data, since }] };
}

/** Whether the load in flight has been invalidated, so that any value which comes after that is news to it. */
function isLoadStale(engine: Engine, entry: EntryInfo): boolean {
  const load = findLoad(engine, entry.id);
  return !!load && (entryOf(currentCache(engine), entry)?.stale ?? 0) > Math.max(0, load.clockAtStart);
}

/** An invalidation that came after the value was asked for is not kept by an entry that was not there, or whose reload has failed. */
function wouldHideInvalidation(engine: Engine, { entry, ask, fallback }: Arrival): boolean {
  const cache = currentCache(engine);
  if (fallback === 'nothing') return (cache.invalidated?.last ?? 0) > ask.clock;
  const { failure, stale = 0 } = entryOf(cache, entry) ?? {};
  return !!failure && stale > ask.clock;
}

/** Tells older values that are on their way of this one. */
function noteWhole(ledger: Ledger, { entry, value, ask, source, fallback }: Arrival): void {
  const isEmpty = fallback === 'nothing';
  const isOfWrite = !!writeOf(ledger, ask);
  const isThereAlready =
    !isOfWrite && !isEmpty && isEqual(value, valueOf(currentSlice(ledger.engine), entry));
  const isSeed = (source === 'seed' || isThereAlready) && !isLoadStale(ledger.engine, entry);
  // The entry's first load is welcome to replace it, unless it may show a write which that load lacks.
  if (isSeed && isEmpty && !ledger.writes.size) return;
  const standing = isEmpty && !isOfWrite ? 'first' : 'news';
  const change: Change = {
    key: entry.key,
    madeAt: nextMoment(ledger.engine),
    concerns: ({ id }) => id === entry.id,
    editFor: () => undefined,
    steps: new Map(),
    author: ask,
    whole: { askedAt: ask.at, kind: isSeed ? 'seed' : standing },
  };
  noteSettled(ledger, [change]);
}

// @mutant asked-at-send
/** What a load or a write sets was asked for when that was sent. Anything else is news. */
const askOf = (engine: Engine, author?: Ask): Ask => author ?? askNow(engine);

/** Stores a value as if it had just been loaded. `author` is the load or the write whose answer it is. */
export function setValue(ledger: Ledger, entry: EntryInfo, value: unknown, author: Ask | undefined): void {
  const { engine, toInvalidate } = ledger;
  const write = writeOf(ledger, author);
  const ask = askOf(engine, author);
  // @mutant crossed
  const hasRival = loadedAt(engine, entry) > ask.clock && askedAtOf(engine, entry.id) !== ask.at;
  const rival = hasRival ? { value: valueOf(currentSlice(engine), entry) } : undefined;
  const arrival: Arrival = {
    entry,
    value,
    ask,
    source: author && !write ? 'seed' : 'setData',
    fallback: fallbackOf(engine, entry),
    rival,
  };
  if (write) noteOvertaking(write, [entry.id]);
  if (arrival.source === 'setData') distrustFirstAnswer(engine, entry);
  const { taken, reloads } = judge(ledger, arrival);
  if (reloads || wouldHideInvalidation(engine, arrival)) toInvalidate.add(entry.id);

  if (taken) {
    noteWhole(ledger, arrival);
    noteArrival(ledger, entry.id);
    write?.arrived.delete(entry.id);
    stampArrival(engine, entry.id, { askedAt: ask.at });
    engine.store.dispatch(actionOf(engine, entry, taken.data, ask.clock));
    adoptCarried(ledger, entry, taken);
    for (const task of claimantsOf(engine, entry.id)) {
      if (hasFailed(task) && isLive(task.run) && task.run.outcome) restart(task);
    }
  }
  // A write invalidates as it ends, so that it stays pending for that reload.
  if (write) liveRuns(engine).forEach(wake);
  else flushInvalidations(ledger);
}
