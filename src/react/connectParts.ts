// What the `asyncConnect` of both entries is made of.
import React from 'react';
import type { ComponentType, ReactElement, Ref } from 'react';
import { readOnPage } from '../engine/readers';
import type { Place } from '../engine/readers';
import type { Engine } from '../engine/store';
import { checkLoaders } from '../loaders/checks';
import type { Loader } from '../loaders/loader';
import { warnOfOptions } from '../state/optionChecks';
import type { Shape } from '../state/optionChecks';
import { hydratedSlice, ServerContext } from './contexts';
import { declares, finishWrapper, nameOf } from './hoc';
import { useEngineValue } from './useEngine';
import type { StoreContext } from './useEngine';

export type Props = Record<string, unknown>;
export type Merge = (stateProps: Props, dispatchProps: Props, ownProps: Props) => Props;

/** `connect`'s options. Those not listed here are passed on too. */
export interface ConnectOptions {
  context?: StoreContext;
  forwardRef?: boolean;
  [option: string]: unknown;
}

/** For development. */
export function checkConnect(items: readonly Loader[], options: ConnectOptions | undefined): void {
  checkLoaders(items, 'asyncConnect()');
  const comparisons = ['areStatesEqual', 'areOwnPropsEqual', 'areStatePropsEqual', 'areMergedPropsEqual'];
  const shape: Shape = {
    context: 'object',
    forwardRef: 'boolean',
    ...Object.fromEntries(comparisons.map((name) => [name, 'call'] as const)),
  };
  warnOfOptions('asyncConnect', options, shape, true);
}

/** `connect` is deprecated in react-redux 9.3, but its other name is missing before that. */
export type LooseConnect = (...args: unknown[]) => (inner: unknown) => ComponentType<Props>;

export const mergeInOrder: Merge = (stateProps, dispatchProps, ownProps) => ({
  ...ownProps,
  ...stateProps,
  ...dispatchProps,
});

export function valuesOf(items: readonly Loader[], read: (key: string) => unknown): Props {
  const values: Props = {};
  for (const { key } of items) if (key) values[key] = read(key);
  return values;
}

/** One value for each key, as the page at `place` has it. */
export function useValues(
  items: readonly Loader[],
  engine: Engine,
  place: Place | undefined,
): Props | undefined {
  const server = React.useContext(ServerContext);
  // With no keys, the store need not have our slice.
  if (!items.some((item) => item.key)) return undefined;
  // eslint-disable-next-line react-hooks/rules-of-hooks -- a component's items are constant
  return useEngineValue(engine, (isHydrating) =>
    valuesOf(
      items,
      (key) => readOnPage(engine, place, key, isHydrating ? hydratedSlice(place, server) : undefined).data,
    ),
  );
}

/** It asks about the mount. After an edit, React Refresh runs effects again before the page has the new items. */
export function useWarningIfUndeclared(
  place: Place | undefined,
  items: readonly Loader[],
  component: unknown,
): void {
  const [isUndeclared] = React.useState(
    () => place && !items.every((item) => place.page.run.levels.some((level) => declares(level, item))),
  );
  const name = nameOf(component);
  React.useEffect(() => {
    if (!isUndeclared) return;
    console.error(
      `redux-ahead: <${name}> is wrapped in asyncConnect, but no route of this page shows its reduxAsyncConnect static, so its items never run. Make it a route's component, hoist the static through the wrappers around it, or load with useLoader.`,
    );
  }, [isUndeclared, name]);
}

/** Makes the component that an app gets. A standard decorator must return a function, so it cannot forward a ref. */
export function wrapperOf(
  useConnected: (props: Props, ref?: Ref<unknown>) => ReactElement,
  component: ComponentType<Props>,
  items: readonly Loader[],
  forwardsRef: unknown,
): object {
  const wrapper = forwardsRef ? React.forwardRef(useConnected) : (props: Props) => useConnected(props);
  return Object.assign(finishWrapper(wrapper, component, `AsyncConnect(${nameOf(component)})`, items), {
    WrappedComponent: component,
  });
}
