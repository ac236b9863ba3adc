import type { Dispatch, Store, ThunkDispatch, UnknownAction } from '@reduxjs/toolkit';
import React from 'react';
import type { ComponentType, Context, ReactElement, Ref } from 'react';
import { connect, ReactReduxContext } from 'react-redux';
import type { DataOf } from '../loaders/defineLoader';
import { keepAcrossEdits } from '../loaders/hotReload';
import type { Loader } from '../loaders/loader';
import { mountedAt } from '../state/slice';
import type { LoaderRef, RootState } from '../state/types';
import { fieldsOf, hasMethod } from '../state/values';
import {
  checkConnect,
  mergeInOrder,
  useValues,
  useWarningIfUndeclared,
  valuesOf,
  wrapperOf,
} from './connectParts';
import type { ConnectOptions, LooseConnect, Merge, Props } from './connectParts';
import { PlaceContext } from './contexts';
import { checkComponent, nameOf, routePropsAt } from './hoc';
import type { Hoc, NoProps, RouteProps } from './hoc';
import { useEngine } from './useEngine';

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

const hasOurSlice = (store: unknown): store is Store =>
  hasMethod(store, 'getState') && !!mountedAt((store as Store).getState(), 'reduxAsyncConnect');

/** The store that a `store` or `context` prop chooses. Such a prop may be anything else, so only a store with our slice counts. */
function useStoreOfProps({ store, context }: Props): Store | undefined {
  const isContext = !!fieldsOf(context).Consumer;
  const provided = React.useContext((isContext ? context : ReactReduxContext) as Context<unknown>);
  return [store, isContext && fieldsOf(provided).store].find(hasOurSlice);
}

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
  if (process.env.NODE_ENV !== 'production') checkConnect(items, options);
  // With nothing to map, all that `connect` adds is `dispatch` and `memo`, at many times their cost.
  const usesConnect = mapState ?? mapDispatch ?? mergeProps ?? options;
  const mergeAll = (mergeProps as Merge | undefined) ?? mergeInOrder;
  // The values come in as own props, and count as state props, as they do in redux-connect.
  const merge: Merge = (stateProps, dispatchProps, ownProps) =>
    mergeAll({ ...stateProps, ...valuesOf(items, (key) => ownProps[key]) }, dispatchProps, ownProps);

  return (component: ComponentType<Props>, decoration?: unknown) => {
    if (process.env.NODE_ENV !== 'production') checkComponent(component, 'asyncConnect');
    const Connected = usesConnect
      ? (connect as LooseConnect)(mapState, mapDispatch, merge, options ?? {})(component)
      : React.memo((props: Props) => React.createElement(component, props));
    if (process.env.NODE_ENV !== 'production') keepAcrossEdits(Connected, nameOf(component));

    function useConnected(props: Props, ref?: Ref<unknown>): ReactElement {
      const place = React.useContext(PlaceContext);
      const chosen = useStoreOfProps(props);
      const engine = useEngine(place, options?.context, chosen);
      const hasOtherStore = !!chosen && engine !== place?.host.engine;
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
