// The page beyond one end of a list. It is a load beside the entry's own, and its page is added as an edit.
import type { Pages } from '../../loaders/loader';
import { CHANGE } from '../../state/actions';
import { entryOf, printArgs, valueOf } from '../../state/slice';
import type { EntryInfo } from '../../state/types';
import { requestRedirect, subscribe } from '../host';
import type { Host } from '../host';
import { abortLoad, addLoad, removeLoad, sideLoadId, startLoad } from '../loads';
import type { Answer, End, LoadControls, Result } from '../loads';
import {
  callInspected,
  claimantsOf,
  isDone,
  isInFlight,
  isPending,
  jobOf,
  locksOf,
  resultOf,
  whenAdmitted,
  whenSettled,
} from '../run';
import type { Addition, Task } from '../run';
import { catchUp, currentCache, currentSlice, notify, privateState } from '../store';
import type { Ask, Engine } from '../store';
import { cursorBeyond, fetchPage, indexOfEnd, withPage } from './pager';
import type { Pager } from './pager';

/** The calls in flight by their `sideLoadId`, and the failures by entry. A failure is tied to its value, and goes when that is replaced. */
interface Growth {
  calls: Map<string, Promise<void>>;
  failures: Map<string, { entry: EntryInfo; error: unknown; version: string }>;
}

const growthIn = /* @__PURE__ */ privateState<Engine, Growth>(() => ({
  calls: new Map(),
  failures: new Map(),
}));

/** The failures of loads that a `loadMore` has come after. */
const retried = /* @__PURE__ */ new WeakSet<object>();

/** Changes when the entry's value is replaced, but not when it is edited. */
function versionOf(engine: Engine, entry: EntryInfo): string {
  const cache = currentCache(engine);
  return String([cache.resets, entryOf(cache, entry)?.loaded]);
}

function keepFailure(engine: Engine, entry: EntryInfo, error: unknown): void {
  const { failures } = growthIn(engine);
  for (const [id, old] of failures) if (old.version !== versionOf(engine, old.entry)) failures.delete(id);
  failures.set(entry.id, { entry, error, version: versionOf(engine, entry) });
}

/** `isRetried` says that the failure of the entry's own load came before the last `loadMore`. */
export function growthOf(
  engine: Engine,
  entry: EntryInfo,
): { loadingMore: boolean; loadingPrevious: boolean; error: unknown; isRetried: boolean } {
  const { calls, failures } = growthIn(engine);
  const failure = failures.get(entry.id);
  const ofLoad = entryOf(currentCache(engine), entry)?.failure;
  return {
    loadingMore: calls.has(sideLoadId(entry.id, 'next')),
    loadingPrevious: calls.has(sideLoadId(entry.id, 'previous')),
    error: failure?.version === versionOf(engine, entry) ? failure.error : null,
    isRetried: !!ofLoad && retried.has(ofLoad),
  };
}

/** A task of a page or a component that shows the entry. */
const shownTaskOf = (engine: Engine, id: string): Task | undefined =>
  claimantsOf(engine, id).find((task) => task.run.outcome);

/** Runs `fetch` with the loader's timeout and retries. It is aborted, with no answer, once nothing shows the list. */
function loadBeside(
  task: Task,
  end: End,
  fetch: (context: object) => unknown,
  onEnd: (ask: Ask, answer?: Answer) => void,
): void {
  const { engine } = task.run;
  const load = addLoad(engine, sideLoadId(task.id, end), currentCache(engine).clock, false);
  const finish = (answer?: Answer): void => {
    catchUp(engine);
    if (!removeLoad(engine, load)) return;
    unsubscribe();
    if (!answer) abortLoad(engine, load);
    onEnd(load.ask, answer);
  };
  const unsubscribe = subscribe(engine, () => {
    if (!shownTaskOf(engine, task.id)) finish();
  });
  const needs = task.needs.map((need) => need.stage);
  const tryOnce = (controls: LoadControls): unknown =>
    callInspected(task, controls, () => fetch(task.kind.contextOf(task, controls, needs)));
  startLoad(load, { ...jobOf(task), tryOnce, answersAtOnce: false }, (answer) =>
    whenAdmitted(task, load, answer, () => finish(answer)),
  );
}

/** One end of one list. */
interface Edge {
  readonly engine: Engine;
  readonly entry: EntryInfo;
  readonly pager: Pager;
  readonly end: End;
}

