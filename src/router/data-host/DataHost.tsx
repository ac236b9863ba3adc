// The root route of a data router, in each of its three states.
import React from 'react';
import type { ReactNode } from 'react';
import {
  matchRoutes,
  Outlet,
  renderMatches,
  useLocation,
  useNavigation,
  useNavigationType,
  useRouteError,
} from 'react-router';
import type { DataRouter, RouterState } from 'react-router';
import { retakeFirstSlice } from '../../engine/host';
import type { Page } from '../../engine/navigation';
import { createEmptyPlace } from '../../engine/readers';
import { startTransition, useCommitEffect, useIsHydrating } from '../../react/compat';
import { PlaceContext } from '../../react/contexts';
import { prepareFirstPage, useHost, usePageCommit } from '../../react/hosting';
import { isSameAddress } from '../../url/location';
import {
  HostFrame,
  LocationContext,
  NavigationContext,
  RouteContext,
  RouterStateContext,
  useDataRouter,
  useHistory,
} from '../common';
import type { History, LocationValue } from '../common';
import { indexWhenIdle } from '../matching';
import type { RouteObject } from '../matching';
import type { Bridge } from './bridge';
import { Uncaught } from './middleware';
import { steerRouter } from './steerRouter';

/**
 * Given `silences`, keeps effects from navigating through the history. From React Router 8.4, what `renderMatches`
 * renders goes that way, and the router cannot tell it from the app's own calls.
 */
function Silenced({ silences, children }: { silences?: () => boolean; children: ReactNode }): ReactNode {
  const navigation = useHistory();
  const value = React.useMemo(() => {
    if (!silences) return navigation;
    const history = navigation.navigator;
    const unlessSilenced =
      (method: 'push' | 'replace'): History['push'] =>
      (...args) =>
        silences() ? undefined : history[method](...args);
    return {
      ...navigation,
      navigator: { ...history, push: unlessSilenced('push'), replace: unlessSilenced('replace') },
    };
  }, [navigation, silences]);
  return <NavigationContext.Provider value={value}>{children}</NavigationContext.Provider>;
}

export const ROOT_ID = 'redux-ahead';

/** A failure of middleware, with the level of the boundary that shows it. */
interface MiddlewareFailure {
  depth: number;
  error: unknown;
}

/** Takes the server's page, if no loader has run here: the router took the server's data, or this is the server. */
function useFirstPage({ switcher, followTable }: Bridge, onlyIfHydrating?: boolean): void {
  const location = useLocation();
  const navigationType = useNavigationType();
  const isHydrating = useIsHydrating();
  followTable(useDataRouter());
  React.useState(() => {
    if (switcher.latest || switcher.firstPage || (onlyIfHydrating && !isHydrating)) return;
    retakeFirstSlice(switcher.host);
    prepareFirstPage(switcher, location, navigationType, isHydrating);
  });
}

/** The page for the router's location. Until that is ready, it is the server's, whatever its URL, or the last visitor's. */
function pageFor(
  { switcher, hasOldData, isFromBeforeReset, fits }: Bridge,
  { location, matches }: Pick<RouterState, 'location' | 'matches'>,
): Page | undefined {
  if (isFromBeforeReset(matches)) return undefined;
  const { firstPage: first, handedPages: pages } = switcher;
  const isOwn = (page: Page): boolean =>
    !page.isStandIn && isSameAddress(page.location, location) && fits(page.run, matches);
  const own = [...pages].reverse().find(isOwn);
  const [oldest] = pages;
  const isPlaceholder = !!oldest?.isStandIn || !!oldest?.visit.frozen;
  const keepsPlaceholder = isPlaceholder && (hasOldData(matches) || (!own && !!oldest?.isStandIn));
  return first ?? (keepsPlaceholder ? oldest : own);
}

/** The routes that show a failure of middleware. Layouts whose data is missing are left out. */
function matchesForFailure(
  { matches, loaderData }: RouterState,
  { depth }: MiddlewareFailure,
  page: Page | undefined,
): RouterState['matches'] {
  const shown = matches.slice(1, depth + 2);
  const hasData = page && shown.slice(0, -1).every(({ route }) => !route.loader || route.id in loaderData);
  return hasData ? shown : shown.slice(-1);
}

