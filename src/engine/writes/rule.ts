// The one rule for every value that enters the cache: a value that was asked for before a change may not undo it.
// Either the change is applied to it, where that cannot count twice, or it is set aside and the entry reloads. An
// entry with nothing else to show takes it, and reloads. This file only decides, and its callers store.
import { isEqual } from '../../state/compare';
import type { EntryInfo } from '../../state/types';
import type { Addition } from '../run';
import type { Ask } from '../store';
import { isRepeatable, lookFor } from './evidence';
import type { Finding } from './evidence';
import { changesSince } from './ledger';
import type { Change, Ledger } from './ledger';
import type { Edit } from './undoLog';

export interface Arrival {
  readonly entry: EntryInfo;
  readonly value: unknown;
  readonly ask: Ask;
  /** A load can be made again, but what `setData` is given comes once. An addition is in `value` already. */
  readonly source: 'load' | 'setData' | Addition;
  /** What the entry has in its place, if it is set aside. */
  readonly fallback: 'nothing' | 'cached' | 'shown';
  /** For `setData`: a value that has come from elsewhere since this one was asked for. */
  readonly rival?: { readonly value: unknown };
}

/** A change that has been applied to an older value. */
export interface Carried {
  readonly change: Change;
  readonly edit: Edit;
  readonly before: unknown;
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

const isUnanswered = ({ write }: Change): boolean => !!write && write.acceptedAt === undefined;

/** Whether the value on hand must stay, however the change would apply. */
function outranks(change: Change, { entry, source, fallback }: Arrival, olderLoads: number): boolean {
  const { whole, write } = change;
  if (whole) {
    const mayBeSeed = (whole.isFirst && fallback !== 'shown') || (whole.isSeed && olderLoads > 0);
    // @mutant newer-whole
    return source !== 'load' || !mayBeSeed;
  }
  // A write's edit is a guess, and may lie beneath that of a later write. A reload will settle both.
  return !!write && (source === 'load' || !isUnanswered(change) || write.overtaken.has(entry.id));
}

function findingFor(
  change: Change,
  edit: Edit,
  value: unknown,
  arrival: Arrival,
  isStarving: boolean,
): Finding {
  const step = change.steps.get(arrival.entry.id)?.[0];
  const isUnsent = !!change.write && !change.write.ask;
  const isInEarlierPart = !!step && typeof arrival.source === 'object';
  if ((isUnsent && !isInEarlierPart) || isRepeatable(edit, value)) return 'applies';
  const mayLook = isStarving || (arrival.source === 'setData' && isUnanswered(change));
  // @mutant evidence
  return mayLook ? lookFor(edit, value, step, !isStarving) : 'unknown';
}

/** The rest of the value has had the edit already. */
const within = ({ source }: Arrival, edit: Edit): Edit =>
  typeof source === 'object' ? (value) => source.takeFrom(value, edit(value)) : edit;

// @mutant edit-late
const carry = (edit: Edit, value: unknown): unknown => edit(value);

/** Applies each change that the value lacks. Those in `doubtful` are left out. */
function carryOver(missed: readonly Change[], arrival: Arrival, isStarving: boolean) {
  let data = arrival.value;
  const carried: Carried[] = [];
  let doubtful: Change[] = [];
  for (const change of missed) {
    try {
      const edit = change.editFor(arrival.entry);
      const finding = edit ? findingFor(change, edit, data, arrival, isStarving) : 'unknown';
      if (finding === 'unknown') doubtful.push(change);
      // Pushes come in order, so a value that has one has those before it.
      if (finding === 'is there' && !change.write) doubtful = [];
      if (finding !== 'applies' || !edit) continue;
      const applied = { change, edit: within(arrival, edit), before: data };
      data = carry(applied.edit, data);
      carried.push(applied);
    } catch {
      // The recipe does not fit this value.
      doubtful.push(change);
    }
  }
  return { data, carried, doubtful };
}

function decide(missed: readonly Change[], arrival: Arrival, olderLoads: number): Verdict {
  const { ask, source, fallback } = arrival;
  const hasFallback = fallback !== 'nothing';
  const winners = hasFallback ? missed.filter((change) => outranks(change, arrival, olderLoads)) : [];
  if (winners.length) {
    // One reload is for a seed's sake. After that, a whole value that was asked for later is all that is needed.
    const isSettled = olderLoads > 0 && winners.every(({ whole }) => whole && whole.askedAt > ask.at);
    return { reloads: !isSettled };
  }

  // @mutant starving
  const isStarving = olderLoads >= MAX_SET_ASIDE;
  const edits = missed.filter(({ whole, author }) => !whole && author !== ask);
  const { doubtful, ...taken } = carryOver(edits, arrival, isStarving);
  // @mutant doubtful
  const mustSetAside = doubtful.length > 0 && hasFallback && !isStarving;
  if (mustSetAside) return SET_ASIDE;

  const mayLackNews =
    missed.some(({ whole }) => whole && !whole.isSeed) || doubtful.some(({ write }) => !write);
  // An unanswered write reloads what has arrived meanwhile, once it is accepted.
  const hasGuess = edits.some(({ write }) => write?.ask && (source === 'setData' || write.acceptedAt));
  // The server may have made a write after a push that it has crossed with.
  const isOverruled =
    source === 'setData' &&
    taken.carried.some(({ change }) => !change.write) &&
    !isEqual(taken.data, arrival.value);
  return { taken, reloads: (mayLackNews && olderLoads < MAX_RELOADS) || hasGuess || isOverruled };
}

export function judge(ledger: Ledger, arrival: Arrival): Verdict {
  const { entry, value, ask, source, rival } = arrival;
  // Of two values whose requests have overlapped, either may be the newer.
  if (rival) return { reloads: !isEqual(value, rival.value) };
  const missed = changesSince(ledger, ask, entry);
  if (source !== 'load') {
    const ofOthers = missed.filter(({ author }) => author !== ask);
    return decide(ofOthers, arrival, 0);
  }

  const olderLoads = ledger.olderLoads.get(entry.id) ?? 0;
  const verdict = decide(missed, arrival, olderLoads);
  if (verdict.reloads) ledger.olderLoads.set(entry.id, olderLoads + 1);
  else ledger.olderLoads.delete(entry.id);
  return verdict;
}
