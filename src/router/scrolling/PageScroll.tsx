import React from 'react';
import type { ReactElement } from 'react';
import type { Page } from '../../engine/navigation';
import { PlaceContext } from '../../react/contexts';
import { useOptionChecks } from '../../react/devChecks';
import { isSameAddress, isSamePath } from '../../url/location';
import type { PageLocation } from '../../url/location';
import { courseOf, RouterStateContext } from '../common';
import type { Step } from '../common';
import {
  hashTarget,
  isAtBottom,
  jumpTo,
  keepTrying,
  navigationTiming,
  positionOf,
  readPositions,
  savePosition,
} from './positions';
import type { Positions } from './positions';

export interface PageScrollProps {
  /** `auto`: top or hash target on entering, restored on Back. `reset`: never restored. `manual`: left to the app. */
  mode?: 'auto' | 'reset' | 'manual';
}

interface Props extends Required<PageScrollProps> {
  page: Page;
  /** What a data router says of this navigation. */
  preventScrollReset: boolean | undefined;
}

/** The visitor is typing or choosing in one of these, and it is still there. */
const KEEPS_FOCUS = 'input, textarea, select, [contenteditable], [role=tab], dialog, [role$=dialog]';

function keepsScroll({ from, to, options, addsNoEntry, behindModal }: Step): boolean {
  if (options?.preventScrollReset || options?.isRedirect) return !!options.preventScrollReset;
  const closesModal = !!behindModal && isSameAddress(behindModal.location, to);
  return closesModal || (addsNoEntry && isSamePath(from, to));
}

/** Tells a screen reader that the page has changed, and makes Tab go on from there. */
function moveFocus(target: HTMLElement | undefined): void {
  const element =
    target ??
    document.querySelector<HTMLElement>('main h1') ??
    document.querySelector<HTMLElement>('main, h1') ??
    document.body;
  if (element.tabIndex < 0 && !element.hasAttribute('tabindex')) {
    element.tabIndex = -1;
    element.addEventListener('blur', () => element.removeAttribute('tabindex'), { once: true });
  }
  element.focus({ preventScroll: true });
}

/** A class, because only `getSnapshotBeforeUpdate` sees the scroll position before the old page has gone. */
class Scroller extends React.Component<Props> {
  private positions: Positions = {};
  /** The URL of the link that the browser is following by itself. */
  private anchor?: string;
  /** Ends the wait for content that the page does not have yet. */
  private stopTrying?: () => void;
  /** Where the window stopped, on a page that was too short for its saved position. */
  private shortAt?: number;

  private readonly save = (location: PageLocation): void => {
    if (window.scrollY !== this.shortAt) this.positions = savePosition(this.positions, location);
  };

  private readonly onPageHide = (): void => {
    this.save(this.props.page.location);
    // The browser restores a reloaded page before its first paint, which is sooner than we could.
    if (this.props.mode === 'auto') history.scrollRestoration = 'auto';
  };

  // The browser scrolls for a plain `<a href="#…">` before the router hears of it.
  private readonly onClick = ({ target, defaultPrevented }: Event): void => {
    this.anchor = defaultPrevented ? undefined : (target as Partial<Element>).closest?.('a')?.href;
    if (this.anchor) this.save(this.props.page.location);
  };

  private readonly onTouch = (): void => this.stopTrying?.();

  private readonly takeOver = (): void => {
    if (this.props.mode !== 'manual') history.scrollRestoration = 'manual';
  };

  private listen(method: 'addEventListener' | 'removeEventListener'): void {
    window[method]('pagehide', this.onPageHide);
    window[method]('pageshow', this.takeOver);
    window[method]('click', this.onClick);
    window[method]('pointerdown', this.onTouch);
    window[method]('keydown', this.onTouch);
  }

  /** Whether this navigation was asked to leave the visitor where they are. */
  private staysPut(previous: Page): boolean {
    const { location, navigationType, run } = this.props.page;
    if (navigationType === 'POP') return false;
    const isSamePage = previous.location.pathname === location.pathname;
    const steps = courseOf(run.engine)?.steps?.();
    const last = steps?.[steps.length - 1]?.options;
    // If the visitor is still on the same page, the pages that they did not wait for have moved nothing.
    const isWishOfLast = isSamePage && last?.preventScrollReset && !last.isRedirect;
    const isTweak = navigationType === 'REPLACE' && isSamePage;
    return this.props.preventScrollReset || isWishOfLast || (steps?.every(keepsScroll) ?? isTweak);
  }

