import React from 'react';
import type { Context, ReactNode } from 'react';
import type { EntryPlace, Place } from '../engine/readers';
import { describeError } from '../state/loadError';
import type { FailedPost, LoadersState, StoredError } from '../state/types';
import type { SelectorScope } from './readServerState';

export const PlaceContext: Context<Place | undefined> = /* @__PURE__ */ React.createContext<
  Place | undefined
>(undefined);

/** Changes with each urgent render of the host. It reaches readers that are suspended, which have no subscription yet. */
export const UrgentContext: Context<unknown> = /* @__PURE__ */ React.createContext<unknown>(undefined);

export const CaughtContext: Context<{ error: unknown } | undefined> = /* @__PURE__ */ React.createContext<
  { error: unknown } | undefined
>(undefined);

/** Present while `createHandler` or `loadTree` renders. */
export interface ServerRender {
  /** The state that the browser will hydrate from, while later values are streamed. */
  readonly shell?: LoadersState;
  /** Present while values are streamed. */
  readonly selectorScope?: SelectorScope;
  /** For a reader that can render without its value. It may start the load, and may suspend. */
  readonly preload: (entry: EntryPlace) => void;
  /** What a suspending reader throws while it has no value. */
  readonly obstacleOf: (entry: EntryPlace) => unknown;
  /** The post that this page is the answer to. */
  readonly post?: FailedPost;
  /** Gives the marks that tell `createHandler` which route has rendered a head tag. */
  readonly markOf?: (side: 'open' | 'close', level: number) => ReactNode;
  readonly setStatus?: (status: number, redirectTo?: string) => void;
}

export const ServerContext: Context<ServerRender | undefined> = /* @__PURE__ */ React.createContext<
  ServerRender | undefined
>(undefined);

/** The state that the HTML was rendered from, or will be. */
export const hydratedSlice = (
  place: Place | undefined,
  server: ServerRender | undefined,
): LoadersState | undefined => (server ? server.shell : place?.host.firstSlice);

/**
 * In a route's boundary, the failure that it shows: a loader's as it is stored, or what a render threw. Elsewhere,
 * the failure that decided the page's status, if there is one.
 *
 * @example
 * const Problem = () => <h1>{useLoadError()?.status === 404 ? 'Not found' : 'Sorry'}</h1>;
 */
export function useLoadError(): StoredError | undefined {
  const caught = React.useContext(CaughtContext);
  const place = React.useContext(PlaceContext);
  const error = caught ? caught.error || describeError(caught.error) : place?.page.outcome.error;
  return error as StoredError | undefined;
}
