import type { Dispatch, ThunkDispatch, UnknownAction } from '@reduxjs/toolkit';
import React from 'react';
import type { ComponentType, ReactElement, Ref } from 'react';
import { connect } from 'react-redux';
import { readOnPage } from '../engine/readers';
import type { Place } from '../engine/readers';
import { checkLoaders } from '../loaders/checkLoaders';
import type { DataOf } from '../loaders/defineLoader';
import { keepAcrossEdits } from '../loaders/hotReload';
import type { Loader } from '../loaders/loader';
import type { LoaderRef, RootState } from '../state/types';
import { PlaceContext, ServerContext } from './contexts';
import type { Enhancer, NoProps } from './enhancer';
import { declares, routePropsAt } from './routeProps';
import type { RouteProps } from './routeProps';
import { checkComponent, finishWrapper, nameOf } from './statics';
import { useEngine, useEngineValue } from './useEngine';
import type { StoreContext } from './useEngine';
import { hydratedSlice } from './useReading';

type ValueOf<Item> =
  Item extends LoaderRef<unknown, infer Data>
    ? Data
    : Item extends { promise(context: never): infer Result }
      ? DataOf<Result> | (Item extends { wait: 'server' | 'never' } | { ssr: false } ? undefined : never)
      : never;

/** One prop per key. Items whose keys are only known as `string` give none. */
type LoadedProps<Items extends readonly unknown[]> = {
  [
    Item in Items[number] as Item extends { key: infer Key extends string }
      ? string extends Key
        ? never
        : Key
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

/** `connect`'s options. Those not listed here are passed on too. */
interface ConnectOptions {
  context?: StoreContext;
  forwardRef?: boolean;
  [option: string]: unknown;
}

type Props = Record<string, unknown>;
type Merge = (stateProps: Props, dispatchProps: Props, ownProps: Props) => Props;

const mergeInOrder: Merge = (stateProps, dispatchProps, ownProps) => ({
  ...ownProps,
  ...stateProps,
  ...dispatchProps,
});

function warnIfUndeclared(place: Place | undefined, items: readonly Loader[], component: unknown): void {
  if (!place || items.every((item) => place.page.run.levels.some((level) => declares(level, item)))) return;
  console.error(
    `redux-ahead: <${nameOf(component)}> is wrapped in asyncConnect, but no route of this page shows its reduxAsyncConnect static, so its items never run. Make it a route's component, hoist the static through the wrappers around it, or load with useLoader.`,
  );
}

/** It asks about the mount. After an edit, React Refresh runs effects again before the page has the new items. */
function useWarningIfUndeclared(...about: Parameters<typeof warnIfUndeclared>): void {
  const [atMount] = React.useState(about);
  React.useEffect(() => warnIfUndeclared(...atMount), [atMount]);
}

/**
 * `connect`, for a route's component that declares what it needs. It gets one prop per key, and `match`,
 * `location` and `route`. The component itself is left as it is.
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
): Enhancer<NoInfer<MergedProps> & RouteProps, Omit<NoInfer<OwnProps>, keyof RouteProps>>;
export function asyncConnect(
  items: readonly Loader[],
  mapState?: unknown,
  mapDispatch?: unknown,
  mergeProps?: unknown,
  options?: ConnectOptions,
): unknown {
  if (process.env.NODE_ENV !== 'production') checkLoaders(items, 'asyncConnect()');
  // With nothing to map, all that `connect` adds is `dispatch` and `memo`, at many times their cost.
  const usesConnect = !!(mapState ?? mapDispatch ?? mergeProps ?? options);
  const keys = items.flatMap((loader) => loader.key || []);
  const valuesOf = (read: (key: string) => unknown): Props => {
    const values: Props = {};
    for (const key of keys) values[key] = read(key);
    return values;
  };
  // The values come in as own props, and count as state props, as they do in redux-connect.
  const merge: Merge = (stateProps, dispatchProps, ownProps) =>
    ((mergeProps as Merge | undefined) ?? mergeInOrder)(
      { ...stateProps, ...valuesOf((key) => ownProps[key]) },
      dispatchProps,
      ownProps,
    );

  return (component: ComponentType<Props>, decoration?: unknown) => {
    if (process.env.NODE_ENV !== 'production') checkComponent(component, 'asyncConnect');
    // Deprecated in react-redux 9.3, but its other name is missing before that.
    const enhance = connect as (...args: unknown[]) => (inner: unknown) => ComponentType<Props>;
    const Connected = usesConnect
      ? enhance(mapState, mapDispatch, merge, options ?? {})(component)
      : React.memo((props: Props) => React.createElement(component, props));
    if (process.env.NODE_ENV !== 'production') keepAcrossEdits(Connected, nameOf(component));

    function useConnected(props: Props, ref?: Ref<unknown>): ReactElement {
      const place = React.useContext(PlaceContext);
      const server = React.useContext(ServerContext);
      const engine = useEngine(place, options?.context);
      const values = useEngineValue(engine, (isHydrating) => {
        const hydrated = isHydrating ? hydratedSlice(place, server) : undefined;
        return valuesOf((key) => readOnPage(engine, place, key, hydrated).data);
      });
      if (process.env.NODE_ENV !== 'production') {
        // eslint-disable-next-line react-hooks/rules-of-hooks -- a constant condition
        useWarningIfUndeclared(place, items, component);
      }
      const extra = usesConnect ? ref && { ref } : { dispatch: engine.store.dispatch };
      return React.createElement(
        Connected,
        Object.assign(routePropsAt(place, items[0]) ?? {}, props, values, extra),
      );
    }

    // A standard decorator must return a function, which `forwardRef` does not.
    const wrapper =
      options?.forwardRef && !decoration
        ? React.forwardRef(useConnected)
        : function AsyncConnect(props: Props) {
            return useConnected(props);
          };
    return Object.assign(finishWrapper(wrapper, component, `AsyncConnect(${nameOf(component)})`, items), {
      WrappedComponent: component,
    });
  };
}
