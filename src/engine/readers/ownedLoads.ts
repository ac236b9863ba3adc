// A load that no route declares is owned by the components that read it, and ends when the last has gone.
import { isFresh, isFromServer, isLeased, unpinServerValue } from '../cache';
import type { ReuseRule } from '../cache';
import { addHostListener, crashHost, requestRedirect } from '../host';
import type { Host } from '../host';
import { createVisit, isReturning, pageOf, pausesReloads } from '../navigation';
import type { Page } from '../navigation';
import { deferInCrowd, TO_ENTRIES, withStamps } from '../publishing';
import { isOnScreen, isReleased, openAlone, planLoader, planPage, releaseRun } from '../run';
import type { Rules, Task } from '../run';
import { atEndOfTick, privateState } from '../store';
import type { EntryPlace, Place } from './read';

const PUBLISHER = /* @__PURE__ */ withStamps({ ...TO_ENTRIES, defer: deferInCrowd });

/** A guard that a component reads guards nothing, so it is reused as any loader is. */
const suitsComponent: ReuseRule = (value) =>
  isFresh(value) || isLeased(value) || !!value.isFromServer || value.isOnScreen;

/** The rules of a run that a component owns, in the browser. */
const rulesOf = (host: Host, reuses: ReuseRule): Rules => ({
  reuses,
  reloads: true,
  publisher: PUBLISHER,
  onLateRedirect: (redirect) => requestRedirect(host, redirect),
  onCrash: (error) => crashHost(host, error),
});

interface Ownership {
  task: Task;
  /** Mounted readers. A reader that suspended before it mounted is not counted. */
  readers: number;
  /** The page that last asked for it. */
  page: Page;
  /** The visitor has come back to it, or is looking at it, so even an old value will do. */
  takesAnyValue: boolean;
}

function start(ownership: Ownership): void {
  // Decided now, because the page that shows it may be released before this run starts.
  ownership.takesAnyValue ||= isOnScreen(ownership.task);
  // The server's failure is on screen, and hydration must not load again.
  openAlone(ownership.task.run, (task) => isFromServer(task.run.engine, task.id));
}

const isAbandoned = (ownership: Ownership): boolean => !ownership.readers && isReleased(ownership.page.run);

/** By entry. */
const ownedUnder = /* @__PURE__ */ privateState((host: Host) => {
  const owned = new Map<string, Ownership>();
  const drop = (test: (ownership: Ownership) => boolean): void => {
    for (const [id, ownership] of owned) {
      if (test(ownership) && owned.delete(id)) releaseRun(ownership.task.run);
    }
  };
  const dropAll = (): void => drop(() => true);
  addHostListener(host, {
    onStart: () => owned.forEach(start),
    onPageGone: () => drop(isAbandoned),
    onReset: dropAll,
    onStop: dropAll,
  });
  return owned;
});

function createOwnership(entry: EntryPlace): Ownership {
  const rules: Rules = {
    ...rulesOf(entry.host, (value) => ownership.takesAnyValue || suitsComponent(value)),
    pausesReloads: () => pausesReloads(entry.host, ownership.page.visit),
  };
  const task = planLoader(entry.page.run, entry.host.scope, rules, entry.loader, entry.args);
  const ownership: Ownership = {
    task,
    readers: 0,
    page: entry.page,
    takesAnyValue: isReturning(entry.page.visit),
  };
  return ownership;
}

function ownershipOf(entry: EntryPlace): Ownership {
  const owned = ownedUnder(entry.host);
  let ownership = owned.get(entry.id);
  if (!ownership) {
    ownership = createOwnership(entry);
    owned.set(entry.id, ownership);
    if (entry.host.isStarted) start(ownership);
  }
  ownership.page = entry.page;
  return ownership;
}

export const ownedTaskOf = (entry: EntryPlace): Task | undefined =>
  ownedUnder(entry.host).get(entry.id)?.task;

/** The task that loads an entry for components. It begins at the end of the tick, so a render may ask. */
export const ownEntry = (entry: EntryPlace): Task => ownershipOf(entry).task;

/** Counts a mounted reader, until the result is called. The load is aborted once the last has gone. */
export function addReader(entry: EntryPlace): () => void {
  const ownership = ownershipOf(entry);
  ownership.readers++;
  return () => {
    ownership.readers--;
    if (ownership.readers) return;
    atEndOfTick(entry.host.engine, () => {
      const owned = ownedUnder(entry.host);
      if (ownership.readers || owned.get(entry.id) !== ownership) return;
      owned.delete(entry.id);
      releaseRun(ownership.task.run);
      unpinServerValue(entry.host.engine, entry.id);
    });
  };
}

/** For a host with no router: a page at `/` that has no routes, for loaders whose `args` look at the URL. */
export function createEmptyPlace(host: Host): Place {
  const location = { pathname: '/', search: '', hash: '' };
  const rules = rulesOf(host, suitsComponent);
  const run = planPage(host.engine, host.scope, rules, { levels: [], params: {}, location });
  return { host, page: pageOf(createVisit(run, 'enter', 'POP')) };
}