  /** With no `previous`, this is the document's first page. `isPlaced` says that the browser has shown it already. */
  private scroll(previous: Page | undefined, isPlaced?: boolean): void {
    const { location, navigationType } = this.props.page;
    if (this.props.mode === 'manual') return;
    const restores = this.props.mode === 'auto' && navigationType === 'POP' && (previous || isReload());
    const saved = restores ? positionOf(this.positions, location) : undefined;
    // The visitor may have scrolled it since, unless the browser has merely run out of page.
    if (isPlaced && window.scrollY && !(saved && saved[1] > window.scrollY && isAtBottom())) return;
    const isUnseenQuery =
      restores && !saved && !location.hash && previous?.location.pathname === location.pathname;
    const stays = previous && (isUnseenQuery || this.staysPut(previous));
    const isOldHash =
      stays && previous.location.hash === location.hash && previous.location.search !== location.search;
    const arrive = (): boolean => {
      if (saved) {
        this.shortAt = jumpTo(saved) ? undefined : window.scrollY;
        return this.shortAt === undefined;
      }
      const target = hashTarget(location.hash);
      target?.scrollIntoView();
      return !!target;
    };
    if (isOldHash || arrive()) return;
    if (!saved && !stays && !isPlaced) jumpTo([0, 0]);
    if (saved || location.hash) this.stopTrying = keepTrying(arrive);
  }

  private focus(previous: Page, focusedBefore: Element | null): void {
    const { location } = this.props.page;
    const focused = document.activeElement === document.body ? null : document.activeElement;
    const target = hashTarget(location.hash);
    const isNewPlace = previous.location.pathname !== location.pathname || target;
    const isTakenByPage = focused !== focusedBefore;
    const isKept =
      focused && (isTakenByPage || focused.closest(KEEPS_FOCUS) || (!target && this.staysPut(previous)));
    if (isNewPlace && !isKept) moveFocus(target);
  }

  override componentDidMount(): void {
    const { isStandIn, visit } = this.props.page;
    this.positions = readPositions();
    this.takeOver();
    this.listen('addEventListener');
    if (!isStandIn) this.scroll(undefined, visit.arrival === 'resume');
  }

  override getSnapshotBeforeUpdate({ page }: Props): Element | null {
    const isLeft = page.location !== this.props.page.location && !page.isStandIn;
    if (isLeft && this.anchor !== window.location.href) this.save(page.location);
    return document.activeElement;
  }

  override componentDidUpdate(
    { page: previous, mode }: Props,
    _: unknown,
    focusedBefore: Element | null,
  ): void {
    const { location, navigationType, run } = this.props.page;
    if (mode !== this.props.mode) this.takeOver();
    if (previous.location === location) return;
    this.stopTrying?.();
    this.shortAt = undefined;
    if (previous.isStandIn && navigationType !== 'PUSH') {
      this.scroll(undefined, previous.run === run || previous.location.pathname === location.pathname);
    } else if (this.anchor !== window.location.href) {
      this.scroll(previous);
      this.focus(previous, focusedBefore);
    }
    this.anchor = undefined;
  }

  override componentWillUnmount(): void {
    this.save(this.props.page.location);
    this.stopTrying?.();
    history.scrollRestoration = 'auto';
    this.listen('removeEventListener');
  }

  override render(): null {
    return null;
  }
}

/** Whether this document was reloaded or returned to, rather than opened afresh. */
const isReload = (): boolean => navigationTiming()?.type !== 'navigate';

/**
 * Scrolls to the top of each new page, restores the position on Back, and moves the focus to the page's heading.
 * Render it once, in the root layout.
 */
export function PageScroll(props: PageScrollProps): ReactElement {
  const { mode = 'auto' } = props;
  if (process.env.NODE_ENV !== 'production') {
    // eslint-disable-next-line react-hooks/rules-of-hooks -- a constant condition
    useOptionChecks('<PageScroll>', props, { mode: ['auto', 'reset', 'manual'] });
  }
  const place = React.useContext(PlaceContext);
  const routerState = React.useContext(RouterStateContext);
  if (!place) {
    throw new Error('redux-ahead: <PageScroll> is outside the page. Render it in the root layout.');
  }
  return <Scroller mode={mode} page={place.page} preventScrollReset={routerState?.preventScrollReset} />;
}
