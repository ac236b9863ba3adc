// Navigation in the browser: one live page run at a time, and the old page held until it is ready.
import { BEGIN, CHANGE, END } from '../state/actions';
import type { LoadersState } from '../state/types';
import { cachedEntry, currentCache, currentSlice, isPending, notify } from './engine';
import type { NavigationType, PageLocation } from './loader';
import { isSameAddress } from './location';
import { createOwner, dropOwned, raiseAlarm, startOwner } from './owner';
import type { Owner } from './owner';
import { planPage } from './plan';
import { dispatch } from './publish';
import { advance, batchOf, openRun, releaseRun, stopRun } from './run';
import { settle } from './task';
import type { Branch, Engine, Outcome, Redirect, Run, RunListener, Scope } from './types';

interface Visit {
  run: Run;
  /** Differs from the run's after a change of hash. */
  location: PageLocation;
  navigationType: NavigationType;
  /** The route table that was matched. */
  table: unknown;
}

/** A visit that can be rendered. Never changed: a new object is a new render. */
export interface Page extends Visit {
  outcome: Outcome;
}

/** What to render, with no page for the fallback. Of two swaps, the later `order` wins. */
export interface Swap {
  order: number;
  page?: Page;
}

/** What a router gives the navigator. */
export interface Host {
  match(location: PageLocation): Branch;
  show(swap: Swap): void;
  /** Returns whether a navigation will follow. */
  redirect(redirect: Redirect, from: PageLocation): boolean;
  onCrash?(error: unknown): void;
  /** `reloadOnPropsChange` said no to this navigation. */
  skipsItems?(): boolean;
  /** Keep the ways of redux-connect that its apps rely on. */
  isLegacy?: boolean;
  /** Render the first page before it has loaded. */
  showsAtOnce?: boolean;
}

export interface Navigator {
  owner: Owner;
  host: Host;
  /** The page that the first render showed. Its run starts when the host mounts. */
  first?: Page;
  latest?: Visit;
  /** The pages handed to React, oldest first, from the one on screen onwards. */
  pages: Page[];
  shown?: Page;
  /** The visit that a progress bar shows. */
  pending?: Visit;
  /** The clock at BEGIN, while END is owed. */
  openSince?: number;
  redirects: number;
  swaps: number;
}

export function createNavigator(engine: Engine, scope: Scope, host: Host): Navigator {
  // Passed in, not assigned: V8 puts `a.b = () => {}` in old memory, which would keep every request alive.
  const owner = createOwner(engine, scope, {
    onRedirect(redirect) {
      const { latest, openSince } = navigator;
      if (latest && openSince === undefined) followRedirect(navigator, latest.run, redirect);
    },
    onReset: (before) => reset(navigator, before),
    onStop: () => stop(navigator),
  });
  const navigator: Navigator = { owner, host, pages: [], redirects: 0, swaps: 0 };
  return navigator;
}

function endPair(navigator: Navigator): void {
  if (navigator.openSince === undefined) return;
  navigator.openSince = undefined;
  dispatch(navigator.owner.engine, { type: END });
}

function giveUp(navigator: Navigator): void {
  navigator.pending = undefined;
  endPair(navigator);
  notify(navigator.owner.engine);
}

function crash(navigator: Navigator, error: unknown): void {
  navigator.host.onCrash?.(error);
  raiseAlarm(navigator.owner, { crash: { error } });
  giveUp(navigator);
}

function followRedirect(navigator: Navigator, run: Run, redirect: Redirect): void {
  if (!run.outcome) stopRun(run);
  // Not at once: during the first commit, the router is not listening to its history yet.
  batchOf(run.engine).deliveries.push(() => {
    const { latest } = navigator;
    if (latest?.run !== run) return;
    navigator.redirects = run.redirects + 1;
    if (navigator.host.redirect(redirect, latest.location)) return;
    navigator.redirects = 0;
    giveUp(navigator);
  });
}

/** A transition would keep the old page up for a value that the new page is meant to show without. */
function wouldSuspend({ tasks }: Run, shown: Page | undefined): boolean {
  return tasks.some(
    (task) =>
      isPending(task) && shown?.run.byKey.get(task.key ?? '')?.isAwaited && !cachedEntry(task)?.loaded,
  );
}

function show(navigator: Navigator, page: Page | undefined, isUrgent?: boolean): void {
  const swap = { order: ++navigator.swaps, page };
  if (page) navigator.pages.push(page);
  navigator.host.show(swap);
  if (isUrgent) raiseAlarm(navigator.owner, { swap });
}

function listenerOf(navigator: Navigator, run: Run): RunListener {
  return {
    ready(outcome) {
      show(navigator, { ...(navigator.latest as Visit), outcome }, wouldSuspend(run, navigator.shown));
      // Before React 18 the page has rendered by now, and may have navigated.
      if (navigator.latest?.run === run) endPair(navigator);
    },
    redirect: (redirect) => followRedirect(navigator, run, redirect),
    crash: (error) => crash(navigator, error),
  };
}

/** Plain items that the last page had not finished are never skipped: nothing else would load them. */
function skipItems(run: Run, previous: Run): void {
  for (const task of run.tasks) {
    const isUnfinished = previous.tasks.some((old) => old.loader === task.loader && isPending(old));
    if (task.entry || task.isCode || isUnfinished) continue;
    settle(task, { status: 'done' });
    task.since = currentCache(run.engine).clock;
  }
}

