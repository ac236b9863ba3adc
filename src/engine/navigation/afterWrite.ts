// Where the answer to a write takes the visitor: to its redirect, or past the guards again. Either happens only if
// they have begun no other navigation since the write.
import { isSameUrl, parseLocation } from '../../url/location';
import type { Redirect } from '../../url/redirect';
import type { Host } from '../host';
import { isLive, isPending, isReleased, isStale, withNeeds } from '../run';
import type { Run, Task } from '../run';
import { invalidateNow, waitUntil } from '../store';
import type { Engine } from '../store';
import { announceLeaving, countNavigations, isRouterAhead } from './leaving';
import { withDocumentLoad } from './navigate';
import { currentSwitcher, leaveAfterWrite, switcherOf } from './pages';
import { isArriving } from './progress';
import type { Switcher } from './types';

/** Where the visitor was when a write began. */
export interface Origin {
  readonly engine: Engine;
  /** Absent before any host has started. */
  readonly switcher: Switcher | undefined;
  readonly page: Run | undefined;
  readonly navigations: number;
}

export function originOf(engine: Engine, host: Host | undefined): Origin {
  const switcher = switcherOf(host) ?? currentSwitcher(engine);
  const page = (switcher?.shown ?? switcher?.firstPage ?? switcher?.latest)?.run;
  return { engine, switcher, page, navigations: countNavigations(engine) };
}

/** The switcher of the origin's page, unless the visitor has left it. */
function switcherStillAt({
  engine,
  switcher = currentSwitcher(engine),
  navigations,
}: Origin): Switcher | undefined {
  if (!switcher?.latest || navigations !== countNavigations(engine)) return undefined;
  const isVisitorLeaving = !switcher.redirects && switcher.adapter.isLeaving?.(switcher.latest.location);
  return isVisitorLeaving ? undefined : switcher;
}

/** Resolves once the page that the router is heading for is on screen, or the router has given up. */
function whenArrived(switcher: Switcher): Promise<void> {
  if (isRouterAhead(switcher)) switcher.adapter.checkLeaving?.();
  return waitUntil(
    switcher.host.engine,
    () => !isRouterAhead(switcher) && !isArriving(switcher) && !switcher.pendingVisit,
  );
}

/** Resolves once no page is on its way for a new visitor. */
export const whenVisitorShows = (engine: Engine): Promise<void> =>
  waitUntil(engine, () => !currentSwitcher(engine)?.isChangingVisitor);

/** The same, but it does not wait for React, which holds a page back until a form's action has ended. */
export function whenVisitorLoads(engine: Engine): Promise<void> {
  return waitUntil(engine, () => {
    const { isChangingVisitor, latest } = currentSwitcher(engine) ?? {};
    if (!isChangingVisitor || !latest) return true;
    return !isReleased(latest.run) && (!isLive(latest.run) || !!latest.run.outcome);
  });
}

/** Milliseconds. A browser does not say that it has stayed on the page, as it does for a download. */
const PATIENCE = 10_000;

function loadDocument(url: string, replaces: boolean): Promise<void> {
  return new Promise((resolve) => {
    const end = (): void => {
      clearTimeout(timer);
      window.removeEventListener('pagehide', end);
      resolve();
    };
    const timer = setTimeout(end, PATIENCE);
    window.addEventListener('pagehide', end);
    if (replaces) window.location.replace(url);
    else window.location.assign(url);
  });
}

function go({ adapter, host, latest }: Switcher, redirect: Redirect): unknown {
  const { to, leaves } = withDocumentLoad(redirect, host.scope.basename);
  const asksToReplace = !!redirect.headers?.get('X-Remix-Replace');
  if (leaves) return loadDocument(to, asksToReplace);
  return adapter.go(to, asksToReplace || (!!latest && isSameUrl(latest.location, parseLocation(to))));
}

/**
 * Follows a write's redirect, and resolves when that page shows. The page counts as being left at once, but the
 * router moves a moment later. So what the write invalidates in between loads for the next page alone.
 */
export async function followWriteRedirect(origin: Origin, redirect: Redirect): Promise<void> {
  const switcher = switcherStillAt(origin);
  if (!switcher) return;
  const withdraw = announceLeaving(origin.engine);
  const endLeaving = leaveAfterWrite(switcher);
  try {
    await Promise.resolve();
    if (!switcherStillAt(origin)) return;
    await go(switcher, redirect);
    withdraw();
    await whenArrived(switcher);
  } finally {
    withdraw();
    endLeaving();
  }
}

/** Runs the page's guards down to `level` again, from fresh needs. It resolves when any redirect of theirs has shown. */
export async function recheckGuards(origin: Origin, level: number): Promise<void> {
  const { engine } = origin;
  const switcher = switcherStillAt(origin);
  const run = switcher?.latest?.run;
  const guards = run?.guards.filter((guard) => guard.level <= level) ?? [];
  if (!switcher || !run || run !== origin.page || !guards.length) return;
  const ids = guards.flatMap(withNeeds).map(({ id }) => id);
  invalidateNow(engine, { ids });
  const hasRedirected = ({ stage }: Task): boolean => stage.status === 'redirected';
  const isUndecided = (guard: Task): boolean => isPending(guard) || isStale(guard);
  await waitUntil(engine, () => !isLive(run) || guards.some(hasRedirected) || !guards.some(isUndecided));
  await whenArrived(switcher);
}
