// Everything that the engine tells the store.
import { SHOULD_AUTOBATCH } from '@reduxjs/toolkit';
import { CHANGE, LOAD, LOAD_FAIL, LOAD_SUCCESS } from '../state/actions';
import type { Meta, OwnAction } from '../state/actions';
import { boundTo, cacheOf, own } from '../state/slice';
import { BY_BROWSER, BY_SERVER } from '../state/types';
import { currentSlice, isOnScreen } from './engine';
import type { Engine, Result, Run, Task } from './types';

function send(
  engine: Engine,
  action: OwnAction,
  meta: Partial<Meta> & Record<string, unknown>,
  canWait?: boolean,
): void {
  // Only a browser has a host that watches the store. On a server, the auto-batch mark would leave a timer.
  meta.writer = engine.sync ? BY_BROWSER : BY_SERVER;
  if (canWait && engine.sync) meta[SHOULD_AUTOBATCH] = true;
  action.meta = meta;
  engine.store.dispatch(action);
  engine.sync?.();
}

/** Dispatches, as one action, the changes that have gathered in `engine.changes`. */
export function flushChanges(engine: Engine): void {
  if (!engine.changes.length) return;
  const payload = engine.changes.splice(0);
  const isUnseen = payload.every(({ op }) => op === 'prefetch' || op === 'evict');
  send(engine, { type: CHANGE, payload }, {}, isUnseen);
}

export function dispatch(engine: Engine, action: OwnAction, meta: Partial<Meta> = {}): void {
  flushChanges(engine);
  send(engine, action, meta);
}

function dispatchFor(run: Run, action: OwnAction, meta: Partial<Meta>): void {
  flushChanges(run.engine);
  // A subscriber may have started another navigation, or reset the store.
  if (run.phase !== 'live') return;
  // The auto-batch mark asks for a frame. On a result, that frame would go out just before the swap and delay it.
  send(run.engine, action, meta, !run.outcome && action.type === LOAD);
}

export function publishStart({ run, key, entry, since }: Task): void {
  if (!key) return;
  if (run.kind === 'page') {
    // A server has no reader for an entry's flag, and nothing invalidates there.
    dispatchFor(
      run,
      { type: LOAD, payload: { key } },
      { entry: run.scope.server ? undefined : entry, since },
    );
  } else if (entry) {
    run.engine.changes.push({ op: run.kind === 'owned' ? 'start' : 'prefetch', entry, since });
  }
}

export function publishReuse({ run, entry }: Task, data: unknown): void {
  if (run.kind !== 'page' || !entry) return;
  flushChanges(run.engine);
  const slice = currentSlice(run.engine);
  const { key, id } = entry;
  if (boundTo(cacheOf(slice), key)?.id !== id || !own(slice.loadState, key)?.loaded) {
    dispatchFor(run, { type: LOAD_SUCCESS, payload: { key, data } }, { entry });
  }
}

/** `task` is the most visible of those that waited for the result. */
export function publishResult(task: Task, result: Result, since: number): void {
  const { run, key, entry } = task;
  const { engine } = run;
  const isRoute = run.kind === 'page' && run.phase === 'live';
  const isPrefetch = run.kind === 'prefetch';
  if (!key) return;

  const wouldChangeScreen =
    isPrefetch && (isOnScreen(engine, task.position) || isOnScreen(engine, task.position, 'failed'));
  if (result.status === 'done' && !wouldChangeScreen) {
    const { data } = result;
    if (entry && !run.scope.server) {
      engine.stamps.delete(entry.id);
      engine.stamps.set(entry.id, { at: Date.now(), unused: isPrefetch ? 'prefetch' : undefined });
    }
    if (isRoute) dispatchFor(run, { type: LOAD_SUCCESS, payload: { key, data } }, { entry, since });
    else if (entry) engine.changes.push({ op: 'succeed', entry, data, since });
  } else if (result.status === 'failed' && !isPrefetch) {
    const { error } = result;
    if (isRoute) dispatchFor(run, { type: LOAD_FAIL, payload: { key, error } }, { entry, since });
    else if (entry) engine.changes.push({ op: 'fail', entry, error });
  } else {
    if (entry) engine.changes.push({ op: 'abort', entry });
    if (isRoute) engine.changes.push({ op: 'release', key });
  }
}
