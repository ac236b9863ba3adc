// What `startApp` does under the development server of redux-ahead/vite.
import React from 'react';
import type { ReactNode } from 'react';
import { editedTables, hotClient, showRenderError } from '../loaders/hotClient';
import type { RouteObject } from '../router/route';

type Table = readonly RouteObject[];

/** Catches what no route's boundary does. React Refresh mounts it again at the next edit. */
class OverlayBoundary extends React.Component<{ children: ReactNode }, { hasFailed?: boolean }> {
  override state: { hasFailed?: boolean } = {};

  static getDerivedStateFromError(): { hasFailed: boolean } {
    return { hasFailed: true };
  }

  override componentDidCatch(error: unknown): void {
    showRenderError(error);
  }

  override render(): ReactNode {
    return this.state.hasFailed ? null : this.props.children;
  }
}

export const withOverlay = (app: ReactNode): ReactNode => <OverlayBoundary>{app}</OverlayBoundary>;

export function followRouteEdits(first: Table, render: (routes: Table) => void): void {
  hotClient()?.routeListeners.set(first, (routes: Table) => {
    editedTables.add(routes);
    render(routes);
  });
}
