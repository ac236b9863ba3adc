// What happens when the router moves, as after a click. `navigate`, at the end, starts a visit: its run is planned with
// the rules in `planVisit` and goes live, the run before it stops, and `onReady` hands the new page to React.
import { holdsBrowser } from '../../loaders/loader';
import { RESET } from '../../state/actions';
import { isAlike } from '../../state/compare';
import { isSameAddress, isSameUrl } from '../../url/location';
import type { NavigationType, PageLocation } from '../../url/location';
import { withBasename } from '../../url/redirect';
import type { Redirect } from '../../url/redirect';
import { unpinServerValues } from '../cache';
import { pageHasGone, startHost } from '../host';
import { TO_KEYS, withStamps } from '../publishing';
import { advance, isLive, isPending, moveRun, openRun, planPage, releaseRun, settle, stopRun } from '../run';
import type { Destination, Rules, Run } from '../run';
import { atEndOfTick, catchUp, currentCache, currentSlice, notify } from '../store';
import { noteNavigation, pausesReloads } from './leaving';
import {
  createVisit,
  formerValueOf,
  keepValues,
  mayReuse,
  noteAnnounced,
  noteSettled,
  reviseOutcome,
  setCurrentSwitcher,
  show,
  wouldSuspend,
} from './pages';
import { beginLoading, crash, endLoading, giveUp } from './progress';
import type { Arrival, Page, Switcher, SwitcherRecord, Visit, VisitRecord } from './types';

/** React Router's `redirectDocument()` asks for a full page load, even within the app. */
export function withDocumentLoad(redirect: Redirect, basename: string | undefined): Redirect {
  return redirect.reloadsDocument
    ? { ...redirect, to: location.origin + withBasename(redirect.to, basename), leaves: true }
    : redirect;
}

export function followRedirect(switcher: SwitcherRecord, visit: Visit, redirect: Redirect): void {
  if (!visit.run.outcome) stopRun(visit.run);
  // Not at once: during the first commit, the router is not listening to its history yet.
  atEndOfTick(visit.run.engine, () => {
    if (switcher.latest !== visit) return;
    switcher.redirects = (visit.run.redirects ?? 0) + 1;
    if (switcher.adapter.redirect(withDocumentLoad(redirect, visit.run.scope.basename), visit.location)) {
      return;
    }
    switcher.redirects = 0;
    const keepsFormerPage = switcher.isChangingVisitor && !redirect.leaves && !redirect.reloadsDocument;
    giveUp(switcher);
    // The last visitor's page has blocked the redirect, and must go all the same.
    if (keepsFormerPage) visit.run.engine.store.dispatch({ type: RESET });
  });
}

const PUBLISHER = /* @__PURE__ */ withStamps(TO_KEYS);

/** Plans a page's run in the browser. It starts nothing, so a render may call it. `selection` replaces the rules for what to load. */
export function planVisit(
  switcher: Switcher,
  destination: Destination,
  arrival: Arrival,
  navigationType: NavigationType,
  selection?: Partial<Rules>,
): Visit {
  const onRedirect = (redirect: Redirect): void => followRedirect(switcher, visit, redirect);
  const { isChangingVisitor } = switcher;
  const rules: Rules = {
    holds: holdsBrowser,
    formerValueOf: isChangingVisitor ? (task) => formerValueOf(switcher, task) : undefined,
    // The value that has just said who the visitor is need not be asked for again, even if it is a guard's.
    reuses: (value) => (isChangingVisitor && !!value.loader.identity) || mayReuse(visit, value),
    reloads: true,
    pausesReloads: () => pausesReloads(switcher.host, visit),
    publisher: PUBLISHER,
    onSettle: (task) => noteSettled(visit, task),
    revise: (shown, hasRedirect) => reviseOutcome(visit, shown, hasRedirect),
    onReady() {
      noteAnnounced(visit);
      show(switcher, visit, wouldSuspend(switcher, visit));
      // Before React 18 the page has rendered by now, and may have navigated.
      if (switcher.latest === visit) endLoading(switcher);
    },
    onRedirect,
    onLateRedirect: onRedirect,
    onCrash: (error) => crash(switcher, error),
    ...selection,
  };
  const run = planPage(switcher.host.engine, switcher.host.scope, rules, destination);
  const visit = createVisit(run, arrival, navigationType);
  return visit;
}

/** A visit whose page is rendered keeps its values in the cache until that page has gone. */
function leave(switcher: Switcher, visit: Visit): void {
  const isRendered = switcher.handedPages.some((page) => page.visit === visit);
  if (isRendered) stopRun(visit.run);
  else releaseRun(visit.run);
}

