// What `startApp` asks of its router, and the router that it has unless it is given another.
import type { Store } from '@reduxjs/toolkit';
import React from 'react';
import type { EffectCallback, ReactNode } from 'react';
import { BrowserRouter } from 'react-router';
import { LoneHost, ReduxAsyncConnect } from '../router/component-host';
import type { ReduxAsyncConnectProps } from '../router/component-host';
import type { RouteObject } from '../router/matching';

interface Start {
  readonly store: Store;
  readonly basename: string | undefined;
  readonly hostProps: Omit<ReduxAsyncConnectProps, 'location'>;
  /** Puts the app's own providers around the page. */
  readonly wrap: (page: ReactNode) => ReactNode;
  /** Whether the app has any. */
  readonly hasProviders: boolean;
  /** What the server's router has sent. */
  readonly routerData: unknown;
}

/** Gives the router with the page in it. Under a development server, it is called again for each edit of the routes. */
type RenderRouter = (routes: readonly RouteObject[]) => ReactNode;

export type Routing = (start: Start) => RenderRouter | Promise<RenderRouter>;

/** It holds a `Routing`, which is no promise to apps. */
export interface StartRouter {
  readonly '@browser': unknown;
}

/** Ends what `run` starts when the app unmounts. */
export function WhileMounted({ run, children }: { run: EffectCallback; children: ReactNode }): ReactNode {
  React.useLayoutEffect(run, [run]);
  return children;
}

export const defaultRouting: Routing = ({ basename, hostProps, wrap, hasProviders }) => {
  const Host = hasProviders ? ReduxAsyncConnect : LoneHost;
  return (routes) => (
    <BrowserRouter basename={basename}>{wrap(<Host {...hostProps} routes={routes} />)}</BrowserRouter>
  );
};
