import type { Loader } from '../engine/loader';

interface Declaring {
  reduxAsyncConnect?: readonly Loader[];
  displayName?: string;
  name?: string;
  /** What `memo` wraps. */
  type?: unknown;
}

/** What React or JavaScript reads from a component, and so must not move to its wrapper. */
const OWN_STATIC =
  /^(\$\$typeof|type|compare|render|_.*|length|name|prototype|arguments|caller|defaultProps|propTypes|(child)?[cC]ontextTypes?|getDerived.*)$/;

/** A component's `reduxAsyncConnect` static, seen through `memo`. */
export function loadersOf(component: unknown): readonly Loader[] | undefined {
  const { reduxAsyncConnect, type } = Object(component) as Declaring;
  return reduxAsyncConnect ?? (type ? loadersOf(type) : undefined);
}

export function nameOf(component: unknown): string {
  const { displayName, name, type } = Object(component) as Declaring;
  return displayName || name || (type ? nameOf(type) : 'Component');
}

export function checkComponent(component: unknown, hoc: string): void {
  if (typeof component !== 'function' && !(Object(component) as { $$typeof?: symbol }).$$typeof) {
    throw new TypeError(
      `redux-ahead: ${hoc} got ${String(component)}. Pass a component, and check its import.`,
    );
  }
}

/** Gives a wrapper the statics of what it wraps, and `loaders` before any that were there. */
export function finishWrapper<Wrapper extends object>(
  wrapper: Wrapper,
  wrapped: object,
  displayName: string,
  loaders: readonly Loader[],
): Wrapper {
  for (const [name, descriptor] of Object.entries(Object.getOwnPropertyDescriptors(wrapped))) {
    if (!OWN_STATIC.test(name) && name !== 'displayName') Object.defineProperty(wrapper, name, descriptor);
  }
  return Object.assign(wrapper, {
    displayName,
    reduxAsyncConnect: [...loaders, ...(loadersOf(wrapped) ?? [])],
  });
}