const listAt = ({ engine, entry }: Edge): Pages | undefined =>
  valueOf(currentSlice(engine), entry) as Pages | undefined;

/** The cached list and the cursor of the page beyond the edge, if it has one. */
function beyond(edge: Edge): { list: Pages; cursor: unknown } | undefined {
  const list = listAt(edge);
  const cursor = list && cursorBeyond(edge.pager, list, edge.end);
  return list && cursor !== undefined ? { list, cursor } : undefined;
}

/** Changes when the list is replaced, and when the page at the edge is dropped for one at the other end. */
function versionAt(edge: Edge): string {
  const list = listAt(edge);
  // @mutant edge-is-dropped
  const cursor = edge.pager.maxPages && list?.cursors[indexOfEnd(list, edge.end)];
  return versionOf(edge.engine, edge.entry) + printArgs(cursor);
}

const additionOf = ({ pager, end }: Edge, page: unknown, cursor: unknown): Addition => ({
  addTo: (list) => withPage(pager, list as Pages, page, cursor, end),
  extend: (list) => withPage({ ...pager, maxPages: undefined }, list as Pages, page, cursor, end),
  takeFrom(whole, edited) {
    const list = whole as Pages;
    const index = indexOfEnd(list, end);
    const editedPage = (edited as Pages).pages[index] ?? list.pages[index];
    return editedPage === list.pages[index]
      ? list
      : { ...list, pages: list.pages.map((each, at) => (at === index ? editedPage : each)) };
  },
});

function storePage(engine: Engine, { id, key }: EntryInfo, ask: Ask, addition: Addition): void {
  const entry = { id, key };
  const locks = locksOf(engine);
  if (locks) return locks.add(entry, ask, addition);
  const data = addition.addTo(valueOf(currentSlice(engine), entry));
  engine.store.dispatch({ type: CHANGE, payload: [{ op: 'edit', entry, data, edits: {} }] });
}

/** `onEnd` is called before the page is stored, so that whoever sees that page can ask for the next. */
function addPage(host: Host, edge: Edge, onEnd: () => void): void {
  const { engine, entry, pager, end } = edge;
  const task = shownTaskOf(engine, entry.id);
  const found = beyond(edge);
  const isRefused = task?.run.guards.some((guard) => !isDone(guard) && !isPending(guard));
  if (!task || !found || isRefused) return onEnd();
  const { list, cursor } = found;
  const version = versionAt(edge);

  const store = (ask: Ask, result: Result): void => {
    if (result.status === 'done') {
      storePage(engine, entry, ask, additionOf(edge, result.data, cursor));
    } else if (result.status === 'failed') {
      keepFailure(engine, entry, result.error);
    } else if (result.status === 'redirected' && result.redirect) requestRedirect(host, result.redirect);
  };
  loadBeside(
    task,
    end,
    (context) => fetchPage(pager, context, list, cursor, end),
    (ask, answer) => {
      onEnd();
      // A page belongs only beside the page that its cursor came from.
      if (answer && version === versionAt(edge)) store(ask, resultOf(task, answer));
      notify(engine);
    },
  );
}

/** Adds a page at one end of a list that is on screen, or joins the call in flight. It waits for a reload, and never rejects. */
export function loadMore(host: Host, entry: EntryInfo, pager: Pager, end: End): Promise<void> {
  const { engine } = host;
  const edge = { engine, entry, pager, end };
  const { calls, failures } = growthIn(engine);
  const callId = sideLoadId(entry.id, end);
  // @mutant join-load-more
  const known = calls.get(callId);
  if (known || !beyond(edge)) return known ?? Promise.resolve();

  let resolve!: () => void;
  const call = new Promise<void>((settle) => (resolve = settle));
  const finish = (): void => {
    calls.delete(callId);
    resolve();
  };
  const { resetCount } = host;
  const begin = (): void => {
    if (host.resetCount === resetCount) addPage(host, edge, finish);
    else finish();
    notify(engine);
  };
  const { failure } = entryOf(currentCache(engine), entry) ?? {};
  if (failure) retried.add(failure);
  failures.delete(entry.id);
  calls.set(callId, call);
  const reloads = claimantsOf(engine, entry.id).filter(isInFlight);
  if (reloads.length) {
    void Promise.all(reloads.map(whenSettled)).then(begin);
    notify(engine);
  } else begin();
  return call;
}
