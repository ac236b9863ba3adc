// A list's next page. It is a load beside the entry's own, and its page is added as an edit.
import type { Pages } from '../../loaders/loader';
import { CHANGE } from '../../state/actions';
import { entryOf, valueOf } from '../../state/slice';
import type { EntryInfo } from '../../state/types';
import { requestRedirect, subscribe } from '../host';
import type { Host } from '../host';
import { abortLoad, addLoad, removeLoad, sideLoadId, startLoad } from '../loads';
import type { Answer, LoadControls, Result } from '../loads';
import { claimantsOf, isDone, isInFlight, isPending, jobOf, locksOf, resultOf, whenSettled } from '../run';
import type { Addition, Task } from '../run';
import { catchUp, currentCache, currentSlice, notify, privateState } from '../store';
import type { Ask, Engine } from '../store';
import { cursorAfter, fetchPage, withPage } from './loadPages';
import type { Pager } from './loadPages';

/** By entry: the calls in flight, and the failures. A failure is tied to its value, and goes when that is replaced. */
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
): { loadingMore: boolean; error: unknown; isRetried: boolean } {
  const { calls, failures } = growthIn(engine);
  const failure = failures.get(entry.id);
  const ofLoad = entryOf(currentCache(engine), entry)?.failure;
  return {
    loadingMore: calls.has(entry.id),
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
  fetch: (context: object) => unknown,
  onEnd: (ask: Ask, answer?: Answer) => void,
): void {
  const { engine } = task.run;
  const load = addLoad(engine, sideLoadId(task.id), currentCache(engine).clock, false);
  const end = (answer?: Answer): void => {
    catchUp(engine);
    if (!removeLoad(engine, load)) return;
    unsubscribe();
    if (!answer) abortLoad(engine, load);
    onEnd(load.ask, answer);
  };
  const unsubscribe = subscribe(engine, () => {
    if (!shownTaskOf(engine, task.id)) end();
  });
  const needs = task.needs.map((need) => need.stage);
  const tryOnce = (controls: LoadControls): unknown => fetch(task.kind.contextOf(task, controls, needs));
  startLoad(load, { ...jobOf(task), tryOnce, answersAtOnce: false }, end);
}

/** The cached list and the cursor of its next page, if it has one. */
function nextOf(
  engine: Engine,
  entry: EntryInfo,
  pager: Pager,
): { list: Pages; cursor: unknown } | undefined {
  const list = valueOf(currentSlice(engine), entry) as Pages | undefined;
  const cursor = list && cursorAfter(pager, list);
  return list && cursor !== undefined ? { list, cursor } : undefined;
}

const additionOf = (page: unknown, cursor: unknown): Addition => ({
  addTo: (list) => withPage(list as Pages, page, cursor),
  takeFrom(whole, edited) {
    const list = whole as Pages;
    const last = list.pages.length - 1;
    const editedPage = (edited as Pages).pages[last] ?? list.pages[last];
    return editedPage === list.pages[last]
      ? list
      : { ...list, pages: [...list.pages.slice(0, last), editedPage] };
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
function addPage(host: Host, entry: EntryInfo, pager: Pager, onEnd: () => void): void {
  const { engine } = host;
  const task = shownTaskOf(engine, entry.id);
  const next = nextOf(engine, entry, pager);
  const isRefused = task?.run.guards.some((guard) => !isDone(guard) && !isPending(guard));
  if (!task || !next || isRefused) return onEnd();
  const { list, cursor } = next;
  const version = versionOf(engine, entry);

  const store = (ask: Ask, result: Result): void => {
    if (result.status === 'done') {
      storePage(engine, entry, ask, additionOf(result.data, cursor));
    } else if (result.status === 'failed') {
      keepFailure(engine, entry, result.error);
    } else if (result.status === 'redirected' && result.redirect) requestRedirect(host, result.redirect);
  };
  loadBeside(
    task,
    (context) => fetchPage(pager, context, list, cursor),
    (ask, answer) => {
      onEnd();
      // A page belongs only after the pages that its cursor came from.
      if (answer && version === versionOf(engine, entry)) store(ask, resultOf(task, answer));
      notify(engine);
    },
  );
}

/** Adds a page to a list that is on screen, or joins the call in flight. It waits for a reload, and never rejects. */
export function loadMore(host: Host, entry: EntryInfo, pager: Pager): Promise<void> {
  const { engine } = host;
  const { calls, failures } = growthIn(engine);
  const { id } = entry;
  // @mutant join-load-more
  const known = calls.get(id);
  if (known || !nextOf(engine, entry, pager)) return known ?? Promise.resolve();

  let resolve!: () => void;
  const call = new Promise<void>((settle) => (resolve = settle));
  const end = (): void => {
    calls.delete(id);
    resolve();
  };
  const { resetCount } = host;
  const begin = (): void => {
    if (host.resetCount === resetCount) addPage(host, entry, pager, end);
    else end();
    notify(engine);
  };
  const { failure } = entryOf(currentCache(engine), entry) ?? {};
  if (failure) retried.add(failure);
  failures.delete(id);
  calls.set(id, call);
  const reloads = claimantsOf(engine, id).filter(isInFlight);
  if (reloads.length) {
    void Promise.all(reloads.map(whenSettled)).then(begin);
    notify(engine);
  } else begin();
  return call;
}
