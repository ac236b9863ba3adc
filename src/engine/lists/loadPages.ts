// A list's pages, and its own load. That gives all its pages as one value, so they are swapped at once.
import type { Pages } from '../../loaders/loader';
import { isRouterData, unwrapData } from '../../state/loadError';
import { printArgs, valueOf } from '../../state/slice';
import { isRedirect } from '../../url/redirect';
import { findLoad, sideLoadId } from '../loads';
import { claimantsOf, isInFlight, isOnScreen, isVisible, taskOfContext } from '../run';
import type { Task } from '../run';
import { currentSlice, waitUntil } from '../store';

/** What a list's definition says about its pages. */
export interface Pager {
  readonly key: string;
  readonly first: unknown;
  readonly promise: (context: object) => unknown;
  readonly next: (page: unknown, cursor: unknown) => unknown;
}

/** The cursor of the page that follows, or `undefined` at the end. */
export function cursorAfter({ first, next }: Pager, { pages, cursors }: Pages): unknown {
  const last = pages.length - 1;
  return last < 0 ? first : (next(pages[last], last ? cursors[last] : first) ?? undefined);
}

/** Fetches the page at `cursor`, unless the list has it already: such a list would never end. */
export async function fetchPage(
  pager: Pager,
  context: object,
  { cursors }: Pages,
  cursor: unknown,
): Promise<unknown> {
  if (cursors.some((used) => printArgs(used) === printArgs(cursor))) {
    throw new Error(
      `redux-ahead: the next of "${pager.key}" repeats the cursor ${printArgs(cursor)}. Return the cursor of the following page, or undefined after the last.`,
    );
  }
  const answer = await pager.promise({ cursor, ...context });
  // A page that makes `next` throw fails here, rather than in every render.
  if (!isRedirect(answer)) pager.next(unwrapData(answer), cursor);
  return answer;
}

export const withPage = ({ pages, cursors }: Pages, page: unknown, cursor: unknown): Pages => ({
  pages: [...pages, page],
  // JSON has no `undefined`, which may be the first cursor.
  cursors: [...cursors, cursor ?? null],
});

/** Whether a page that the visitor enters afresh waits for the list, which nothing shows yet. */
const isEntered = (task: Task): boolean =>
  !isOnScreen(task, () => true) &&
  claimantsOf(task.run.engine, task.id).some(
    (peer) => isInFlight(peer) && isVisible(peer) && peer.run.navigationType !== 'POP',
  );

const cachedListOf = (task: Task | undefined): Partial<Pages> | null | undefined =>
  task?.entry && (valueOf(currentSlice(task.run.engine), task.entry) as Partial<Pages> | null | undefined);

/** New rows on top of a list that was read to its end push its last ones onto one more page. */
function sparePagesOf(pager: Pager, task: Task | undefined): number {
  const list = cachedListOf(task);
  return list?.pages?.length && cursorAfter(pager, list as Pages) === undefined ? 1 : 0;
}

interface Progress {
  list: Pages;
  firstAnswer?: unknown;
  readonly sparePages: number;
}

/** Asked after each page, since others may join the load, and a page may be added while it goes on. */
async function wantsMore({ list, sparePages }: Progress, task: Task | undefined): Promise<boolean> {
  if (!task?.entry || isEntered(task)) return false;
  const { engine } = task.run;
  const hasMore = (): boolean => list.pages.length < (cachedListOf(task)?.pages?.length ?? 0) + sparePages;
  const isGrowing = (): boolean => !!findLoad(engine, sideLoadId(task.id));
  if (!hasMore() && isGrowing()) await waitUntil(engine, () => !isGrowing());
  // @mutant reload-more-pages
  return hasMore();
}

/** By a load's signal, which all its tries share. A retry goes on from the page that failed. */
const progressOf = /* @__PURE__ */ new WeakMap<AbortSignal, Progress>();

/** Fetches the first page, and as many more as the cached list has. Each cursor comes from the new page before it. */
export async function loadPages(pager: Pager, context: { signal: AbortSignal }): Promise<unknown> {
  const { signal } = context;
  const task = taskOfContext(context);
  const progress = progressOf.get(signal) ?? {
    list: { pages: [], cursors: [] },
    sparePages: sparePagesOf(pager, task),
  };
  let cursor = cursorAfter(pager, progress.list);
  do {
    if (signal.aborted) throw signal.reason;
    if (progress.list.pages.length) progressOf.set(signal, progress);
    const answer = await fetchPage(pager, context, progress.list, cursor);
    if (isRedirect(answer)) return answer;
    progress.firstAnswer ??= answer;
    progress.list = withPage(progress.list, unwrapData(answer), cursor);
    cursor = cursorAfter(pager, progress.list);
  } while (cursor !== undefined && (await wantsMore(progress, task)));
  const { list, firstAnswer } = progress;
  // The status and headers of a `data()` are still the response's.
  return isRouterData(firstAnswer)
    ? Object.assign(Object.create(firstAnswer) as object, { data: list })
    : list;
}
