// What is wrong with a list of loaders. The checks of needs and of guards run in production too.
import { isReservedKey } from '../state/reducer';
import { isBrowserOnly, isDefined, needsOf } from './loader';
import type { Loader } from './loader';
import { warnOfItem } from './shapes';

/** The keys and tags of every loader seen so far, so that a misspelt one can be pointed out. */
export const knownKeys: Set<unknown> = /* @__PURE__ */ new Set();
export const knownTags: Set<unknown> = /* @__PURE__ */ new Set();

function noteNames({ key, tags }: Loader): void {
  knownKeys.add(key);
  if (Array.isArray(tags)) for (const tag of tags) knownTags.add(tag);
}

function findProblem(loader: Loader | undefined): string | undefined {
  if (typeof loader?.promise !== 'function') {
    return `has no promise function. ${loader ? 'Write' : 'Check its import, or write'} { key, promise: () => ... }`;
  }
  const { key, wait = 'always' } = loader;
  if (key && isReservedKey(key)) return 'has a reserved key. Choose another';
  if (key && typeof key !== 'string') return 'has a key that is not a string. Use a string';
  if (isDefined(loader) && !['always', 'server', 'never'].includes(wait)) {
    return `has wait: ${wait}. Use 'always', 'server' or 'never'`;
  }
  return undefined;
}

/** What would keep a guard from running for every visitor. */
function findHole(loader: Loader): string | undefined {
  if (!isDefined(loader)) {
    // Other unknown fields are the app's own.
    const meansToGuard =
      loader.guard === true || (!!loader.needs && Object.values(loader.needs).some(isDefined));
    return meansToGuard
      ? 'is a plain item, so it cannot have guard or needs. Wrap it in defineLoader()'
      : undefined;
  }
  if (!needsOf(loader).every(isDefined)) {
    return 'needs something that is not a defined loader. Wrap it in defineLoader(), and look for an import cycle';
  }
  if (!loader.guard) return undefined;
  if (loader.optional) return 'is a guard, whose failure must keep the visitor out. Remove optional';
  if (loader.shared) return 'is a guard, which must run for every visitor. Remove shared';
  return isBrowserOnly(loader)
    ? 'is a guard, so neither it nor its needs can have ssr: false. Remove one of the two'
    : undefined;
}

/** Throws, in production too, for a loader that would leave a page unguarded. */
export function checkGuarding(loader: Loader): void {
  const hole = findHole(loader);
  if (hole) throw new TypeError(`redux-ahead: ${loader.key ? `"${loader.key}"` : 'A loader'} ${hole}.`);
}

/** Refuses, in development, what the engine cannot run. `owner` names the place in the app's code. */
export function checkLoaders(loaders: unknown, owner: string): void {
  if (!Array.isArray(loaders)) {
    throw new TypeError(`redux-ahead: ${owner} is not an array. Write [{ key, promise }].`);
  }
  loaders.forEach((loader: Loader | undefined, index) => {
    const problem = findProblem(loader) ?? findHole(loader as Loader);
    const label = `${loader?.key ? `"${loader.key}"` : `item ${index}`} in ${owner}`;
    if (problem) throw new TypeError(`redux-ahead: ${label} ${problem}.`);
    noteNames(loader as Loader);
    if (!isDefined(loader)) warnOfItem(loader as Loader, label);
  });
}

/** docs/contributing/corner-cases.md lists these limits, which keep the cost of planning in step with its input. */
const MAX_NEEDS_DEPTH = 100;
/** An entry's id spells out a need once for each path that leads to it. */
const MAX_NEEDS_IN_ID = 1000;

/** Throws for needs that form a cycle, or that would make the loader's id too long. */
export function checkNeeds(loader: Loader): void {
  if (!loader.needs) return;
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
