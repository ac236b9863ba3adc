// The engine of a store, and how it hears of changes. With no middleware, it learns of `invalidate` and of resets by
// watching the state. Hooks listen to the engine rather than the store, so they hear only after it has caught up.
import type { Store, UnknownAction } from '@reduxjs/toolkit';
import type { Branch } from '../../loaders/branch';
import { RESET } from '../../state/actions';
import type { Change } from '../../state/actions';
import { cacheOf, sliceOf } from '../../state/slice';
import type { Cache, LoadersState } from '../../state/types';
import { hasMethod } from '../../state/values';

/** What a request leaves for its render. */
interface Handover {
  readonly scope: object;
  /** Once it has loaded: the page that it matched, for a host with the same table and the same record's list. */
  readonly branchFor?: (unfinished: object, routes: unknown) => Branch | undefined;
}

/** Stands for one store. Each part above hangs its own state on it, with `privateState`. */
export interface Engine {
  /** A React key, so that a host starts afresh when `<Provider>` gets another store. */
  readonly id: number;
  readonly store: Store;
  /** Present once a server's request has used the store. */
  readonly handover?: Handover;
}

export type Work = () => void;

/** The steps of one round at the end of a tick, in order. Rounds repeat while they add work. */
export interface Tick {
  queued: Work[];
  starts: Map<object, Work>;
  tidy?: Work;
}

interface Watch {
  listeners: Set<Work>;
  /** The listeners hear nothing for now. The end of the tick tells them. */
  isMuted: boolean;
  compare: Work;
  unsubscribe: Work;
}

/** An engine as this part sees it. */
export interface EngineRecord extends Engine {
  store: Store;
  handover?: Handover;
  watch?: Watch;
  /** What `waitUntil` waits for. */
  conditions?: Set<Work>;
  inOneRender?: (tell: Work) => void;
  /** Present while there are changes to dispatch. */
  changes?: Change[];
  /** Present while there is work for the end of the tick. */
  tick?: Tick;
  seenResets?: number;
  /** The cache's `writer` when the last watch ended, until the next begins. */
  lastWriter?: number;
  onAppReset?: (engine: Engine) => void;
  onFault?: (engine: Engine, error: unknown) => void;
}

const ENGINE = /* @__PURE__ */ Symbol();

let engineCount = 0;

export function engineOf(store: Store): Engine {
  if (process.env.NODE_ENV !== 'production' && !hasMethod(store, 'getState')) {
    throw new TypeError(
      'redux-ahead: store is not a Redux store. Pass the result of configureStore or createStore.',
    );
  }
  // A store shares `getState` with the copies that enhancers hand out.
  const holder: Store['getState'] & { [ENGINE]?: EngineRecord } = store.getState;
  const engine = (holder[ENGINE] ??= { id: engineCount++, store });
  // A thunk may have come first, and has only a part of the store.
  if (!hasMethod(engine.store, 'subscribe')) engine.store = store;
  return engine;
}

/** As much of a store as a thunk gets. */
export interface ThunkStore {
  readonly dispatch: (action: UnknownAction) => unknown;
  readonly getState: () => unknown;
}

export const engineOfThunk = (store: ThunkStore): Engine => engineOf(store as Store);

export function leaveHandover(engine: EngineRecord, handover: Handover): void {
  engine.handover = handover;
}

export const currentSlice = (engine: Engine): LoadersState => sliceOf(engine.store.getState());

export const currentCache = (engine: Engine): Cache => cacheOf(currentSlice(engine));

/**
 * Gives a part state of its own for each holder, such as an engine or a host, made on first use. Only code
 * that has the result can reach it. A WeakMap would do, but V8 then keeps every request's store until its
 * next full collection.
 */
export function privateState<Holder extends object, State>(
  create: (holder: Holder) => State,
): (holder: Holder) => State {
  const slot = Symbol();
  return (holder: Holder & { [slot]?: State }) => (holder[slot] ??= create(holder));
}

/** Before React 18, each listener would render on its own, and a child could be ahead of its parent. */
export function setRenderBatching(engine: EngineRecord, inOneRender: (tell: Work) => void): void {
  engine.inOneRender = inOneRender;
}

