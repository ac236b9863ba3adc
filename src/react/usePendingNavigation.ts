import React from 'react';
import { pendingOf, watchSlowRenders } from '../engine/navigation';
import { now } from '../state/time';
import type { PageLocation } from '../url/location';
import { useCommitEffect } from './compat';
import { PlaceContext } from './contexts';
import { useOptionChecks } from './devChecks';
import { useEngine, useEngineValue } from './useEngine';

/** Where a navigation is going, and how many of the loaders that it waits for have ended. */
export interface PendingNavigation {
  location: PageLocation;
  /** How many of the `total` loaders that the page waits for have ended. Lazy code counts as one, and may add more. */
  done: number;
  total: number;
}

export interface PendingOptions {
  /** Milliseconds before a navigation shows. */
  delay?: number;
  /** Milliseconds for which it shows at least, once it does. */
  minimum?: number;
}

function useWithoutFlash(
  pending: PendingNavigation | null,
  { delay = 0, minimum = 0 }: PendingOptions,
): PendingNavigation | null {
  const isActive = !!pending;
  const [shownAt, setShownAt] = React.useState<number>();
  const [last, setLast] = React.useState(pending);
  const isShown = shownAt !== undefined;
  if (minimum && pending && (pending.location !== last?.location || pending.total !== last.total)) {
    setLast(pending);
  }

  useCommitEffect(() => {
    if ((!delay && !minimum) || isActive === isShown) return undefined;
    const flip = (): void => setShownAt(isActive ? now() : undefined);
    const wait = isShown ? shownAt + minimum - now() : delay;
    if (wait <= 0) return flip();
    const timer = setTimeout(flip, wait);
    return () => clearTimeout(timer);
  }, [isActive, isShown, shownAt, delay, minimum]);

  if (pending) return isShown || !delay ? pending : null;
  return isShown && minimum && last ? { ...last, done: last.total } : null;
}

/** What `select` makes of the navigation that holds the page. */
export function usePending<Value>(select: (pending: PendingNavigation | null) => Value): Value {
  const place = React.useContext(PlaceContext);
  const engine = useEngine(place);
  useCommitEffect(() => watchSlowRenders(engine), [engine]);
  return useEngineValue(engine, (isHydrating) => select(isHydrating ? null : pendingOf(engine, place?.page)));
}

/**
 * Gives the navigation whose page is still loading, or `null`. It works anywhere inside the store's `<Provider>`.
 *
 * @example
 * function Progress() {
 *   const pending = usePendingNavigation({ delay: 150 });
 *   return pending && <progress value={pending.done} max={pending.total} />;
 * }
 */
export function usePendingNavigation(options: PendingOptions = {}): PendingNavigation | null {
  if (process.env.NODE_ENV !== 'production') {
    // eslint-disable-next-line react-hooks/rules-of-hooks -- a constant condition
    useOptionChecks('usePendingNavigation', options, { delay: 'time', minimum: 'time' });
  }
  return useWithoutFlash(
    usePending((pending) => pending),
    options,
  );
}