function begin(switcher: SwitcherRecord, visit: Visit, isQuiet?: boolean): void {
  const previous = switcher.latest;
  switcher.latest = visit;
  switcher.redirects = 0;
  // The new run claims its entries before the old one stops, so that the loads they share go on.
  openRun(visit.run);
  if (previous) {
    if (!switcher.shown) pageHasGone(switcher.host);
    unpinServerValues(switcher.host.engine);
    for (const page of switcher.handedPages) {
      keepValues(page.visit, currentSlice(switcher.host.engine), visit.run);
    }
  }
  beginLoading(switcher, visit, isQuiet);
  // @mutant leave-previous
  if (previous) leave(switcher, previous);

  advance(visit.run);
  const showsProgress = !visit.run.outcome || switcher.pendingVisit;
  if (switcher.latest === visit && showsProgress) switcher.pendingVisit = visit;
  notify(switcher.host.engine);
}

/** Plain items that the last page had not finished are never skipped: nothing else would load them. */
function skipItems(run: Run, previous: Run): void {
  for (const task of run.tasks) {
    const isUnfinished = previous.tasks.some((old) => old.loader === task.loader && isPending(old));
    if (task.entry || task.isCode || isUnfinished) continue;
    settle(task, { status: 'done' }, currentCache(run.engine).clock);
  }
}

function arrivalAt({ shown }: Switcher, location: PageLocation, navigationType: NavigationType): Arrival {
  if (navigationType === 'POP') return 'back';
  return shown && isSameUrl(shown.location, location) ? 'repeat' : 'enter';
}

/** Loads the page at `location`, whatever is there now. `isFirst` says that no page counts as having come before. */
export function startVisit(
  switcher: Switcher,
  location: PageLocation,
  navigationType: NavigationType,
  isFirst: boolean,
): void {
  const { latest } = switcher;
  try {
    const arrival = isFirst ? 'enter' : arrivalAt(switcher, location, navigationType);
    const destination = {
      location,
      navigationType: isFirst ? undefined : navigationType,
      redirects: switcher.redirects,
      ...switcher.adapter.match(location),
    };
    const visit: VisitRecord = planVisit(switcher, destination, arrival, navigationType);
    if (latest) visit.loadedKeys = isSameAddress(latest.location, location) ? latest.loadedKeys : [];
    const skipsItems = !isFirst && switcher.adapter.skipsItems?.() && latest?.run.outcome;
    if (skipsItems) skipItems(visit.run, latest.run);
    begin(switcher, visit, skipsItems && !visit.run.tasks.some(isPending));
  } catch (error) {
    if (switcher.latest) stopRun(switcher.latest.run);
    crash(switcher, error);
  }
}

/** Moves a visit to another location with the same data. Returns false if that location needs a visit of its own. */
function moveWithin(
  switcher: SwitcherRecord,
  visit: VisitRecord,
  location: PageLocation,
  navigationType: NavigationType,
): boolean {
  const from = visit.location;
  if (from === location) return true;
  if (switcher.adapter.loadsEveryLocation || !isSameAddress(from, location)) return false;
  const isSameEntry = from.key === location.key;
  if (isSameEntry && from.hash === location.hash && isAlike(from.state, location.state)) return true;
  const isWithinPage = isSameEntry || from.hash || location.hash || switcher.adapter.keepsData;
  if (!isLive(visit.run) || (visit.isCommitted && !isWithinPage)) return false;
  visit.location = location;
  visit.navigationType = navigationType;
  if (visit.run.outcome) show(switcher, visit);
  return true;
}

/** Starts the run of the page that the first render showed. */
function beginFirst(switcher: SwitcherRecord, first: Page): void {
  const { run, alsoFits } = first;
  const visit: VisitRecord = first.visit;
  switcher.firstPage = undefined;
  switcher.shown = first;
  switcher.handedPages = [...switcher.handedPages, first];
  if (alsoFits) {
    moveRun(run, alsoFits);
    visit.location = alsoFits.location;
  } else if (first.isStandIn) {
    // The real page may join a defined loader's load, but has no use for another URL's items.
    for (const task of visit.leftToBrowser) {
      if (!task.entry && isPending(task)) settle(task, { status: 'done' });
    }
  }
  begin(switcher, visit, !!run.outcome);
  if (alsoFits) show(switcher, visit);
}

/** Follows the router to `location`. `force` loads it even if it is the current one. */
export function navigate(
  switcher: SwitcherRecord,
  location: PageLocation,
  navigationType: NavigationType,
  force?: boolean,
): void {
  const { firstPage: first } = switcher;
  startHost(switcher.host);
  setCurrentSwitcher(switcher.host.engine, switcher);
  catchUp(switcher.host.engine);
  if (first) beginFirst(switcher, first);
  const latest = first?.isStandIn && !first.alsoFits ? undefined : switcher.latest;
  if (latest && !force && moveWithin(switcher, latest, location, navigationType)) return;
  if (latest) noteNavigation(switcher);
  startVisit(switcher, location, navigationType, !latest);
}
