// Calls `connect` so that the app's functions are given what redux-connect gave them. There the loaded values are
// state props. Here they depend on the page, so they travel as one own prop, which those functions do not see.
import type { ComponentType } from 'react';
import { connect, shallowEqual } from 'react-redux';
import { mergeInOrder } from '../react/connectParts';
import type { ConnectOptions, LooseConnect, Merge, Props } from '../react/connectParts';

export const VALUES = '@ahead';

/** The value of the own prop. */
export interface Loaded {
  /** As this render has them. */
  values: Props;
  readNow: () => Props;
}

type MapToProps = ((stateOrDispatch: unknown, ownProps?: Props) => unknown) & { dependsOnOwnProps?: boolean };
type Compare = (...args: unknown[]) => boolean;

const isFunction = (value: unknown): value is MapToProps => typeof value === 'function';

const valuesIn = (given: Props): Props => (given[VALUES] as Loaded).values;

/** The parent's props. An app may read a value there by its key, as on the first entry, but none is listed. */
function ownOf(given: Props, read = (key: string): unknown => valuesIn(given)[key]): Props {
  const { [VALUES]: _, ...own } = given;
  for (const key of Object.keys(valuesIn(given))) {
    if (!(key in own)) Object.defineProperty(own, key, { get: () => read(key) });
  }
  return own;
}

const owns = /* @__PURE__ */ new WeakMap<Props, Props>();

/** Selectors remember their arguments by identity. */
function stableOwnOf(given: Props): Props {
  if (!owns.has(given)) owns.set(given, ownOf(given));
  return owns.get(given) as Props;
}

const rendered = /* @__PURE__ */ new WeakSet<Props>();

/**
 * A second call with the same props is for a change in the store. `connect` must find the new values then, or it
 * would tell connected children of that change while they still have props from the old ones.
 */
function newestValuesIn(given: Props): Props {
  if (rendered.has(given)) return (given[VALUES] as Loaded).readNow();
  rendered.add(given);
  return valuesIn(given);
}

/** It gets the own props whatever its length, and may return anything. */
const toMapState =
  (mapState: unknown) =>
  (state: unknown, given: Props): unknown => {
    const result = isFunction(mapState) ? mapState(state, stableOwnOf(given)) : undefined;
    return isFunction(result) ? toMapState(result) : { ...(result as Props), ...newestValuesIn(given) };
  };

/** A factory, since each instance remembers its last result: a new value must not make new callbacks, unless they use it. */
const toMapDispatch = (first: MapToProps) => () => {
  let mapDispatch = first;
  let newest: Props;
  let last: { own: Props; result: unknown } | undefined;
  let readsValues = false;
  const takesOwnProps = (): boolean => mapDispatch.dependsOnOwnProps ?? mapDispatch.length !== 1;
  const read = (key: string): unknown => {
    readsValues = true;
    return valuesIn(newest)[key];
  };

  return (dispatch: unknown, given: Props): unknown => {
    newest = given;
    const own = ownOf(given, read);
    const hasNewInput = takesOwnProps() && (readsValues || !shallowEqual(own, last?.own));
    if (last && !hasNewInput) return last.result;
    const call = (): unknown => (takesOwnProps() ? mapDispatch(dispatch, own) : mapDispatch(dispatch));
    let result = call();
    if (isFunction(result)) {
      mapDispatch = result;
      result = call();
    }
    last = { own, result };
    return result;
  };
};

function toOptions(options: ConnectOptions): ConnectOptions {
  const { areOwnPropsEqual, areStatesEqual } = options as Record<string, Compare | undefined>;
  return {
    ...options,
    ...(areOwnPropsEqual && {
      areOwnPropsEqual: (next: Props, last: Props) =>
        areOwnPropsEqual(stableOwnOf(next), stableOwnOf(last)) && next[VALUES] === last[VALUES],
    }),
    ...(areStatesEqual && {
      areStatesEqual: (next: unknown, last: unknown, ...given: Props[]) =>
        areStatesEqual(next, last, ...given.map(stableOwnOf)),
    }),
  };
}

export function connectAsBefore(
  mapState: unknown,
  mapDispatch: unknown,
  mergeProps: unknown,
  options: ConnectOptions | undefined,
): (component: unknown) => ComponentType<Props> {
  const merge: Merge = (stateProps, dispatchProps, given) =>
    ((mergeProps || mergeInOrder) as Merge)(stateProps, dispatchProps, stableOwnOf(given));
  return (connect as LooseConnect)(
    toMapState(mapState),
    isFunction(mapDispatch) ? toMapDispatch(mapDispatch) : mapDispatch,
    merge,
    toOptions(options ?? {}),
  );
}