function begin(navigator: Navigator, visit: Visit, isQuiet?: boolean): void {
  const { engine } = navigator.owner;
  const { run } = visit;
  const previous = navigator.latest?.run;
  navigator.latest = visit;
  // The new run claims its entries before the old one stops, so that the loads they share go on.
  openRun(run, listenerOf(navigator, run));
  run.redirects = navigator.redirects;
  navigator.redirects = 0;

  if (previous) {
    if (!navigator.shown) engine.stream = undefined;
    for (const stamp of engine.stamps.values()) if (stamp.unused === 'server') stamp.unused = undefined;
    for (const page of navigator.pages) {
      (page.run.held ??= { slice: currentSlice(engine), later: [] }).later?.push(run);
    }
  }
  const opensPair = !isQuiet && navigator.openSince === undefined;
  if (opensPair) navigator.openSince = run.since;
  run.overlapSince = navigator.openSince;
  if (opensPair) dispatch(engine, { type: BEGIN });
  if (previous) (navigator.pages.some((page) => page.run === previous) ? stopRun : releaseRun)(previous);

  advance(run);
  if (navigator.latest.run === run && (!run.outcome || navigator.pending)) {
    navigator.pending = navigator.latest;
  }
  notify(engine);
}

function visit(
  navigator: Navigator,
  location: PageLocation,
  navigationType: NavigationType,
  isFirst: boolean,
): void {
  const { owner, host, latest, shown } = navigator;
  try {
    const isRepeat =
      shown && isSameAddress(shown.location, location) && shown.location.hash === location.hash;
    const arrival = isFirst ? 'enter' : navigationType === 'POP' ? 'back' : isRepeat ? 'repeat' : 'enter';
    const run = planPage(owner.engine, owner.scope, 'page', arrival, { ...host.match(location), location });
    if (!isFirst) run.navigationType = navigationType;
    if (latest) {
      run.ownKeys = isSameAddress(latest.location, location)
        ? latest.run.ownKeys && new Set(latest.run.ownKeys)
        : new Set();
    }
    const skips = !isFirst && host.skipsItems?.() && latest?.run.outcome;
    if (skips) skipItems(run, latest.run);
    begin(
      navigator,
      { run, location, navigationType, table: owner.scope.routes },
      skips && !run.tasks.some(isPending),
    );
  } catch (error) {
    if (navigator.latest) stopRun(navigator.latest.run);
    crash(navigator, error);
  }
}

/** Follows the router to `location`. `force` loads it even if it is the current one. */
export function navigate(
  navigator: Navigator,
  location: PageLocation,
  navigationType: NavigationType,
  force?: boolean,
): void {
  const { owner, host, first } = navigator;
  startOwner(owner);
  owner.engine.navigator = navigator;
  owner.engine.sync?.();
  if (first) {
    navigator.first = undefined;
    navigator.pages.push((navigator.shown = first));
    begin(navigator, first, !!first.run.outcome);
  }

  const { latest } = navigator;
  if (latest && !force) {
    if (latest.location === location) return;
    const isNewHash = latest.location.hash !== location.hash && !host.isLegacy;
    // Two router instances may describe the first entry: React discards one that suspends before it mounts.
    const isSameEntry =
      latest.location.key === location.key && latest.run.arrival === 'resume' && !host.isLegacy;
    if (
      (isNewHash || isSameEntry) &&
      isSameAddress(latest.location, location) &&
      latest.run.phase === 'live'
    ) {
      navigator.latest = { ...latest, location, navigationType };
      if (navigator.pending) navigator.pending = navigator.latest;
      if (latest.run.outcome && isNewHash) {
        show(navigator, { ...navigator.latest, outcome: latest.run.outcome });
      }
      return;
    }
  }
  visit(navigator, location, navigationType, !latest);
}

function retire(run: Run, slice: LoadersState): void {
  // An animation may keep the page mounted. From now on it reads only what it had.
  run.held = { slice: run.held?.slice ?? slice };
  releaseRun(run);
}

/** React has put `page` on screen, so the pages before it can go. */
export function commit(navigator: Navigator, page: Page): void {
  const { owner, pages, latest } = navigator;
  const index = pages.indexOf(page);
  if (index < 0) return;
  if (navigator.shown && navigator.shown.run !== page.run) owner.engine.stream = undefined;
  navigator.shown = page;
  page.run.isCommitted = true;
  for (const { run } of pages.splice(0, index)) if (run !== page.run) retire(run, currentSlice(owner.engine));
  dropOwned(owner, (ownership) => !ownership.readers && ownership.page?.phase === 'released');
  if (page.run === latest?.run && page.run.outcome) navigator.pending = undefined;
  notify(owner.engine);
}

function clear(navigator: Navigator, slice: LoadersState): void {
  for (const { run } of navigator.pages.splice(0)) retire(run, slice);
  if (navigator.latest) releaseRun(navigator.latest.run);
  navigator.shown = undefined;
}

function reset(navigator: Navigator, before: LoadersState): void {
  const { owner, latest } = navigator;
  clear(navigator, before);
  if (navigator.openSince) navigator.openSince = 0;
  // No page is rendered without its data, even by a host that shows its first page at once.
  owner.alarm = { swap: { order: ++navigator.swaps } };
  // At the end of the tick, so that the rest of the app's sign-out has happened.
  batchOf(owner.engine).deliveries.push(() => {
    const current = navigator.latest;
    if (!current || current.run !== latest?.run) return;
    // With the pair still open no BEGIN marks the state as ours, and a second reset would go unseen.
    if (navigator.openSince !== undefined) dispatch(owner.engine, { type: CHANGE, payload: [] });
    visit(navigator, current.location, current.navigationType, true);
  });
}

function stop(navigator: Navigator): void {
  const { engine } = navigator.owner;
  clear(navigator, currentSlice(engine));
  navigator.latest = undefined;
  if (engine.navigator === navigator) {
    engine.navigator = undefined;
    for (const run of engine.runs) if (run.kind === 'prefetch') releaseRun(run);
  }
  giveUp(navigator);
}
