// What a visit learns as its tasks settle and its components render, and what follows from that.
import type { NavigationType } from '../../url/location';
import { isFresh, isLeased, suitsNewPage } from '../cache';
import type { CachedValue } from '../cache';
import { hasFailed, isDone, isPending, outcomeOf } from '../run';
import type { Outcome, Run, Task } from '../run';
import { currentCache } from '../store';
import type { Arrival, Page, Visit, VisitRecord } from './types';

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
