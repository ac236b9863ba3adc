// A load that no route declares is owned by the components that read it, and ends when the last has gone.
import { isFromServer, unpinServerValue } from '../cache';
import { addHostListener } from '../host';
import type { Host } from '../host';
import { isReturning } from '../navigation';
import type { Page } from '../navigation';
import { isOnScreen, isReleased, openAlone, planLoader, releaseRun } from '../run';
import type { Task } from '../run';
import { atEndOfTick, privateState } from '../store';
import type { EntryPlace } from './place';
import { rulesOf, suitsComponent } from './rules';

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
  const rules = rulesOf(entry.host, (value) => ownership.takesAnyValue || suitsComponent(value));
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
    owned.set(entry.id, (ownership = createOwnership(entry)));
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
    if (--ownership.readers) return;
    atEndOfTick(entry.host.engine, () => {
      const owned = ownedUnder(entry.host);
      if (ownership.readers || owned.get(entry.id) !== ownership) return;
      owned.delete(entry.id);
      releaseRun(ownership.task.run);
      unpinServerValue(entry.host.engine, entry.id);
    });
  };
}
