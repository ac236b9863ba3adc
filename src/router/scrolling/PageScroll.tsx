import React from 'react';
import type { ReactElement, RefObject } from 'react';
import { currentSwitcher } from '../../engine/navigation';
import type { Page } from '../../engine/navigation';
import { PlaceContext } from '../../react/contexts';
import { useOptionChecks } from '../../react/devChecks';
import { isSameAddress, isSamePath } from '../../url/location';
import type { PageLocation } from '../../url/location';
import { courseOf, RouteContext, RouterStateContext } from '../common';
import type { Step } from '../common';
import { createContainerBinding, windowBinding } from './bindings';
import type { Binding, ContainerProps } from './bindings';
import { navigationTiming, positionOf, savePosition } from './positions';
import { hashTarget, isShortOf, jumpTo, keepTrying, scrollToHash, topOf } from './surface';
import type { Position, Surface } from './surface';

export interface PageScrollProps {
  /** `auto`: top or hash target on entering, restored on Back. `reset`: never restored. `manual`: left to the app. */
  mode?: 'auto' | 'reset' | 'manual';
  /** The ref of an element to scroll instead of the window. */
  container?: RefObject<HTMLElement | null>;
}

interface Props extends ContainerProps {
  mode: Required<PageScrollProps>['mode'];
  /** What a data router says of this navigation. */
  preventScrollReset: boolean | undefined;
}

/** How a surface comes to a page. */
interface Approach {
  /** Nothing if no navigation has brought the page, as for the document's first. */
  previous?: Page;
  /** The browser has shown the page already. */
  isPlaced?: boolean;
  /** The visitor came Back to the page before the surface was there. */
  isLateReturn?: boolean;
  /** The surface's element on `previous`. */
  oldElement?: HTMLElement;
}

/** What was there before a commit. */
interface Before {
  focused: Element | null;
  /** The surface's element. */
  element?: HTMLElement;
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

/** The page that `page` is taking the place of. The engine hears of a commit only after its layout effects. */
function pageBefore(page: Page): Page | undefined {
  const shown = currentSwitcher(page.run.engine)?.shown;
  return shown?.visit === page.visit ? undefined : shown;
}

/** A class, because only `getSnapshotBeforeUpdate` sees the scroll position before the old page has gone. */
class Scroller extends React.Component<Props> {
  private readonly binding: Binding =
    this.props.container === undefined ? windowBinding : createContainerBinding(() => this.props);
  /** A mount has no snapshot, so this is from its render. */
  private beforeMount?: Before =
    typeof document === 'undefined' ? undefined : { focused: document.activeElement };
  /** Lets go of the surface. It is there only while this is mounted. */
  private release?: () => void;
  /** The page at the last unmount. StrictMode and Suspense mount the same instance again. */
  private unmountedAt?: Page;
  /** The URL of the link that the browser is following by itself. */
  private anchor?: string;
  /** Ends the wait for content that the page does not have yet. */
  private stopTrying?: () => void;
  /** Where the surface stopped, on a page that was too short for its saved position. */
  private shortAt?: number;

  private save(location: PageLocation, position: Position | undefined): void {
    if (position && position[1] !== this.shortAt) savePosition(this.binding.storageKey(), location, position);
  }

  private saveCurrent(location: PageLocation): void {
    this.save(location, this.binding.find()?.position());
  }

  private readonly onPageHide = (): void => {
    this.saveCurrent(this.props.page.location);
    // The browser restores a reloaded page before its first paint, which is sooner than we could.
    if (this.props.mode === 'auto') this.binding.setRestoration('auto');
  };

  // The browser scrolls for a plain `<a href="#…">` before the router hears of it.
  private readonly onClick = ({ target, defaultPrevented }: Event): void => {
    this.anchor = defaultPrevented ? undefined : (target as Partial<Element>).closest?.('a')?.href;
    if (this.anchor) this.saveCurrent(this.props.page.location);
  };

  private readonly onTouch = (): void => this.stopTrying?.();

