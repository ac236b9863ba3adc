import React from 'react';
import type { ReactNode } from 'react';
import { noteThrown } from '../../engine/navigation';
import type { Page } from '../../engine/navigation';
import { showRenderError } from '../../loaders/hotReload';
import { CaughtContext } from '../../react/contexts';
import { infoOf } from '../matching';
import type { RouteObject, RouterRouteInfo } from '../matching';

type Caught = { error: unknown } | undefined;

interface Props {
  page: Page;
  /** The loader's failure that this route shows. */
  failure: Caught;
  renderError: (caught: NonNullable<Caught>) => ReactNode;
  children?: ReactNode;
}

interface State {
  page: Page;
  thrown: Caught;
}

/** Shows a loader's failure or a render error, until the page changes or is invalidated. */
export class Boundary extends React.Component<Props, State> {
  override state: State = { page: this.props.page, thrown: undefined };

  static getDerivedStateFromError(error: unknown): Partial<State> {
    return { thrown: { error } };
  }

  static getDerivedStateFromProps({ page }: Props, state: State): State | null {
    return page === state.page ? null : { page, thrown: undefined };
  }

  override componentDidCatch(): void {
    noteThrown(this.props.page.visit);
    if (process.env.NODE_ENV !== 'production') showRenderError(this.state.thrown?.error);
  }

  override render(): ReactNode {
    const caught = this.props.failure ?? this.state.thrown;
    return caught ? this.props.renderError(caught) : this.props.children;
  }
}

export function errorViewOf(
  { fields: { ErrorBoundary, errorElement } }: RouterRouteInfo,
  caught: NonNullable<Caught>,
): ReactNode {
  return (
    <CaughtContext.Provider value={caught}>
      {ErrorBoundary ? <ErrorBoundary /> : errorElement}
    </CaughtContext.Provider>
  );
}

export const contentOf = ({ fields: { Component, element } }: RouterRouteInfo): ReactNode =>
  Component ? <Component /> : element;

const NOT_FOUND = { error: { name: 'Response', message: 'Not Found', status: 404 } };

/** As in React Router's data routers, the root route's boundary shows a URL that nothing matches. */
export function notFoundViewOf(table: readonly RouteObject[]): ReactNode {
  const root = table.length === 1 ? table[0] : table.find((route) => !route.path || route.path === '/');
  return root ? errorViewOf(infoOf(root), NOT_FOUND) : null;
}
