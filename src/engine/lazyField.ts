type Holder = Record<PropertyKey, () => unknown>;

/**
 * Gives a function that adds a field computed on each read. An object literal's getter would do the same,
 * but V8 keeps such a closure in old memory, and with it the whole request. Here one getter serves all.
 */
export function lazyField<Name extends string>(
  name: Name,
): <Target extends object, Value>(target: Target, compute: () => Value) => Target & Record<Name, Value> {
  const slot = Symbol(name);
  const descriptor = {
    enumerable: true,
    get(this: Holder) {
      return this[slot]?.();
    },
    set(this: Holder, value: unknown) {
      this[slot] = () => value;
    },
  };
  return (target, compute) =>
    Object.defineProperty(
      Object.defineProperty(target, slot, { value: compute, writable: true }),
      name,
      descriptor,
    ) as never;
}
