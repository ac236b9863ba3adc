// The one rule for every value that enters the cache: a value that was asked for before a change may not undo it.
// Either the change is applied to it, where that cannot count twice, or it is set aside and the entry reloads. An
// entry with nothing else to show takes it, and reloads. This file only decides, and its callers store.
import { isEqual } from '../../state/compare';
import type { EntryInfo } from '../../state/types';
import type { Addition } from '../run';
import type { Ask } from '../store';
import { isOtherVisitor } from '../visitors';
import { carryOver } from './carry';
import type { Carried, Search } from './carry';
import { hasEffect, isRepeatable } from './evidence';
import { changesSince, isOvertaken, isUnanswered } from './ledger';
import type { Change, Ledger } from './ledger';
import type { Edit } from './undoLog';

export interface Arrival {
  readonly entry: EntryInfo;
  readonly value: unknown;
  readonly ask: Ask;
  /** A seed is what a loader gives to `setData`. */
  readonly source: 'load' | 'addition' | 'seed' | 'setData';
  /** It is in `value` already. */
  readonly addition?: Addition;
  /** What the entry has in its place, if it is set aside. */
  readonly fallback: 'nothing' | 'cached' | 'shown';
  /** A guard waits for it, and must not pass on a value that is older still. */
  readonly feedsGuard?: boolean;
  /** For a seed or `setData`: a value that has come from elsewhere since this one was asked for. */
  readonly rival?: { readonly value: unknown };
}

export interface Verdict {
  /** Absent if the value is set aside. */
  readonly taken?: { readonly data: unknown; readonly carried: readonly Carried[] };
  readonly reloads: boolean;
}

const SET_ASIDE: Verdict = { reloads: true };

/** After so many older loads in a row, the next is taken as well as can be, or steady pushes would starve its entry. */
const MAX_SET_ASIDE = 2;

/** After so many, the entry stops reloading. Its own loader may be what changes it. */
const MAX_RELOADS = 20;

/** An unanswered write that has not edited an entry has nothing to lose there, and reloads it once it is accepted. */
const isAtStake = (change: Change, { id }: EntryInfo): boolean =>
  !isUnanswered(change) || change.steps.has(id);

const isWholeNews = ({ whole }: Change): boolean => !!whole && whole.kind !== 'seed';

const isSet = ({ source }: Arrival): boolean => source === 'seed' || source === 'setData';

/** Whether the value on hand must stay, however the change would apply. */
function outranks(change: Change, arrival: Arrival, isReload: boolean): boolean {
  const { entry, source, fallback, feedsGuard } = arrival;
  const { whole, write } = change;
  if (fallback === 'nothing') return false;
  if (whole) {
    const givesWay = fallback === 'shown' ? whole.kind === 'seed' && isReload : whole.kind !== 'news';
    // @mutant newer-whole
    return source !== 'load' || !givesWay;
  }
  if (!write || feedsGuard || !isAtStake(change, entry)) return false;
  // A write's edit is a guess, and may lie beneath that of a later write. A reload will settle both.
  return source === 'load' || !isUnanswered(change) || isOvertaken(write, entry.id);
}

/** One reload is for a seed's sake. After that, a whole value that was asked for later is all that is needed. */
function giveWayTo(winners: readonly Change[], ask: Ask, isReload: boolean): Verdict {
  const isSettled = isReload && winners.every(({ whole }) => whole && whole.askedAt > ask.at);
  return { reloads: !isSettled };
}

/** Looking for an edit in a value is a last resort, for where setting that value aside would do more harm. */
function searchFor(change: Change, arrival: Arrival, isStarving: boolean): Search {
  if (isStarving) return 'final';
  return arrival.feedsGuard || (isSet(arrival) && isUnanswered(change)) ? 'until a reload' : 'none';
}