  private readonly takeOver = (): void => {
    if (this.props.mode !== 'manual') this.binding.setRestoration('manual');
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

  private scroll(surface: Surface, { previous, isPlaced, isLateReturn, oldElement }: Approach): void {
    const { location, navigationType } = this.props.page;
    const key = this.binding.storageKey();
    const isReturn = navigationType === 'POP' && (previous || isLateReturn || isReload());
    const restores = this.props.mode === 'auto' && isReturn;
    const restored = restores ? positionOf(key, location) : undefined;
    // The visitor may have scrolled it since, unless the browser has merely run out of page.
    if (isPlaced && topOf(surface) && !(restored && isShortOf(surface, restored))) return;
    const isUnseenQuery =
      restores && !restored && !location.hash && previous?.location.pathname === location.pathname;
    const stays = previous && (isUnseenQuery || this.staysPut(previous));
    const isOldHash =
      stays && previous.location.hash === location.hash && previous.location.search !== location.search;
    const isNew = surface.element !== oldElement;
    if (isOldHash && !isNew) return;
    // To stay put, a new element must go to where the old one was.
    const inherits = stays && isNew && (isOldHash || !location.hash);
    const saved = inherits ? positionOf(key, previous.location) : restored;
    const arrive = (): boolean => {
      if (!saved) return scrollToHash(surface, location.hash);
      this.shortAt = jumpTo(surface, saved) ? undefined : topOf(surface);
      return this.shortAt === undefined;
    };
    if (arrive()) return;
    if (!saved && !stays && !isPlaced) jumpTo(surface, [0, 0]);
    const isWaiting = saved || (location.hash && !hashTarget(location.hash));
    if (isWaiting) this.stopTrying = keepTrying(surface, () => !this.release || arrive());
  }

  /** Scrolls for the page that is being committed. */
  private place(approach: Approach): void {
    const { location } = this.props.page;
    this.stopTrying?.();
    this.binding.whenAttached((surface) => {
      const isCurrent = !!this.release && this.props.page.location === location;
      if (isCurrent && this.props.mode !== 'manual') this.scroll(surface, approach);
    });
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

  /** Moves the scroll and the focus from `previous` to the page that is being committed. */
  private follow(previous: Page, before: Before): void {
    const { location, navigationType, run } = this.props.page;
    if (previous.location === location) return;
    this.stopTrying?.();
    this.shortAt = undefined;
    if (previous.isStandIn && navigationType !== 'PUSH') {
      this.place({ isPlaced: previous.run === run || previous.location.pathname === location.pathname });
    } else if (this.anchor !== window.location.href) {
      this.place({ previous, oldElement: before.element });
      this.focus(previous, before.focused);
    }
    this.anchor = undefined;
  }

  override componentDidMount(): void {
    const { page, container } = this.props;
    this.release = this.binding.mount();
    this.takeOver();
    this.listen('addEventListener');
    // A container's layout can come with any navigation.
    const previous = container && (this.unmountedAt ?? pageBefore(page));
    const isLateReturn = !!container && page.visit.arrival === 'back';
    if (previous) this.follow(previous, this.beforeMount ?? { focused: document.activeElement });
    else if (!page.isStandIn) this.place({ isPlaced: page.visit.arrival === 'resume', isLateReturn });
    this.beforeMount = undefined;
  }

  override getSnapshotBeforeUpdate({ page }: Props): Before {
    const isLeft = page.location !== this.props.page.location && !page.isStandIn;
    if (isLeft && this.anchor !== window.location.href) this.saveCurrent(page.location);
    return { focused: document.activeElement, element: this.binding.find()?.element };
  }

  override componentDidUpdate({ page, mode }: Props, _: unknown, before: Before): void {
    if (mode !== this.props.mode) this.takeOver();
    this.follow(page, before);
  }

  override componentWillUnmount(): void {
    this.unmountedAt = this.props.page;
    this.save(this.props.page.location, this.binding.partingPosition());
    this.binding.setRestoration('auto');
    this.listen('removeEventListener');
    // A wait for content ends by itself, unless this is mounted again first.
    this.release?.();
    this.release = undefined;
  }

  override render(): null {
    return null;
  }
}

/** Whether this document was reloaded or returned to, rather than opened afresh. */
const isReload = (): boolean => navigationTiming()?.type !== 'navigate';

/**
 * Scrolls to the top of each new page, restores the position on Back, and moves the focus to the page's heading.
 * Render it once in the root layout for the window, and once with `container` for each element that scrolls.
 */
export function PageScroll(props: PageScrollProps): ReactElement {
  const { mode = 'auto' } = props;
  // `condition && ref` leaves it out.
  const container = (props.container as unknown) === false ? undefined : props.container;
  if (process.env.NODE_ENV !== 'production') {
    // eslint-disable-next-line react-hooks/rules-of-hooks -- a constant condition
    useOptionChecks('<PageScroll>', props, { mode: ['auto', 'reset', 'manual'], container: 'any' });
  }
  const place = React.useContext(PlaceContext);
  const routerState = React.useContext(RouterStateContext);
  const depth = React.useContext(RouteContext).matches.length;
  if (!place) {
    throw new Error('redux-ahead: <PageScroll> is outside the page. Render it in the root layout.');
  }
  return (
    <Scroller
      key={container === undefined ? 'window' : 'container'}
      mode={mode}
      container={container}
      depth={depth}
      page={place.page}
      preventScrollReset={routerState?.preventScrollReset}
    />
  );
}
