// For the devtools: how many mounted hooks read each entry, or each key that has none.
import { privateState } from '../store';
import type { Engine } from '../store';

const countsOf = /* @__PURE__ */ privateState<Engine, Map<string, number>>(() => new Map());

export const countMounted = (engine: Engine, id: string): number => countsOf(engine).get(id) ?? 0;

/** Counts a reader until the result is called. */
export function noteMounted(engine: Engine, id: string): () => void {
  const counts = countsOf(engine);
  counts.set(id, countMounted(engine, id) + 1);
  return () => {
    const left = countMounted(engine, id) - 1;
    if (left) counts.set(id, left);
    else counts.delete(id);
  };
}
