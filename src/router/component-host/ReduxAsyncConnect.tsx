// `<ReduxAsyncConnect>`, at the end: which location it shows, and how it renders the page that the engine gives it.
import React from 'react';
import type { ReactElement, ReactNode } from 'react';
import { parsePath, renderMatches, useLocation, useNavigate, useNavigationType } from 'react-router';
import type { Location } from 'react-router';
import type { Host } from '../../engine/host';
import { navigate } from '../../engine/navigation';
import type { Page } from '../../engine/navigation';
import type { Engine } from '../../engine/store';
import { editedTables } from '../../loaders/hotReload';
import { componentHostOptions } from '../../loaders/shapes';
import { useCommitEffect } from '../../react/compat';
import { PlaceContext } from '../../react/contexts';
import { useOptionChecks } from '../../react/devChecks';
import { usePage } from '../../react/hosting';
import type { HostProps } from '../../react/hosting';
import { useEngine } from '../../react/useEngine';
import { isSameUrl } from '../../url/location';
import type { NavigationType, PageLocation } from '../../url/location';
import {
  Boundary,
  contentOf,
  errorViewOf,
  HostFrame,
  LocationContext,
  NavigationContext,
  notFoundViewOf,
  RouteContext,
  RouteLevel,
  useDataRouter,
  useHistory,
  withEncodedPaths,
} from '../common';
import type { History, LocationValue, NavigationValue, RouteValue, Step } from '../common';
import { indexWhenIdle, isSameShape, matchBranch, warnOfUnrunFields, warnOfUnrunFieldsIn } from '../matching';
import type { RouteObject, RouterLevel } from '../matching';
import { createEarlyStart } from './earlyStart';
import { createSteering } from './steerHistory';

/** A table written inline brings new elements on every render, for the page that is already loaded. */
function levelsOf(page: Page, table: readonly RouteObject[]): readonly RouterLevel[] {
  const loaded = page.run.levels as readonly RouterLevel[];
  const current = page.visit.table === table ? undefined : matchBranch(table, page.location.pathname);
  if (!current || !isSameShape(current, page.run)) return loaded;
  return current.levels.map((level, index) => (level.info.fetchCode && loaded[index]) || level);
}

interface RenderedPage {
  element: ReactNode;
  /** Gives other elements the page's location and data. */
  wrap: (children: ReactNode, level?: number) => ReactNode;
}

/** What `useRoutes` would render, from matches that are already known. `navigation` replaces the router's own. */
function renderPage(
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
    element = wrap(
      <RouteLevel engine={host.engine} level={level}>
        {element}
      </RouteLevel>,
      level,
    );
  }
  return { element, wrap };
}

interface HostLocation {
  location: PageLocation;
  navigationType: NavigationType;
  isPinned: boolean;
  /** It was pinned at the last commit, so a modal may be closing. */
  wasPinned: boolean;
}

const ROOT: Location = { pathname: '/', search: '', hash: '', state: null, key: 'default' };

/** Which location to show: the router's, or one that the host is pinned to behind a modal. */
function useHostLocation(given: Partial<Location> | string | undefined, history: History): HostLocation {
  const routers = useLocation();
  const type: NavigationType = useNavigationType();
  // `<Routes location>` tells everything below it that the visitor came by Back.
  const mayBeOverridden = React.useContext(RouteContext).matches.length > 0 && type === 'POP';
  const entry = mayBeOverridden ? history.location : undefined;
  const asked = given ? { ...ROOT, ...(typeof given === 'string' ? parsePath(given) : given) } : routers;
  const isRouters = asked.key === routers.key && isSameUrl(asked, routers);
  const isPinned = !isRouters || (!!entry && entry.key !== routers.key);

  const last = React.useRef<HostLocation>(undefined);
  const before = last.current;
  // A background that is given as a path has no key, but is the page that was there.
  const isAsBefore = isPinned && before && asked.key === 'default' && isSameUrl(before.location, asked);
  const current = {
    location: isAsBefore ? before.location : isRouters ? routers : asked,
    navigationType: (entry && history.action) ?? type,
    isPinned,
    wasPinned: !!before?.isPinned,
  };
  useCommitEffect(() => {
    last.current = current;
  });
  return current;
}

type PropsAt = Omit<ReduxAsyncConnectProps, 'location'> & { location: Location };

/** The props of `<ReduxAsyncConnect>`. Only `routes` is required. */
export interface ReduxAsyncConnectProps extends HostProps<readonly RouteObject[]> {
  /** Shows this location instead of the router's, as for the page behind a modal. It has no basename. */
  location?: Partial<Location> | string;
  /** Wraps the page. It gets these props, the `location` of the page shown, and the page as `children`. */
  render?: (props: PropsAt & { children: ReactNode }) => ReactNode;
  /** Returning false skips the plain items of a navigation. */
  reloadOnPropsChange?: (props: PropsAt, nextProps: PropsAt) => unknown;
}

const NAME = '<ReduxAsyncConnect>';

interface HostSetting {
  engine: Engine;
  props: ReduxAsyncConnectProps;
  /** Given if nothing is rendered between the router and the host. Other apps do not ship it. */
  startEarly: typeof createEarlyStart | undefined;
}

