// What <PageScroll> does to the window: it keeps positions, and goes to one as soon as the page allows.
import type { PageLocation } from '../../url/location';

const STORAGE_KEY = 'redux-ahead:scroll';
const KEPT_POSITIONS = 100;

type Position = [x: number, y: number];
export type Positions = Record<string, Position>;

// Every page that the browser loaded itself has the key "default", so the URL is part of the name.
const nameOf = (location: PageLocation): string =>
  `${String(location.key)} ${location.pathname}${location.search}${location.hash}`;

export function readPositions(): Positions {
  try {
    return Object(JSON.parse(sessionStorage.getItem(STORAGE_KEY) ?? '{}')) as Positions;
  } catch {
    return {};
  }
}

/** Gives `positions` with the window's as that of `location`. */
export function savePosition(positions: Positions, location: PageLocation): Positions {
  const name = nameOf(location);
  const others = Object.entries(positions).filter(([other]) => other !== name);
  const next: Positions = {
    ...Object.fromEntries(others.slice(-KEPT_POSITIONS)),
    [name]: [window.scrollX, window.scrollY],
  };
  try {
    sessionStorage.setItem(STORAGE_KEY, JSON.stringify(next));
  } catch {
    // Without storage, positions last until the next full page load.
  }
  return next;
}

/** An app's own `history.replaceState` may have changed the query of an entry since its position was saved. */
export function positionOf(positions: Positions, location: PageLocation): Position | undefined {
  const isOfEntry = ([name]: [string, Position]): boolean =>
    location.key !== 'default' && name.startsWith(`${String(location.key)} `);
  return positions[nameOf(location)] ?? Object.entries(positions).find(isOfEntry)?.[1];
}

/** Returns whether the page was long enough. A page's `scroll-behavior: smooth` is not meant for a change of page. */
export function jumpTo([x, y]: Position): boolean {
  const { style } = document.documentElement;
  const { scrollBehavior } = style;
  style.scrollBehavior = 'auto';
  // Chromium would not apply the style before it scrolls to the top.
  document.documentElement.getClientRects();
  window.scrollTo(x, y);
  style.scrollBehavior = scrollBehavior;
  return window.scrollY > y - 1;
}

export const isAtBottom = (): boolean =>
  window.scrollY + window.innerHeight > document.documentElement.scrollHeight - 1;

/** The element that a browser would scroll to. React streams a boundary in a hidden element before it moves it. */
export function hashTarget(hash: string): HTMLElement | undefined {
  let name = hash.slice(1);
  try {
    name = decodeURIComponent(name);
  } catch {
    // It names an element as it stands.
  }
  const target = name ? (document.getElementById(name) ?? document.getElementsByName(name)[0]) : undefined;
  return target?.closest('[hidden]') ? undefined : target;
}

/** Calls `arrive` whenever the page changes, until it succeeds, the visitor scrolls or the result is called. */
export function keepTrying(arrive: () => boolean): () => void {
  let left = window.scrollY;
  const observer = new MutationObserver(() => {
    if (window.scrollY !== left || arrive()) observer.disconnect();
    left = window.scrollY;
  });
  observer.observe(document.body, { childList: true, subtree: true });
  return () => observer.disconnect();
}

/** How this document was loaded, as far as the browser tells. */
export function navigationTiming(): Partial<PerformanceNavigationTiming> | undefined {
  const timeline: Partial<Performance> = performance;
  return timeline.getEntriesByType?.('navigation')[0];
}
