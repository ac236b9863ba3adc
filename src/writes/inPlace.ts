// immer drafts plain objects, arrays, Maps and Sets. A recipe gets anything else, such as a Date or an instance of a
// class, as it is, and may change it in place. Such a change is moved to a copy here, and the original is put back.
// Giving the recipe copies would be simpler, but would break comparisons by identity, and private fields.
import { isDraftable } from 'immer';
import { isImmutable } from '../state/slice';
import { blankOf, forEachChild, hasState, putState, stateOf } from './objectState';
import type { ObjectState } from './objectState';

/** Immutable's collections and React's elements never change. Those and DOM nodes lead to much that is not data. */
const mayChange = (value: unknown): value is object =>
  typeof value === 'object' &&
  !!value &&
  !isImmutable(value) &&
  !('$$typeof' in value) &&
  !('ownerDocument' in value);

/** What holds nothing that immer would leave undrafted. Edits share most of a value, so each part is searched once. */
const drafted = /* @__PURE__ */ new WeakSet<object>();

interface Exposed {
  readonly path: string;
  readonly state: ObjectState;
}

/** The objects in `root` that a recipe would get as they are. */
function findExposed(root: unknown, rootPath: string): Map<object, Exposed> {
  const exposed = new Map<object, Exposed>();
  const seen = new Set<object>();
  const isOfInterest = (value: unknown, isInside: boolean): value is object =>
    mayChange(value) && (isInside || !drafted.has(value));
  /** Returns whether `value` may hold any. */
  const visit = (value: object, path: string, isInside: boolean): boolean => {
    const isExposed = isInside || !isDraftable(value);
    if (isExposed ? exposed.has(value) : seen.has(value)) return true;
    if (isExposed) exposed.set(value, { path, state: stateOf(value) });
    else seen.add(value);
    let holdsAny = isExposed;
    forEachChild(value, (child, name) => {
      if (isOfInterest(child, isExposed) && visit(child, `${path}.${String(name)}`, isExposed)) {
        holdsAny = true;
      }
    });
    if (!holdsAny) drafted.add(value);
    return holdsAny;
  };
  if (isOfInterest(root, false)) visit(root, rootPath, false);
  return exposed;
}

/** `changed`, and everything in `root` that leads to one of them. */
function withHolders(root: object, changed: readonly object[]): Set<object> {
  const holders = new Map<object, object[]>([[root, []]]);
  for (const holder of holders.keys()) {
    forEachChild(holder, (child) => {
      if (!mayChange(child)) return;
      if (!holders.has(child)) holders.set(child, []);
      holders.get(child)?.push(holder);
    });
  }
  const found = new Set(changed.filter((each) => holders.has(each)));
  for (const each of found) holders.get(each)?.forEach((holder) => found.add(holder));
  return found;
}

const refusal = (path: string): TypeError =>
  new TypeError(
    `redux-ahead: a recipe has changed ${path} in place, where a class with private state keeps it from being undone. Put a new instance in place of the old one.`,
  );

/** `result`, with a copy in place of each object that has changed. */
function withCopies(result: unknown, changed: Map<object, Exposed>, rootPath: string): unknown {
  const [first] = changed.values();
  if (!mayChange(result)) {
    throw new TypeError(
      `redux-ahead: a recipe of "${rootPath}" has both changed ${first?.path} and returned a value. Put its body in braces.`,
    );
  }
  const copies = new Map<unknown, object>();
  for (const original of withHolders(result, [...changed.keys()])) {
    const copy = blankOf(original);
    if (!copy) throw refusal((changed.get(original) ?? first)?.path ?? rootPath);
    copies.set(original, copy);
  }
  const swap = (value: unknown): unknown => copies.get(value) ?? value;
  for (const [original, copy] of copies) putState(copy, stateOf(original as object), swap);
  return swap(result);
}

/** A method may have changed a private field, which nothing can put back. The value must then be loaded again. */
function putBack(changed: readonly [object, Exposed][]): void {
  for (const [object, { state }] of changed) putState(object, state);
  const spoilt = changed.find(([object, { state }]) => !hasState(object, state));
  if (spoilt) throw Object.assign(refusal(spoilt[1].path), { hasSpoiltValue: true });
}

/** Gives what `produce` makes of `value`, and leaves `value` as it was, even if that throws. */
export function withoutChangesInPlace(value: unknown, path: string, produce: () => unknown): unknown {
  const exposed = findExposed(value, path);
  const findChanged = (): [object, Exposed][] =>
    [...exposed].filter(([object, { state }]) => !hasState(object, state));
  let changed: [object, Exposed][] | undefined;
  try {
    const result = produce();
    changed = findChanged();
    return changed.length ? withCopies(result, new Map(changed), path) : result;
  } finally {
    putBack(changed ?? findChanged());
  }
}
