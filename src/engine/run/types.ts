import type { Branch } from '../../loaders/branch';
import type { Loader, UrlContext } from '../../loaders/loader';
import type { CommonOptions } from '../../loaders/options';
import type { Cache, EntryInfo, Helpers } from '../../state/types';
import type { NavigationType, PageLocation } from '../../url/location';
import type { Redirect } from '../../url/redirect';
import type { ReuseRule } from '../cache';
import type { Answer, Load, LoadControls, Result } from '../loads';
import type { Ask, Engine, Visitor } from '../store';

/** The app's settings for its loads. A run reads them when it needs them, so it sees a host's latest props. */
export interface Scope extends Readonly<CommonOptions> {
  readonly helpers?: Helpers;
  readonly routes?: readonly unknown[];
  readonly basename?: string;
  /** More fields for the context of plain items. */
  readonly extraContext?: object;
  readonly request?: Request;
  /** On a server: gives a task's `responseHeaders`. */
  readonly headersFor?: (task: Task) => Headers;
  /** Stands between a load and its `promise`, which `call` calls. */
  readonly intercept?: (task: Task, call: () => unknown, controls: LoadControls) => unknown;
  /** Gets what a `promise` returned or threw. What it throws is the loader's failure. */
  readonly accept?: (task: Task, answer: unknown) => void;
  /** What it throws makes a redirect the loader's failure. */
  readonly checkRedirect?: () => void;
}

/** What a run is told by whoever asks for it. This is all that tells one kind of run from another. */
export interface Rules {
  // What to load.
  /** Whether the outcome waits for a loader. By default it waits for none. */
  readonly holds?: (loader: Loader) => boolean;
  /** Whether a route's loader is part of the run at all. By default each is. */
  readonly admits?: (loader: Loader) => boolean;
  /** Whether a declared task is loaded. One that is not stays listed, as `excluded`. By default each is. */
  readonly loads?: (task: Task) => boolean;
  /** Whether what the app's `filter` leaves out stays listed, as `excluded`. */
  readonly listsFiltered?: boolean;
  /** Whether the lazy code with this id counts as missing, even if it is here. */
  readonly lacksCode?: (id: string) => boolean;

  /**
   * Present if the run replaces the page of another visitor. It gives what that page shows for a task, if anything.
   * The outcome then waits for that task too, though its failure is no more the page's than before.
   */
  readonly formerValueOf?: (task: Task) => { readonly data: unknown } | undefined;

  // What may be reused.
  readonly reuses: ReuseRule;
  /** Whether tasks load again when they are stale or a refresh is asked for, once the run has an outcome. */
  readonly reloads?: boolean;
  /** Whether reloads must wait for now. Whoever says so wakes the run afterwards. */
  readonly pausesReloads?: () => boolean;
  /** Whether it answers a request, so that nothing can push a change to it and nothing can reload. */
  readonly servesRequest?: boolean;

  // How results are published.
  readonly publisher: Publisher;

  // What the asker is told.
  readonly onSettle?: (task: Task) => void;
  /** No task that holds the run is pending. A run without this is given no outcome. */
  readonly onReady?: (outcome: Outcome, run: Run) => void;
  /** Gives the outcome to announce after later loads, if any. By default the first one stands. */
  readonly revise?: (shown: Outcome, hasRedirect: boolean) => Outcome | undefined;
  /** A loader that holds the run has redirected, and nothing can overrule it. There will be no outcome. */
  readonly onRedirect?: (redirect: Redirect) => void;
  /** A redirect that the outcome did not wait for. Without this, it is only its task's result. */
  readonly onLateRedirect?: (redirect: Redirect) => void;
  /** The run has gone as far as it can for now. */
  readonly onRest?: (run: Run) => void;
  /** Wrong wiring, or a reducer that threw. The run has stopped. */
  readonly onCrash: (error: unknown, run: Run) => void;
}

/** How a run tells the store what its tasks do. */
export interface Publisher {
  /**
   * Where results show: at their keys, in their entries, or nowhere, in which case no failure is reported either.
   * Of the tasks that wait for one load, the most visible publishes its result.
   */
  readonly visibility: 'keys' | 'entries' | 'none';
  /** Puts off storing an answer. Without this, answers are stored and the run goes on at once. */
  readonly defer?: (engine: Engine, work: () => void) => void;
  /** The task has begun a load, or joined one. */
  readonly begin: (task: Task) => void;
  /** `since` is the cache's clock when the load began. */
  readonly finish: (task: Task, result: Result, since: number) => void;
  readonly reuse?: (task: Task, data: unknown) => void;
  /** The run has stopped while the task was running. */
  readonly abandon?: (task: Task) => void;
  /** The task is the most visible of those that still want a load which another has left. */
  readonly inherit?: (task: Task) => void;
  /** A published value as it is now, edits included. Without this, dependents get what their need loaded. */
  readonly readBack?: (task: Task) => unknown;
}

/** What becomes of a load's answer. */
export interface Admission {
  /** What to store, with any changes that it lacked. Absent if the answer is set aside, and the value shown stays. */
  readonly taken?: { readonly data: unknown };
  /** For once that has been published. */
  readonly finish: () => void;
}

/** A value that adds to its entry's, such as a list's next page. */
export interface Addition {
  readonly addTo: (value: unknown) => unknown;
  /** The same, but it drops nothing of `value` to make room. */
  readonly extend: (value: unknown) => unknown;
  /** `whole`, but with what was added as it is in `edited`. */
  readonly takeFrom: (whole: unknown, edited: unknown) => unknown;
}

