import React from 'react';
import type { ReactNode } from 'react';
import { firstPage } from '../engine/firstPage';
import type { NavigationType, PageLocation } from '../engine/loader';
import { commit, createNavigator, navigate } from '../engine/navigator';
import type { Host, Navigator, Page, Swap } from '../engine/navigator';
import type { Owner } from '../engine/owner';
import type { Engine, Scope } from '../engine/types';
import { startTransition, useCommitEffect } from './compat';
import { applyProps, useOwner } from './useOwner';
import type { OwnerProps } from './useOwner';

export interface HostProps<Routes> extends OwnerProps {
  routes: Routes;
  /** Shown until the first page is ready when there is no server state, and after `resetLoaders()`. */
  fallback?: ReactNode;
}

/** A router's view of this render. */
export interface Routing<Props> extends Omit<Host, 'show' | 'skipsItems'> {
  location: PageLocation;
  navigationType: NavigationType;
  basename?: string;
  /** Whether the visitor has left `from`, which React may have yet to render. */
  hasMovedOn: (from: PageLocation) => boolean;
  /** What `reloadOnPropsChange` compares. */
  props: Props;
  reloadOnPropsChange?: (props: Props, nextProps: Props) => unknown;
  /** More fields for the context of plain items. */
  extra?: object;
}

/** Gives a navigator its first page. It suspends while that needs lazy code, which keeps the server's HTML up. */
export function prepareFirstPage(
  navigator: Navigator,
  location: PageLocation,
  navigationType: NavigationType,
): void {
  const { owner } = navigator;
  const first = firstPage(navigator, location, navigationType);
  if (first instanceof Promise) throw first;
  navigator.first = first;
  owner.early = { owner, navigator, start: () => navigate(navigator, location, navigationType) };
}

/** The page to render: the old one until the router's location has loaded. */
export function usePage<Props>(
  engine: Engine,
  props: HostProps<readonly unknown[]>,
  routing: Routing<Props>,
): { navigator: Navigator; page: Page | undefined; alarm: Owner['alarm'] } {
  const { location, navigationType } = routing;
  const [swap, setSwap] = React.useState<Swap>();
  const [overtaken, setOvertaken] = React.useState<{ from: PageLocation }>();
  const { match, hasMovedOn, isLegacy, showsAtOnce } = routing;
  const host: Host = {
    match,
    redirect(redirect, from) {
      if (!hasMovedOn(from)) return routing.redirect(redirect, from);
      startTransition(() => setOvertaken({ from }));
      return true;
    },
    isLegacy,
    showsAtOnce,
    show: (next) => startTransition(() => setSwap(next)),
  };
  const scope: Scope = { routes: props.routes, basename: routing.basename, extra: routing.extra };

  const { navigator, first } = React.useState(() => {
    let navigator = engine.early?.navigator;
    if (!navigator) {
      navigator = createNavigator(engine, scope, host);
      applyProps(navigator.owner, props);
      prepareFirstPage(navigator, location, navigationType);
    }
    return { navigator, first: navigator.first ?? navigator.pages[navigator.pages.length - 1] };
  })[0];
  const alarm = useOwner(navigator.owner);

  const previous = React.useRef(routing.props);
  useCommitEffect(() => {
    const before = previous.current;
    previous.current = routing.props;
    Object.assign(navigator.owner.scope, scope);
    applyProps(navigator.owner, props);
    navigator.host = {
      ...host,
      skipsItems: () => !!routing.reloadOnPropsChange && !routing.reloadOnPropsChange(before, routing.props),
    };
    navigate(navigator, location, navigationType);
  });

  useCommitEffect(() => {
    // The visitor came Back before React rendered their leaving, so no new location will end this navigation.
    if (overtaken && navigator.latest?.location === overtaken.from && !hasMovedOn(overtaken.from)) {
      navigate(navigator, overtaken.from, 'POP', true);
    }
    // eslint-disable-next-line react-hooks/exhaustive-deps -- once for each redirect that was dropped
  }, [overtaken]);

  const latest = alarm.swap && alarm.swap.order >= (swap?.order ?? 0) ? alarm.swap : swap;
  const page = latest ? latest.page : first;
  // After the effects of the page's components, which claim the entries they own.
  React.useEffect(() => page && commit(navigator, page), [navigator, page]);
  return { navigator, page, alarm };
}
