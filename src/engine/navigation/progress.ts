// What a navigation shows while it loads: one BEGIN and one END for any number that overlap, and a progress bar.
import { isLazyComponent } from '../../loaders/branch';
import type { Branch } from '../../loaders/branch';
import { BEGIN, END } from '../../state/actions';
import type { PageLocation } from '../../url/location';
import { crashHost, subscribe } from '../host';
import { isLive, isPending } from '../run';
import { dispatch, notify, privateState } from '../store';
import type { Engine } from '../store';
import { currentSwitcher } from './pages';
import type { Page, Switcher, SwitcherRecord, VisitRecord } from './types';

/** Whether the newest page is still on its way to the screen. */
export const isArriving = ({ latest }: Switcher): boolean =>
  !!latest && !latest.isCommitted && isLive(latest.run);

/** Whether BEGIN has been dispatched, and END has not. */
export const isHolding = (switcher: Switcher): boolean => switcher.beganAt !== undefined;

/** A visit that `isQuiet` has nothing to wait for, and dispatches no BEGIN. */
export function beginLoading(switcher: SwitcherRecord, visit: VisitRecord, isQuiet?: boolean): void {
  const isFirst = !isQuiet && !isHolding(switcher);
  if (isFirst) switcher.beganAt = visit.run.clockAtStart;
  visit.overlapSince = switcher.beganAt;
  if (isFirst) dispatch(switcher.host.engine, { type: BEGIN });
}

export function endLoading(switcher: SwitcherRecord): void {
  if (!isHolding(switcher)) return;
  switcher.beganAt = undefined;
  dispatch(switcher.host.engine, { type: END });
}

/** Ends a navigation that will show no page. */
export function giveUp(switcher: SwitcherRecord): void {
  switcher.pendingVisit = undefined;
  switcher.isChangingVisitor = false;
  endLoading(switcher);
  notify(switcher.host.engine);
}

export function crash(switcher: Switcher, error: unknown): void {
  switcher.adapter.onCrash?.(error);
  crashHost(switcher.host, error);
  giveUp(switcher);
}

/** The navigation that holds the page, as a component of `page` sees it. */
export function pendingOf(
  engine: Engine,
  page: Page | undefined,
): { location: PageLocation; done: number; total: number } | null {
  const visit = currentSwitcher(engine)?.pendingVisit;
  // The new page sees the end of its own navigation in its first render.
  const hasArrived = visit?.run.outcome && visit.run.outcome === page?.outcome;
  if (!visit || hasArrived) return null;
  const holding = visit.run.tasks.filter((task) => task.holds && task.level >= 0);
  return {
    location: visit.location,
    done: holding.filter((task) => !isPending(task)).length,
    total: holding.length,
  };
}

/** Milliseconds after which a page that React has not put on screen counts as pending. Sooner, every click would flash. */
const RENDER_GRACE = 50;

const lazyComponentsOf = ({ levels }: Branch): object[] =>
  levels.map(({ info }) => info.component).filter(isLazyComponent);

const shownCode = /* @__PURE__ */ new WeakSet<object>();

function noteShownCode(engine: Engine): void {
  const page = currentSwitcher(engine)?.shown;
  if (page) for (const component of lazyComponentsOf(page.run)) shownCode.add(component);
}

/**
 * Whether one of the routes is a `React.lazy` that has not been on screen. React does not say if its code is here, and
 * if it is, the page is pending for one render.
 */
const mayLackCode = (branch: Branch): boolean =>
  lazyComponentsOf(branch).some((component) => !shownCode.has(component));

function startSlowWatch(engine: Engine): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const stopTimer = (): void => {
    clearTimeout(timer);
    timer = undefined;
  };
  const showPending = (switcher: SwitcherRecord): void => {
    switcher.pendingVisit = switcher.latest;
    notify(engine);
  };
  noteShownCode(engine);
  const unsubscribe = subscribe(engine, () => {
    noteShownCode(engine);
    const switcher = currentSwitcher(engine);
    if (!switcher?.latest || switcher.pendingVisit || !isArriving(switcher)) stopTimer();
    else if (mayLackCode(switcher.latest.run)) showPending(switcher);
    else timer ??= setTimeout(showPending, RENDER_GRACE, switcher);
  });
  return () => {
    stopTimer();
    unsubscribe();
  };
}

const slowWatchOf = /* @__PURE__ */ privateState<Engine, { users: number; stop?: () => void }>(() => ({
  users: 0,
}));

/**
 * A page that has nothing to load may still be slow to show, as when it suspends on `React.lazy`. This makes it count
 * as pending, until the result is called. It is for those who show what is pending.
 */
export function watchSlowRenders(engine: Engine): () => void {
  const watch = slowWatchOf(engine);
  watch.users++;
  if (watch.users === 1) watch.stop = startSlowWatch(engine);
  return () => {
    watch.users--;
    if (watch.users === 0) watch.stop?.();
  };
}
