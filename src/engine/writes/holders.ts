// Invalidation by what a value holds. The reducer knows only ids, so the entries are found here.
import type { Invalidation, Reach } from '../../state/actions';
import { allEntries, valueOf } from '../../state/slice';
import type { Entry } from '../../state/types';
import { currentCache, currentSlice, nextMoment } from '../store';
import type { Engine } from '../store';
import { flushInvalidations, noteSettled } from './ledger';
import type { Change, Ledger } from './ledger';
import { ledgerOf } from './locks';

/** The values that an entry had before each edit of the writes under way. */
const valuesBeneath = ({ locks }: Ledger, { id }: Entry): unknown[] =>
  [...(locks.get(id) ?? [])]
    .flatMap(({ changes }) => changes)
    .flatMap(({ steps }) => steps.get(id) ?? [])
    .map(({ before }) => before);

/** What to dispatch for `reach`, if anything. A value that is on its way reloads too, if it turns out to be meant. */
export function invalidationsFor(ledger: Ledger, reach: Reach): Invalidation[] {
  if (typeof reach !== 'function') return [reach];
  const { engine } = ledger;
  const slice = currentSlice(engine);
  const isMeant = (entry: Entry): boolean =>
    [valueOf(slice, entry), ...valuesBeneath(ledger, entry)].some((value) => reach(value));
  const ids = allEntries(currentCache(engine))
    .filter(isMeant)
    .map(({ id }) => id);
  const change: Change = {
    madeAt: nextMoment(engine),
    concerns: ({ id }, value) => !ids.includes(id) && reach(value),
    editFor: () => undefined,
    steps: new Map(),
  };
  // @mutant holder-on-its-way
  noteSettled(ledger, [change]);
  return ids.length ? [{ ids }] : [];
}

export function pushInvalidation(engine: Engine, reach: Reach): void {
  const ledger = ledgerOf(engine);
  flushInvalidations(ledger, invalidationsFor(ledger, reach));
}
