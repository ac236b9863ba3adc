import React from 'react';
import type { ComponentClass, ComponentType, FunctionComponent, ReactNode } from 'react';
import type { Place } from '../engine/readers';
import type { Task } from '../engine/run';
import { hotClient } from '../loaders/hotReload';
import type { Loader, Params } from '../loaders/loader';
import { logRejection } from '../loaders/options';
import { PlaceContext } from '../react/contexts';
import { checkComponent, finishWrapper, nameOf, routePropsAt } from '../react/hoc';
import type { RouteProps } from '../react/hoc';
import { useLoader } from '../react/useLoader';
import { warnOfOptions } from '../state/optionChecks';
import type { Shape } from '../state/optionChecks';
import type { StoredError } from '../state/types';
import { fieldsOf } from '../state/values';
import { queryOf } from '../url/location';
import { createPageItem } from './initialProps';
import type { PageLogger, PageStatics } from './initialProps';

/** What a page gets besides its initial props. */
interface PageProps extends RouteProps {
  pathname: string;
  params: Params;
  isLoading: boolean;
  /** Set if `getInitialProps` failed and no route has a boundary. The initial props are then missing. */
  error?: StoredError;
}

type Props = Record<string, unknown>;
type AnyPage = (((props: never) => ReactNode) | (new (props: never) => unknown)) & PageStatics;

type OwnPropsOf<Page> = Omit<
  Page extends (props: infer Own) => unknown
    ? Own
    : Page extends new (props: never) => { props: infer Own }
      ? Own
      : never,
  | keyof PageProps
  | (Page extends { getInitialProps(...args: never[]): infer Result } ? KeysOf<Awaited<Result>> : never)
>;
type KeysOf<Union> = Union extends unknown ? keyof Union : never;

/** A class keeps its own type as well, as a decorator must. */
type Wrapped<Page> = (Page extends new (props: never) => unknown
  ? ComponentClass<OwnPropsOf<Page>> & Page
  : FunctionComponent<OwnPropsOf<Page>>) & {
  reduxAsyncConnect: readonly Loader[];
};

type InnerPage = ComponentType<Props> & PageStatics;

const wrappers = /* @__PURE__ */ new WeakMap<object, InnerPage>();

/** For development. An edit makes a new item, and React renders with it before the page has been planned again. */
function tasksBeforeEdit(place: Place | undefined, wrapper: FunctionComponent, item: Loader): Task[] {
  if (!place || !hotClient()) return [];
  const { tasks, levels } = place.page.run;
  const isThisPage = ({ level }: Task): boolean =>
    fieldsOf(levels[level]?.info.component).displayName === wrapper.displayName;
  return tasks.filter((task) => task.loader.key === item.key && isThisPage(task));
}

function wrap(given: AnyPage, logger?: PageLogger): FunctionComponent {
  const Page = wrappers.get(given) ?? (given as InnerPage);
  const name = nameOf(Page);
  if (process.env.NODE_ENV !== 'production') {
    const statics: Shape = {
      getInitialProps: 'function',
      initialPropsWillGet: 'function',
      initialPropsDidGet: 'function',
      renderLoading: 'function',
      keepMounted: 'boolean',
    };
    warnOfOptions(`<${name}>`, { ...Page }, statics, true);
  }
  // A standard decorator's static fields land on the wrapper.
  const wrapper: FunctionComponent & PageStatics = WithInitialProps;
  const statics = (): PageStatics => (wrapper.getInitialProps ? wrapper : Page);
  const item = createPageItem(name, statics, logger);

  function WithInitialProps(ownProps: Props): ReactNode {
    const place = React.useContext(PlaceContext);
    const tasks = place?.page.run.tasks.filter(({ loader }) => loader === item) ?? [];
    if (process.env.NODE_ENV !== 'production' && !tasks.length) {
      tasks.push(...tasksBeforeEdit(place, wrapper, item));
    }
    const task = tasks.find(({ level }) => level === place?.level) ?? tasks[0];
    const routeProps = routePropsAt(place, item);
    if (!place || !task?.key || !routeProps) {
      throw new Error(
        `redux-ahead: no route of this page loads the initial props of <${name}>. Make it the Component of a route.`,
      );
    }
    const { data, loading, error } = useLoader<Props>(task.key);
    const [last, setLast] = React.useState<Props>();
    // Pages share a key, so after a failure the value there may be another page's.
    const initial = task.stage.status !== 'failed' ? data : task.isReload ? last : undefined;
    if (!loading && initial !== last) setLast(initial);

    const { params } = place.page.run;
    const { location } = routeProps;
    const page = statics();
    const shown = loading ? (page.keepMounted || task.isReload ? last : undefined) : initial;
    if (loading && !shown) {
      const routeInfo = { ...routeProps, params, query: queryOf(location) };
      return page.renderLoading?.({ context: place.host.scope.helpers, routeInfo }) ?? null;
    }
    return (
      <Page
        {...routeProps}
        pathname={location.pathname}
        params={params}
        {...(error !== null && { error })}
        {...ownProps}
        {...shown}
        isLoading={loading}
      />
    );
  }

  wrappers.set(wrapper, Page);
  return finishWrapper(wrapper, Page, `withInitialProps(${name})`, [item]);
}

/**
 * Runs `Page.getInitialProps(attributes, previous)` as a loader of its route, and spreads the result into its
 * props.
 *
 * @example
 * const route = { path: '/countries/:code', Component: withInitialProps(Country) };
 */
export function withInitialProps<Page extends AnyPage>(
  page: Page,
  _context?: ClassDecoratorContext,
): Wrapped<Page> {
  if (process.env.NODE_ENV !== 'production') checkComponent(page, 'withInitialProps');
  return wrap(page) as Wrapped<Page>;
}

/**
 * Makes a route's `lazy` for a module whose default export is a page with `getInitialProps`.
 *
 * @example
 * const route = { path: '/about', lazy: loadPage(() => import('./About')) };
 */
export function loadPage(
  importPage: () => PromiseLike<{ default: AnyPage }>,
  logger?: PageLogger,
): () => Promise<{ Component: FunctionComponent }> {
  if (process.env.NODE_ENV !== 'production' && typeof importPage !== 'function') {
    throw new TypeError("redux-ahead: loadPage got no function. Write loadPage(() => import('./Page')).");
  }
  if (process.env.NODE_ENV !== 'production') {
    warnOfOptions('the logger of loadPage', logger, { error: 'function', timing: 'function' }, true);
  }
  return async () => {
    try {
      const module: { default?: AnyPage } | undefined = await importPage();
      if (module?.default) return { Component: wrap(module.default, logger) };
      throw new TypeError(
        `redux-ahead: the module of ${String(importPage)} has no default export, only: ${Object.keys(module ?? {}).join(', ') || 'nothing'}. Export the page as default.`,
      );
    } catch (error) {
      logRejection(logger?.error?.('A page could not be imported', error));
      throw error;
    }
  };
}
