import React from 'react';
import { decodeOrKeep, parseLocation } from '../engine/location';
import type { LocationInput } from '../engine/location';
import { prefetch } from '../engine/prefetch';
import { PlaceContext } from '../react/contexts';
import { useEngine } from '../react/useEngine';

/** Gives a function that fetches the defined loaders of the page at an absolute path. It changes nothing on screen. */
export function usePrefetch(): (to: LocationInput) => void {
  const engine = useEngine(React.useContext(PlaceContext));
  return React.useCallback(
    (to) => {
      const location = parseLocation(to);
      prefetch(engine, { ...location, pathname: decodeOrKeep(location.pathname) });
    },
    [engine],
  );
}
