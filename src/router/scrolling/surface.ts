// Something that scrolls, which is the window or an element, and how to go to a place in it as soon as the page allows.
export type Position = [x: number, y: number];

export interface Surface {
  /** It has the surface's style and content. For the window, it is `<html>`. */
  readonly element: HTMLElement;
  readonly position: () => Position;
  readonly height: () => number;
  readonly scrollTo: (x: number, y: number) => void;
}

export const windowSurface = (): Surface => ({
  element: document.documentElement,
  position: () => [window.scrollX, window.scrollY],
  height: () => window.innerHeight,
  scrollTo: (x, y) => window.scrollTo(x, y),
});

export const elementSurface = (element: HTMLElement): Surface => ({
  element,
  position: () => [element.scrollLeft, element.scrollTop],
  height: () => element.clientHeight,
  scrollTo(x, y) {
    element.scrollLeft = x;
    element.scrollTop = y;
  },
});

export const topOf = (surface: Surface): number => surface.position()[1];

/** Returns whether the content was long enough. `scroll-behavior: smooth` is not meant for a change of page. */
export function jumpTo(surface: Surface, [x, y]: Position): boolean {
  const { style } = surface.element;
  const { scrollBehavior } = style;
  style.scrollBehavior = 'auto';
  // Chromium would not apply the style before it scrolls to the top.
  surface.element.getClientRects();
  surface.scrollTo(x, y);
  style.scrollBehavior = scrollBehavior;
  return topOf(surface) > y - 1;
}

/** Whether the surface has run out of content on its way to a position. */
export function isShortOf(surface: Surface, [, y]: Position): boolean {
  const top = topOf(surface);
  return y > top && top + surface.height() > surface.element.scrollHeight - 1;
}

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

/** Returns whether the target of `hash` is inside the surface. */
export function scrollToHash({ element }: Surface, hash: string): boolean {
  const target = hashTarget(hash);
  if (!target || target === element || !element.contains(target)) return false;
  target.scrollIntoView();
  return true;
}

/** Calls `arrive` whenever the content changes, until it succeeds, the visitor scrolls or the result is called. */
export function keepTrying(surface: Surface, arrive: () => boolean): () => void {
  let left = topOf(surface);
  const observer = new MutationObserver(() => {
    if (topOf(surface) !== left || arrive()) observer.disconnect();
    left = topOf(surface);
  });
  observer.observe(surface.element, { childList: true, subtree: true });
  return () => observer.disconnect();
}
