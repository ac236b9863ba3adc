import type { Dispatch, ThunkDispatch, UnknownAction } from '@reduxjs/toolkit';
import React from 'react';
import type { ComponentType, ReactElement, Ref } from 'react';
import { connect } from 'react-redux';
import { checkLoaders } from '../loaders/checks';
import type { DataOf } from '../loaders/defineLoader';
import { keepAcrossEdits } from '../loaders/hotReload';
import type { Loader } from '../loaders/loader';
import type { LoaderRef, RootState } from '../state/types';
import {
  mergeInOrder,
  useSource,
  useValues,
  useWarningIfUndeclared,
  valuesOf,
  wrapperOf,
} from './connectParts';
import type { ConnectOptions, LooseConnect, Merge, Props } from './connectParts';
import { PlaceContext } from './contexts';
import { checkComponent, nameOf, routePropsAt } from './hoc';
import type { Hoc, NoProps, RouteProps } from './hoc';

type ValueOf<Item> =
  Item extends LoaderRef<unknown, infer Data>
    ? Data
    : Item extends { promise(context: never): infer Result }
      ? DataOf<Result> | (Item extends { wait: 'server' | 'never' } | { ssr: false } ? undefined : never)
      : never;

/** One prop per key. Items whose keys are only known as `string` give none. */
type LoadedProps<Items extends readonly unknown[]> = {
  [
    Item in Items[number] as Item extends { key: infer Key }
      ? string extends Key
        ? never
        : Key & string
      : never
  ]: ValueOf<Item>;
};

/** Action creators as `connect` binds them: a thunk gives what it returns. */
type Bound<Creators> = {
  [Name in keyof Creators]: Creators[Name] extends (
    ...args: infer Args
  ) => (...thunkArgs: never[]) => infer Result
    ? (...args: Args) => Result
    : Creators[Name];
};

/**
 * Like react-redux's `connect`, for a route's component that also declares its loaders. The component gets one
 * prop for each key, and `match`, `location` and `route`. Put the result in the route.
 *
 * @example
 * const Page = asyncConnect([{ key: 'user', promise: ({ helpers }) => helpers.api.user() }])(
 *   ({ user }) => <h1>{user.name}</h1>,
 * );
 */
export function asyncConnect<
  const Items extends readonly Loader[],
  StateProps = NoProps,
  DispatchProps = { dispatch: Dispatch & ThunkDispatch<RootState, unknown, UnknownAction> },
  OwnProps = NoProps,
  State = RootState,
  MergedProps = StateProps & LoadedProps<Items> & Bound<DispatchProps>,
>(
  items: Items,
  mapState?: ((state: State, ownProps: OwnProps & RouteProps) => StateProps) | null,
  mapDispatch?:
    ((dispatch: Dispatch, ownProps: OwnProps & RouteProps) => DispatchProps) | DispatchProps | null,
  mergeProps?:
    | ((
        stateProps: StateProps & LoadedProps<Items>,
        dispatchProps: Bound<DispatchProps>,
        ownProps: OwnProps & RouteProps,
      ) => MergedProps)
    | null,
  options?: ConnectOptions,
): Hoc<NoInfer<MergedProps> & RouteProps, Omit<NoInfer<OwnProps>, keyof RouteProps>>;
export function asyncConnect(
  items: readonly Loader[],
  mapState?: unknown,
  mapDispatch?: unknown,
  mergeProps?: unknown,
  options?: ConnectOptions,
): unknown {
  if (process.env.NODE_ENV !== 'production') checkLoaders(items, 'asyncConnect()');
  // With nothing to map, all that `connect` adds is `dispatch` and `memo`, at many times their cost.
  const usesConnect = mapState ?? mapDispatch ?? mergeProps ?? options;
  // The values come in as own props, and count as state props, as they do in redux-connect.
  const merge: Merge = (stateProps, dispatchProps, ownProps) =>
    ((mergeProps as Merge | undefined) ?? mergeInOrder)(
      { ...stateProps, ...valuesOf(items, (key) => ownProps[key]) },
      dispatchProps,
      ownProps,
    );

  return (component: ComponentType<Props>, decoration?: unknown) => {
    if (process.env.NODE_ENV !== 'production') checkComponent(component, 'asyncConnect');
    const Connected = usesConnect
      ? (connect as LooseConnect)(mapState, mapDispatch, merge, options ?? {})(component)
      : React.memo((props: Props) => React.createElement(component, props));
    if (process.env.NODE_ENV !== 'production') keepAcrossEdits(Connected, nameOf(component));

    function useConnected(props: Props, ref?: Ref<unknown>): ReactElement {
      const place = React.useContext(PlaceContext);
      const { engine, isByProp } = useSource(props, options, place);
      const hasOtherStore = isByProp && engine !== place?.host.engine;
      const values = useValues(items, engine, hasOtherStore ? undefined : place);
      // eslint-disable-next-line react-hooks/rules-of-hooks -- a constant condition
      if (process.env.NODE_ENV !== 'production') useWarningIfUndeclared(place, items, component);
      const extra = usesConnect ? ref && { ref } : { dispatch: engine.store.dispatch };
      return React.createElement(
        Connected,
        Object.assign(routePropsAt(place, items[0]) ?? {}, props, values, extra),
      );
    }
    return wrapperOf(useConnected, component, items, options?.forwardRef && !decoration);
  };
}
