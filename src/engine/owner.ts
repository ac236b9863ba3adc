// What every host does, with or without a router: it keeps the loads that its components ask for.
import { allEntries, cacheOf } from '../state/slice';
import { BY_SERVER } from '../state/types';
import type { LoadersState } from '../state/types';
import { cachedEntry, currentSlice, isOnScreen, notify } from './engine';
import type { Navigator, Swap } from './navigator';
import { batchOf, openRun, releaseRun } from './run';
import { takeStream } from './streamLink';
import { settle } from './task';
import type { Engine, Redirect, Run, Scope, Task } from './types';
import { subscribe } from './watch';

interface Ownership {
  task: Task;
  /** Mounted readers. A reader that suspended before it mounted is not counted. */
  readers: number;
  /** The page that last asked for it. */
  page?: Run;
}

/** React discards a host that suspends before it mounts. Its next render finds it here, at `engine.early`. */
export interface EarlyStart {
  owner: Owner;
  navigator?: Navigator;
  start: () => void;
}

export interface Owner {
  engine: Engine;
  scope: Scope;
  /** The state that the first render saw. Parts of the page that hydrate late must see it too. */
  snapshot: LoadersState;
  owned: Map<string, Ownership>;
  /** Replacing it makes React render the host at once, outside any transition. */
  alarm: { swap?: Swap; crash?: { error: unknown } };
  /** Counts resets, after which readers that are still mounted ask again. */
  resets: number;
  isStarted?: boolean;
  unsubscribe?: () => void;
  /** Set between an unmount and the end of that tick, since StrictMode mounts again at once. */
  isLeaving?: boolean;
  /** For a reader that suspends before the host has mounted. */
  early?: EarlyStart;
  reset: (before: LoadersState) => void;
  listener?: OwnerListener;
}

/** What a host with a router does besides. */
interface OwnerListener {
  onRedirect(redirect: Redirect): void;
  onReset(before: LoadersState): void;
  onStop(): void;
}

export function createOwner(engine: Engine, scope: Scope, listener?: OwnerListener): Owner {
  const slice = currentSlice(engine);
  engine.stream ??= takeStream(slice);
  const owner: Owner = {
    engine,
    scope,
    snapshot: engine.stream?.slice ?? slice,
    owned: new Map(),
    alarm: {},
    resets: 0,
    // A server has no effects to wait for.
    isStarted: !!scope.server,
    listener,
    reset: (before) => resetOwner(owner, before),
  };
  return owner;
}

export function raiseAlarm(owner: Owner, news?: Owner['alarm']): void {
  owner.alarm = { ...owner.alarm, ...news };
  notify(owner.engine);
}

export function dropOwned(owner: Owner, test: (ownership: Ownership) => boolean = () => true): void {
  for (const [id, ownership] of owner.owned) {
    if (test(ownership) && owner.owned.delete(id)) releaseRun(ownership.task.run);
  }
}

function resetOwner(owner: Owner, before: LoadersState): void {
  owner.resets++;
  dropOwned(owner);
  owner.listener?.onReset(before);
}

/** Whether an entry is the server's own, which the browser takes as it is, failure included. */
export const isFromServer = ({ engine, scope }: Owner, id: string): boolean =>
  !!scope.server || engine.stamps.get(id)?.unused === 'server';

function startOwned(owner: Owner, { run, position }: Task): void {
  const { engine } = owner;
  if (owner.scope.server) run.arrival = 'resume';
  // Decided now, because the page that shows it may be released before this run starts.
  else if (isOnScreen(engine, position)) run.arrival = 'back';
  run.outcome = { status: 200, depth: 0 };
  openRun(run, {
    redirect: (redirect) => owner.listener?.onRedirect(redirect),
    crash: (error) => raiseAlarm(owner, { crash: { error } }),
  });
  for (const task of run.tasks) {
    const failure = cachedEntry(task)?.failure;
    if (failure && isFromServer(owner, task.position)) {
      settle(task, { status: 'failed', cause: failure.error, error: failure.error });
    }
  }
  batchOf(engine).runs.add(run);
}

/** The load of an entry for the components of `page`. It begins at the end of the tick, so a render may ask. */
export function ownEntry(owner: Owner, id: string, plan: (owner: Owner) => Task, page?: Run): Ownership {
  let ownership = owner.owned.get(id);
  if (!ownership) {
    ownership = { task: plan(owner), readers: 0, page };
    owner.owned.set(id, ownership);
    if (owner.isStarted) startOwned(owner, ownership.task);
  }
  ownership.page = page;
  return ownership;
}

/** Counts a mounted reader. The load is aborted once the last has gone. */
export function addReader(owner: Owner, ownership: Ownership): () => void {
  ownership.readers++;
  return () => {
    if (--ownership.readers) return;
    batchOf(owner.engine).deliveries.push(() => {
      const { position, run } = ownership.task;
      if (ownership.readers || owner.owned.get(position) !== ownership) return;
      owner.owned.delete(position);
      releaseRun(run);
      const stamp = owner.engine.stamps.get(position);
      if (stamp?.unused === 'server') stamp.unused = undefined;
    });
  };
}

/** Takes over state from elsewhere: dates the server's values, and ends flags that no load stands behind. */
function adoptState(engine: Engine): void {
  const slice = currentSlice(engine);
  const cache = cacheOf(slice);
  const { writer } = cache;
  const hasOrphans = writer && !engine.stream && !engine.loads.size;
  for (const { id, key, loading } of allEntries(cache)) {
    if (writer === BY_SERVER) engine.stamps.set(id, { at: Date.now(), unused: 'server' });
    if (loading && hasOrphans) engine.changes.push({ op: 'abort', entry: { id, key } });
  }
  for (const [key, { loading }] of Object.entries(slice.loadState)) {
    if (loading && hasOrphans) engine.changes.push({ op: 'release', key });
  }
  if (engine.changes.length) batchOf(engine);
}

export function startOwner(owner: Owner): void {
  if (owner.isStarted) return;
  const { engine } = owner;
  for (const other of engine.owners) if (other.isLeaving) stopOwner(other);
  owner.isStarted = true;
  // A change of context makes React give up on the boundaries that the server will never finish.
  engine.stream?.connect(() => raiseAlarm(owner));
  owner.unsubscribe = subscribe(engine, () => {});
  engine.owners.add(owner);
  adoptState(engine);
  for (const { task } of owner.owned.values()) startOwned(owner, task);
}

function stopOwner(owner: Owner): void {
  owner.isStarted = owner.isLeaving = false;
  dropOwned(owner);
  owner.listener?.onStop();
  owner.engine.owners.delete(owner);
  // The engine keeps watching until what these aborts changed has been dispatched.
  void Promise.resolve(batchOf(owner.engine)).then(owner.unsubscribe);
}

/** For an effect: the host stops at the end of the tick in which it unmounts. */
export function mountOwner(owner: Owner): () => void {
  owner.isLeaving = false;
  if (owner.engine.early === owner.early) owner.engine.early = undefined;
  owner.early = undefined;
  return () => {
    owner.isLeaving = true;
    batchOf(owner.engine).deliveries.push(() => owner.isLeaving && stopOwner(owner));
  };
}
