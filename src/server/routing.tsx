// What the handler and its router ask of each other, and the router that it has unless it is given another.
import React from 'react';
import type { ReactNode } from 'react';
import { StaticRouter } from 'react-router';
import { isLive } from '../engine/run';
import type { Destination, Run } from '../engine/run';
import { serve } from '../engine/serving';
import type { ServerResult, Serving } from '../engine/serving';
import { ReduxAsyncConnect } from '../router/component-host';
import { warnOfUnrunFields, warnOfUnrunFieldsIn } from '../router/matching';
import type { RouteObject } from '../router/matching';
import type { PageLocation } from '../url/location';
import type { Post, Setting } from './post';

/** A page whose run is live, for the handler to render and release. */
export interface LoadedPage {
  readonly run: Run;
  /** The router with the page in it. `wrap` adds the app's own providers. */
  readonly createRouter: (wrap: (page: ReactNode) => ReactNode) => ReactNode;
  /** For the router in the browser. */
  readonly routerData?: unknown;
}

export interface Loaded extends Pick<ServerResult, 'status' | 'redirect' | 'timings'> {
  /** Absent after a redirect, or if the visitor has left. */
  readonly page?: LoadedPage;
}

/** How a router wants a request answered. */
export interface Plan {
  /** To perform before the page loads. */
  readonly post?: Post;
  /** Nothing is to be streamed, since the visitor may have no script. */
  readonly isWhole?: boolean;
  readonly load: (serving: Serving) => Promise<Loaded>;
}

/** One request, once it has a store. None of the app's routes has run yet. */
export interface Job extends Setting {
  readonly request: Request;
  /** With the basename, and without the address of a post. */
  readonly location: PageLocation;
  readonly destination: Destination;
  readonly post: Post | undefined;
  readonly maxFormSize: number;
  /** Call it at most once. It answers a failure with a response too. */
  readonly respond: (plan: Plan) => Promise<Response>;
  /** Gives the plain response for a failure that leaves no page to show. */
  readonly fail: (error: unknown) => Response;
  /** Adds the app's headers to a response that is not from `respond`. */
  readonly adopt: (response: Response) => Response;
}

/** Called once for each handler. */
export type Routing = (routes: readonly RouteObject[]) => (job: Job) => Promise<Response>;

async function load({ options, destination, location }: Job, serving: Serving): Promise<Loaded> {
  const { routes, helpers, basename } = options;
  const { run, result } = await serve(options, destination, serving);
  warnOfUnrunFieldsIn(run, 'createHandler');
  const createRouter: LoadedPage['createRouter'] = (wrap) => (
    <StaticRouter location={location} basename={basename}>
      {wrap(<ReduxAsyncConnect routes={routes} helpers={helpers} />)}
    </StaticRouter>
  );
  const { status, redirect, timings } = result;
  return { status, redirect, timings, page: isLive(run) ? { run, createRouter } : undefined };
}

export const defaultRouting: Routing = (routes) => {
  warnOfUnrunFields(routes, 'createHandler');
  return (job) => job.respond({ post: job.post, load: (serving) => load(job, serving) });
};
