import React from 'react';
import { PlaceContext } from '../react/contexts';
import { useEngine, useEngineValue } from '../react/useEngine';
import { activityOf, NO_ACTIVITY } from './activity';
import type { Activity } from './activity';

/**
 * For a layout: the writes that have yet to be answered, and the failures that no mounted component was there to show.
 *
 * @example
 * const Unsaved = () =>
 *   useWrites().failed.map(({ id, retry }) => <button key={id} onClick={retry}>Not saved. Try again</button>);
 */
export function useWrites(): Activity {
  const engine = useEngine(React.useContext(PlaceContext));
  return useEngineValue(engine, (isHydrating) => (isHydrating ? NO_ACTIVITY : activityOf(engine)));
}
