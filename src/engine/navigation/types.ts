import type { Branch } from '../../loaders/branch';
import type { LoadersState, ServerRecord } from '../../state/types';
import type { NavigationType, PageLocation } from '../../url/location';
import type { Redirect } from '../../url/redirect';
import type { Host } from '../host';
import type { Destination, Outcome, Run, Task } from '../run';
import type { Former } from '../visitors';

/** How the visitor came to a page. `repeat` is a link to the URL already shown, and `resume` goes on from the server's state. */
export type Arrival = 'enter' | 'repeat' | 'back' | 'resume';

/** One stay at one URL, from the start of its loads until its page has gone. */
export interface VisitRecord {
  run: Run;
  arrival: Arrival;
  /** The route table that was matched. */
  table: unknown;
  /** Differs from the run's after a change of hash. */
  location: PageLocation;
  navigationType: NavigationType;
  /** Once the visitor has left: the state at that time, and the runs that may take the keys which its page shows. */
  departure?: { readonly slice: Readonly<LoadersState>; readonly successors: readonly Run[] };
  /** Once another visitor has come: whose page it is, the state that it goes on showing, and the host's `resetCount` at that time. */
  frozen?: Former & { readonly resetCount: number };
  /** A write's redirect is taking the visitor from it. */
  isLeftAfterWrite?: boolean;
  /** React has put its page on screen. */
  isCommitted?: boolean;
  /** The cache's clock when the first of the navigations that it overtook began. */
  overlapSince?: number;
  /** The keys that have been loaded for this URL. The others hold another URL's values. Absent on the first page. */
  loadedKeys?: readonly (string | undefined)[];
  /** The tasks that the server's HTML shows as loading. */
  leftToBrowser: readonly Task[];
  /** The keys that a suspending hook reads. */
  suspendedKeys: readonly (string | undefined)[];
  /** The tasks whose failure a boundary has shown. When one succeeds, the boundary must be given a new page. */
  shownFailures: readonly Task[];
  /** A loader that holds the page, but was left to the browser, has failed. The server's outcome no longer stands. */
  hasLateFailure?: boolean;
  /** The cache's clock when a boundary caught what its page threw while rendering. */
  clockAtThrow?: number;
}

export type Visit = Readonly<VisitRecord>;

/** A visit as it can be rendered. It never changes: a new object is a new render. */
export interface Page {
  readonly visit: Visit;
  readonly run: Run;
  readonly location: PageLocation;
  readonly navigationType: NavigationType;
  readonly outcome: Outcome;
  /** It is the server's page, hydrated at the server's URL while the browser is at another. */
  readonly isStandIn?: boolean;
  /** On a stand-in: the browser's URL, if every value of the page fits that too. */
  readonly alsoFits?: Destination;
}

/** What to render, with no page for the fallback. Of two swaps, the later `order` wins. */
export interface Swap {
  readonly order: number;
  readonly page?: Page;
}

/** What a host gives its switcher: a way to match, to show and to redirect, and what else its apps expect. */
export interface RouterAdapter {
  readonly match: (location: PageLocation) => Branch;
  readonly show: (swap: Swap) => void;
  /** Returns whether a navigation will follow. */
  readonly redirect: (redirect: Redirect, from: PageLocation) => boolean;
  /** Navigates as a link does. A promise says that the router may not have begun yet. */
  readonly go: (to: string, replace: boolean) => unknown;
  /** Whether the router has been asked to leave `from`, which it has yet to tell. The engine is notified if it stays. */
  readonly isLeaving?: (from: PageLocation) => boolean;
  /** For a router that may stay without a word: sees to it that the engine is notified all the same. */
  readonly checkLeaving?: () => void;
  readonly onCrash?: (error: unknown) => void;
  /** A page has begun to load for a new visitor. */
  readonly onNewVisitor?: () => void;
  /** A page has begun to load after any other reset, while the fallback shows. */
  readonly onReset?: () => void;
  /** Whether this navigation leaves out its plain items. */
  readonly skipsItems?: () => boolean;
  /** Gives a first page where the state has none, such as `planUnloadedPage`. */
  readonly firstPageOf?: (
    switcher: Switcher,
    location: PageLocation,
    navigationType: NavigationType,
  ) => Page | undefined;
  /** Every new location object is a navigation, even if only its hash differs. */
  readonly loadsEveryLocation?: boolean;
  /** A new location at the address shown loads nothing, as when a modal closes. */
  readonly keepsData?: boolean;
  /** Stands in for the server's record, in state that has none. */
  readonly impliedRecordOf?: (slice: LoadersState, location: PageLocation) => ServerRecord | undefined;
}

export interface SwitcherRecord {
  host: Host;
  adapter: RouterAdapter;
  /** The page that the first render showed. Its run starts with the first `navigate`. */
  firstPage?: Page;
  latest?: Visit;
  /** The pages handed to React, oldest first, from the one on screen onwards. */
  handedPages: readonly Page[];
  shown?: Page;
  /** The last swap that must not wait for a transition. It changes only with the host's `urgentRender`. */
  urgentSwap?: Swap;
  swaps: number;
  /** The visit that a progress bar shows. */
  pendingVisit?: Visit;
  /** The cache's clock at BEGIN, until END. */
  beganAt?: number;
  /** From a change of visitor until a page of theirs is on screen. */
  isChangingVisitor?: boolean;
  /** How many redirects in a row lead to the next visit. */
  redirects: number;
}

export type Switcher = Readonly<SwitcherRecord>;
