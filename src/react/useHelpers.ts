import React from 'react';
import { scopeOf } from '../engine/host';
import type { Helpers } from '../state/types';
import { PlaceContext } from './contexts';
import { useEngine, useEngineValue } from './useEngine';

const NONE = {};

/** Gives the `helpers` that loaders get, such as your API client. */
export function useHelpers(): Helpers {
  const place = React.useContext(PlaceContext);
  const engine = useEngine(place);
  return useEngineValue(
    engine,
    () => {
      const scope = place?.host.scope ?? scopeOf(engine);
      if (scope) return scope.helpers ?? NONE;
      throw new Error(
        'redux-ahead: useHelpers found no host. Call it inside <ReduxAsyncConnect> or <LoaderProvider>.',
      );
    },
    Object.is,
  );
}
