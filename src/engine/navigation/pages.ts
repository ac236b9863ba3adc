// What a switcher shows: its visits and their pages, and how a hook finds it. A visit learns as its tasks settle and its
// components render. Each page that React has been handed keeps its own values until it has gone.
import { cacheOf, entryOf, valueOf } from '../../state/slice';
import type { LoadersState } from '../../state/types';
import { isSameAddress } from '../../url/location';
import type { NavigationType } from '../../url/location';
import { isFresh, isLeased, suitsNewPage } from '../cache';
import type { CachedValue } from '../cache';
import { pageHasGone, renderUrgently } from '../host';
import type { Host } from '../host';
import { cachedEntry, hasFailed, isDone, isPending, isReleased, outcomeOf, releaseRun } from '../run';
import type { Outcome, Run, Task } from '../run';
import { currentCache, currentSlice, notify, privateState } from '../store';
import type { Engine } from '../store';
import { currentPerson } from '../visitors';
import type { Former } from '../visitors';
import type { Arrival, Page, Switcher, SwitcherRecord, Visit, VisitRecord } from './types';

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

export function createVisit(run: Run, arrival: Arrival, navigationType: NavigationType): Visit {
  return {
    run,
    arrival,
    table: run.scope.routes,
    location: run.location,
    navigationType,
    leftToBrowser: [],
    suspendedKeys: [],
    shownFailures: [],
  };
}

/** With no outcome, every route renders. */
export function pageOf(visit: Visit): Page {
  const outcome = visit.run.outcome ?? { status: 200, depth: visit.run.levels.length };
  return { visit, run: visit.run, location: visit.location, navigationType: visit.navigationType, outcome };
}

/** Whether the page is on its way to the screen through Back or Forward. */
export const isReturning = (visit: Visit): boolean => visit.arrival === 'back' && !visit.isCommitted;

const including = <Item>(list: readonly Item[], item: Item): readonly Item[] =>
  list.includes(item) ? list : [...list, item];

export function noteSuspends(visit: VisitRecord, key: string): void {
  visit.suspendedKeys = including(visit.suspendedKeys, key);
}

export function noteFailureShown(visit: VisitRecord, task: Task): void {
  visit.shownFailures = including(visit.shownFailures, task);
}

export function noteThrown(visit: VisitRecord): void {
  visit.clockAtThrow = currentCache(visit.run.engine).clock;
}

export function noteSettled(visit: VisitRecord, task: Task): void {
  if (isDone(task) && visit.loadedKeys) visit.loadedKeys = including(visit.loadedKeys, task.key);
  const isFirstFailure = hasFailed(task) && !task.isReload;
  if (isFirstFailure && task.holds && visit.leftToBrowser.includes(task)) visit.hasLateFailure = true;
}

export function noteAnnounced(visit: VisitRecord): void {
  visit.hasLateFailure = false;
  visit.clockAtThrow = undefined;
  visit.shownFailures = visit.shownFailures.filter((task) => !isDone(task));
}

/** A reload may repair the page shown, or change the failure that it shows, but never breaks it. */
const isImprovement = (next: Outcome, shown: Outcome): boolean =>
  next.depth > shown.depth ||
  (next.depth === shown.depth &&
    shown.status >= 400 &&
    (next.status < 400 || (next.isCaught === shown.isCaught && next.error !== shown.error)));

/** What a render threw may have come from the data, so it is tried again after an invalidation. */
const deservesRetry = ({ run, clockAtThrow = Infinity, shownFailures }: Visit): boolean =>
  (currentCache(run.engine).invalidated?.last ?? 0) > clockAtThrow &&
  !shownFailures.length &&
  !run.tasks.some(isPending);

/** The outcome to render after later loads, or nothing if the page stays as it is. */
export function reviseOutcome(visit: Visit, shown: Outcome, hasRedirect: boolean): Outcome | undefined {
  const next = outcomeOf(visit.run);
  if (visit.hasLateFailure || (!hasRedirect && isImprovement(next, shown))) return next;
  return visit.shownFailures.some(isDone) || deservesRetry(visit) ? shown : undefined;
}

