import React from 'react';
import { isLive, isPending, whenSettled } from '../engine/engine';
import { isBrowserOnly, isDefined } from '../engine/loader';
import { ownEntry, raiseAlarm } from '../engine/owner';
import { retry } from '../engine/reload';
import type { Task } from '../engine/types';
import type { LoaderRef } from '../state/types';
import { AlarmContext } from './contexts';
import type { ServerRender } from './contexts';
import { noHostError, useReading } from './useReading';
import type { EntryReading } from './useReading';

/** For a reader whose page is about to be replaced. */
const forever = (): Promise<never> => new Promise(() => {});

function waitOnServer(
  server: ServerRender,
  { owner, id, loader, declared, plan }: EntryReading,
): Promise<void> {
  if (isBrowserOnly(loader) || (declared && !isPending(declared))) server.bail(declared);
  const task = server.load(owner, id, plan);
  return isPending(task) && isLive(task) ? whenSettled(task) : server.bail(task);
}

/**
 * React renders a component that throws more than once before it shows the boundary, and a retry from
 * the boundary looks the same from here. So a failure counts as shown once its render is over, and
 * `waitFor` sees to it that this render is synchronous.
 */
function markShown(task: Task, { owner, page }: EntryReading): void {
  const mark = (): void => {
    const pages = owner.engine.navigator?.pages ?? [];
    const isUncommitted = pages.findIndex(({ run }) => run === page.run) > 0;
    if (isUncommitted) setTimeout(mark, 50);
    else task.isShownFailed = task.status === 'failed';
  };
  void Promise.resolve().then(mark);
}

function waitFor(task: Task, { owner, declared }: EntryReading): Promise<void> {
  const isFirst = !task.settled;
  const settled = whenSettled(task);
  if (isFirst) void settled.then(() => task.status === 'failed' && raiseAlarm(owner));
  // A host that suspends before it mounts runs no effect, so nothing else would start it.
  const { engine, early } = owner;
  if (early && !owner.isStarted && typeof window !== 'undefined' && !engine.served) {
    engine.early = early;
    void Promise.resolve().then(() => owner.isStarted || early.start());
  }
  // An aborted load is worth a render only to a reader that is still there and can ask again.
  return settled.then(() => (isPending(task) && (declared || !owner.isStarted) ? forever() : undefined));
}

/** What a reader with no value throws: a promise to wait for, or the failure. */
function obstacleInBrowser(entry: EntryReading): unknown {
  const { owner, page, id, loader, declared, plan } = entry;
  if (page.run.phase === 'released') return forever();
  const task = declared ?? ownEntry(owner, id, plan, page.run).task;
  const { result, status } = task;
  const isStopped = task.run.phase === 'stopped';

  if (status === 'skipped') {
    return new Error(
      `redux-ahead: "${loader.key}" is behind a guard that refused. Read it below that guard's route, or with useLoader.`,
    );
  }
  if (status === 'failed' && result?.status === 'failed' && (!task.isShownFailed || isStopped)) {
    markShown(task, entry);
    const { error = {} } = result;
    // An uncaught plain object tells a console nothing.
    return error && typeof error === 'object'
      ? Object.assign(new Error(`"${loader.key}" failed`), error)
      : error;
  }
  if (isStopped || status === 'redirected') return forever();
  // Either a boundary is trying again, or `clearKey` took the value.
  if (!isPending(task)) retry(task);
  return waitFor(task, entry);
}

/** A defined loader's value. It suspends while there is none, throws its failure, and keeps the old value during a reload. */
export function useLoaderValue<Args, Data>(loader: LoaderRef<Args, Data>, args?: NoInfer<Args>): Data {
  if (process.env.NODE_ENV !== 'production' && !isDefined(loader)) {
    throw new TypeError(
      'redux-ahead: useLoaderValue takes a defined loader. Read a plain item or a key with useLoader.',
    );
  }
  React.useContext(AlarmContext);
  const { key, state, entry, server } = useReading(loader, args, true);
  if (entry?.declared) entry.declared.isAwaited = true;
  if (state.loaded) return state.data as Data;
  if (!entry) throw noHostError(key);
  throw server ? waitOnServer(server, entry) : obstacleInBrowser(entry);
}
