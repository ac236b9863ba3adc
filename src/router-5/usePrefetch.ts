import React from 'react';
import { prefetch } from '../engine/prefetch';
import { PlaceContext } from '../react/contexts';
import { useEngine } from '../react/useEngine';
import { decodeOrKeep, parseLocation } from '../url/location';
import type { LocationInput } from '../url/location';

/**
 * Gives a function that fetches the defined loaders of the page at an absolute path. It changes nothing on screen.
 *
 * @example
 * function France() {
 *   const prefetch = usePrefetch();
 *   return <Link to="/countries/FRA" onMouseEnter={() => prefetch('/countries/FRA')}>France</Link>;
 * }
 */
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
