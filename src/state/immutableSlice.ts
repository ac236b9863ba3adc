import type { LoadersState } from './types';
import { fieldsOf, hasMethod } from './values';

/** The part of Immutable's `Map` that we use, so that the package itself is never imported. */
export interface ImmutableMap {
  get(key: string): unknown;
  set(key: string, value: unknown): ImmutableMap;
  delete(key: string): ImmutableMap;
  clear(): ImmutableMap;
  forEach(visit: (value: unknown, key: string) => void): unknown;
  toJS(): unknown;
}

export const isImmutable = (value: unknown): value is ImmutableMap => hasMethod(value, 'toJS');

/** The plain form of each Immutable value seen, so that each is converted once and keeps its identity. */
export const plainForms: WeakMap<ImmutableMap, unknown> = /* @__PURE__ */ new WeakMap();

let toMutable = (state: ImmutableMap): unknown => state.toJS();

/** Sets how Immutable state becomes plain. `convert` gets a `Map` of one key of our slice. The default is `toJS`. */
export function setToMutableStateFunc<State>(convert: (state: State) => unknown): void {
  toMutable = convert as typeof toMutable;
}

export function plainSliceOf(slice: ImmutableMap): LoadersState {
  if (!plainForms.has(slice)) {
    const plain: Record<string, unknown> = {};
    slice.forEach((value, key) => {
      if (isImmutable(value) && !plainForms.has(value)) {
        // Our own records are read as plain objects, however shallow the app's conversion is.
        const converted =
          key === '@ahead' || key === 'loadState'
            ? undefined
            : fieldsOf(toMutable(slice.clear().set(key, value)))[key];
        plainForms.set(value, converted ?? value.toJS());
      }
      plain[key] = isImmutable(value) ? plainForms.get(value) : value;
    });
    plainForms.set(slice, plain);
  }
  return plainForms.get(slice) as LoadersState;
}