function decide(missed: readonly Change[], arrival: Arrival, olderLoads = 0): Verdict {
  const { entry, ask, fallback, feedsGuard } = arrival;
  const winners = missed.filter((change) => outranks(change, arrival, olderLoads > 0));
  if (winners.length) return giveWayTo(winners, ask, olderLoads > 0);

  // @mutant starving
  const isStarving = olderLoads >= MAX_SET_ASIDE;
  const edits = missed.filter(({ whole }) => !whole);
  const { taken, doubtful, hasGuessed } = carryOver(edits, arrival, (change) =>
    searchFor(change, arrival, isStarving),
  );
  const mayWait = fallback !== 'nothing' && !isStarving && !feedsGuard;
  // @mutant doubtful
  const mustSetAside = mayWait && doubtful.some((change) => isAtStake(change, entry));
  if (mustSetAside) return SET_ASIDE;

  const mayLackNews = missed.some(isWholeNews) || doubtful.some(({ write }) => !write);
  // An unanswered write reloads what has been loaded meanwhile, once it is accepted.
  const mayLackWrite = edits.some(({ write }) => write?.ask && (isSet(arrival) || write.acceptedAt));
  // The server may have made a write after a push that it has crossed with.
  const isOverruled =
    isSet(arrival) &&
    taken.carried.some(({ change }) => !change.write) &&
    !isEqual(taken.data, arrival.value);
  return { taken, reloads: hasGuessed || mayLackNews || mayLackWrite || isOverruled };
}

/** Counts the loads of an entry that cause a reload in turn, and ends that. */
function counted(ledger: Ledger, { id }: EntryInfo, decideLoad: (olderLoads: number) => Verdict): Verdict {
  const olderLoads = ledger.olderLoads.get(id) ?? 0;
  const { taken, reloads } = decideLoad(olderLoads);
  const goesOn = reloads && olderLoads < MAX_RELOADS;
  if (goesOn) ledger.olderLoads.set(id, olderLoads + 1);
  else ledger.olderLoads.delete(id);
  return { taken, reloads: goesOn };
}

function judgeForSameVisitor(ledger: Ledger, arrival: Arrival): Verdict {
  const { entry, value, ask, source, rival } = arrival;
  // Of two values whose requests have overlapped, either may be the newer. A seed is no news, so it can go.
  if (rival) return { reloads: source !== 'seed' && !isEqual(value, rival.value) };
  // A loader's seed for its own entry counts as any other.
  const missed = changesSince(ledger, ask, entry, value).filter(
    ({ author, whole }) => author !== ask || (whole && source === 'load'),
  );
  if (source !== 'load') return decide(missed, arrival);
  return counted(ledger, entry, (olderLoads) => decide(missed, arrival, olderLoads));
}

export function judge(ledger: Ledger, arrival: Arrival): Verdict {
  const { entry, value, fallback } = arrival;
  // None of the changes was meant for this person.
  // @mutant other-visitor
  const isForOther = isOtherVisitor(ledger.engine, entry, value);
  if (isForOther) return { taken: { data: value, carried: [] }, reloads: false };
  const verdict = judgeForSameVisitor(ledger, arrival);
  // Stored as one value, a write's guess at who the visitor is would pass for the server's word.
  const passesForOther = !!verdict.taken && isOtherVisitor(ledger.engine, entry, verdict.taken.data);
  return passesForOther && fallback !== 'nothing' ? SET_ASIDE : verdict;
}

/** A failure has no value that could lack an edit, but it must not cover a whole one. Without a verdict, it stands. */
export function judgeFailure(ledger: Ledger, arrival: Arrival): Verdict | undefined {
  const { entry, ask } = arrival;
  const winners = changesSince(ledger, ask, entry).filter(
    (change) => change.whole && outranks(change, arrival, true),
  );
  if (!winners.length) return undefined;
  return counted(ledger, entry, (olderLoads) => giveWayTo(winners, ask, olderLoads > 0));
}

/** An edit that a write makes from its answer is as old as that write. `value` has come since, and may be newer. */
export function judgeLateEdit(
  ledger: Ledger,
  { entry, value, ask }: Pick<Arrival, 'entry' | 'value' | 'ask'>,
  edit: Edit,
): { applies: boolean; reloads: boolean } {
  const isRepeated = isRepeatable(edit, value);
  if (isRepeated && !hasEffect(edit, value)) return { applies: true, reloads: false };
  const wouldUndo = changesSince(ledger, ask, entry).some(
    (change) => change.author !== ask && isWholeNews(change),
  );
  return { applies: isRepeated && !wouldUndo, reloads: true };
}
