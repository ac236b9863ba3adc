// Hydration: the page that the first render can show, from what the server wrote down in serving/serve.ts.
import type { Branch } from '../../loaders/branch';
import { holdsServer } from '../../loaders/loader';
import { isAlike } from '../../state/compare';
import { cacheOf, entryOf, own, valueOf } from '../../state/slice';
import type { LoadersState, ServerRecord } from '../../state/types';
import { isSameAddress, queryOf } from '../../url/location';
import type { NavigationType, PageLocation } from '../../url/location';
import { streamOf } from '../host';
import { markStreamed, settle, settleOutcome } from '../run';
import type { Run, Scope, Task } from '../run';
import { BEFORE_HYDRATION, nextMoment, privateState, redate } from '../store';
import type { Engine } from '../store';
import { planVisit } from './navigate';
import { currentSwitcher, pageOf } from './pages';
import type { Page, Switcher, SwitcherRecord, Visit, VisitRecord } from './types';

type Unfinished = ServerRecord['unfinished'];

function branchAt(switcher: Switcher, location: PageLocation, unfinished: Unfinished): Branch {
  const { engine, scope } = switcher.host;
  return engine.handover?.branchFor?.(unfinished, scope.routes) ?? switcher.adapter.match(location);
}

/** Hydration waits for lazy code once for each store. */
const codeWaitOf = /* @__PURE__ */ privateState<
  Engine,
  { promise?: Promise<void>; isOver?: boolean; hasFailed?: boolean }
>(() => ({}));

/** Fetches the lazy code that the server had. If that fails, the page loads as it does with no server, and reports it. */
function waitForCode(run: Run, unfinished: Unfinished): Promise<unknown> | undefined {
  const wait = codeWaitOf(run.engine);
  const code = run.tasks.filter((task) => task.isCode && !unfinished[task.id]);
  if (!code.length || wait.isOver) return undefined;
  const fetches = code.flatMap((task) => run.levels[task.level]?.info.fetchCode?.() ?? []);
  wait.promise ??= Promise.allSettled(fetches).then((results) => {
    wait.isOver = true;
    wait.hasFailed = results.some(({ status }) => status === 'rejected');
  });
  return wait.promise;
}

export const hasLostCode = ({ host }: Switcher): boolean => !!codeWaitOf(host.engine).hasFailed;

function isLoadedIn(slice: LoadersState, task: Task): boolean {
  if (task.entry) return !!entryOf(cacheOf(slice), task.entry)?.loaded;
  return !task.isCode && !(task.key && own(slice.loadState, task.key)?.loading);
}

/** Settles the tasks that the server settled. Gives nothing if the state lacks something that the page waits for. */
function resume(visit: VisitRecord, unfinished: Unfinished, slice: LoadersState): Page | undefined {
  // V8 is slow to look for a new string as a property name.
  const notes = new Map(Object.entries(unfinished));
  for (const task of visit.run.tasks) {
    const noted = notes.get(task.id);
    if (noted && noted.status !== 'left') {
      settle(task, { status: noted.status, cause: noted.error, error: noted.error });
    } else if (!noted && isLoadedIn(slice, task)) {
      settle(task, { status: 'done', data: task.entry && valueOf(slice, task.entry) });
    } else if (!noted && task.holds && (task.entry || task.isCode)) return undefined;
    else visit.leftToBrowser = [...visit.leftToBrowser, task];
  }
  settleOutcome(visit.run);
  return pageOf(visit);
}

/** Parameters that only say where a visitor came from, and that caches leave out of a page's address. */
const CAMPAIGN = /^utm_|^(gclid|fbclid|msclkid)$/;

const isItem = (task: Task): boolean => !task.entry && !task.isCode;

/** A defined loader's id has all that it read of the URL, but a plain item may have read any of the query. */
const inputsOf = (run: Run): unknown => [
  run.levels.map((level) => level.match.path),
  run.params,
  run.tasks.map((task) => task.id),
  run.tasks.some(isItem) && [...queryOf(run.location)].filter(([name]) => !CAMPAIGN.test(name)),
];

/** HTML that was made for one URL may be served for another. This says whether its values will do there. */
const hasSameValues = (a: Run, b: Run): boolean => isAlike(inputsOf(a), inputsOf(b));

/**
 * The server's page, if the state has it for `location`, or if React `isHydrating` it, whatever its URL. A promise
 * means that it needs lazy code, and that this is to be called again once it has settled.
 */
export function findFirstPage(
  switcher: Switcher,
  location: PageLocation,
  navigationType: NavigationType,
  isHydrating?: boolean,
): Page | Promise<unknown> | undefined {
  const { firstSlice } = switcher.host;
  const record = cacheOf(firstSlice).server ?? switcher.adapter.impliedRecordOf?.(firstSlice, location);
  if (!record) return undefined;
  const { pathname, search = location.search, unfinished } = record;
  const isStandIn = isHydrating && pathname + search !== location.pathname + location.search;
  if (!isStandIn && !isSameAddress({ pathname, search }, location)) return undefined;

  // It is planned as the server planned it, whatever the browser's `filter` says, and whatever code is here by now.
  const planAt = (at: PageLocation): Visit =>
    planVisit(switcher, { ...branchAt(switcher, at, unfinished), location: at }, 'resume', navigationType, {
      holds: holdsServer,
      listsFiltered: true,
      lacksCode: (id) => !!unfinished[id],
    });
  const visit = planAt(isStandIn ? { ...location, pathname, search, hash: '', state: null } : location);
  const code = waitForCode(visit.run, unfinished);
  const page = code ? undefined : resume(visit, unfinished, firstSlice);
  if (!page || !isStandIn) return code ?? page;
  const real = planAt(location).run;
  return { ...page, isStandIn, alsoFits: hasSameValues(page.run, real) ? real : undefined };
}

/** A first page that is rendered before it has loaded. There is none if it has a guard. */
export function planUnloadedPage(
  switcher: Switcher,
  location: PageLocation,
  navigationType: NavigationType,
): Page | undefined {
  const visit: VisitRecord = planVisit(
    switcher,
    { ...switcher.adapter.match(location), location },
    'enter',
    navigationType,
  );
  visit.leftToBrowser = visit.run.tasks;
  return visit.run.guards.length ? undefined : pageOf(visit);
}

/** The first render shows `page`. Its run starts with the first `navigate`. */
export function setFirstPage(switcher: SwitcherRecord, page: Page | undefined): void {
  switcher.firstPage = page;
}

/** Gives a load the result that the server is streaming for it. Its `promise` is called only if none comes. */
export const takeStreamed: Scope['intercept'] = (task, call, { ask, signal, answer }) => {
  const { engine, levels } = task.run;
  // While the server's page is being left, its stream serves only components that React gets to late.
  const isForNextPage = levels.length && currentSwitcher(engine)?.shown?.visit.departure;
  const expected = isForNextPage ? undefined : streamOf(engine)?.take(task.id);
  if (!expected) return call();
  markStreamed(task);
  // @mutant asked-before-hydration
  redate(ask, BEFORE_HYDRATION);
  return expected.then((streamed) => {
    if (streamed) return answer({ streamed });
    redate(ask, nextMoment(engine));
    return signal().aborted ? undefined : call();
  });
};
