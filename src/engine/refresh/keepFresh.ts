import { isDefined } from '../../loaders/loader';
import { isNamedBy } from '../../state/actions';
import type { Invalidation } from '../../state/actions';
import { now } from '../../state/time';
import { ageOf } from '../cache';
import { subscribe } from '../host';
import { currentSwitcher, isChangingPage } from '../navigation';
import {
  askForRefresh,
  hasValue,
  isDone,
  isExcluded,
  isPending,
  isSkipped,
  reloadableTasks,
  restart,
  wake,
} from '../run';
import type { Task } from '../run';
import type { Engine } from '../store';
import { isPresent, watchPresence } from './presence';

/** The tasks of the defined loaders that are on screen or on their way there, and are not loading or about to. */
function restingTasks(engine: Engine, only: readonly Invalidation[] | undefined): Task[] {
  const isChosen = (task: Task): boolean =>
    !only || only.some((each) => task.entry && isNamedBy(task.entry, each)) || task.needs.some(isChosen);
  const canRetry = (task: Task): boolean => !!task.run.outcome && !isExcluded(task);
  const isResting = (task: Task): boolean =>
    !isPending(task) && !task.nextRefresh && !isSkipped(task) && (hasValue(task) || canRetry(task));
  return reloadableTasks(engine).filter((task) => task.entry && isResting(task) && isChosen(task));
}

// @mutant refresh
/** Reloads tasks and their dependents. It invalidates nothing, so every cached value stays as good as it was. */
function refresh(tasks: readonly Task[]): void {
  for (const task of tasks) {
    if (hasValue(task)) askForRefresh(task);
    else restart(task, true);
  }
  new Set(tasks.map((task) => task.run)).forEach(wake);
}

interface Triggers {
  readonly only?: readonly Invalidation[];
  readonly onFocus?: boolean;
  readonly onReconnect?: boolean;
  readonly every?: number;
}

const isWithinStaleTime = (task: Task): boolean =>
  isDone(task) && isDefined(task.loader) && ageOf(task.run.engine, task.id) < (task.loader.staleTime ?? 0);

/** Milliseconds since the entry's last load ended, with a value or without. */
function timeSinceLoad(task: Task): number {
  const hasLoadedItself = task.isReload || !isDone(task);
  const sinceOwn = hasLoadedItself ? now() - (task.settledAt ?? -Infinity) : Infinity;
  return Math.min(ageOf(task.run.engine, task.id), sinceOwn);
}

/** Milliseconds. A timer stands still while the device sleeps, and no event is sure to tell that it has woken. */
const LONGEST_WAIT = 1000;

/** Refreshes what is on screen at each of the triggers, until the result is called. */
export function keepFresh(engine: Engine, { only, onFocus, onReconnect, every }: Triggers): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined;

  const refreshOld = (): void =>
    refresh(restingTasks(engine, only).filter((task) => !isWithinStaleTime(task)));

  // The component that asks may be part of the page that is being left, and the next page is none of its business.
  const mayPoll = (): boolean => {
    const switcher = currentSwitcher(engine);
    return isPresent() && !(switcher && isChangingPage(switcher));
  };

  // Each entry has its own time, so a slow one does not keep the others waiting.
  const schedule = (): void => {
    clearTimeout(timer);
    if (!every || !mayPoll()) return;
    const waitOf = (task: Task): number => every - timeSinceLoad(task);
    const wait = restingTasks(engine, only).reduce((least, task) => Math.min(least, waitOf(task)), Infinity);
    if (wait === Infinity) return;
    timer = setTimeout(
      () => {
        if (mayPoll()) refresh(restingTasks(engine, only).filter((task) => waitOf(task) < 1));
        schedule();
      },
      Math.min(wait, LONGEST_WAIT),
    );
  };

  const unsubscribe = subscribe(engine, schedule);
  const unwatch = watchPresence({
    onFocus() {
      if (onFocus) refreshOld();
    },
    onReconnect() {
      if (onReconnect) refreshOld();
    },
    onChange: schedule,
  });
  schedule();
  return () => {
    unsubscribe();
    unwatch();
    clearTimeout(timer);
  };
}
