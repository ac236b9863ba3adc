import type { Store } from '@reduxjs/toolkit';
import { cacheOf, entryOf, sliceOf } from '../state/slice';
import type { Cache, Entry, LoadersState } from '../state/types';
import type { Engine, Task } from './types';

/**
 * The engine hangs off `getState`, which a store shares with the copies that enhancers hand out. A WeakMap
 * would do, but V8 then keeps every request's store until its next full collection.
 */
const ENGINE = /* @__PURE__ */ Symbol('redux-ahead');

let engineCount = 0;

export function engineOf(store: Store): Engine {
  if (
    process.env.NODE_ENV !== 'production' &&
    typeof (store as Partial<Store> | undefined)?.getState !== 'function'
  ) {
    throw new TypeError(
      'redux-ahead: store is not a Redux store. Pass the result of configureStore or createStore.',
    );
  }
  return ((store.getState as { [ENGINE]?: Engine })[ENGINE] ??= {
    id: engineCount++,
    store,
    runs: new Set(),
    tasks: new Map(),
    loads: new Map(),
    stamps: new Map(),
    changes: [],
    listeners: new Set(),
    idle: [],
    owners: new Set(),
  });
}

export const currentSlice = (engine: Engine): LoadersState => sliceOf(engine.store.getState());

export const currentCache = (engine: Engine): Cache => cacheOf(currentSlice(engine));

/** What the cache has for a task now, if it is a defined loader's. */
export const cachedEntry = ({ run, entry }: Task): Entry | undefined =>
  entry && entryOf(currentCache(run.engine), entry);

export const isPending = (task: Task): boolean => task.status === 'waiting' || task.status === 'running';

export const isLive = (task: Task): boolean => task.run.phase === 'live';

/** Every task of an entry, in all runs. */
export const tasksOf = (engine: Engine, id: string): Iterable<Task> => engine.tasks.get(id) ?? [];

/** Whether a page or a component shows the entry's value or, if asked, its failure. */
export const isOnScreen = (engine: Engine, id: string, as: 'done' | 'failed' = 'done'): boolean =>
  [...tasksOf(engine, id)].some(({ status, run }) => status === as && run.kind !== 'prefetch' && run.outcome);

/** Resolves when the task has settled or its run has stopped. */
export function whenSettled(task: Task): Promise<void> {
  if (!task.settled) {
    let resolve!: () => void;
    const promise = new Promise<void>((settle) => (resolve = settle));
    task.settled = { promise, resolve };
  }
  return task.settled.promise;
}

export function wakeWaiters(task: Task): void {
  task.settled?.resolve();
  task.settled = undefined;
}

const isIdle = (engine: Engine): boolean =>
  !engine.loads.size && !engine.batch && ![...engine.runs].some((run) => run.turn);

/** Tells the hooks, and `whenIdle`, that something may have changed. */
export function notify(engine: Engine): void {
  const { listeners, inOneRender = (tell) => tell() } = engine;
  if (listeners.size) inOneRender(() => listeners.forEach((listener) => listener()));
  if (engine.idle.length && isIdle(engine)) engine.idle.splice(0).forEach((resolve) => resolve());
}

/** Resolves once no loader of this store is in flight. It does not wait for React to render. */
export function whenIdle(store: Store): Promise<void> {
  const engine = engineOf(store);
  engine.sync?.();
  return isIdle(engine) ? Promise.resolve() : new Promise((resolve) => engine.idle.push(resolve));
}
