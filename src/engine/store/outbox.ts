// Everything that the engine tells the store goes through here. Some work waits for the end of the tick, so that it
// shares actions, and so that a render may ask for it.
import { CHANGE, INVALIDATE } from '../../state/actions';
import type { Change, Invalidation, Meta, OwnAction } from '../../state/actions';
import { BY_BROWSER, BY_SERVER } from '../../state/types';
import { catchUp, isWatched, notify } from './engine';
import type { Engine, EngineRecord, Tick, Work } from './engine';

/** Redux Toolkit's constant of this name, which is missing wherever its `createAction` is: see state/actions.ts. */
const SHOULD_AUTOBATCH = 'RTK_autoBatch';

/** Dispatches one action, ahead of any queued changes. `canWait` lets the store tell its subscribers a frame later. */
export function send(
  engine: Engine,
  action: OwnAction,
  meta: Partial<Meta> & Record<string, unknown>,
  canWait?: boolean,
): void {
  const isInBrowser = isWatched(engine);
  meta.writer = isInBrowser ? BY_BROWSER : BY_SERVER;
  // On a server, this mark would leave a timer.
  if (canWait && isInBrowser) meta[SHOULD_AUTOBATCH] = true;
  action.meta = meta;
  engine.store.dispatch(action);
  catchUp(engine);
}

/** Changes gather until the next action or the end of the tick, and go out as one action. */
export function queueChange(engine: EngineRecord, change: Change): void {
  engine.changes ??= [];
  engine.changes.push(change);
}

export function flushChanges(engine: EngineRecord): void {
  const payload = engine.changes;
  if (!payload) return;
  engine.changes = undefined;
  const isUnseen = payload.every((change) => change.op === 'prefetch' || change.op === 'evict');
  send(engine, { type: CHANGE, payload }, {}, isUnseen);
}

/** Dispatches the queued changes, then `action`. */
export function dispatch(engine: Engine, action: OwnAction, meta: Partial<Meta> = {}): void {
  flushChanges(engine);
  send(engine, action, meta);
}

/** Invalidates as the app would, and reacts to that before it returns. */
export function invalidateNow(engine: Engine, payload: Invalidation): void {
  engine.store.dispatch({ type: INVALIDATE, payload });
  catchUp(engine);
}

function doQueuedWork(engine: EngineRecord, tick: Tick): void {
  // Results are stored before anything starts, or a new task would miss them and load again.
  for (const work of tick.queued.splice(0)) work();
  flushChanges(engine);
  const starts = [...tick.starts.values()];
  tick.starts.clear();
  for (const work of starts) work();
  tick.tidy?.();
  flushChanges(engine);
}

function endTick(engine: EngineRecord, tick: Tick): void {
  try {
    catchUp(engine);
    do {
      doQueuedWork(engine, tick);
    } while (tick.queued.length || tick.starts.size);
  } catch (error) {
    engine.onFault?.(engine, error);
  }
  engine.tick = undefined;
  notify(engine);
}

/** The work for the end of this tick. Asking for it is what makes that end come. */
function tickOf(engine: EngineRecord): Tick {
  if (engine.tick) return engine.tick;
  const tick: Tick = { queued: [], starts: new Map() };
  engine.tick = tick;
  void Promise.resolve().then(() => endTick(engine, tick));
  return tick;
}

/** Sees to it that queued changes are dispatched, and those who wait are asked, at the end of this tick. */
export function finishInTick(engine: EngineRecord): void {
  if (engine.changes || engine.conditions?.size) tickOf(engine);
}

export function atEndOfTick(engine: EngineRecord, work: Work): void {
  tickOf(engine).queued.push(work);
}

const MANY_LISTENERS = 50;

/**
 * For work that dispatches an action for each of a page's loaders. Every action makes every hook look, so where there
 * are many hooks, they look once, at the end of the tick. That end is asked for first, so it precedes any render
 * that these actions cause.
 */
export function spareListeners(engine: EngineRecord, work: Work): void {
  const { watch } = engine;
  if (!watch || watch.isMuted || watch.listeners.size <= MANY_LISTENERS) return work();
  tickOf(engine);
  watch.isMuted = true;
  try {
    work();
  } finally {
    watch.isMuted = false;
  }
}

/** Runs `work` after the other work has been stored, once for each `key`. */
export function startInTick(engine: EngineRecord, key: object, work: Work): void {
  tickOf(engine).starts.set(key, work);
}

/** Runs `work` last, when whatever starts in this tick has claimed its entries. */
export function tidyInTick(engine: EngineRecord, work: Work): void {
  tickOf(engine).tidy = work;
}

/** `onFault` gets what the tick's work throws, such as a bug in a reducer. */
export function onTickError(engine: EngineRecord, onFault: EngineRecord['onFault']): void {
  engine.onFault = onFault;
}

/** How much work waits for the end of the tick. It gives nothing once that end has been dealt with. */
export const countQueued = (engine: EngineRecord): number | undefined => engine.tick?.queued.length;
