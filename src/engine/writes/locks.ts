// Finds a store's ledger, and gives the runs of that store what they need to know of it.
import { setLocks } from '../run';
import type { Locks } from '../run';
import { catchUp, currentVisitor, flushChanges, privateState } from '../store';
import type { Engine } from '../store';
import { addLoaded, admitLoaded } from './arrivals';
import { createLedger, isHeldBack, isLocked } from './ledger';
import type { Ledger } from './ledger';

const locksFor = (ledger: Ledger): Locks => ({
  visitor: ledger.visitor,
  // @mutant keep-locked
  isLocked: (id) => isLocked(ledger, id),
  delays: (task) => !!ledger.isBatching || isHeldBack(ledger, task),
  admit: (...arrival) => admitLoaded(ledger, ...arrival),
  add: (...arrival) => addLoaded(ledger, ...arrival),
});

const holderOf = /* @__PURE__ */ privateState<Engine, { ledger?: Ledger }>(() => ({}));

/** The ledger since the last reset, with the store brought up to date. */
export function ledgerOf(engine: Engine): Ledger {
  catchUp(engine);
  flushChanges(engine);
  const state = holderOf(engine);
  const visitor = currentVisitor(engine);
  if (state.ledger?.visitor !== visitor) {
    state.ledger = createLedger(engine, visitor);
    setLocks(engine, locksFor(state.ledger));
  }
  return state.ledger;
}
