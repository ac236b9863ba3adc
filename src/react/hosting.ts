// What the component of every host is made of. `usePage` is where a router's new location reaches the engine.
import React from 'react';
import type { ReactNode } from 'react';
import { setCacheSize } from '../engine/cache';
import {
  configureHost,
  earlyHostOf,
  mountHost,
  noteCommit,
  offerEarlyStart,
  offerScope,
  watchCommits,
} from '../engine/host';
import type { Host } from '../engine/host';
import {
  commit,
  createSwitcher,
  findFirstPage,
  hasLostCode,
  navigate,
  setAdapter,
  setFirstPage,
  switcherOf,
} from '../engine/navigation';
import type { Page, RouterAdapter, Swap, Switcher } from '../engine/navigation';
import type { Scope } from '../engine/run';
import { notify } from '../engine/store';
import type { Engine } from '../engine/store';
import type { CommonOptions } from '../loaders/options';
import type { Helpers } from '../state/types';
import type { NavigationType, PageLocation } from '../url/location';
import { startTransition, useCommitEffect, useDeferredValue, useIsHydrating } from './compat';
import { warnOfUnreadState } from './readServerState';
import { useEngineValue } from './useEngine';
import { noteViewTransition, whenAnimatable } from './viewTransitions';

/** The props that every host takes. */
export interface OwnerProps extends CommonOptions {
  /** Reaches every loader as it is. A new object reloads nothing. */
  helpers?: Helpers;
  /** How many entries the cache keeps besides those on screen. The default is 50. */
  cacheSize?: number;
}

/** Makes a host's latest props the ones that its loads use. */
export function applyProps(
  host: Host,
  { helpers, filter, timeout, onError, serializeError, cacheSize }: OwnerProps,
): void {
  configureHost(host, { helpers, filter, timeout, onError, serializeError });
  if (cacheSize != null) setCacheSize(host.engine, cacheSize);
}

/** Ties a host to its component, and throws there what went wrong outside React. The result is for `UrgentContext`. */
export function useHost(host: Host): object {
  const urgentRender = useEngineValue(host.engine, () => host.urgentRender, Object.is);
  // Not a layout effect: React undoes those whenever a Suspense boundary above hides the host.
  React.useEffect(() => mountHost(host), [host]);

  const [asked, setCheckpoint] = React.useState(0);
  const checkpoint = useDeferredValue(asked);
  React.useEffect(() => watchCommits(host, setCheckpoint), [host]);
  React.useEffect(() => noteCommit(host, urgentRender, checkpoint), [host, urgentRender, checkpoint]);

  if (urgentRender.crash) throw urgentRender.crash.error;
  return urgentRender;
}

export interface HostProps<Routes> extends OwnerProps {
  routes: Routes;
  /** Shown until the first page is ready when there is no server state, and after `resetLoaders()`. */
  fallback?: ReactNode;
}

/** A router's view of this render. */
export interface Routing<Props> extends Omit<
  RouterAdapter,
  'show' | 'skipsItems' | 'isLeaving' | 'checkLeaving'
> {
  location: PageLocation;
  navigationType: NavigationType;
  basename?: string;
  /** Whether the visitor has left `from`, which React may have yet to render. */
  hasMovedOn: (from: PageLocation) => boolean;
  /** Whether a visit has begun for a later location than `rendered`, which then starts none. */
  isOutrun?: (rendered: PageLocation) => boolean;
  /** What `reloadOnPropsChange` compares. */
  props: Props;
  reloadOnPropsChange?: (props: Props, nextProps: Props) => unknown;
  /** More fields for the context of plain items. */
  extraContext?: object;
}

/** Gives a switcher its first page. It suspends while that needs lazy code, which keeps the server's HTML up. */
export function prepareFirstPage(
  switcher: Switcher,
  location: PageLocation,
  navigationType: NavigationType,
  isHydrating: boolean,
): void {
  // Some servers define `window`.
  const hasHtml = isHydrating && !switcher.host.engine.handover;
  const first = findFirstPage(switcher, location, navigationType, hasHtml);
  if (first instanceof Promise) throw first;
  // React would leave the server's HTML beside a page that comes later. After this error it renders afresh instead.
  if (hasHtml && !first && hasLostCode(switcher)) {
    throw new Error(
      "redux-ahead: the lazy code of the server's page did not come, so the browser renders it afresh. If a cache has kept that HTML, keep its build's files too.",
    );
  }
  if (process.env.NODE_ENV !== 'production' && hasHtml && !first) warnOfUnreadState();
  setFirstPage(switcher, first ?? switcher.adapter.firstPageOf?.(switcher, location, navigationType));
  offerEarlyStart(switcher.host, () => navigate(switcher, location, navigationType));
}

