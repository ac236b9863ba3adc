// Nothing reloads for a page that the visitor is leaving: what it shows may just have been deleted. If they stay after
// all, or a component outlasts the page, the reloads that were owed begin then.
import type { Host } from '../host';
import { liveRuns, wake } from '../run';
import { notify, privateState, waitUntil } from '../store';
import type { Engine } from '../store';
import { switcherOf } from './pages';
import { isArriving } from './progress';
import type { Switcher, Visit } from './types';

/** `announced` stands for a navigation that we have decided on, and that the router has yet to tell of. */
const journeyOf = /* @__PURE__ */ privateState<Engine, { navigations: number; announced?: object }>(() => ({
  navigations: 0,
}));

/** How often any router of this store has moved to a page, other than for a loader's redirect. */
export const countNavigations = (engine: Engine): number => journeyOf(engine).navigations;

export function noteNavigation({ host, redirects }: Switcher): void {
  const journey = journeyOf(host.engine);
  if (!redirects) journey.navigations++;
  journey.announced = undefined;
}

/** The page counts as being left from now on, until the router moves or the result is called. */
export function announceLeaving(engine: Engine): () => void {
  const journey = journeyOf(engine);
  const announced = {};
  journey.announced = announced;
  return () => {
    if (journey.announced === announced) journey.announced = undefined;
    notify(engine);
  };
}

/** Whether the router is on its way to a location for which no visit has begun. */
export const isRouterAhead = ({ adapter, latest, host }: Switcher): boolean =>
  !!latest && (!!journeyOf(host.engine).announced || !!adapter.isLeaving?.(latest.location));

/** Whether the page on screen is about to be replaced. */
export function isChangingPage(switcher: Switcher): boolean {
  const { latest, shown, pendingVisit } = switcher;
  const isNextOnItsWay = !!shown && shown.visit !== latest && (isArriving(switcher) || !!pendingVisit);
  return isNextOnItsWay || isRouterAhead(switcher);
}

const pausedIn = /* @__PURE__ */ privateState<Switcher, Set<Visit>>(() => new Set());

/** Whether the reloads of a visit, and of the components that it renders, must wait. If so, they are woken afterwards. */
export function pausesReloads(host: Host, visit: Visit): boolean {
  const switcher = switcherOf(host);
  if (!switcher) return false;
  const isLeft = (): boolean =>
    visit === switcher.latest ? isRouterAhead(switcher) : isChangingPage(switcher);
  if (!isLeft()) return false;
  const paused = pausedIn(switcher);
  if (paused.has(visit)) return true;
  paused.add(visit);
  if (isRouterAhead(switcher)) switcher.adapter.checkLeaving?.();
  void waitUntil(host.engine, () => !isLeft()).then(() => {
    paused.delete(visit);
    liveRuns(host.engine).forEach(wake);
  });
  return true;
}
