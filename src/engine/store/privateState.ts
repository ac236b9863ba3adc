/**
 * Gives a part state of its own for each holder, such as an engine or a host, made on first use. Only code
 * that has the result can reach it. A WeakMap would do, but V8 then keeps every request's store until its
 * next full collection.
 */
export function privateState<Holder extends object, State>(
  create: (holder: Holder) => State,
): (holder: Holder) => State {
  const slot = Symbol();
  return (holder: Holder & { [slot]?: State }) => (holder[slot] ??= create(holder));
}
