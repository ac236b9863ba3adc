// How a <PageScroll> gets at its surface. The window is always there, but a container comes and goes with React's commits.
import type { RefObject } from 'react';
import type { Page } from '../../engine/navigation';
import { STORAGE_KEY } from './positions';
import { elementSurface, windowSurface } from './surface';
import type { Position, Surface } from './surface';

export interface Binding {
  /** Holds the surface until the result is called. */
  readonly mount: () => () => void;
  readonly storageKey: () => string;
  /** The surface as it is now. */
  readonly find: () => Surface | undefined;
  /** Calls `place` before the browser paints the commit that is under way, if that commit has the surface. */
  readonly whenAttached: (place: (surface: Surface) => void) => void;
  /** The position at an unmount, when React may have taken the surface apart already. */
  readonly partingPosition: () => Position | undefined;
  /** Tells the browser who restores the window. */
  readonly setRestoration: (restoration: ScrollRestoration) => void;
}

export const windowBinding: Binding = {
  mount: () => () => {},
  storageKey: () => STORAGE_KEY,
  find: windowSurface,
  whenAttached: (place) => place(windowSurface()),
  partingPosition: () => windowSurface().position(),
  setRestoration(restoration) {
    history.scrollRestoration = restoration;
  },
};

export interface ContainerProps {
  container?: RefObject<HTMLElement | null>;
  page: Page;
  /** How many routes are above the `<PageScroll>`. */
  depth: number;
}

/**
 * A container must be known again after a remount or a reload, when its element and its ref are new.
 * So it goes by the depth of its route and by its order there.
 */
interface Seat {
  readonly read: () => ContainerProps;
  order?: number;
}

const seats = /* @__PURE__ */ new Set<Seat>();

function firstFreeOrder({ depth, page }: ContainerProps): number {
  // An animation may keep the last page mounted, and its containers take no place from this one's.
  const isBeside = ({ read }: Seat): boolean =>
    read().depth === depth && read().page.location === page.location;
  const taken = [...seats].filter(isBeside).map(({ order }) => order);
  let order = 0;
  while (taken.includes(order)) order++;
  return order;
}

function describeMistake(container: unknown): string {
  const isRef = typeof container === 'object' && !!container && 'current' in container;
  return isRef
    ? 'has a container whose ref holds no element. Put the ref on the element that scrolls, and render <PageScroll> only when that element is rendered.'
    : 'has a container that is not a ref. Give the object from useRef(), as in container={ref}, or leave it out to scroll the window.';
}

/** `read` gives the latest props. It starts nothing, so a render may call it. */
export function createContainerBinding(read: () => ContainerProps): Binding {
  const seat: Seat = { read };
  /** Nothing until the container has been placed for its page. */
  let lastSeen: Position | undefined;
  let hasWarned = false;

  function find(): Surface | undefined {
    const element = read().container?.current;
    return element?.nodeType === Node.ELEMENT_NODE ? elementSurface(element) : undefined;
  }

  function notePosition(): void {
    lastSeen = find()?.position();
  }

  function onScroll({ target }: Event): void {
    if (target === read().container?.current) notePosition();
  }

  function listen(method: 'addEventListener' | 'removeEventListener'): void {
    // It captures, since an element's scroll does not bubble and the element may be replaced.
    window[method]('scroll', onScroll, true);
    // The event for a scroll comes with the next frame, which a navigation may not wait for.
    window[method]('click', notePosition, true);
    window[method]('popstate', notePosition, true);
  }

  function placeOrWarn(place: (surface: Surface) => void): void {
    const surface = find();
    if (surface) {
      place(surface);
      notePosition();
    } else if (process.env.NODE_ENV !== 'production' && !hasWarned && seats.has(seat)) {
      hasWarned = true;
      console.warn(`redux-ahead: <PageScroll> ${describeMistake(read().container)}`);
    }
  }

  return {
    mount() {
      seat.order ??= firstFreeOrder(read());
      seats.add(seat);
      listen('addEventListener');
      return () => {
        seats.delete(seat);
        listen('removeEventListener');
      };
    },
    storageKey: () => `${STORAGE_KEY}:${read().depth}.${String(seat.order)}`,
    find,
    whenAttached(place) {
      lastSeen = undefined;
      // React attaches the ref of a parent or of a later sibling further on in the same commit.
      if (find()) placeOrWarn(place);
      else queueMicrotask(() => placeOrWarn(place));
    },
    partingPosition: () => lastSeen,
    setRestoration() {},
  };
}
