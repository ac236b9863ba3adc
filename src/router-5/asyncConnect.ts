import type { Store } from '@reduxjs/toolkit';
import React from 'react';
import type { ComponentType, Context, ReactElement, Ref } from 'react';
import { ReactReduxContext } from 'react-redux';
import { checkLoaders } from '../loaders/checkLoaders';
import { keepAcrossEdits } from '../loaders/hotReload';
import type { Loader } from '../loaders/loader';
import type { asyncConnect as onFirstEntry } from '../react/asyncConnect';
import { storeIn, useValues, useWarningIfUndeclared, wrapperOf } from '../react/connectParts';
import type { ConnectOptions, Props } from '../react/connectParts';
import { PlaceContext } from '../react/contexts';
import { routePropsAt } from '../react/routeProps';
import { checkComponent, nameOf } from '../react/statics';
import { useEngine } from '../react/useEngine';
import type { StoreContext } from '../react/useEngine';
import { fieldsOf } from '../state/fieldsOf';
import { connectAsBefore, VALUES } from './connectAsBefore';

/** As for `connect`, a prop of that name may be anything else. */
const contextIn = ({ context }: Props): StoreContext | undefined =>
  fieldsOf(context).Consumer ? (context as StoreContext) : undefined;

function connectItems(
  items: readonly Loader[],
  mapState?: unknown,
  mapDispatch?: unknown,
  mergeProps?: unknown,
  options?: ConnectOptions,
): unknown {
  if (process.env.NODE_ENV !== 'production') checkLoaders(items, 'asyncConnect()');
  // With nothing to map, all that `connect` adds is `dispatch` and `memo`, at many times their cost.
  const usesConnect = !!(mapState ?? mapDispatch ?? mergeProps ?? options);

  return (component: ComponentType<Props>, decoration?: unknown) => {
    if (process.env.NODE_ENV !== 'production') checkComponent(component, 'asyncConnect');
    const Connected = usesConnect
      ? connectAsBefore(mapState, mapDispatch, mergeProps, options)(component)
      : React.memo((props: Props) => React.createElement(component, props));
    if (process.env.NODE_ENV !== 'production') keepAcrossEdits(Connected, nameOf(component));

    function useConnected(props: Props, ref?: Ref<unknown>): ReactElement {
      const place = React.useContext(PlaceContext);
      const context = contextIn(props) ?? options?.context;
      const provided = React.useContext((context ?? ReactReduxContext) as Context<{ store: Store } | null>);
      const engine = useEngine(place, context, storeIn(props));
      const values = useValues(items, engine, place);
      // eslint-disable-next-line react-hooks/rules-of-hooks -- a constant condition
      if (process.env.NODE_ENV !== 'production') useWarningIfUndeclared(place, items, component);
      const { dispatch } = storeIn(props) ?? provided?.store ?? engine.store;
      const added = usesConnect ? { [VALUES]: values, ...(ref && { ref }) } : { ...values, dispatch };
      return React.createElement(Connected, Object.assign(routePropsAt(place, items[0]) ?? {}, props, added));
    }
    return wrapperOf(useConnected, component, items, options?.forwardRef && !decoration);
  };
}

/**
 * `connect`, for a route's component that declares what it needs. It gets one prop per key, and `match`,
 * `location` and `route`. Its functions and options are given what redux-connect gave them.
 */
export const asyncConnect = connectItems as typeof onFirstEntry;
