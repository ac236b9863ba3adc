// With no middleware, the engine learns of `invalidate` and of resets by watching the state.
import { RESET } from '../state/actions';
import { cacheOf } from '../state/slice';
import type { LoadersState } from '../state/types';
import { currentSlice, notify } from './engine';
import { advance, batchOf, releaseRun } from './run';
import type { Engine } from './types';

function reset(engine: Engine, before: LoadersState): void {
  engine.stream = undefined;
  for (const owner of engine.owners) owner.reset(before);
  engine.runs.forEach(releaseRun);
  engine.stamps.clear();
  // These would clear flags that are gone already.
  engine.changes.length = 0;
}

function reloadStale(engine: Engine): void {
  engine.stream = undefined;
  for (const run of [...engine.runs]) {
    if (run.kind === 'page') advance(run);
    else batchOf(engine).runs.add(run);
  }
}

/** The clock went back to zero under loads that carry on. */
function rewind({ runs, loads }: Engine): void {
  for (const run of runs) for (const each of [run, ...run.tasks]) each.since = 0;
  for (const load of loads.values()) load.since = 0;
}

function watch(engine: Engine): void {
  let seen = currentSlice(engine);
  let announced = seen;
  const sync = (): void => {
    const before = seen;
    const slice = currentSlice(engine);
    if (slice === before) return;
    const { resets = 0, writer = 0, invalidated } = cacheOf(slice);
    const old = cacheOf(before);
    const isAppReset = writer < (old.writer ?? 0);
    const isReset = resets > (old.resets ?? 0) || (isAppReset && !engine.navigator?.host.isLegacy);
    if (isReset && writer) {
      // The app went back to its preloaded state, which holds the first visitor's values.
      engine.store.dispatch({ type: RESET });
      sync();
      return;
    }
    seen = slice;
    if (isReset) reset(engine, before);
    else if (isAppReset) rewind(engine);
    else if (invalidated?.last !== old.invalidated?.last) reloadStale(engine);
  };
  engine.sync = sync;
  engine.unwatch = engine.store.subscribe(() => {
    sync();
    if (announced === seen) return;
    announced = seen;
    notify(engine);
  });
}

/** Calls `listener` whenever what a hook reads may have changed, always after the engine has caught up. */
export function subscribe(engine: Engine, listener: () => void): () => void {
  if (!engine.sync) watch(engine);
  engine.listeners.add(listener);
  return () => {
    engine.listeners.delete(listener);
    if (engine.listeners.size) return;
    engine.unwatch?.();
    engine.sync = undefined;
  };
}
