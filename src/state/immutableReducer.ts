import type { Action } from '@reduxjs/toolkit';
import { reducer } from './reducer';
import { isImmutable, plainForms, plainSliceOf } from './slice';
import type { ImmutableMap } from './slice';
import type { LoadersState } from './types';

let toImmutable = (state: object): unknown => state;

/**
 * Sets how plain state becomes Immutable, such as `fromJS`. `convert` gets only the keys that changed.
 *
 * @example
 * setToImmutableStateFunc((state) => fromJS(state));
 */
export function setToImmutableStateFunc(convert: (state: Record<string, unknown>) => unknown): void {
  toImmutable = convert as typeof toImmutable;
}

function withChanges(slice: ImmutableMap, before: Partial<LoadersState>, after: LoadersState): ImmutableMap {
  let next = slice;
  for (const key of Object.keys(before)) if (!(key in after)) next = next.delete(key);
  for (const [key, value] of Object.entries(after)) {
    if (key in before && before[key] === value) continue;
    // The cache stays plain: converting it would convert every cached value on every load.
    const holder = key === '@ahead' ? undefined : toImmutable({ [key]: value });
    const stored = isImmutable(holder) ? holder.get(key) : value;
    if (isImmutable(stored)) plainForms.set(stored, value);
    next = next.set(key, stored);
  }
  plainForms.set(next, after);
  return next;
}

/** `reducer`, for a slice kept as an Immutable `Map`. It converts only what an action changes. */
export function immutableReducer<State = unknown>(state: State | undefined, action: Action): State {
  if (isImmutable(state)) {
    const before = plainSliceOf(state);
    const after = reducer(before, action);
    return (after === before ? state : withChanges(state, before, after)) as State;
  }
  const after = reducer(state as LoadersState | undefined, action);
  const empty = toImmutable({});
  return (isImmutable(empty) ? withChanges(empty, {}, after) : after) as State;
}