/** Whether a page may take a cached value instead of loading, by how the visitor came to it. */
export function mayReuse({ arrival, overlapSince = Infinity }: Visit, value: CachedValue): boolean {
  if (isFresh(value) || arrival === 'resume') return true;
  // A guard is asked again on every visit but the one that the server has checked.
  if (value.loader.guard) return false;
  const isFromOvertakenVisit = value.clockAtArrival > overlapSince;
  // A link to the URL shown asks for what is on screen again.
  const suitsLink = arrival === 'repeat' ? isLeased : suitsNewPage;
  return isFromOvertakenVisit || arrival === 'back' || suitsLink(value);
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
export function keepValues(visit: VisitRecord, slice: LoadersState, successor: Run): void {
  visit.departure = {
    slice: visit.departure?.slice ?? slice,
    successors: [...(visit.departure?.successors ?? []), successor],
  };
}

/** An animation may keep the page mounted. From now on it reads only what it had. */
function retire(page: Page, slice: LoadersState): void {
  const visit: VisitRecord = page.visit;
  // It lets go of its successors. Each leads to the next, so one old page would keep every later one in memory.
  visit.departure = { slice: visit.departure?.slice ?? slice, successors: [] };
  releaseRun(page.run);
}

/** For a write's redirect. The result is for when the next page shows, or the router has stayed. */
export function leaveAfterWrite({ shown, host }: Switcher): () => void {
  const visit: VisitRecord | undefined = shown?.visit;
  if (visit) visit.isLeftAfterWrite = true;
  return () => {
    if (visit) visit.isLeftAfterWrite = false;
    notify(host.engine);
  };
}

/** What a write has invalidated reloads for the page that it leads to. A checkout would otherwise show its cart emptied. */
function isReloadedForNextPage({ visit, run }: Page, key: string): boolean {
  const { isLeftAfterWrite, departure } = visit;
  const entry = isLeftAfterWrite ? run.byKey.get(key)?.entry : undefined;
  if (!entry || !departure || !entryOf(cacheOf(departure.slice), entry)?.stale) return false;
  return departure.successors.some((next) => next.byKey.get(key)?.entry?.id === entry.id);
}

/** The state in which `page` looks up `key`. An entry is its page's own until that page has gone. */
export function sliceFor(engine: Engine, page: Page | undefined, key: string, isEntry = false): LoadersState {
  if (!page?.visit.departure) return currentSlice(engine);
  const { departure, frozen } = page.visit;
  if (!frozen && isReloadedForNextPage(page, key)) return departure.slice;
  // @mutant key-is-taken
  const isTaken =
    (isReleased(page.run) && !frozen) || (!isEntry && departure.successors.some((run) => run.byKey.has(key)));
  return isTaken ? departure.slice : (frozen?.slice ?? currentSlice(engine));
}

/** The pages stay, and go on showing the former visitor until one has loaded for the new. The host has counted the reset already. */
export function freezePages(switcher: SwitcherRecord, former: Former): void {
  for (const page of switcher.handedPages) {
    const visit: VisitRecord = page.visit;
    // @mutant freeze
    visit.frozen ??= { ...former, resetCount: switcher.host.resetCount - 1 };
    visit.departure ??= { slice: former.slice, successors: [] };
    releaseRun(page.run);
  }
  if (switcher.latest) releaseRun(switcher.latest.run);
  switcher.isChangingVisitor = true;
}

/** Whether all that React has to show is the page of one person, while the browser has the session of another. */
export function showsOtherPerson(engine: Engine): boolean {
  const pages = currentSwitcher(engine)?.handedPages ?? [];
  const owner = pages[pages.length - 1]?.visit.frozen?.person;
  return !!owner && owner !== currentPerson(engine);
}

/** What the last visitor's page shows for a task, if that task is for the same address. */
export function formerValueOf({ handedPages: [page] }: Switcher, task: Task): { data: unknown } | undefined {
  const slice = page?.visit.frozen?.slice;
  if (!slice || !task.entry || !isSameAddress(page.location, task.run.location)) return undefined;
  return entryOf(cacheOf(slice), task.entry)?.loaded ? { data: valueOf(slice, task.entry) } : undefined;
}

/** React has put `page` on screen, so the pages before it can go. */
export function commit(switcher: SwitcherRecord, page: Page): void {
  const { handedPages: pages } = switcher;
  const visit: VisitRecord = page.visit;
  const index = pages.indexOf(page);
  if (index < 0) return;
  switcher.shown = page;
  switcher.handedPages = pages.slice(index);
  visit.isCommitted = true;
  if (!visit.frozen) switcher.isChangingVisitor = false;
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
  switcher.isChangingVisitor = false;
}
