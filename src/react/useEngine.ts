import type { Store } from '@reduxjs/toolkit';
import React from 'react';
import type { Context } from 'react';
import { ReactReduxContext, shallowEqual } from 'react-redux';
import { scopeOf, subscribe } from '../engine/host';
import type { Place } from '../engine/readers';
import { engineOf } from '../engine/store';
import type { Engine } from '../engine/store';
import type { Helpers } from '../state/types';
import { useSyncExternalStore } from './compat';
import { PlaceContext } from './contexts';

/** A context like react-redux's own, for apps that pass `context` to `<Provider>`. */
export type StoreContext = { Provider: unknown; Consumer: unknown };

/** The engine of `store` if one is given, or else of the host above, or else of the `<Provider>` above. */
export function useEngine(place?: Place, context?: StoreContext, store?: Store): Engine {
  const provided = React.useContext((context ?? ReactReduxContext) as Context<{ store: Store } | null>);
  if (store) return engineOf(store);
  if (place && !context) return place.host.engine;
  if (!provided) {
    throw new Error('redux-ahead: there is no store here. Wrap the app in <Provider store={store}>.');
  }
  return engineOf(provided.store);
}

/** Renders again whenever `read` gives something that is not shallowly equal to what it gave. */
export function useEngineValue<Value>(
  engine: Engine,
  read: (isHydrating: boolean) => Value,
  isEqual: (a: NoInfer<Value>, b: NoInfer<Value>) => boolean = shallowEqual,
): Value {
  // One memory per render: a transition renders the next page while this one is still subscribed.
  // It begins with the last value given, so that a render in which nothing changed can bail out.
  const last = React.useRef<Value>(undefined);
  let memory: { current: Value | undefined } = last;
  const stable = (value: Value): Value => {
    const known = memory.current;
    const current = known !== undefined && isEqual(known, value) ? known : value;
    memory = { current };
    last.current = current;
    return current;
  };
  return useSyncExternalStore(
    React.useCallback((listener) => subscribe(engine, listener), [engine]),
    () => stable(read(false)),
    () => stable(read(true)),
  );
}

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
