// docs/reference/limits.md lists these limits, which keep the cost of planning in step with its input.
import { needsOf } from './loader';
import type { Loader } from './loader';

const MAX_NEEDS_DEPTH = 100;
/** An entry's id spells out a need once for each path that leads to it. */
const MAX_NEEDS_IN_ID = 1000;

/** Throws for needs that form a cycle, or that would make the loader's id too long. */
export function checkNeeds(loader: Loader): void {
  const path: Loader[] = [];
  let count = 0;
  const visit = (need: Loader): void => {
    const isCycle = path.includes(need);
    if (isCycle || path.length > MAX_NEEDS_DEPTH || count++ > MAX_NEEDS_IN_ID) {
      const problem = isCycle
        ? `form a cycle at "${need.key}"`
        : `are over the limit of ${MAX_NEEDS_DEPTH} levels, or ${MAX_NEEDS_IN_ID} paths`;
      throw new TypeError(`redux-ahead: the needs of "${loader.key}" ${problem}. Remove some.`);
    }
    path.push(need);
    needsOf(need).forEach(visit);
    path.pop();
  };
  visit(loader);
}
