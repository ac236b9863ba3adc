// One route of the app's table, as a data router renders it.
import React from 'react';
import type { ReactNode } from 'react';
import { shallowEqual } from 'react-redux';
import { Outlet, useOutletContext, useRevalidator, useRouteError } from 'react-router';
import type { RouterState } from 'react-router';
import type { Place } from '../../engine/readers';
import { PlaceContext } from '../../react/contexts';
import { useEngine } from '../../react/useEngine';
import {
  Boundary,
  contentOf,
  errorViewOf,
  RouteContext,
  RouteLevel,
  RouterStateContext,
  useDataRouter,
  useHistory,
  withEncodedPaths,
} from '../common';
import type { RouteValue } from '../common';
import { infoOf } from '../matching';
import type { RouteObject } from '../matching';

/** For the failures of the router's own loaders and actions. */
export function RouterErrorView({ route, level }: { route: RouteObject; level: number }): ReactNode {
  const info = infoOf(route);
  const engine = useEngine(React.useContext(PlaceContext));
  const error = useRouteError();
  const wasRevalidating = useRevalidator().state === 'loading';
  const errorsNow = useDataRouter()?.state.errors;
  // The router has recovered while React was rendering. So `passedUp` has found nothing, and the next render has the page.
  if (!info.catches && wasRevalidating && !errorsNow) return null;
  if (!info.catches) throw error;
  return (
    <RouteLevel engine={engine} level={level}>
      {errorViewOf(info, { error })}
    </RouteLevel>
  );
}

/** The router takes every lazy route for a boundary. If its code brings none, the nearest one above shows its failure. */
function passedUp(
  state: RouterState | undefined,
  { page, level }: Required<Place>,
): { error: unknown } | undefined {
  // The router may have moved on from the page.
  if (state?.location.key !== page.location.key) return undefined;
  for (let below = level + 1; state?.errors && page.run.levels[below]?.info.catches === false; below++) {
    // The first match is the host.
    const id = state.matches[below + 1]?.route.id ?? '';
    if (id in state.errors) return { error: state.errors[id] };
  }
  return undefined;
}

/** The router's context for the route at `level`. A stand-in's routes have the matches that the server had. */
function useRouteValue({ page }: Place, level: number): RouteValue {
  const routers = React.useContext(RouteContext);
  const matches = React.useContext(RouterStateContext)?.matches ?? [];
  const { navigator: history } = useHistory();
  if (!page.isStandIn) return routers;
  return {
    ...routers,
    isDataRoute: true,
    matches: matches.slice(0, level + 2).map((match) => withEncodedPaths(history, { ...match })),
  };
}

export function RouteView({ route, level }: { route: RouteObject; level: number }): ReactNode {
  const info = infoOf(route);
  const current = React.useContext(PlaceContext) as Place;
  const outletContext = useOutletContext();
  const routeContext = useRouteValue(current, level);
  const params = routeContext.matches.slice(-1)[0]?.params;
  // From React Router 8.4, no context that version 7 also has holds the router's errors.
  const routerState = useDataRouter()?.state;
  // The same element, or the route would render whenever the router's state changes.
  // eslint-disable-next-line react-hooks/exhaustive-deps -- lazy code replaces the fields
  const view = React.useMemo(() => contentOf(info), [info.fields]);
  // A route that an animation keeps mounted finds a later page above it, and keeps its own.
  const [kept, keep] = React.useState(current);
  const isCurrent =
    current.page.run.levels[level]?.info === info && shallowEqual(current.page.run.params, params);
  if (isCurrent && kept !== current) keep(current);
  const own = isCurrent ? current : kept;
  const place = React.useMemo(() => ({ host: own.host, page: own.page, level }), [own, level]);

  const { depth, isCaught, error } = place.page.outcome;
  if (level > depth || (level === depth && !isCaught)) return null;
  const content = (
    <RouteContext.Provider value={routeContext}>
      {view || <Outlet context={outletContext} />}
    </RouteContext.Provider>
  );
  return (
    <PlaceContext.Provider value={place}>
      <RouteLevel engine={place.host.engine} level={level}>
        {info.catches ? (
          <Boundary
            page={place.page}
            failure={level === depth ? { error } : passedUp(routerState, place)}
            renderError={(caught) => (
              <RouteContext.Provider value={{ ...routeContext, outlet: null }}>
                {errorViewOf(info, caught)}
              </RouteContext.Provider>
            )}
          >
            {content}
          </Boundary>
        ) : (
          content
        )}
      </RouteLevel>
    </PlaceContext.Provider>
  );
}
