// A host's life: it is made, configured, started, reset and stopped.
import { allEntries, cacheOf } from '../../state/slice';
import { BY_SERVER } from '../../state/types';
import type { LoadersState } from '../../state/types';
import type { Redirect } from '../../url/redirect';
import { forgetStamps, stampArrival } from '../cache';
import { countLoads } from '../loads';
import { liveRuns, releaseRun, wake } from '../run';
import type { Scope } from '../run';
import {
  atEndOfTick,
  currentSlice,
  finishInTick,
  notify,
  privateState,
  queueChange,
  watchStore,
} from '../store';
import type { Engine, Reactions } from '../store';
import { formerVisitorOf, reviewIdentities, watchVisitor } from '../visitors';
import type { Former } from '../visitors';
import { adoptStream, endStream, streamOf } from './stream';

/** How the parts above hear of a host's life. The last one added is told first, so it may rely on the others. */
interface HostListener {
  readonly onStart?: () => void;
  /** `before` is the state that was reset. `former` is there if that was for a new visitor. */
  readonly onReset?: (before: LoadersState, former: Former | undefined) => void;
  readonly onStop?: () => void;
  readonly onPageGone?: () => void;
  /** A load that a component owns has redirected. */
  readonly onRedirect?: (redirect: Redirect) => void;
}

interface HostRecord {
  engine: Engine;
  scope: Scope;
  /** The state that the first render saw. Parts of the page that hydrate late must see it too. */
  firstSlice: Readonly<LoadersState>;
  /** Replacing it makes React render the host at once, outside any transition. */
  urgentRender: { readonly crash?: { readonly error: unknown } };
  /** Counts resets, after which readers that are still mounted ask again. */
  resetCount: number;
  listeners: readonly HostListener[];
  /** It may start before it mounts, and may mount long before it starts. */
  isStarted?: boolean;
  /** Set between an unmount and the end of that tick, since StrictMode mounts again at once. */
  isUnmounting?: boolean;
  /** Starts it, for a reader that suspends before it has mounted. */
  earlyStart?: () => void;
  unsubscribe?: () => void;
  unwatchVisitor?: () => void;
}

export type Host = Readonly<HostRecord>;

const startedHostsOf: (engine: Engine) => Set<Host> = /* @__PURE__ */ privateState(() => new Set());

const firstSliceOf = (engine: Engine): LoadersState => adoptStream(engine) ?? currentSlice(engine);

/** It starts nothing, so a render may call it. */
export function createHost(engine: Engine, scope: Scope): Host {
  return {
    engine,
    scope,
    firstSlice: firstSliceOf(engine),
    urgentRender: {},
    resetCount: 0,
    listeners: [],
  };
}

/** Changes settings for all of the host's loads, those that are planned already too. */
export function configureHost(host: Host, settings: Scope): void {
  const { helpers } = host.scope;
  // eslint-disable-next-line no-restricted-syntax -- a host owns its scope
  Object.assign(host.scope, settings);
  if (host.isStarted && helpers !== host.scope.helpers) notify(host.engine);
}

/** For a host that was made before its first render, when the store may not have been loaded yet. */
export function retakeFirstSlice(host: HostRecord): void {
  host.firstSlice = firstSliceOf(host.engine);
}

export function addHostListener(host: HostRecord, listener: HostListener): void {
  host.listeners = [listener, ...host.listeners];
}

/** Makes React render the host and its suspended readers now, outside any transition. */
export function renderUrgently(host: HostRecord, crash = host.urgentRender.crash): void {
  host.urgentRender = { crash };
  notify(host.engine);
}

/** The same, but from the next `notify`, and without any crash. */
export function renewRender(host: HostRecord): void {
  host.urgentRender = {};
}

/** Throws `error` in the host's render, where an error boundary can show it. */
export const crashHost = (host: Host, error: unknown): void => renderUrgently(host, { error });

/** A page will not be rendered again. The first to go is the server's. */
export function pageHasGone(host: Host): void {
  endStream(host.engine);
  for (const listener of host.listeners) listener.onPageGone?.();
}

export function requestRedirect(host: Host, redirect: Redirect): void {
  for (const listener of host.listeners) listener.onRedirect?.(redirect);
}

/** Takes over state from elsewhere: dates the server's values, and ends flags that no load stands behind. */
function adoptState(engine: Engine): void {
  const slice = currentSlice(engine);
  const cache = cacheOf(slice);
  const { writer } = cache;
  const hasOrphans = writer && !streamOf(engine) && !countLoads(engine);
  for (const { id, key, loading } of allEntries(cache)) {
    if (writer === BY_SERVER) stampArrival(engine, id, { isFromServer: true });
    if (loading && hasOrphans) queueChange(engine, { op: 'abort', entry: { id, key } });
  }
  // State that an app wrote by hand may have no `loadState`.
  for (const key in slice.loadState) {
    if (slice.loadState[key]?.loading && hasOrphans) queueChange(engine, { op: 'release', key });
  }
  finishInTick(engine);
}

