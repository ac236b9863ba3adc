// The types of React Router 5, as far as this entry uses it. The package named `react-router` is version 7
// where this is compiled and version 5 where it runs, so it is typed here rather than imported by type.
import React from 'react';
import type { ComponentType, Context, ReactElement, ReactNode } from 'react';
import * as reactRouter from 'react-router';
// @ts-expect-error -- it ships no types
import * as reactRouterConfig from 'react-router-config';
import type { Loader, RouteMatch } from '../loaders/loader';
import type { NavigationType, PageLocation } from '../url/location';

/** A react-router-config route. Fields of the app's own are kept. */
export interface RouteConfig {
  key?: string | number | bigint | null;
  path?: string | readonly string[];
  exact?: boolean;
  strict?: boolean;
  component?: unknown;
  render?: (props: never) => ReactNode;
  routes?: readonly RouteConfig[];
  /** The route's loaders. Those of its component's `asyncConnect` follow them. */
  promises?: readonly Loader[];
}

interface History {
  action: NavigationType;
  location: PageLocation;
  push(to: string | Partial<PageLocation>, state?: unknown): void;
  replace(to: string | Partial<PageLocation>, state?: unknown): void;
  goBack(): void;
  createHref(location: { pathname: string }): string;
}

export interface RouterProps {
  history: History;
  location: PageLocation;
  match: RouteMatch;
  staticContext?: object;
}

interface Router {
  Route: ComponentType<{ location: PageLocation; render: () => ReactNode }>;
  __RouterContext: Context<RouterProps | undefined>;
}

interface Config {
  matchRoutes: (
    routes: readonly RouteConfig[],
    pathname: string,
  ) => { route: RouteConfig; match: RouteMatch }[];
  renderRoutes: (routes: readonly RouteConfig[]) => ReactElement;
}

export const config = reactRouterConfig as Config;

const isVersion5 = (module: object): module is Router => '__RouterContext' in module;

export function router(): Router {
  if (!isVersion5(reactRouter)) {
    throw new Error(
      "redux-ahead/react-router-5 needs react-router 5. With 7 or 8, import from 'redux-ahead'.",
    );
  }
  return reactRouter;
}

/** What `withRouter` gives. */
export function useRouterProps(): RouterProps {
  const props = React.useContext(router().__RouterContext);
  if (!props) {
    throw new Error(
      'redux-ahead: there is no router here. Wrap the app in <BrowserRouter>, or <StaticRouter> on the server.',
    );
  }
  return props;
}
