import type { Loader } from '../loaders/loader';
import { fieldsOf } from '../state/fieldsOf';

/** What React or JavaScript reads from a component, and so must not move to its wrapper. */
const OWN_STATIC =
  /^(\$\$typeof|type|compare|render|_payload|_init|_debug.*|__proto__|length|name|constructor|prototype|arguments|caller|defaultProps|propTypes|(child)?[cC]ontextTypes?|getDerived.*)$/;

/** A component's `reduxAsyncConnect` static. What `memo` wraps is its `type`. */
export function loadersOf(component: unknown): readonly Loader[] | undefined {
  const { reduxAsyncConnect, type } = fieldsOf(component);
  return (reduxAsyncConnect as Loader[] | undefined) ?? (type ? loadersOf(type) : undefined);
}

export function nameOf(component: unknown): string {
  const { displayName, name, type } = fieldsOf(component);
  const given = displayName || name;
  return typeof given === 'string' && given ? given : type ? nameOf(type) : 'Component';
}

export function checkComponent(component: unknown, hoc: string): void {
  if (typeof component !== 'function' && !fieldsOf(component).$$typeof) {
    throw new TypeError(
      `redux-ahead: ${hoc} got ${String(component)}. Pass a component, and check its import.`,
    );
  }
}

function copyStatics(wrapper: object, from: object | null): void {
  if (!from || from === Function.prototype || from === Object.prototype) return;
  copyStatics(wrapper, Object.getPrototypeOf(from) as object | null);
  for (const name of Object.getOwnPropertyNames(from)) {
    if (!OWN_STATIC.test(name)) (wrapper as Record<string, unknown>)[name] = fieldsOf(from)[name];
  }
}

/** Gives a wrapper the statics of what it wraps, and `loaders` before any that were there. */
export function finishWrapper<Wrapper extends object>(
  wrapper: Wrapper,
  wrapped: object,
  displayName: string,
  loaders: readonly Loader[],
): Wrapper {
  copyStatics(wrapper, wrapped);
  return Object.assign(wrapper, {
    displayName,
    reduxAsyncConnect: [...loaders, ...(loadersOf(wrapped) ?? [])],
  });
}