/** What the changes made to a store's cache ask of all its runs. An app that changes nothing has none. */
export interface Locks {
  /** They hold for this visitor alone. */
  readonly visitor: Visitor;
  /** Whether a write has edited the entry, which must then stay in the cache. */
  readonly isLocked: (id: string) => boolean;
  /** Whether a task must wait before it reloads. */
  readonly delays: (task: Task) => boolean;
  /** Gets each value or failure that a load brings. `lead` is the task that will publish it. */
  readonly admit: (lead: Task, ask: Ask, result: Result) => Admission | undefined;
  /** Stores what a load beside the entry's own has brought. */
  readonly add: (entry: EntryInfo, ask: Ask, addition: Addition) => void;
}

/** What keeps one visitor's values from another. Only a store in a browser has one. */
export interface Doorkeeper {
  readonly onClaim: (task: Task) => void;
  /** Calls `store` now, or once it is known whose answer this is, or never. `task` is the one that began the load. */
  readonly admit: (task: Task, load: Load, answer: Answer, store: () => void) => void;
}

/** How defined loaders, plain items and lazy code differ. kinds.ts has all three. */
export interface Kind {
  /** Whether it waits for the loaders that hold its parent routes, and is skipped if one of them redirects. */
  readonly followsParents: boolean;
  /** Whether its `promise` may return a plain value. If so, its start is published only once it has returned a promise. */
  readonly answersAtOnce: boolean;
  /** The argument of its `promise`. `needs` are the stages of its needs when it started. */
  readonly contextOf: (task: Task, controls: LoadControls, needs: readonly TaskStage[]) => object;
  /** The cache's clock when it was last invalidated, or 0. */
  readonly invalidatedAt: (task: Task, cache: Cache) => number;
}

/** An excluded task is listed, but is not this run's to load. */
export type TaskStage = { readonly status: 'excluded' | 'waiting' | 'running' } | Result;

interface Waiter {
  /** The moment at which it began to wait. */
  readonly since: number;
  readonly promise: Promise<void>;
  readonly resolve: () => void;
}

/** One loader's place in one run. */
export interface TaskRecord {
  run: Run;
  loader: Loader;
  kind: Kind;
  key?: string;
  /** Present for a defined loader. */
  entry?: Readonly<EntryInfo>;
  args?: unknown;
  /** What `args` threw. */
  argsFailure?: { readonly cause: unknown };
  needs: readonly Task[];
  /** The outermost route that declares it, or -1 if it is only needed. */
  level: number;
  /** Names it the same on both sides: its entry's id, or its place in the branch. A streamed message calls it `position`. */
  id: string;
  /** How many of the run's guards must have passed before it starts. */
  gate: number;
  /** Whether the outcome waits for it. */
  holds: boolean;
  /** It fetches a route's lazy code. */
  isCode?: boolean;

  stage: TaskStage;
  /** The cache's clock when its load began. */
  clockAtStart: number;
  /** It has settled before. */
  isReload?: boolean;
  /** Present if a refresh has been asked for: the cache's clock, after which a value must have arrived to be new enough. */
  nextRefresh?: number;
  /** The same for its last load, if that was a refresh. Its old value then counts as on screen. */
  lastRefresh?: number;
  /** It is being refreshed after a failure, which shows until it has settled. */
  keepsFailure?: boolean;
  /** When the last load that it waited for was asked for, once that has ended. */
  answeredAsk?: number;
  /** How often others have begun to reload while it waited for them. */
  timesPassedOver?: number;
  /** Present while someone waits for it to settle. Oldest first. */
  waiters?: readonly Waiter[];
  /** Where its value came from, if not from a load of its own: the cache, a prefetch, another's load, or the server's stream. */
  source?: 'cached' | 'prefetched' | 'joined' | 'streamed';
  /** For timings, by `performance.now`. */
  startedAt?: number;
  endedAt?: number;
  /** When it last settled, by `now`. Only a task that may reload has this. */
  settledAt?: number;
}

export type Task = Readonly<TaskRecord>;

/** What to render and answer, once the loaders that hold the page have settled. */
export interface Outcome {
  readonly status: number;
  /** How many routes render. */
  readonly depth: number;
  /** Whether the route at `depth` shows its boundary. */
  readonly isCaught?: boolean;
  readonly error?: unknown;
}

/** What a run is to load. */
export interface Destination extends Branch {
  readonly location: PageLocation;
  /** What plain items are told of how the browser came here. */
  readonly navigationType?: NavigationType;
  /** How many redirects in a row led here. */
  readonly redirects?: number;
}

/** The loaders of one page or one component, from plan to release. */
export interface RunRecord extends Destination {
  engine: Engine;
  scope: Scope;
  rules: Rules;
  /** What `args` gets, made on first use. */
  url?: Readonly<UrlContext>;
  /** Needs come before their dependents. */
  tasks: readonly Task[];
  /** Each route's tasks, in order of declaration. */
  declared: readonly (readonly Task[])[];
  guards: readonly Task[];
  byKey: ReadonlyMap<string, Task>;

  /** A stopped run loads nothing, but keeps its entries in the cache until it is released. */
  phase: 'planned' | 'live' | 'stopped' | 'released';
  /** The cache's clock when it went live. */
  clockAtStart: number;
  startedAt: number;
  /** Once it has one, its values count as on screen. */
  outcome?: Outcome;
  /** A redirect to follow once the outcome is known. */
  lateRedirect?: Redirect;
  /** `advance` is on the stack. */
  isAdvancing: boolean;
  /** Something has changed since the round began. */
  wantsRound: boolean;
}

export type Run = Readonly<RunRecord>;
