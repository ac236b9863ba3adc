// Whether a value from the server has an edit in it. What `lookFor` says can be a coincidence, so the rule relies on
// it only where a reload follows, or where nothing else would end the wait.
import { isEqual } from '../../state/compare';
import { fieldsOf, isPlainObject } from '../../state/values';
import type { Edit, Step } from './undoLog';

// @mutant is-repeatable
/** Whether an edit done twice to `value` gives what it gives once. */
export function isRepeatable(edit: Edit, value: unknown): boolean {
  try {
    const once = edit(value);
    return isEqual(once, edit(once));
  } catch {
    // It looks for something that it takes away.
    return false;
  }
}

export const hasEffect = (edit: Edit, value: unknown): boolean => !isEqual(edit(value), value);

/** A place at which an edit has changed something: a field, or an array whose length it has changed. */
interface Spot {
  readonly was: unknown;
  readonly now: unknown;
}

const isRecord = (value: unknown): boolean => typeof value === 'object' && !!value && isPlainObject(value);

function spotsOf(was: unknown, now: unknown, seen = new Set<unknown>()): Spot[] {
  if (Object.is(was, now) || seen.has(was)) return [];
  const areAlike = Array.isArray(was) ? was.length === fieldsOf(now).length : isRecord(was) && isRecord(now);
  if (!areAlike) return [{ was, now }];
  seen.add(was);
  const [old, edited] = [fieldsOf(was), fieldsOf(now)];
  return Object.keys({ ...old, ...edited }).flatMap((name) => spotsOf(old[name], edited[name], seen));
}

function addedRows(was: readonly unknown[], now: readonly unknown[]): unknown[] {
  const counts = new Map<unknown, number>();
  for (const row of was) counts.set(row, (counts.get(row) ?? 0) + 1);
  return now.filter((row) => {
    const left = counts.get(row) ?? 0;
    counts.set(row, left - 1);
    return left < 1;
  });
}

/** `applies` says that the edit would not count twice. */
export type Finding = 'applies' | 'is there' | 'unknown';

const agreed = ([first = 'unknown', ...others]: Finding[]): Finding =>
  others.every((finding) => finding === first) ? first : 'unknown';

/** `spot` is where the edit would change the server's value, and `shown` is where it did change the one on hand. */
function findAt({ was, now }: Spot, shown: Spot | undefined, isStrict: boolean): Finding {
  if (Array.isArray(was) && Array.isArray(now) && now.length > was.length) {
    const added = addedRows(was, now);
    const found = agreed(
      added.map((row) => (was.some((other) => isEqual(row, other)) ? 'is there' : 'applies')),
    );
    // The server may have given the row another form, which only the length shows.
    const mayHaveItAnyway = found === 'applies' && isStrict && was.length !== fieldsOf(shown?.was).length;
    const isOnlyAdded = added.length === now.length - was.length;
    return isOnlyAdded && !mayHaveItAnyway ? found : 'unknown';
  }
  if (shown && isEqual(was, shown.now)) return 'is there';
  return shown && isEqual(was, shown.was) ? 'applies' : 'unknown';
}

/** Whether `value` looks as if it has `edit` already. `step` is that edit in the value on hand, if it was made there. */
export function lookFor(edit: Edit, value: unknown, step: Step | undefined, isStrict: boolean): Finding {
  const spots = spotsOf(value, edit(value));
  const shown = step ? spotsOf(step.before, step.edit(step.before)) : [];
  const areMatched = shown.length === spots.length;
  return agreed(spots.map((spot, index) => findAt(spot, areMatched ? shown[index] : undefined, isStrict)));
}
