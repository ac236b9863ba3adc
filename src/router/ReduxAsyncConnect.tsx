import React from 'react';
import type { ReactElement, ReactNode } from 'react';
import { useLocation, useNavigate, useNavigationType } from 'react-router';
import type { Location } from 'react-router';
import { navigate } from '../engine/navigation';
import type { Engine } from '../engine/store';
import { useCommitEffect } from '../react/compat';
import { UrgentContext } from '../react/contexts';
import { useEngine } from '../react/useEngine';
import { usePage } from '../react/usePage';
import type { HostProps } from '../react/usePage';
import { stripBasename } from '../url/location';
import type { PageLocation } from '../url/location';
import { isSameShape, matchBranch } from './matchBranch';
import { renderPage } from './renderPage';
import type { RouteObject } from './route';
import { useHistory } from './unsafe';
import type { History } from './unsafe';

type PropsAt = ReduxAsyncConnectProps & { location: Location };

export interface ReduxAsyncConnectProps extends HostProps<readonly RouteObject[]> {
  /** Wraps the page. It gets these props, the `location` of the page shown, and the page as `children`. */
  render?: (props: PropsAt & { children: ReactNode }) => ReactNode;
  /** Returning false skips the plain items of a navigation. */
  reloadOnPropsChange?: (props: PropsAt, nextProps: PropsAt) => unknown;
}

function hasMovedOn({ location: here }: History, from: PageLocation, basename: string): boolean {
  if (!here || here.key === from.key) return false;
  // An app's own `history.replaceState` wipes the key.
  return here.key !== 'default' || stripBasename(here.pathname, basename) !== from.pathname;
}

function Host({ engine, props }: { engine: Engine; props: ReduxAsyncConnectProps }): ReactElement {
  const { routes, render, fallback, reloadOnPropsChange } = props;
  const { basename, navigator: history } = useHistory();
  const location = useLocation();
  const navigationType = useNavigationType();
  const goTo = useNavigate();

  const { navigator, page, urgentRender } = usePage(engine, props, {
    location,
    navigationType,
    basename,
    props: { location, ...props },
    reloadOnPropsChange,
    match: ({ pathname }) => matchBranch(routes, pathname),
    hasMovedOn: (from) => hasMovedOn(history, from, basename),
    redirect({ to, leaves }) {
      if (leaves) window.location.replace(to);
      else void goTo(to, { replace: true });
      return !leaves;
    },
  });

  useCommitEffect(() => {
    const { latest } = navigator;
    if (
      latest &&
      latest.table !== routes &&
      !isSameShape(latest.run, matchBranch(routes, latest.location.pathname))
    ) {
      navigate(navigator, latest.location, 'REPLACE', true);
    }
  }, [navigator, routes]);

  const { host } = navigator;
  const rendered = React.useMemo(
    () => page && renderPage(host, page, routes, history),
    [host, page, routes, history],
  );
  let content = fallback;
  if (page && rendered) {
    const children = rendered.element;
    content = rendered.wrap(
      render ? render({ ...props, location: page.location as Location, children }) : children,
    );
  }
  return <UrgentContext.Provider value={urgentRender}>{content}</UrgentContext.Provider>;
}

/** Renders `routes` at the router's location. The old page stays until the new one has loaded. */
export function ReduxAsyncConnect(props: ReduxAsyncConnectProps): ReactElement {
  const engine = useEngine();
  return <Host key={engine.id} engine={engine} props={props} />;
}
