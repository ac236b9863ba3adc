// What a router's match looks like to the engine, whichever router it is.
import { fieldsOf } from '../state/values';
import type { Loader, MatchedRoute, Params, RouteMatch } from './loader';

/** As much of a mutation as a route knows. `typePrefix` is its key. */
export interface ListedMutation {
  readonly typePrefix: string;
  readonly '@mutation': object;
}

export interface RouteInfo {
  readonly route: Readonly<MatchedRoute>;
  readonly loaders: readonly Loader[];
  readonly component?: unknown;
  /** Whether it has an error boundary. */
  readonly catches?: boolean;
  /** Fetches the route's lazy code, then fills in `lazyLoaders` and the fields above. It rejects with `isWiring` if the code is wrong. */
  readonly fetchCode?: (context?: { signal: AbortSignal }) => Promise<unknown>;
  readonly lazyLoaders?: readonly Loader[];
  /** What may be posted to its pages, and to its children's. */
  readonly mutations?: readonly ListedMutation[];
}

/** One matched route. */
export interface Level {
  readonly info: RouteInfo;
  readonly match: RouteMatch;
}

/** The routes of one page, outermost first. */
export interface Branch {
  readonly levels: readonly Level[];
  readonly params: Params;
}

/** The level of the innermost route that lists the mutation, or -1. */
export const levelListing = ({ levels }: Pick<Branch, 'levels'>, key: string): number =>
  levels.map(({ info }) => !!info.mutations?.some(({ typePrefix }) => typePrefix === key)).lastIndexOf(true);

export const isLazyComponent = (component: unknown): component is object =>
  fieldsOf(component).$$typeof === Symbol.for('react.lazy');