/** Tells the engine when React has put `page` on screen. */
export function usePageCommit(switcher: Switcher, page: Page | undefined): void {
  // Components above the host follow before the browser paints, or two visitors would share a frame.
  useCommitEffect(() => {
    if (page && switcher.isChangingVisitor) commit(switcher, page);
  }, [switcher, page]);
  // After the effects of the page's components, which claim the entries they own.
  React.useEffect(() => page && commit(switcher, page), [switcher, page]);
}

const newerOf = (last: Swap | undefined, next: Swap): Swap => (last && last.order > next.order ? last : next);

/** The page to render: the old one until the router's location has loaded. */
export function usePage<Props>(
  engine: Engine,
  props: HostProps<readonly unknown[]>,
  routing: Routing<Props>,
): { switcher: Switcher; page: Page | undefined; urgentRender: object } {
  const { location, navigationType } = routing;
  const isHydrating = useIsHydrating();
  const [swap, setSwap] = React.useState<Swap>();
  const [overtaken, setOvertaken] = React.useState<{ from: PageLocation }>();
  const [check, setCheck] = React.useState<{ from?: PageLocation }>();
  /** A location that the history has left with no render to follow, as when the app writes to it by itself. */
  const stayedAt = React.useRef<PageLocation>(undefined);
  const scope: Scope = {
    routes: props.routes,
    basename: routing.basename,
    extraContext: routing.extraContext,
  };
  const adapterAfter = (before: Props): RouterAdapter => ({
    show: (next) => whenAnimatable(() => startTransition(() => setSwap((last) => newerOf(last, next)))),
    skipsItems: () => !!routing.reloadOnPropsChange && !routing.reloadOnPropsChange(before, routing.props),
    ...routing,
    isLeaving: (from) => from !== stayedAt.current && routing.hasMovedOn(from),
    // A transition is rendered no sooner than the router's own.
    checkLeaving: () => startTransition(() => setCheck({ from: switcher.latest?.location })),
    redirect(redirect, from) {
      if (!routing.hasMovedOn(from)) return routing.redirect(redirect, from);
      startTransition(() => setOvertaken({ from }));
      return true;
    },
  });

  const [{ switcher, first }] = React.useState(() => {
    let switcher = switcherOf(earlyHostOf(engine));
    if (!switcher) {
      switcher = createSwitcher(engine, scope, adapterAfter(routing.props));
      applyProps(switcher.host, props);
      offerScope(switcher.host);
      prepareFirstPage(switcher, location, navigationType, isHydrating);
    }
    return {
      switcher,
      first: switcher.firstPage ?? switcher.handedPages[switcher.handedPages.length - 1],
    };
  });
  const urgentRender = useHost(switcher.host);

  const previous = React.useRef(routing.props);
  useCommitEffect(() => {
    setAdapter(switcher, adapterAfter(previous.current));
    previous.current = routing.props;
    configureHost(switcher.host, scope);
    applyProps(switcher.host, props);
    if (!routing.isOutrun?.(location)) navigate(switcher, location, navigationType);
  });

  useCommitEffect(() => {
    // The visitor came Back before React rendered their leaving, so no new location will end this navigation.
    if (overtaken && switcher.latest?.location === overtaken.from && !routing.hasMovedOn(overtaken.from)) {
      navigate(switcher, overtaken.from, 'POP', true);
    }
    // eslint-disable-next-line react-hooks/exhaustive-deps -- once for each redirect that was dropped
  }, [overtaken]);

  useCommitEffect(() => {
    if (!check) return;
    if (check.from && routing.hasMovedOn(check.from)) stayedAt.current = check.from;
    notify(engine);
    // eslint-disable-next-line react-hooks/exhaustive-deps -- once for each check
  }, [check]);

  const { urgentSwap } = switcher;
  const newest = urgentSwap && urgentSwap.order >= (swap?.order ?? 0) ? urgentSwap : swap;
  const page = newest ? newest.page : first;
  usePageCommit(switcher, page);
  useCommitEffect(() => swap && noteViewTransition(), [swap]);
  return { switcher, page, urgentRender };
}
