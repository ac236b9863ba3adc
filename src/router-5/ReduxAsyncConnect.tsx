import React from 'react';
import type { ReactElement, ReactNode } from 'react';
import { batch } from 'react-redux';
import { planUnloadedPage } from '../engine/navigation';
import type { Page, RouterAdapter } from '../engine/navigation';
import { rewindRuns } from '../engine/run';
import { setAppResetHandler, setRenderBatching } from '../engine/store';
import type { Engine } from '../engine/store';
import type { Level } from '../loaders/branch';
import { isDefined, needsOf } from '../loaders/loader';
import type { Loader } from '../loaders/loader';
import { extraOf } from '../loaders/options';
import { componentHostOptions } from '../loaders/shapes';
import { PlaceContext, UrgentContext } from '../react/contexts';
import { useOptionChecks } from '../react/devChecks';
import { usePage } from '../react/hosting';
import type { HostProps } from '../react/hosting';
import { useEngine } from '../react/useEngine';
import type { StoreContext } from '../react/useEngine';
import { beginGlobalLoad, endGlobalLoad } from '../state/actions';
import { cacheOf } from '../state/slice';
import { matchBranch } from './matchBranch';
import { config, router, useRouterProps } from './peers';
import type { RouteConfig, RouterProps } from './peers';

type Table = readonly RouteConfig[];

/** A copy of the table in which the last route of `branch` renders nothing. */
function blank(routes: Table, [level, ...below]: readonly Level[]): Table {
  return routes.map((route) => {
    if (route !== level?.info.route) return route;
    return below.length
      ? { ...route, routes: blank(route.routes ?? [], below) }
      : { ...route, component: undefined, render: () => null };
  });
}

/** Components render their own child routes, so a route whose guard has not passed is blanked in the table. */
function renderableRoutes(routes: Table, { run, outcome, visit, location }: Page): Table {
  if (routes === visit.table) {
    return outcome.depth < run.levels.length ? blank(routes, run.levels.slice(0, outcome.depth + 1)) : routes;
  }
  // The app has built another table since the page loaded. Only keys tell which guards are the same.
  const isUnpassed = (loader: Loader): boolean =>
    needsOf(loader).some(isUnpassed) ||
    (isDefined(loader) &&
      !!loader.guard &&
      !run.guards.some((task) => task.key === loader.key && task.level < outcome.depth));
  const { levels } = matchBranch(routes, location.pathname);
  const depth = levels.findIndex((level) => level.info.loaders.some(isUnpassed));
  return depth < 0 ? routes : blank(routes, levels.slice(0, depth + 1));
}

type PropsAt<Route> = ReduxAsyncConnectProps<Route> & RouterProps;

/** The props of `<ReduxAsyncConnect>`. Only `routes` is required. */
export interface ReduxAsyncConnectProps<Route = RouteConfig> extends HostProps<Route[]> {
  /** Renders the page. It gets these props and the router's, and the default rendering as `children`. */
  render?(props: PropsAt<Route> & { children: ReactNode }): ReactNode;
  /** Returning false skips the plain items of a navigation. */
  reloadOnPropsChange?(props: PropsAt<Route>, nextProps: PropsAt<Route>): unknown;
  /** The context that was given to `<Provider>`, if it is not react-redux's own. */
  context?: StoreContext;
  /** Other props reach plain items. */
  [extra: string]: unknown;
}

/** redux-connect wrote only `loaded`, and meant it for whatever URL the page is at. */
const impliedRecordOf: RouterAdapter['impliedRecordOf'] = (slice, { pathname }) =>
  slice.loaded && !cacheOf(slice).writer ? { pathname, unfinished: {} } : undefined;

function ComponentHost({
  engine,
  ownProps,
}: {
  engine: Engine;
  ownProps: ReduxAsyncConnectProps;
}): ReactElement {
  const routerProps = useRouterProps();
  const { history, location } = routerProps;
  const globalLoad = React.useMemo(
    () => ({
      beginGlobalLoad: () => engine.store.dispatch(beginGlobalLoad()),
      endGlobalLoad: () => engine.store.dispatch(endGlobalLoad()),
    }),
    [engine],
  );
  const props = { helpers: {}, ...ownProps, ...globalLoad, ...routerProps };
  const { routes, fallback, render, reloadOnPropsChange } = props;

  const { switcher, page, urgentRender } = usePage(engine, props, {
    location,
    navigationType: history.action,
    // History keeps its basename to itself, but shows it in every href.
    basename: history.createHref({ pathname: '/' }).replace(/^#.*/, '/'),
    props,
    reloadOnPropsChange,
    extraContext: extraOf(props),
    // The ways of redux-connect that its apps rely on.
    loadsEveryLocation: true,
    impliedRecordOf,
    firstPageOf: fallback === undefined ? planUnloadedPage : undefined,
    match: ({ pathname }) => matchBranch(routes, pathname),
    hasMovedOn: ({ key }) => !!key && !!history.location.key && history.location.key !== key,
    go: (to, replace) => (replace ? history.replace(to) : history.push(to)),
    redirect({ to, leaves }) {
      const here = history.location;
      if (leaves) window.location.replace(to);
      else history.replace(to);
      // A <Prompt> may have refused.
      return history.location !== here;
    },
  });

  const { host } = switcher;
  const place = React.useMemo(() => page && { host, page }, [host, page]);
  const { Route } = router();
  const renderPage = (): ReactNode => {
    const table = page ? renderableRoutes(routes, page) : routes;
    const children = config.renderRoutes(table);
    return render ? render({ ...props, routes: table as RouteConfig[], children }) : children;
  };
  return (
    <UrgentContext.Provider value={urgentRender}>
      {place ? (
        <PlaceContext.Provider value={place}>
          <Route location={place.page.location} render={renderPage} />
        </PlaceContext.Provider>
      ) : (
        fallback
      )}
    </UrgentContext.Provider>
  );
}

/**
 * Renders `routes` at the router's location, and runs their loaders. The old page stays until the new one has its
 * data. Put it inside the store's `<Provider>` and a router.
 *
 * @example
 * const App = () => <ReduxAsyncConnect routes={routes} helpers={{ api }} fallback={<Spinner />} />;
 */
export function ReduxAsyncConnect<Route extends RouteConfig>(
  props: ReduxAsyncConnectProps<Route>,
): ReactElement {
  if (process.env.NODE_ENV !== 'production') {
    // eslint-disable-next-line react-hooks/rules-of-hooks -- a constant condition
    useOptionChecks('<ReduxAsyncConnect>', props, componentHostOptions(), true);
  }
  const engine = useEngine(undefined, props.context);
  setRenderBatching(engine, batch);
  // As in redux-connect, an app that empties its store keeps its page.
  setAppResetHandler(engine, rewindRuns);
  return <ComponentHost key={engine.id} engine={engine} ownProps={props} />;
}
