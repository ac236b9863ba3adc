// What `startApp` does under the development server of redux-ahead/vite.
import React from 'react';
import type { ReactNode } from 'react';
import { editedTables, hotClient, showRenderError } from '../loaders/hotReload';
import { fetchCodeAt } from '../router/matching';
import type { RouteObject } from '../router/matching';

type Table = readonly RouteObject[];

interface Props {
  children: ReactNode;
}

interface State {
  hasFailed?: boolean;
  app?: ReactNode;
}

/** Catches what no route's boundary does. It tries again for new routes, and React Refresh does for other edits. */
class OverlayBoundary extends React.Component<Props, State> {
  override state: State = {};

  static getDerivedStateFromError(): State {
    return { hasFailed: true };
  }

  static getDerivedStateFromProps({ children }: Props, { app }: State): State | null {
    return children === app ? null : { app: children, hasFailed: false };
  }

  override componentDidCatch(error: unknown): void {
    showRenderError(error);
  }

  override render(): ReactNode {
    return this.state.hasFailed ? null : this.props.children;
  }
}

export const withOverlay = (app: ReactNode): ReactNode => <OverlayBoundary>{app}</OverlayBoundary>;

/** Until React Refresh has seen a component's new version, React would take it for another, and drop its state. */
export function followRouteEdits(
  first: Table,
  basename: string | undefined,
  render: (routes: Table) => void,
): void {
  const client = hotClient();
  let newest = first;
  client?.routeListeners.set(first, async (routes: Table) => {
    newest = routes;
    // Whatever is wrong with the table, the page meets it again and shows it.
    await fetchCodeAt(routes, window.location.pathname, basename).catch(() => {});
    await client.refresh();
    if (routes !== newest) return;
    editedTables.add(routes);
    render(routes);
  });
}
