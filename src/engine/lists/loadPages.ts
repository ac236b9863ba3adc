// A list's own load. That gives all its pages as one value, so they are swapped at once.
import type { Pages } from '../../loaders/loader';
import { isRouterData, unwrapData } from '../../state/loadError';
import { printArgs, valueOf } from '../../state/slice';
import { isRedirect } from '../../url/redirect';
import { hasSideLoad } from '../loads';
import { claimantsOf, isInFlight, isOnScreen, isVisible, taskOfContext } from '../run';
import type { Task } from '../run';
import { currentSlice, waitUntil } from '../store';
import { cursorBeyond, fetchPage, pagerOf, startOf, withPage } from './pager';
import type { Pager, PagerOptions } from './pager';

const isShown = (task: Task): boolean => isOnScreen(task, () => true);

/** The tasks of the pages and the components that wait for the list. */
const askersOf = (task: Task): Task[] =>
  claimantsOf(task.run.engine, task.id).filter((peer) => isInFlight(peer) && isVisible(peer));

/** Whether a page that the visitor enters afresh waits for the list, which nothing shows yet. */
const isEntered = (task: Task): boolean =>
  !isShown(task) && askersOf(task).some(({ run }) => run.navigationType !== 'POP');

function asList(value: unknown): Pages | undefined {
  const list = value as Partial<Pages> | null | undefined;
  return list?.pages?.length ? (list as Pages) : undefined;
}

const cachedListOf = (task: Task | undefined): Pages | undefined =>
  task?.entry && asList(valueOf(currentSlice(task.run.engine), task.entry));

/** A list that the visitor is looking at, or comes back to, reloads from the first page that it has kept. */
function startFor(pager: Pager, task: Task | undefined): unknown {
  const list = pager.canMove && cachedListOf(task);
  if (!task || !list) return pager.first;
  // An entry that is only prefetched is for a link, and has no asker.
  const isResumed = isShown(task) || (askersOf(task).length > 0 && !isEntered(task));
  // @mutant reload-from-kept
  return isResumed ? startOf(pager, list) : pager.first;
}

/** New rows on top of a list that was read to its end push its last ones onto one more page. */
function sparePagesOf(pager: Pager, task: Task | undefined): number {
  const list = cachedListOf(task);
  return list && cursorBeyond(pager, list, 'next') === undefined ? 1 : 0;
}

interface Progress {
  start: unknown;
  list: Pages;
  firstAnswer?: unknown;
  readonly sparePages: number;
}

const NO_PAGES: Pages = { pages: [], cursors: [] };

/** Asked after each page, since others may join the load, and a page may be added while it goes on. */
function lacksPages(pager: Pager, { list, sparePages }: Progress, task: Task): boolean {
  // A new visitor gets as many pages as the last had, so that the page does not shrink. Cursors may be private, so it opens at `first`.
  const former = asList(task.run.rules.formerValueOf?.(task)?.data)?.pages.length ?? 0;
  const cached = isEntered(task) ? 0 : (cachedListOf(task)?.pages.length ?? 0) + sparePages;
  const wanted = Math.min(task.run.outcome ? cached : Math.max(former, cached), pager.maxPages ?? Infinity);
  return list.pages.length < wanted && cursorBeyond(pager, list, 'next') !== undefined;
}

/** Whether there is another page to fetch. If the cached list has moved meanwhile, the load begins again. */
async function goesOn(pager: Pager, progress: Progress, task: Task | undefined): Promise<boolean> {
  if (!task?.entry) return false;
  const { engine } = task.run;
  const isGrowing = (): boolean => hasSideLoad(engine, task.id);
  const canGrow = pager.canMove || cursorBeyond(pager, progress.list, 'next') !== undefined;
  if (canGrow && isGrowing() && !isEntered(task) && !lacksPages(pager, progress, task)) {
    await waitUntil(engine, () => !isGrowing());
  }
  const start = startFor(pager, task);
  // @mutant list-has-moved
  const hasMoved = printArgs(start) !== printArgs(progress.start);
  if (hasMoved) Object.assign(progress, { start, list: NO_PAGES, firstAnswer: undefined });
  // @mutant reload-more-pages
  return hasMoved || lacksPages(pager, progress, task);
}

/** By a load's signal, which all its tries share. A retry goes on from the page that failed. */
const progressOf = /* @__PURE__ */ new WeakMap<AbortSignal, Progress>();

/** Fetches one page, and as many more as the cached list has. Each cursor comes from the new page before it. */
export async function loadPages(
  options: PagerOptions,
  context: { signal: AbortSignal; args?: unknown },
): Promise<unknown> {
  const { signal } = context;
  const pager = pagerOf(options, context.args);
  const task = taskOfContext(context);
  const progress = progressOf.get(signal) ?? {
    start: startFor(pager, task),
    list: NO_PAGES,
    sparePages: sparePagesOf(pager, task),
  };
  do {
    if (signal.aborted) throw signal.reason;
    const hasPages = progress.list.pages.length > 0;
    if (hasPages) progressOf.set(signal, progress);
    const cursor = hasPages ? cursorBeyond(pager, progress.list, 'next') : progress.start;
    const answer = await fetchPage(pager, context, progress.list, cursor, 'next');
    if (isRedirect(answer)) return answer;
    progress.firstAnswer ??= answer;
    progress.list = withPage(pager, progress.list, unwrapData(answer), cursor, 'next');
  } while (await goesOn(pager, progress, task));
  const { list, firstAnswer } = progress;
  // The status and headers of a `data()` are still the response's.
  return isRouterData(firstAnswer)
    ? Object.assign(Object.create(firstAnswer) as object, { data: list })
    : list;
}