function ComponentHost({ engine, props, startEarly }: HostSetting): ReactElement {
  const { routes, render, fallback, reloadOnPropsChange } = props;
  const navigation = useHistory();
  const { basename, navigator: history } = navigation;
  const { location, navigationType, isPinned, wasPinned } = useHostLocation(props.location, history);
  const router = useDataRouter();
  const outerMatch = React.useContext(RouteContext).matches.slice(-1)[0];
  const goTo = useNavigate();
  const propsAt = (at: PageLocation): PropsAt => Object.assign({}, props, { location: at as Location });

  const { switcher, page, urgentRender } = usePage(engine, props, {
    location,
    navigationType,
    basename,
    props: propsAt(location),
    reloadOnPropsChange,
    keepsData: wasPinned,
    match: ({ pathname }) => matchBranch(routes, pathname),
    hasMovedOn: (from): boolean => !isPinned && !!steering?.hasMovedOn(from),
    isOutrun: (rendered): boolean => !!early?.isOutrun(rendered),
    go: (to, replace) => goTo(to, { replace }),
    redirect({ to, leaves }) {
      const options: Step['options'] = {
        replace: true,
        isRedirect: true,
        preventScrollReset: !switcher.latest?.isCommitted,
      };
      if (leaves) window.location.replace(to);
      else void goTo(to, options);
      // A pinned host may not follow its router.
      return !leaves && !isPinned;
    },
  });

  useCommitEffect(() => {
    const { latest } = switcher;
    if (
      latest &&
      latest.table !== routes &&
      !isSameShape(latest.run, matchBranch(routes, latest.location.pathname))
    ) {
      navigate(switcher, latest.location, 'REPLACE', true);
    }
  }, [switcher, routes]);

  React.useEffect(() => indexWhenIdle(routes), [routes]);

  const steering = React.useMemo(
    () => (navigation.static ? undefined : createSteering(switcher, history, router, basename)),
    [navigation.static, switcher, history, router, basename],
  );
  useCommitEffect(() => steering?.start(), [steering]);
  // `reloadOnPropsChange` compares the props of two renders.
  const followsRouterAlone = !props.location && !reloadOnPropsChange;
  const early = React.useMemo(
    () => (followsRouterAlone && steering ? startEarly?.(switcher, steering) : undefined),
    [startEarly, followsRouterAlone, switcher, steering],
  );
  useCommitEffect(() => early?.start(), [early]);
  useCommitEffect(() => {
    steering?.onCommit(page, early?.onCommit(location) ?? location, isPinned);
    if (page) warnOfUnrunFieldsIn(page.run, NAME, switcher);
  });
  if (process.env.NODE_ENV !== 'production') {
    // eslint-disable-next-line react-hooks/rules-of-hooks -- a constant condition
    useCommitEffect(() => {
      const { latest } = switcher;
      if (latest && latest.table !== routes && editedTables.has(routes)) {
        navigate(switcher, latest.location, 'REPLACE', true);
      }
    }, [switcher, routes]);
    // eslint-disable-next-line react-hooks/rules-of-hooks -- a constant condition
    React.useEffect(() => page && warnOfUnrunFields(routes, NAME, switcher), [switcher, page, routes]);
  }

  const pagesHistory = page && steering?.historyOf(page);
  const rendered = React.useMemo(
    () =>
      page &&
      renderPage(
        switcher.host,
        page,
        routes,
        pagesHistory ? { ...navigation, navigator: pagesHistory } : navigation,
      ),
    [switcher, page, routes, navigation, pagesHistory],
  );
  let content = fallback;
  if (page && rendered) {
    const children = rendered.element;
    content = rendered.wrap(render ? render({ ...propsAt(page.location), children }) : children);
  }
  // From React Router 8.4, only this stops a data router from resolving our pages' links against its own route.
  if (router && outerMatch) {
    content = renderMatches([{ ...outerMatch, route: { id: outerMatch.route.id, element: <>{content}</> } }]);
  }
  return (
    <HostFrame
      engine={engine}
      urgentRender={urgentRender}
      isStandIn={!!page?.isStandIn}
      hasSilenced={!!steering?.hasSilenced()}
    >
      {content}
    </HostFrame>
  );
}

function useHostElement(props: ReduxAsyncConnectProps, startEarly?: HostSetting['startEarly']): ReactElement {
  if (process.env.NODE_ENV !== 'production') {
    // eslint-disable-next-line react-hooks/rules-of-hooks -- a constant condition
    useOptionChecks(NAME, props, { ...componentHostOptions(), location: 'any' }, true);
  }
  const engine = useEngine();
  return <ComponentHost key={engine.id} engine={engine} props={props} startEarly={startEarly} />;
}

/** `<ReduxAsyncConnect>` as the only child of a browser's router. It starts a click's visit sooner. */
export function LoneHost(props: ReduxAsyncConnectProps): ReactElement {
  return useHostElement(props, createEarlyStart);
}

/**
 * Renders `routes` at the router's location, and runs their loaders. The old page stays until the new one has its
 * data. Put it inside the store's `<Provider>` and a router.
 *
 * @example
 * const App = () => <ReduxAsyncConnect routes={routes} helpers={{ api }} fallback={<Spinner />} />;
 */
export function ReduxAsyncConnect(props: ReduxAsyncConnectProps): ReactElement {
  return useHostElement(props);
}
