// A switcher's life, and what reaches it other than the router: resets, revalidations and edited loaders.
import { onLoaderEdit } from '../../loaders/hotReload';
import { CHANGE, INVALIDATE } from '../../state/actions';
import type { Invalidation } from '../../state/actions';
import type { LoadersState } from '../../state/types';
import { addHostListener, createHost, renewRender } from '../host';
import type { Host } from '../host';
import { isPending, liveRuns, releaseRun, stopRun, whenSettled } from '../run';
import type { Scope } from '../run';
import { atEndOfTick, currentSlice, dispatch, invalidateNow } from '../store';
import type { Engine } from '../store';
import type { Former } from '../visitors';
import { followRedirect, startVisit } from './navigate';
import { claimHost, clearPages, currentSwitcher, freezePages, setCurrentSwitcher, switcherOf } from './pages';
import { giveUp, isHolding } from './progress';
import type { RouterAdapter, Switcher, SwitcherRecord, Visit } from './types';

function showFallback(switcher: SwitcherRecord, before: LoadersState): void {
  clearPages(switcher, before);
  // No page is rendered without its data, even by a host that shows its first page at once.
  switcher.urgentSwap = { order: ++switcher.swaps };
  renewRender(switcher.host);
}

function loadAgain(switcher: Switcher, { location, navigationType }: Visit): void {
  // With END still to come, no BEGIN marks the state as ours, and a second reset would go unseen.
  if (isHolding(switcher)) dispatch(switcher.host.engine, { type: CHANGE, payload: [] });
  startVisit(switcher, location, navigationType, true);
}

function reset(switcher: SwitcherRecord, before: LoadersState, former: Former | undefined): void {
  const { latest } = switcher;
  if (former) freezePages(switcher, former);
  else showFallback(switcher, before);
  // The cache's clock has gone back to zero.
  if (switcher.beganAt) switcher.beganAt = 0;
  // At the end of the tick, so that the rest of the app's sign-out has happened.
  atEndOfTick(switcher.host.engine, () => {
    if (latest && switcher.latest === latest) loadAgain(switcher, latest);
    if (former) switcher.adapter.onNewVisitor?.();
    else switcher.adapter.onReset?.();
  });
}

function stop(switcher: SwitcherRecord): void {
  const { engine, scope } = switcher.host;
  clearPages(switcher, currentSlice(engine));
  switcher.latest = undefined;
  // Whatever else was loading for this host ends with it.
  for (const run of liveRuns(engine)) if (run.scope === scope) releaseRun(run);
  if (currentSwitcher(engine) === switcher) setCurrentSwitcher(engine, undefined);
  giveUp(switcher);
}

/** Makes a host that follows a router. It starts nothing, so a render may call it. */
export function createSwitcher(engine: Engine, scope: Scope, adapter: RouterAdapter): Switcher {
  const host = createHost(engine, scope);
  const switcher: Switcher = { host, adapter, handedPages: [], redirects: 0, swaps: 0 };
  claimHost(switcher);
  // Passed in, not assigned: V8 puts `a.b = () => {}` in old memory, which would keep every request alive.
  addHostListener(host, {
    onReset: (before, former) => reset(switcher, before, former),
    onStop: () => stop(switcher),
    onRedirect(redirect) {
      if (switcher.latest && !isHolding(switcher)) followRedirect(switcher, switcher.latest, redirect);
    },
  });
  if (process.env.NODE_ENV !== 'production') followLoaderEdits(host);
  return switcher;
}

/** Gives the switcher the router as of the latest render. */
export function setAdapter(switcher: SwitcherRecord, adapter: RouterAdapter): void {
  switcher.adapter = adapter;
}

/** For development. The page that `switcher` shows, if any, is entered again, and so waits for what is invalidated. */
export function invalidateAndRevisit(
  engine: Engine,
  switcher: Switcher | undefined,
  payload: Invalidation,
): void {
  const visit = switcher?.latest;
  if (visit) stopRun(visit.run);
  engine.store.dispatch({ type: INVALIDATE, payload });
  if (visit) startVisit(switcher, visit.location, visit.navigationType, true);
}

/** For development: while the host runs, a loader that is edited loads again. */
export function followLoaderEdits(host: Host): void {
  let stop: (() => void) | undefined;
  const reload = (key: string): void => {
    const switcher = switcherOf(host);
    // Its `args` and `needs` may have changed, so its page is planned again.
    invalidateAndRevisit(host.engine, switcher?.latest?.run.byKey.has(key) ? switcher : undefined, { key });
  };
  addHostListener(host, {
    onStart() {
      stop = onLoaderEdit(reload);
    },
    onStop: () => stop?.(),
  });
}

/** Invalidates everything. If the page `stays`, the result resolves when the loaders that hold it have reloaded. */
export function revalidate(switcher: Switcher, stays: boolean): Promise<unknown> {
  const run = switcher.latest?.run;
  // A page that is being left must not reload.
  if (run && !stays) stopRun(run);
  invalidateNow(switcher.host.engine, {});
  const tasks = run && stays ? run.tasks : [];
  return Promise.all(tasks.filter((task) => task.holds && isPending(task)).map(whenSettled));
}
