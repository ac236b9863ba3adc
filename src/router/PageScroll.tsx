import React from 'react';
import type { ReactElement } from 'react';
import type { Page } from '../engine/navigation';
import { PlaceContext } from '../react/contexts';
import type { PageLocation } from '../url/location';
import { navigationTiming } from './navigationTiming';

export interface PageScrollProps {
  /** `auto`: top or hash target on entering, restored on Back. `reset`: never restored. `manual`: left to the app. */
  mode?: 'auto' | 'reset' | 'manual';
}

const STORAGE_KEY = 'redux-ahead:scroll';
const KEPT_POSITIONS = 100;

type Positions = Record<string, [x: number, y: number]>;

// Every page that the browser loaded itself has the key "default", so the URL is part of the name.
const positionNameOf = (location: PageLocation): string =>
  `${String(location.key)} ${location.pathname}${location.search}${location.hash}`;

function readPositions(): Positions {
  try {
    return Object(JSON.parse(sessionStorage.getItem(STORAGE_KEY) ?? '{}')) as Positions;
  } catch {
    return {};
  }
}

function hashTarget(hash: string): HTMLElement | null {
  try {
    return hash ? document.getElementById(decodeURIComponent(hash.slice(1))) : null;
  } catch {
    return document.getElementById(hash.slice(1));
  }
}

/** Tells a screen reader that the page has changed, and makes Tab go on from there. */
function moveFocus(target: HTMLElement | null): void {
  // The page has focused a field of its own, or the visitor is typing in one that stayed.
  if (document.activeElement?.matches('input, textarea, select, [contenteditable]')) return;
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
class Scroller extends React.Component<Required<PageScrollProps> & { page: Page }> {
  private positions: Positions = {};
  /** The URL of the link that the browser is following by itself. */
  private anchor?: string;

  private readonly save = (location: PageLocation): void => {
    const name = positionNameOf(location);
    const others = Object.entries(this.positions).filter(([other]) => other !== name);
    this.positions = {
      ...Object.fromEntries(others.slice(-KEPT_POSITIONS)),
      [name]: [window.scrollX, window.scrollY],
    };
    try {
      sessionStorage.setItem(STORAGE_KEY, JSON.stringify(this.positions));
    } catch {
      // Without storage, positions last until the next full page load.
    }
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

  private readonly takeOver = (): void => {
    if (this.props.mode !== 'manual') history.scrollRestoration = 'manual';
  };

  private listen(method: 'addEventListener' | 'removeEventListener'): void {
    window[method]('pagehide', this.onPageHide);
    window[method]('pageshow', this.takeOver);
    window[method]('click', this.onClick);
  }

  private scroll(previous?: Page): void {
    const { mode, page } = this.props;
    const { location, navigationType } = page;
    if (mode === 'manual') return;
    const saved =
      mode === 'auto' && navigationType === 'POP' ? this.positions[positionNameOf(location)] : undefined;
    const target = hashTarget(location.hash);
    const isSamePath = previous?.location.pathname === location.pathname;
    // The browser has placed the server's page, and the visitor may have scrolled it since.
    if (!previous && page.visit.arrival === 'resume' && (window.scrollY || !isReload())) return;
    if (saved && (previous || isReload())) window.scrollTo(...saved);
    else if (target) target.scrollIntoView();
    else if (!(isSamePath && navigationType === 'REPLACE')) window.scrollTo(0, 0);
  }

  override componentDidMount(): void {
    this.positions = readPositions();
    this.takeOver();
    this.listen('addEventListener');
    this.scroll();
  }

  override getSnapshotBeforeUpdate({ page }: { page: Page }): null {
    if (page.location !== this.props.page.location && this.anchor !== window.location.href) {
      this.save(page.location);
    }
    return null;
  }

  override componentDidUpdate({ page, mode }: PageScrollProps & { page: Page }): void {
    const { location } = this.props.page;
    if (mode !== this.props.mode) this.takeOver();
    if (page.location === location) return;
    if (this.anchor !== window.location.href) this.scroll(page);
    this.anchor = undefined;
    if (page.location.pathname !== location.pathname) moveFocus(hashTarget(location.hash));
  }

  override componentWillUnmount(): void {
    this.save(this.props.page.location);
    history.scrollRestoration = 'auto';
    this.listen('removeEventListener');
  }

  override render(): null {
    return null;
  }
}

/** Whether this document was reloaded or returned to, rather than opened afresh. */
const isReload = (): boolean => navigationTiming()?.type !== 'navigate';

/** Scrolls and moves the focus when the page swaps, never before. Render it once, in the root layout. */
export function PageScroll({ mode = 'auto' }: PageScrollProps): ReactElement {
  const place = React.useContext(PlaceContext);
  if (!place) throw new Error('redux-ahead: <PageScroll> is outside the page. Render it in the root layout.');
  return <Scroller mode={mode} page={place.page} />;
}
