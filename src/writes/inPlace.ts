// immer drafts plain objects, arrays, Maps and Sets. A recipe gets anything else, such as a Date or an instance of a
// class, as it is, and may change it in place. Such a change is moved to a copy here, and the original is put back.
// Giving the recipe copies would be simpler, but would break comparisons by identity, and private fields.
import { isDraft, isDraftable } from 'immer';
import { blankOf, forEachChild, hasState, mayChange, putState, stateOf } from './objectState';
import type { ObjectState } from './objectState';

/** By drafted object. Edits share most of a value, so each part is searched once. */
const knownUndrafted = /* @__PURE__ */ new WeakMap<object, readonly object[]>();

const NONE: readonly object[] = [];

/** The outermost objects in `value` that a recipe would get as they are. */
function findUndrafted(value: unknown): readonly object[] {
  const known = knownUndrafted.get(value as object);
  if (known) return known;
  if (!mayChange(value)) return NONE;
  if (!isDraftable(value)) return [value];
  // If a cycle leads back here, all that this holds is watched, which is more than enough.
  knownUndrafted.set(value, [value]);
  const found = new Set<object>();
  forEachChild(value, (child) => findUndrafted(child).forEach((object) => found.add(object)));
  const undrafted = found.size ? [...found] : NONE;
  knownUndrafted.set(value, undrafted);
  return undrafted;
}

type States = Map<object, ObjectState>;

/** The state of every object in `root` that a recipe could change in place. */
function findExposed(root: unknown): States {
  const exposed: States = new Map();
  const add = (child: unknown): unknown =>
    mayChange(child) && !exposed.has(child) && exposed.set(child, stateOf(child));
  for (const object of findUndrafted(root)) exposed.set(object, stateOf(object));
  for (const [object, state] of exposed) forEachChild(object, add, state);
  return exposed;
}

/** A draft is of no use once its recipe has ended. Even looking at it may then throw. */
function isSpentDraft(value: unknown): boolean {
  try {
    return isDraft(value);
  } catch {
    return true;
  }
}

/** A recipe's value and its loader's key, which begins the paths in errors. */
interface Subject {
  readonly value: unknown;
  readonly key: string;
}

function pathTo(target: unknown, { value, key }: Subject): string {
  const paths = new Map([[value, key]]);
  for (const [holder, path] of paths) {
    if (holder === target) return path;
    if (isSpentDraft(holder) || !mayChange(holder)) continue;
    forEachChild(holder, (child, name) => paths.has(child) || paths.set(child, `${path}.${String(name)}`));
  }
  return key;
}

/** immer takes its drafts out of a result, except from inside an instance. `holders` are those that the recipe has made or changed. */
function checkForDrafts(holders: Set<object>, exposed: States, result: Subject): void {
  for (const holder of holders) {
    forEachChild(holder, (child) => {
      if (isSpentDraft(child)) {
        throw new TypeError(
          `redux-ahead: a recipe has put a part of its draft in ${pathTo(child, result)}, inside an instance. Put current(part) there, from Redux Toolkit.`,
        );
      }
      if (mayChange(child) && !exposed.has(child)) holders.add(child);
    });
  }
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

const refusal = (object: unknown, subject: Subject): TypeError =>
  new TypeError(
    `redux-ahead: a recipe has changed ${pathTo(object, subject)} in place, where a class with private state keeps it from being undone. Put a new instance in place of the old one.`,
  );

/** `result`, with a copy in place of each object that has changed. */
function withCopies(result: unknown, changed: readonly object[], subject: Subject): unknown {
  if (!mayChange(result)) {
    throw new TypeError(
      `redux-ahead: a recipe of "${subject.key}" has both changed ${pathTo(changed[0], subject)} and returned a value. Put its body in braces.`,
    );
  }
  const copies = new Map<unknown, object>();
  for (const original of withHolders(result, changed)) {
    const copy = blankOf(original);
    if (!copy) throw refusal(original, subject);
    copies.set(original, copy);
  }
  const swap = (value: unknown): unknown => copies.get(value) ?? value;
  for (const [original, copy] of copies) putState(copy, stateOf(original as object), swap);
  return swap(result);
}

/** A method may have changed a private field, which nothing can put back. The value must then be loaded again. */
function putBack(changed: States, subject: Subject): void {
  for (const [object, state] of changed) putState(object, state);
  const spoilt = [...changed].find(([object, state]) => !hasState(object, state));
  if (spoilt) throw Object.assign(refusal(spoilt[0], subject), { hasSpoiltValue: true });
}

/** Gives what `produce` makes of `value`, and leaves `value` as it was, even if that throws. */
export function withoutChangesInPlace(value: unknown, key: string, produce: () => unknown): unknown {
  const subject = { value, key };
  const exposed = findExposed(value);
  const findChanged = (): States =>
    new Map([...exposed].filter(([object, state]) => !hasState(object, state)));
  let changed: States | undefined;
  try {
    const result = produce();
    changed = findChanged();
    const made = findUndrafted(result).filter((object) => !exposed.has(object));
    checkForDrafts(new Set([...changed.keys(), ...made]), exposed, { value: result, key });
    return changed.size ? withCopies(result, [...changed.keys()], subject) : result;
  } finally {
    putBack(changed ?? findChanged(), subject);
  }
}