function resetHost(host: HostRecord, before: LoadersState): void {
  host.resetCount++;
  for (const listener of host.listeners) listener.onReset?.(before, formerVisitorOf(host.engine));
}

/** What each part does when the app invalidates or resets, in the order in which it must happen. */
const REACTIONS: Reactions = {
  onReset(engine, before) {
    endStream(engine);
    for (const host of startedHostsOf(engine)) resetHost(host, before);
    liveRuns(engine).forEach(releaseRun);
    forgetStamps(engine);
  },
  onInvalidate(engine) {
    endStream(engine);
    liveRuns(engine).forEach(wake);
  },
  onLook: reviewIdentities,
};

/** Calls `listener` whenever what a hook reads may have changed, always after the engine has caught up. */
export const subscribe = (engine: Engine, listener: () => void): (() => void) =>
  watchStore(engine, listener, REACTIONS);

const earlyOf = /* @__PURE__ */ privateState<Engine, { host?: Host }>(() => ({}));

function stopHost(host: HostRecord): void {
  host.isStarted = false;
  host.isUnmounting = false;
  for (const listener of host.listeners) listener.onStop?.();
  startedHostsOf(host.engine).delete(host);
  host.unwatchVisitor?.();
  // The engine keeps watching until what these aborts changed has been dispatched.
  finishInTick(host.engine);
  void Promise.resolve().then(host.unsubscribe);
}

export function startHost(host: HostRecord): void {
  if (host.isStarted) return;
  const hosts = startedHostsOf(host.engine);
  for (const other of hosts) if (other.isUnmounting) stopHost(other);
  host.isStarted = true;
  // A change of context makes React give up on the boundaries that the server will never finish.
  configureHost(host, { intercept: streamOf(host.engine)?.connect(() => renderUrgently(host)) });
  // The app has invalidated something before any host was there to hear it.
  const lastInvalidation = (slice: LoadersState): number | undefined => cacheOf(slice).invalidated?.last;
  if (lastInvalidation(host.firstSlice) !== lastInvalidation(currentSlice(host.engine))) {
    endStream(host.engine);
  }
  host.unsubscribe = subscribe(host.engine, () => {});
  host.unwatchVisitor = watchVisitor(host.engine);
  hosts.add(host);
  adoptState(host.engine);
  for (const listener of host.listeners) listener.onStart?.();
}

/** For an effect: the host stops at the end of the tick in which it unmounts. */
export function mountHost(host: HostRecord): () => void {
  const early = earlyOf(host.engine);
  if (early.host === host) early.host = undefined;
  host.earlyStart = undefined;
  host.isUnmounting = false;
  return () => {
    host.isUnmounting = true;
    atEndOfTick(host.engine, () => {
      if (host.isUnmounting) stopHost(host);
    });
  };
}

/** Says how to start the host, should it suspend before its effects have run. */
export function offerEarlyStart(host: HostRecord, start: () => void): void {
  host.earlyStart = start;
}

/** A reader has suspended. If that keeps its host from mounting, nothing else would start the host. */
export function startEarly(host: Host): void {
  const { earlyStart } = host;
  // A server's render never commits, so nothing would stop what it started.
  const isOnServer = typeof window === 'undefined' || host.engine.handover;
  if (!earlyStart || host.isStarted || isOnServer) return;
  earlyOf(host.engine).host = host;
  void Promise.resolve().then(() => {
    if (!host.isStarted) earlyStart();
  });
}

/** React discards a host that suspends before it mounts. Its next render finds it here. */
export const earlyHostOf = (engine: Engine): Host | undefined => earlyOf(engine).host;

const offeredOf = /* @__PURE__ */ privateState<Engine, { host?: Host }>(() => ({}));

/** For a host that may be needed before it starts, as by an action on a server or by an effect of its first page. */
export function offerScope(host: Host): void {
  const state = offeredOf(host.engine);
  if (host.scope.routes || !state.host?.scope.routes) state.host = host;
}

/**
 * The app's settings, for work that no host has asked for, such as a mutation that is dispatched outside React.
 * A host that follows a router comes before a `<LoaderProvider>`.
 */
export function scopeOf(engine: Engine): Scope | undefined {
  const scopes = [...startedHostsOf(engine)].map((host) => host.scope);
  return (
    scopes.find((scope) => scope.routes) ??
    scopes[0] ??
    engine.handover?.scope ??
    offeredOf(engine).host?.scope
  );
}
