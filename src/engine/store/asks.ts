// When a value was asked for, and for which visitor. A load and a write each have an ask, and a `dispatch` that
// carries it, so that what they put in the cache is known to be as old as they are.
import type { Dispatch, UnknownAction } from '@reduxjs/toolkit';
import { CHANGE, INVALIDATE, LOAD_FAIL, LOAD_SUCCESS } from '../../state/actions';
import type { CacheThunk } from '../../state/actions';
import { catchUp, countResets, currentCache, engineOfThunk, privateState } from './engine';
import type { Engine } from './engine';

/** Stands for the time between two resets of a store. */
export type Visitor = object;

interface AskRecord {
  /** The moment at which it was made. */
  at: number;
  /** The cache's clock then, which orders it among invalidations. */
  clock: number;
  visitor: Visitor;
  /** What its `dispatch` is given from now on is news, as from a socket that a loader has opened. */
  isAnswered: boolean;
}

export type Ask = Readonly<AskRecord>;

interface Timeline {
  moment: number;
  visitor: Visitor;
  /** As the state counts them, and as the engine does. The first has those with no host, and the second the app's own. */
  resets?: number;
  seenResets: number;
}

const timelineOf = /* @__PURE__ */ privateState<Engine, Timeline>(() => ({
  moment: 0,
  visitor: {},
  resets: undefined,
  seenResets: 0,
}));

/** Moments put a store's asks and changes in order. Each is later than all before it. */
export const nextMoment = (engine: Engine): number => ++timelineOf(engine).moment;

/** The moment at which a server asked for what it streams. */
export const BEFORE_HYDRATION = 0;

export function currentVisitor(engine: Engine): Visitor {
  const timeline = timelineOf(engine);
  const { resets } = currentCache(engine);
  const seenResets = countResets(engine);
  if (resets !== timeline.resets || seenResets !== timeline.seenResets) {
    Object.assign(timeline, { resets, seenResets, visitor: {} });
  }
  return timeline.visitor;
}

export const askNow = (engine: Engine, visitor = currentVisitor(engine)): Ask => ({
  at: nextMoment(engine),
  clock: currentCache(engine).clock,
  visitor,
  isAnswered: false,
});

export function redate(ask: AskRecord, at: number): void {
  ask.at = at;
}

export function markAnswered(ask: AskRecord): void {
  ask.isAnswered = true;
}

function isCurrent(engine: Engine, ask: Ask): boolean {
  catchUp(engine);
  // @mutant same-visitor
  return ask.visitor === currentVisitor(engine);
}

const WORK = /* @__PURE__ */ Symbol();

/** `ask` is that of the load or the write which dispatched the thunk, if that has yet to be answered. */
type CacheWork<Result> = (engine: Engine, ask?: Ask) => Result;

interface OwnThunk {
  [WORK]?: { work: CacheWork<unknown>; ifDropped: unknown };
}

/** A thunk that changes the cache. It gives `ifDropped` to a load or a write from before a reset. */
export function cacheThunk<Result>(work: CacheWork<Result>, ifDropped: Result): CacheThunk<Result> {
  const thunk: CacheThunk<Result> = (dispatch, getState) => work(engineOfThunk({ dispatch, getState }));
  return Object.assign(thunk, { [WORK]: { work, ifDropped } });
}

const STORING_ACTIONS: readonly unknown[] = [CHANGE, LOAD_SUCCESS, LOAD_FAIL];

function dispatchAs(engine: Engine, ask: AskRecord, action: UnknownAction & OwnThunk): unknown {
  const mayStore = isCurrent(engine, ask);
  const own = action?.[WORK];
  if (!mayStore && own) return own.ifDropped;
  if (!mayStore && STORING_ACTIONS.includes(action?.type)) return action;

  const result = own ? own.work(engine, ask.isAnswered ? undefined : ask) : engine.store.dispatch(action);
  catchUp(engine);
  // What it stores after a reset, a change of visitor or an invalidation of its own is meant to follow that.
  const hasReset = mayStore && !isCurrent(engine, ask);
  if (hasReset) ask.visitor = currentVisitor(engine);
  if (hasReset || action?.type === INVALIDATE) ask.clock = currentCache(engine).clock;
  return result;
}

/** The app's own thunks are not handed it in turn, since RTK Query finds its store by the `dispatch` that they get. */
export const dispatchFor = (engine: Engine, ask: Ask): Dispatch =>
  ((action: UnknownAction) => dispatchAs(engine, ask, action)) as Dispatch;
