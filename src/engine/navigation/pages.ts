// The pages that React has been handed. Each keeps its own values until it has gone.
import type { LoadersState } from '../../state/types';
import { pageHasGone, renderUrgently } from '../host';
import type { Host } from '../host';
import { cachedEntry, isPending, isReleased, releaseRun } from '../run';
import type { Run } from '../run';
import { currentSlice, notify, privateState } from '../store';
import type { Engine } from '../store';
import type { Page, Switcher, SwitcherRecord, Visit, VisitRecord } from './types';
import { pageOf } from './visit';

/** The switcher that a host belongs to. */
const ownerOf = /* @__PURE__ */ privateState<Host, { switcher?: Switcher }>(() => ({}));

/** The switcher that navigated last, until it stops. */
const activeIn = /* @__PURE__ */ privateState<Engine, { switcher?: Switcher }>(() => ({}));

export const switcherOf = (host: Host | undefined): Switcher | undefined => host && ownerOf(host).switcher;

export const currentSwitcher = (engine: Engine): Switcher | undefined => activeIn(engine).switcher;

export function claimHost(switcher: Switcher): void {
  ownerOf(switcher.host).switcher = switcher;
}

export function setCurrentSwitcher(engine: Engine, switcher: Switcher | undefined): void {
  activeIn(engine).switcher = switcher;
}

/** A transition would keep the old page up for a value that the new page is meant to show without. */
export function wouldSuspend(switcher: Switcher, visit: Visit): boolean {
  return visit.run.tasks.some(
    (task) =>
      isPending(task) && switcher.shown?.visit.suspendedKeys.includes(task.key) && !cachedEntry(task)?.loaded,
  );
}

export function show(switcher: SwitcherRecord, visit: Visit, isUrgent?: boolean): void {
  const page = pageOf(visit);
  const swap = { order: ++switcher.swaps, page };
  switcher.handedPages = [...switcher.handedPages, page];
  switcher.adapter.show(swap);
  if (!isUrgent) return;
  switcher.urgentSwap = swap;
  renderUrgently(switcher.host);
}

/** Keeps the values of a visit that is still rendered. `slice` counts only the first time. */
export function keepValues(visit: VisitRecord, slice: LoadersState, ...successors: Run[]): void {
  visit.departure = {
    slice: visit.departure?.slice ?? slice,
    successors: [...(visit.departure?.successors ?? []), ...successors],
  };
}

/** An animation may keep the page mounted. From now on it reads only what it had. */
function retire(page: Page, slice: LoadersState): void {
  keepValues(page.visit, slice);
  releaseRun(page.run);
}

/** The state in which `page` looks up `key`. An entry is its page's own until that page has gone. */
export function sliceFor(engine: Engine, page: Page | undefined, key: string, isEntry = false): LoadersState {
  const departure = page?.visit.departure;
  if (!departure) return currentSlice(engine);
  // @mutant key-is-taken
  const isTaken =
    isReleased(page.run) || (!isEntry && departure.successors.some((run) => run.byKey.has(key)));
  return isTaken ? departure.slice : currentSlice(engine);
}

/** Whether `page` waits behind the one on screen. */
export const isUncommitted = (page: Page): boolean =>
  (currentSwitcher(page.run.engine)?.handedPages.findIndex((other) => other.visit === page.visit) ?? 0) > 0;

/** React has put `page` on screen, so the pages before it can go. */
export function commit(switcher: SwitcherRecord, page: Page): void {
  const { handedPages: pages } = switcher;
  const visit: VisitRecord = page.visit;
  const index = pages.indexOf(page);
  if (index < 0) return;
  switcher.shown = page;
  switcher.handedPages = pages.slice(index);
  visit.isCommitted = true;
  const gone = pages.slice(0, index).filter((earlier) => earlier.visit !== visit);
  for (const earlier of gone) retire(earlier, currentSlice(switcher.host.engine));
  if (gone.length) pageHasGone(switcher.host);
  if (visit === switcher.latest && visit.run.outcome) switcher.pendingVisit = undefined;
  notify(switcher.host.engine);
}

/** Lets go of every page, and of the visit being loaded. Pages that stay mounted go on reading `slice`. */
export function clearPages(switcher: SwitcherRecord, slice: LoadersState): void {
  for (const page of switcher.handedPages) retire(page, slice);
  switcher.handedPages = [];
  if (switcher.latest) releaseRun(switcher.latest.run);
  switcher.shown = undefined;
}
