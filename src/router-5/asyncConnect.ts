import type { Store } from '@reduxjs/toolkit';
import React from 'react';
import type { ComponentType, Context, ReactElement, Ref } from 'react';
import { ReactReduxContext } from 'react-redux';
import { readOnPage } from '../engine/readers';
import type { Place } from '../engine/readers';
import { engineOf } from '../engine/store';
import type { Engine } from '../engine/store';
import { keepAcrossEdits } from '../loaders/hotReload';
import type { Loader } from '../loaders/loader';
import type { asyncConnect as onFirstEntry } from '../react/asyncConnect';
import { checkConnect, useValues, useWarningIfUndeclared, valuesOf, wrapperOf } from '../react/connectParts';
import type { ConnectOptions, Props } from '../react/connectParts';
import { PlaceContext } from '../react/contexts';
import { checkComponent, nameOf, routePropsAt } from '../react/hoc';
import { fieldsOf } from '../state/values';
import { connectAsBefore, VALUES } from './connectAsBefore';
import type { Loaded } from './connectAsBefore';

interface Source {
  /** The one that `connect` would use. */
  store: Store;
  /** The one that has the values. A `<Provider>` inside a page, with a store of its own, does not hide the page's. */
  engine: Engine;
}

/** As for `connect`, a prop named `store` or `context` may be anything else. */
function useSource(props: Props, options: ConnectOptions | undefined, place: Place | undefined): Source {
  const context = fieldsOf(props.context).Consumer ? props.context : options?.context;
  const provided = React.useContext((context ?? ReactReduxContext) as Context<{ store: Store } | null>);
  const given = fieldsOf(props.store).getState ? (props.store as Store) : undefined;
  const ofPage = given || context ? undefined : place?.host.engine;
  const store = given ?? provided?.store ?? ofPage?.store;
  if (!store) {
    throw new Error(
      'redux-ahead: there is no store here. Wrap the app in <Provider store={store}>, or pass a store prop.',
    );
  }
  return { store, engine: ofPage ?? engineOf(store) };
}

function connectItems(
  items: readonly Loader[],
  mapState?: unknown,
  mapDispatch?: unknown,
  mergeProps?: unknown,
  options?: ConnectOptions,
): unknown {
  if (process.env.NODE_ENV !== 'production') checkConnect(items, options);
  // With nothing to map, all that `connect` adds is the order of its updates. A server has none, and is spared its cost.
  const usesConnect = !!(mapState ?? mapDispatch ?? mergeProps ?? options) || typeof window !== 'undefined';

  return (component: ComponentType<Props>, decoration?: unknown) => {
    if (process.env.NODE_ENV !== 'production') checkComponent(component, 'asyncConnect');
    const Connected = usesConnect
      ? connectAsBefore(mapState, mapDispatch, mergeProps, options)(component)
      : component;
    if (process.env.NODE_ENV !== 'production') keepAcrossEdits(Connected, nameOf(component));

    function useConnected(props: Props, ref?: Ref<unknown>): ReactElement {
      const place = React.useContext(PlaceContext);
      const { store, engine } = useSource(props, options, place);
      const ownPlace = place?.host.engine === engine ? place : undefined;
      const values = useValues(items, engine, ownPlace);
      const loaded = React.useMemo(
        (): Loaded => ({
          values: values ?? {},
          readNow: () => valuesOf(items, (key) => readOnPage(engine, ownPlace, key, undefined).data),
        }),
        [values, engine, ownPlace],
      );
      // eslint-disable-next-line react-hooks/rules-of-hooks -- a constant condition
      if (process.env.NODE_ENV !== 'production') useWarningIfUndeclared(place, items, component);
      const added = usesConnect
        ? { [VALUES]: loaded, ...(ref && { ref }) }
        : { ...values, dispatch: store.dispatch };
      return React.createElement(Connected, Object.assign(routePropsAt(place, items[0]) ?? {}, props, added));
    }
    return wrapperOf(useConnected, component, items, options?.forwardRef && !decoration);
  };
}

/**
 * redux-connect's `asyncConnect`: like react-redux's `connect`, for a route's component that also declares its
 * loaders. The component gets one prop for each key, and `match`, `location` and `route`.
 *
 * @example
 * const Page = asyncConnect([{ key: 'user', promise: ({ helpers }) => helpers.api.user() }])(
 *   ({ user }) => <h1>{user.name}</h1>,
 * );
 */
export const asyncConnect = connectItems as typeof onFirstEntry;
