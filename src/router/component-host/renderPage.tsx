import React from 'react';
import type { ReactNode } from 'react';
import type { Host } from '../../engine/host';
import type { Page } from '../../engine/navigation';
import { PlaceContext } from '../../react/contexts';
import {
  Boundary,
  contentOf,
  errorViewOf,
  LocationContext,
  NavigationContext,
  notFoundViewOf,
  RouteContext,
  withEncodedPaths,
} from '../common';
import type { LocationValue, NavigationValue, RouteValue } from '../common';
import { isSameShape, matchBranch } from '../matching';
import type { RouteObject, RouterLevel } from '../matching';

/** A table written inline brings new elements on every render, for the page that is already loaded. */
function levelsOf(page: Page, table: readonly RouteObject[]): readonly RouterLevel[] {
  const loaded = page.run.levels as readonly RouterLevel[];
  const current = page.visit.table === table ? undefined : matchBranch(table, page.location.pathname);
  if (!current || !isSameShape(current, page.run)) return loaded;
  return current.levels.map((level, index) => (level.info.fetchCode && loaded[index]) || level);
}

export interface RenderedPage {
  element: ReactNode;
  /** Gives other elements the page's location and data. */
  wrap: (children: ReactNode, level?: number) => ReactNode;
}

/** What `useRoutes` would render, from matches that are already known. `navigation` replaces the router's own. */
export function renderPage(
  host: Host,
  page: Page,
  table: readonly RouteObject[],
  navigation: NavigationValue,
): RenderedPage {
  const { location, navigationType, outcome } = page;
  const pageLocation = { location, navigationType } as LocationValue;
  const outer = { host, page, level: undefined };
  // Every route has providers of its own, so one that an animation keeps mounted keeps its location and data.
  const wrap = (children: ReactNode, level?: number): ReactNode => (
    <LocationContext.Provider value={pageLocation}>
      <PlaceContext.Provider value={level === undefined ? outer : { host, page, level }}>
        <NavigationContext.Provider value={navigation}>{children}</NavigationContext.Provider>
      </PlaceContext.Provider>
    </LocationContext.Provider>
  );

  const levels = levelsOf(page, table);
  const matches = levels.map(({ info, pathname, pathnameBase }) =>
    withEncodedPaths(navigation.navigator, {
      route: info.route,
      params: page.run.params,
      pathname,
      pathnameBase,
    }),
  ) as RouteValue['matches'];

  let element = levels.length ? null : notFoundViewOf(table);
  for (let level = outcome.depth - (outcome.isCaught ? 0 : 1); level >= 0; level--) {
    const { info } = levels[level] as RouterLevel;
    const inRoute = (children: ReactNode, outlet: ReactNode): ReactNode => (
      <RouteContext.Provider
        value={{ outlet, matches: matches.slice(0, level + 1), isDataRoute: false } as RouteValue}
      >
        {children}
      </RouteContext.Provider>
    );
    element = inRoute(contentOf(info) || element, element);
    if (info.catches) {
      element = (
        <Boundary
          page={page}
          failure={level === outcome.depth ? { error: outcome.error } : undefined}
          renderError={(caught) => inRoute(errorViewOf(info, caught), null)}
        >
          {element}
        </Boundary>
      );
    }
    element = wrap(element, level);
  }
  return { element, wrap };
}
