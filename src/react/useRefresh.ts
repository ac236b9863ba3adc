import React from 'react';
import { keepFresh } from '../engine/refresh';
import { readInvalidation } from '../state/actions';
import type { EntryTarget, Invalidation, InvalidationTarget } from '../state/actions';
import { PlaceContext } from './contexts';
import { useOptionChecks } from './devChecks';
import { useEngine } from './useEngine';

export interface RefreshOptions<Args = unknown> {
  /** What to reload: a loader, a key, `{ tags }` or `{ loader, args }`, or a list of such. By default, every defined loader on screen. */
  only?: InvalidationTarget | EntryTarget<Args> | readonly (InvalidationTarget | EntryTarget)[] | undefined;
  /** Reloads what is past its `staleTime` when the visitor comes back to the tab. */
  onFocus?: boolean;
  /** The same, when the browser comes back online. */
  onReconnect?: boolean;
  /** Milliseconds from the end of one load to the next. It rests while the tab is hidden or offline. */
  every?: number | undefined;
}

function readOnly(target: unknown): Invalidation {
  const invalidation = readInvalidation(target);
  if (invalidation) return invalidation;
  throw new TypeError(
    'redux-ahead: useRefresh has an only that is no target. Give a loader, a key, { tags: [...] } or { loader, args }.',
  );
}

/**
 * While the component is mounted, reloads what is on screen in the background. If a reload fails, the value stays.
 * With none of `onFocus`, `onReconnect` and `every`, the first two are on.
 *
 * @example
 * function Layout() {
 *   useRefresh(); // on focus and on reconnect
 *   useRefresh({ only: scores, every: 10_000 });
 *   return <Outlet />;
 * }
 */
export function useRefresh<Args>(options: RefreshOptions<Args> = {}): void {
  const hasNoTrigger = !['onFocus', 'onReconnect', 'every'].some((name) => name in options);
  const { onFocus = hasNoTrigger, onReconnect = hasNoTrigger, every } = options;
  if (every !== undefined && !(typeof every === 'number' && every > 0)) {
    throw new TypeError(
      `redux-ahead: useRefresh has every: ${typeof every === 'string' ? JSON.stringify(every) : String(every)}. Give a positive number of milliseconds, or undefined for no timer.`,
    );
  }
  const only = options.only === undefined ? undefined : [options.only].flat().map(readOnly);
  if (process.env.NODE_ENV !== 'production') {
    // eslint-disable-next-line react-hooks/rules-of-hooks -- a constant condition
    useOptionChecks('useRefresh', options, {
      only: 'any',
      onFocus: 'boolean',
      onReconnect: 'boolean',
      every: 'time',
    });
  }
  const onlyText = JSON.stringify(only);
  const engine = useEngine(React.useContext(PlaceContext));
  React.useEffect(
    () => keepFresh(engine, { only, onFocus, onReconnect, every }),
    // eslint-disable-next-line react-hooks/exhaustive-deps -- `only` counts by value
    [engine, onlyText, onFocus, onReconnect, every],
  );
}
