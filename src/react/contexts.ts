import React from 'react';
import type { Context } from 'react';
import type { Page } from '../engine/navigator';
import type { Owner } from '../engine/owner';
import type { Task } from '../engine/types';
import type { LoadersState } from '../state/types';

/** Where a component is rendered. `level` is its route's place in the page, if the router tells. */
export interface Place {
  owner: Owner;
  page: Page;
  level?: number;
}

export const PlaceContext: Context<Place | undefined> = /* @__PURE__ */ React.createContext<
  Place | undefined
>(undefined);

/** Reaches readers that are suspended, which have no subscription yet. */
export const AlarmContext: Context<unknown> = /* @__PURE__ */ React.createContext<unknown>(undefined);

export const CaughtContext: Context<{ error: unknown } | undefined> = /* @__PURE__ */ React.createContext<
  { error: unknown } | undefined
>(undefined);

/** Present while `createHandler` or `loadTree` renders. */
export interface ServerRender {
  /** The state that the browser will hydrate from, while later values are streamed. */
  shell?: LoadersState;
  /** Every reader waits for its value, because nothing will be streamed. */
  isWhole?: boolean;
  /** Starts a component's load in the request's scope. */
  load(host: Owner, id: string, plan: (owner: Owner) => Task): Task;
  /** Leaves the nearest Suspense boundary to the browser. */
  bail(task?: Task): never;
  setStatus?(status: number, redirectTo?: string): void;
}

export const ServerContext: Context<ServerRender | undefined> = /* @__PURE__ */ React.createContext<
  ServerRender | undefined
>(undefined);
