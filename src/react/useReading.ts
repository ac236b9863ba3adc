// What `useLoader` and `useLoaderValue` share: finding the entry, subscribing, and owning its load if no route does.
import React from 'react';
import { currentNavigator } from '../engine/navigation';
import { addReader, locateEntry, readEntryAt, readOnPage } from '../engine/readers';
import type { Place, Reader } from '../engine/readers';
import { isReleased } from '../engine/run';
import { currentSlice } from '../engine/store';
import { isDefined } from '../loaders/loader';
import { printArgs } from '../state/entryId';
import { keyOf, readTarget } from '../state/selectLoader';
import type { Target } from '../state/selectLoader';
import type { LoadersState, LoaderState } from '../state/types';
import { PlaceContext, ServerContext } from './contexts';
import type { ServerRender } from './contexts';
import { useEngine, useEngineValue } from './useEngine';

export interface Reading extends Reader {
  server?: ServerRender;
  state: LoaderState & { resetCount?: number };
}

/** The state that the HTML was rendered from, or will be. */
export const hydratedSlice = (
  place: Place | undefined,
  server: ServerRender | undefined,
): LoadersState | undefined => (server ? server.shell : place?.host.firstSlice);

export const noHostError = (key: string): Error =>
  new Error(
    `redux-ahead: nothing here can load "${key}". Read it inside <ReduxAsyncConnect> or <LoaderProvider>.`,
  );

/** `suspends`: the component has no output without the value, so it may take one that came after the shell. */
export function useReading(target: Target, args: unknown, suspends?: boolean): Reading {
  const key = keyOf(target);
  const place = React.useContext(PlaceContext);
  const server = React.useContext(ServerContext);
  const engine = useEngine(place);
  const argsText = printArgs(args);

  const entry = React.useMemo(
    () => place && locateEntry(place, key, target, args),
    // eslint-disable-next-line react-hooks/exhaustive-deps -- `args` counts by value
    [place, key, target, argsText],
  );

  const read = (hydrated?: LoadersState): LoaderState => {
    if (!entry) {
      return readOnPage(engine, place, key, hydrated, (slice) => readTarget(slice, target, args), args);
    }
    const state = readEntryAt(entry, hydrated);
    // A suspending reader shows no flags, so it need not render for them.
    return suspends && state.loaded ? { ...state, loading: false, error: null } : state;
  };
  const readForHtml = (): LoaderState => {
    const state = read(hydratedSlice(place, server) ?? (server && currentSlice(engine)));
    return suspends && !state.loaded ? read() : state;
  };
  const state = useEngineValue(engine, (isHydrating) => ({
    resetCount: place?.host.resetCount,
    ...(isHydrating ? readForHtml() : read()),
  }));

  const ownedId = entry?.declared ? undefined : entry?.id;
  React.useEffect(() => {
    if (entry && ownedId && !isReleased(entry.page.run)) return addReader(entry);
    if (process.env.NODE_ENV !== 'production') {
      const hasNoHost = !place && !currentNavigator(engine);
      if (hasNoHost && isDefined(target) && !state.loaded) throw noHostError(key);
    }
    return undefined;
    // eslint-disable-next-line react-hooks/exhaustive-deps -- a load outlives the page that it was planned on
  }, [place?.host, ownedId, state.resetCount]);

  return { engine, key, place, server, entry, state };
}
