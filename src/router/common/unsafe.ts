// The only file that touches React Router's UNSAFE_ exports. Holding a location cannot be done without them.
import React from 'react';
import type { ContextType } from 'react';
import {
  UNSAFE_DataRouterContext,
  UNSAFE_LocationContext as LocationContext,
  UNSAFE_NavigationContext as NavigationContext,
  UNSAFE_RouteContext as RouteContext,
} from 'react-router';
import type { DataRouter, Location, Navigator } from 'react-router';
import type { NavigationType } from '../../url/location';

export type LocationValue = ContextType<typeof LocationContext>;
export type RouteValue = ContextType<typeof RouteContext>;

export type NavigationValue = ContextType<typeof NavigationContext>;

export { LocationContext, NavigationContext, RouteContext };
export { UNSAFE_DataRouterStateContext as RouterStateContext } from 'react-router';

/** `location` is where a history is now, which React may not have rendered yet. A data router has none. */
export type History = Navigator & { location?: Location; action?: NavigationType };

export function useHistory(): NavigationValue & { navigator: History } {
  if (process.env.NODE_ENV !== 'production' && !NavigationContext) {
    throw new Error(
      "redux-ahead: this entry needs React Router 7 or 8. With version 5, import from 'redux-ahead/react-router-5'.",
    );
  }
  const navigation = React.useContext(NavigationContext) as NavigationValue | null;
  if (!navigation) {
    throw new Error(
      'redux-ahead: there is no router here, or react-router is loaded twice. Wrap the app in <BrowserRouter> or <StaticRouter>.',
    );
  }
  return navigation;
}

export const useDataRouter = (): DataRouter | undefined => React.useContext(UNSAFE_DataRouterContext)?.router;

/** `useRoutes` hands on pathnames encoded again, and relative links are resolved from them. */
function encode(history: History, pathname: string): string {
  if (!history.encodeLocation || /^[\w/-]*$/.test(pathname)) return pathname;
  return history.encodeLocation(pathname.replace(/[%?#]/g, encodeURIComponent)).pathname;
}

export const withEncodedPaths = <Match extends { pathname: string; pathnameBase: string }>(
  history: History,
  match: Match,
): Match =>
  Object.assign(match, {
    pathname: encode(history, match.pathname),
    pathnameBase: encode(history, match.pathnameBase),
  });
