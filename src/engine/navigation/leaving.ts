// Nothing reloads for a page that the visitor is leaving: what it shows may just have been deleted. If they stay after
// all, or a component outlasts the page, the reloads that were owed begin then.
import type { Host } from '../host';
import { liveRuns, wake } from '../run';
import { privateState, waitUntil } from '../store';
import { switcherOf } from './pages';
import { isArriving } from './progress';
import type { Switcher, Visit } from './types';

/** Whether the router is on its way to a location for which no visit has begun. */
const isRouterAhead = ({ adapter, latest }: Switcher): boolean =>
  !!latest && !!adapter.isLeaving?.(latest.location);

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
