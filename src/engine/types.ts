import type { Store } from '@reduxjs/toolkit';
import type { Change } from '../state/actions';
import type { EntryInfo, Helpers, LoadersState, ServerRecord } from '../state/types';
import type {
  Loader,
  MatchedRoute,
  NavigationType,
  PageLocation,
  Params,
  RouteMatch,
  UrlContext,
} from './loader';
import type { Navigator } from './navigator';
import type { EarlyStart, Owner } from './owner';

/** What the engine knows of a route, whichever router it belongs to. */
export interface RouteInfo {
  route: MatchedRoute;
  loaders: readonly Loader[];
  component?: unknown;
  /** Whether it has an error boundary. */
  catches?: boolean;
  /** Fetches the route's lazy code, then fills in `lazyLoaders` and the fields above. It rejects with `isWiring` if the code is wrong. */
  fetchCode?: (context?: { signal: AbortSignal }) => Promise<unknown>;
  lazyLoaders?: readonly Loader[];
}

/** One matched route. A page is a list of them, outermost first. */
export interface Level {
  info: RouteInfo;
  match: RouteMatch;
}

export interface Branch {
  levels: Level[];
  params: Params;
}

export interface Redirect {
  /** A URL of another site, or a path without the basename. */
  to: string;
  status: number;
  /** Whether it takes a full page load. */
  leaves: boolean;
  headers?: Headers;
}

export type Result =
  | { status: 'done'; data?: unknown }
  /** `cause` is what was thrown and `error` is its stored form. */
  | { status: 'failed'; cause?: unknown; error: unknown }
  | { status: 'redirected'; redirect?: Redirect }
  /** Behind a guard that refused. */
  | { status: 'skipped' };

/** The options that the hosts and `loadOnServer` have in common. */
export interface CommonOptions {
  /** Returning false leaves a loader out, unless it is a guard or another needs it. */
  filter?(loader: Loader & Record<string, unknown>, component: unknown): unknown;
  /** Milliseconds, for loaders without their own: 30 s on the server and 60 s in the browser. */
  timeout?: number;
  /** Gets the original of every failure. */
  onError?(error: unknown, about: { key: string | undefined; location: PageLocation }): void;
  /** Replaces how a failure is turned into state. */
  serializeError?(error: unknown): unknown;
}

/** Who is loading: one request on the server, or one host in the browser. */
export interface Scope extends CommonOptions {
  helpers?: Helpers;
  routes?: readonly unknown[];
  basename?: string;
  /** More fields for the context of plain items. */
  extra?: object;
  server?: ServerScope;
}

/** What one request adds to its loads. */
export interface ServerScope {
  request?: Request;
  responseHeaders: Headers;
  /** Whether `wait: 'never'` values can follow the page. */
  streams?: boolean;
  /** Stands between a load and its `promise`: the shared cache. `restartClock` gives the load its whole timeout again. */
  call?: (task: Task, signal: () => AbortSignal, call: () => unknown, restartClock: () => void) => unknown;
  /** Gets what a `promise` returned or threw. What it throws is the loader's failure. */
  accept: (task: Task, answer: unknown) => void;
}

/** One loader's place in one run. */
export interface Task {
  run: Run;
  loader: Loader;
  key?: string;
  /** Present for a defined loader. */
  entry?: EntryInfo;
  args?: unknown;
  /** What `args` threw. */
  argsFailure?: { cause: unknown };
  needs: Task[];
  /** The outermost route that declares it, or -1 if it is only needed. */
  level: number;
  /** Names it the same on both sides: its entry's id, or its place in the branch. */
  position: string;
  /** How many of the run's guards must have passed before it starts. */
  gate: number;
  /** Whether the page waits for it. */
  holds: boolean;
  isGuard: boolean;
  /** It fetches a route's lazy code. */
  isCode?: boolean;
  /** `left`: not this run's to load. */
  status: 'left' | 'waiting' | 'running' | Result['status'];
  result?: Result;
  /** The cache's clock when its load began. */
  since: number;
  /** The server's HTML shows it as loading. */
  wasLeft?: boolean;
  /** It has settled before, so this is a reload. */
  isReload?: boolean;
  /** A suspending hook reads it. */
  isAwaited?: boolean;
  /** A boundary has shown its failure, so the next reader tries again. */
  isShownFailed?: boolean;
  settled?: { promise: Promise<void>; resolve: () => void };
  source?: 'cached' | 'prefetched' | 'joined' | 'streamed';
  startedAt?: number;
  endedAt?: number;
}

/** What to render and answer, once the blocking loaders have settled. */
export interface Outcome {
  status: number;
  /** How many routes render. */
  depth: number;
  /** Whether the route at `depth` shows its boundary. */
  isCaught?: boolean;
  error?: unknown;
}