/** Gives the routes below the page that belongs to the router's location. */
export function DataHost({ bridge, failure }: { bridge: Bridge; failure?: MiddlewareFailure }): ReactNode {
  const { switcher } = bridge;
  const { host } = switcher;
  const location = useLocation();
  const navigationType = useNavigationType();
  const navigation = useNavigation();
  const router = useDataRouter() as DataRouter;
  const routerState = React.useContext(RouterStateContext) as RouterState;
  const { outlet } = React.useContext(RouteContext);
  const [, rerender] = React.useReducer((count: number) => count + 1, 0);
  const urgentRender = useHost(host);
  useFirstPage(bridge);

  const loaded = pageFor(bridge, { location, matches: routerState.matches });
  const standIn = loaded?.isStandIn ? loaded : undefined;
  const place = React.useMemo(() => {
    const page = loaded ?? (failure && createEmptyPlace(host).page);
    const outcome = failure && { status: 500, isCaught: true, ...failure };
    return (
      page && {
        host,
        page: standIn ?? { ...page, location, navigationType, outcome: outcome ?? page.outcome },
      }
    );
  }, [host, loaded, standIn, failure, location, navigationType]);
  // A stand-in is rendered with the location and the matches that the server had.
  const [pagesLocation, pagesState] = React.useMemo(() => {
    const at = standIn?.location ?? location;
    const state = standIn ? { ...routerState, matches: matchRoutes(router.routes, at) ?? [] } : routerState;
    return [at, state];
  }, [standIn, location, router, routerState]);
  const locationValue = React.useMemo(
    () => ({ location: pagesLocation, navigationType }) as LocationValue,
    [pagesLocation, navigationType],
  );
  const leafOf = ({ matches }: RouterState): unknown => matches[matches.length - 1]?.route.id;
  const isOtherPage = leafOf(pagesState) !== leafOf(routerState);

  const [hasSilenced, silence] = React.useReducer(() => true, false);
  const steering = React.useMemo(() => steerRouter(host.engine, router), [host, router]);
  useCommitEffect(() => steering.start(), [steering]);
  useCommitEffect(
    () => steering.onCommit(location.key, standIn && silence),
    [steering, location.key, standIn],
  );
  useCommitEffect(
    () => bridge.onRendered(router, location, () => startTransition(rerender)),
    [bridge, router, location, navigationType, navigation],
  );
  const { routes } = host.scope;
  React.useEffect(() => indexWhenIdle(routes as readonly RouteObject[]), [routes]);
  usePageCommit(switcher, loaded);

  let content: ReactNode = <Outlet />;
  if (failure) {
    const matches = matchesForFailure(router.state, failure, loaded);
    content = <React.Fragment key={location.key}>{renderMatches(matches)}</React.Fragment>;
  } else if (isOtherPage || !outlet) {
    content = (
      <Silenced silences={standIn && steering.silences}>
        {renderMatches(pagesState.matches.slice(1))}
      </Silenced>
    );
  }
  return (
    <HostFrame
      engine={host.engine}
      urgentRender={urgentRender}
      isStandIn={!!standIn}
      hasSilenced={hasSilenced}
    >
      {place ? (
        <LocationContext.Provider value={locationValue}>
          <RouterStateContext.Provider value={pagesState}>
            <PlaceContext.Provider value={place}>{content}</PlaceContext.Provider>
          </RouterStateContext.Provider>
        </LocationContext.Provider>
      ) : (
        bridge.fallback
      )}
    </HostFrame>
  );
}

function Waiting({ bridge }: { bridge: Bridge }): ReactNode {
  // So that unmounting aborts the first page's loads.
  useHost(bridge.switcher.host);
  return bridge.fallback;
}

/** While the router waits for its first page. If there is a server's page to hydrate, that shows meanwhile. */
export function Starting({ bridge }: { bridge: Bridge }): ReactNode {
  useFirstPage(bridge, true);
  const isHydrating = useIsHydrating();
  const [hasPage] = React.useState(isHydrating && !!bridge.switcher.firstPage);
  return hasPage ? <DataHost bridge={bridge} /> : <Waiting bridge={bridge} />;
}

/** The root's boundary, in a table that has middleware. */
export function RootBoundary({ bridge }: { bridge: Bridge }): ReactNode {
  const error = useRouteError();
  const location = useLocation();
  const router = useDataRouter();
  const failure = React.useMemo(() => {
    // What a render threw is not in the router's state.
    const depth = router?.state.errors?.[ROOT_ID] === error ? bridge.noteMiddlewareFailure(location) : -1;
    return depth < 0 ? undefined : { depth, error };
  }, [bridge, router, location, error]);
  return failure ? <DataHost bridge={bridge} failure={failure} /> : <Uncaught error={error} />;
}
