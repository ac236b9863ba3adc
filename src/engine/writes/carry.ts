// Applies to an older value the edits that it lacks, and says which could not be applied without a risk of counting twice.
import type { EntryInfo } from '../../state/types';
import type { Addition } from '../run';
import { hasEffect, isRepeatable, lookFor } from './evidence';
import type { Finding } from './evidence';
import { isUnanswered } from './ledger';
import type { Change } from './ledger';
import type { Edit, Step } from './undoLog';

/** A change that has been applied to an older value. */
export interface Carried {
  readonly change: Change;
  readonly edit: Edit;
  readonly before: unknown;
}

/** Whether to look in the value for an edit that could count twice, and how long what is found must hold. */
export type Search = 'none' | 'until a reload' | 'final';

interface Examined {
  readonly finding: Finding;
  /** Only a reload can confirm it. */
  readonly isGuess?: boolean;
}

/** `step` is the edit in the value on hand, if it was made there. */
function examine(edit: Edit, value: unknown, step: Step | undefined, search: Search): Examined {
  // On a list of one row, even `shift` seems repeatable. So the value on hand must agree, and is no proof if the edit left it alone.
  if (isRepeatable(edit, value) && (!step || isRepeatable(step.edit, step.before))) {
    return { finding: 'applies', isGuess: !hasWorked(step) && hasEffect(edit, value) };
  }
  // @mutant evidence
  const finding = search === 'none' ? 'unknown' : lookFor(edit, value, step, search !== 'final');
  return { finding, isGuess: search === 'until a reload' };
}

const hasWorked = (step: Step | undefined): boolean => !!step && hasEffect(step.edit, step.before);

/** The part of an edit that is for an addition. The rest of the value has had it, unless it did nothing there. */
function within({ takeFrom }: Addition, edit: Edit, step: Step | undefined): Edit {
  const isNew = !hasWorked(step);
  return (value) => {
    const edited = edit(value);
    const part = takeFrom(value, edited);
    return isNew && part !== value ? edited : part;
  };
}

// @mutant edit-late
const carry = (edit: Edit, value: unknown): unknown => edit(value);

interface Carrying {
  readonly taken: { readonly data: unknown; readonly carried: readonly Carried[] };
  /** These have been left out, and the value may lack them. */
  readonly doubtful: readonly Change[];
  /** A push has been dealt with on a guess. A write needs no such note, since it reloads what has arrived meanwhile. */
  readonly hasGuessed: boolean;
}

export function carryOver(
  missed: readonly Change[],
  { entry, value, addition }: { entry: EntryInfo; value: unknown; addition?: Addition },
  searchFor: (change: Change) => Search,
): Carrying {
  let data = value;
  const carried: Carried[] = [];
  let doubtful: Change[] = [];
  let hasGuessed = false;

  function carryOne(change: Change): Finding {
    const given = change.editFor(entry);
    if (!given) return 'unknown';
    const step = change.steps.get(entry.id)?.[0];
    const isUnsent = !!change.write && !change.write.ask;
    // A write may have taken away what this would change. If that write fails, this is run again without it.
    const isHidden = carried.some((each) => isUnanswered(each.change)) && !hasEffect(given, data);
    if (isHidden && !isUnsent && !isRepeatable(given, value)) return 'unknown';
    const cannotBeThere = isUnsent && !(step && addition);
    const { finding, isGuess }: Examined = cannotBeThere
      ? { finding: 'applies' }
      : examine(given, data, step, searchFor(change));
    hasGuessed ||= !!isGuess && !change.write;
    if (finding !== 'applies') return finding;
    const applied = { change, edit: addition ? within(addition, given, step) : given, before: data };
    data = carry(applied.edit, data);
    carried.push(applied);
    return finding;
  }

  for (const change of missed) {
    try {
      const finding = carryOne(change);
      if (finding === 'unknown') doubtful.push(change);
      // Pushes come in order, so a value that has one has those before it.
      if (finding === 'is there' && !change.write) doubtful = [];
    } catch {
      // The recipe does not fit this value.
      doubtful.push(change);
    }
  }
  return { taken: { data, carried }, doubtful, hasGuessed };
}