export interface RunListener {
  ready?(outcome: Outcome): void;
  redirect?(redirect: Redirect): void;
  /** Wrong wiring, or a reducer that threw. The run has stopped. */
  crash(error: unknown): void;
}

/** The loaders of one page, one prefetch or one component, from plan to release. */
export interface Run extends Branch {
  engine: Engine;
  scope: Scope;
  kind: 'page' | 'prefetch' | 'owned';
  /** `repeat` is a link to the URL already shown; `resume` goes on from the server's state. */
  arrival: 'enter' | 'repeat' | 'back' | 'resume';
  location: PageLocation;
  navigationType?: NavigationType;
  /** What `args` gets, made on first use. */
  url?: UrlContext;
  listener?: RunListener;
  /** Needs come before their dependents. */
  tasks: Task[];
  /** Each route's tasks, in order of declaration. */
  declared: Task[][];
  guards: Task[];
  byKey: Map<string, Task>;
  /** The cache's clock when this run began, and when the first navigation that it overtook did. */
  since: number;
  overlapSince?: number;
  /** How many redirects in a row led here. */
  redirects: number;
  outcome?: Outcome;
  /** A redirect to follow once the outcome is known. */
  lateRedirect?: Redirect;
  /** A failure that is on screen has been repaired. */
  hasRecovered?: boolean;
  /** A loader that holds the page, but was left to the browser, has failed. The server's outcome no longer stands. */
  isOutdated?: boolean;
  /** React has put the page on screen. */
  isCommitted?: boolean;
  phase: 'planned' | 'live' | 'stopped' | 'released';
  /** Set while `advance` is on the stack; `again` asks it for another round. */
  turn?: 'busy' | 'again';
  /** The keys that have been loaded for this URL. The others hold another URL's values. Absent on the first page. */
  ownKeys?: Set<string | undefined>;
  /** The state when the page was left. It is read for the keys of the `later` pages, or for all if there is no list. */
  held?: { slice: LoadersState; later?: Run[] };
  startedAt: number;
}

/** One call of a `promise`, with its retries. Every running task of its entry waits for it. */
export interface Load {
  task: Task;
  since: number;
  isOver: boolean;
  controller?: AbortController;
  aborted?: { reason: unknown };
  deadline?: ReturnType<typeof setTimeout>;
  backOff?: ReturnType<typeof setTimeout>;
}

/** When a value arrived, by this machine's clock, and who brought it if nobody has used it. */
interface Stamp {
  at: number;
  unused?: 'prefetch' | 'server';
}

/** The rest of a streamed response, in the browser. */
export interface ServerStream {
  /** The state that the server rendered from. */
  slice: LoadersState;
  /** A task's result if the server is sending it. It resolves to nothing if the stream ends first. */
  take: (position: string) => Promise<Result | undefined> | undefined;
  /** A host has started. `onBreak` is called if the connection breaks. */
  connect: (onBreak: () => void) => void;
}

/** What belongs to a store but cannot be in its state. */
export interface Engine {
  /** A React key, so that a host starts afresh when `<Provider>` gets another store. */
  id: number;
  store: Store;
  runs: Set<Run>;
  /** The tasks of every unreleased run, by entry. */
  tasks: Map<string, Set<Task>>;
  /** By entry, or by task for a plain item. */
  loads: Map<string | Task, Load>;
  /** Least recently used first. */
  stamps: Map<string, Stamp>;
  /** Work for the end of this tick. */
  batch?: { deliveries: (() => void)[]; runs: Set<Run>; evicts?: boolean };
  changes: Change[];
  listeners: Set<() => void>;
  /** Before React 18, each listener would render on its own, and a child could be ahead of its parent. */
  inOneRender?: (tell: () => void) => void;
  idle: (() => void)[];
  /** Catches up with the store. Present while a host is watching it. */
  sync?: () => void;
  unwatch?: () => void;
  /** The hosts that have started, and the one among them that navigates. */
  owners: Set<Owner>;
  navigator?: Navigator;
  early?: EarlyStart;
  /** Hydration's wait for lazy code, or `null` once that is over. */
  codeWait?: Promise<unknown> | null;
  cacheSize?: number;
  stream?: ServerStream;
  /** The request that has used the store. A render that never commits must then start nothing. */
  served?: ServerScope;
  /** What the server matched, so that its render need not match again. */
  matched?: Branch & { routes: unknown; record: ServerRecord };
  /** The answers that wait for their turn while many loads are in flight. */
  gathering?: { answers: (() => void)[]; timer: ReturnType<typeof setTimeout> };
}