const call = (work: Work): void => work();

/** Says that something may have changed. Those who wait are asked last, since a listener may start more work. */
export function notify(engine: EngineRecord): void {
  const { watch, inOneRender = call } = engine;
  if (watch && !watch.isMuted) inOneRender(() => watch.listeners.forEach(call));
  engine.conditions?.forEach(call);
}

/** Resolves once `isMet`, which is asked now and after each change. */
export function waitUntil(engine: EngineRecord, isMet: () => boolean): Promise<void> {
  return new Promise((resolve) => {
    const conditions = (engine.conditions ??= new Set());
    const check = (): void => {
      if (!isMet()) return;
      conditions.delete(check);
      resolve();
    };
    conditions.add(check);
    check();
  });
}

/** What to do about a change that the app made. */
export interface Reactions {
  readonly onReset: (engine: Engine, before: LoadersState) => void;
  readonly onInvalidate: (engine: Engine) => void;
  /** Follows each look at the store, even one that finds nothing new. `before` is what the last look found. */
  readonly onLook: (engine: Engine, before: LoadersState) => void;
}

/** How many resets the engine has seen, of either kind. It also sees one that came after the last watch. */
export function countResets(engine: EngineRecord): number {
  engine.seenResets ??= 0;
  if (engine.lastWriter && (currentCache(engine).writer ?? 0) < engine.lastWriter) {
    engine.lastWriter = undefined;
    engine.seenResets++;
  }
  return engine.seenResets;
}

function startWatch(engine: EngineRecord, reactions: Reactions): Watch {
  countResets(engine);
  engine.lastWriter = undefined;
  let seen = currentSlice(engine);
  let announced = seen;
  const react = (before: LoadersState, slice: LoadersState): void => {
    const { resets = 0, writer = 0, invalidated } = cacheOf(slice);
    const old = cacheOf(before);
    const isAppReset = writer < (old.writer ?? 0);
    const onAppReset = isAppReset && engine.onAppReset;
    const isReset = resets > (old.resets ?? 0) || (isAppReset && !onAppReset);
    if (isReset && writer) {
      // The app went back to its preloaded state, which holds the first visitor's values.
      engine.store.dispatch({ type: RESET });
      compare();
      return;
    }
    seen = slice;
    if (isReset) {
      engine.seenResets = countResets(engine) + 1;
      reactions.onReset(engine, before);
      // These would clear flags that are gone already.
      engine.changes = undefined;
    } else if (onAppReset) onAppReset(engine);
    else if (invalidated?.last !== old.invalidated?.last) reactions.onInvalidate(engine);
  };
  const compare = (): void => {
    const before = seen;
    const slice = currentSlice(engine);
    if (slice !== before) react(before, slice);
    reactions.onLook(engine, before);
  };
  const unsubscribe = engine.store.subscribe(() => {
    compare();
    if (announced === seen) return;
    announced = seen;
    notify(engine);
  });
  return { listeners: new Set(), isMuted: false, compare, unsubscribe };
}

/** Calls `listener` after each `notify`. The store is watched for as long as there is a listener. */
export function watchStore(engine: EngineRecord, listener: Work, reactions: Reactions): Work {
  engine.watch ??= startWatch(engine, reactions);
  engine.watch.listeners.add(listener);
  return () => {
    const { watch } = engine;
    if (!watch?.listeners.delete(listener) || watch.listeners.size) return;
    watch.unsubscribe();
    engine.watch = undefined;
    engine.lastWriter = currentCache(engine).writer;
  };
}

/** Whether something mounted listens to the store, which never happens on a server. */
export const isWatched = (engine: EngineRecord): boolean => !!engine.watch;

/** Reacts now to what has changed. A store may put off telling its subscribers. */
export const catchUp = (engine: EngineRecord): void => engine.watch?.compare();

/** Says what to call when the app itself empties its store. Without this, that counts as `resetLoaders()`. */
export function setAppResetHandler(engine: EngineRecord, onAppReset: EngineRecord['onAppReset']): void {
  engine.onAppReset = onAppReset;
}
