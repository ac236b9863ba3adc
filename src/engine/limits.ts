// The limits that keep the cost of a request in step with its input. docs/limits.md lists them.
import { needsOf } from './loader';
import type { Loader, PageLocation } from './loader';

/** Characters in the path and the query. */
const MAX_URL = 32_768;
export const URL_TOO_LONG = 414;
const MAX_NEEDS_DEPTH = 100;
/** An entry's id spells out a need once for each path that leads to it. */
const MAX_NEEDS_IN_ID = 1000;
/** `JSON.stringify` overflows the stack at a few thousand. */
const MAX_VALUE_DEPTH = 1000;
/** `setTimeout` treats anything longer as 1 ms. */
export const LONGEST_TIMER = 2 ** 31 - 1;

export function findUrlError({ pathname, search }: PageLocation): Error | undefined {
  return pathname.length + search.length > MAX_URL
    ? Object.assign(new Error(`redux-ahead: the URL is over the limit of ${MAX_URL} characters.`), {
        status: URL_TOO_LONG,
      })
    : undefined;
}

/** Throws for needs that form a cycle, or that would make the loader's id too long. */
export function checkNeeds(loader: Loader): void {
  const path: Loader[] = [];
  let count = 0;
  const visit = (need: Loader): void => {
    const isCycle = path.includes(need);
    if (isCycle || path.length > MAX_NEEDS_DEPTH || count++ > MAX_NEEDS_IN_ID) {
      const problem = isCycle
        ? `form a cycle at "${String(need.key)}"`
        : `are over the limit of ${MAX_NEEDS_DEPTH} levels, or ${MAX_NEEDS_IN_ID} paths`;
      throw new TypeError(`redux-ahead: the needs of "${String(loader.key)}" ${problem}. Remove some.`);
    }
    path.push(need);
    needsOf(need).forEach(visit);
    path.pop();
  };
  visit(loader);
}

/** What has a `toJSON` is written as something else, and bytes hold nothing. */
const isContainer = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && !!value && !('toJSON' in value) && !ArrayBuffer.isView(value);

interface Step {
  from: object;
  name: string;
}

/** The path to the first container that lies too deep. */
function findTooDeep(value: unknown, depth: number, seen: Set<object> | undefined): Step[] | undefined {
  if (!isContainer(value) || seen?.has(value)) return undefined;
  if (depth > MAX_VALUE_DEPTH) return [];
  seen?.add(value);
  // This runs over the state of every request, so it makes no list of names.
  if (Array.isArray(value)) {
    for (let index = 0; index < value.length; index++) {
      const path = findTooDeep(value[index], depth + 1, seen);
      if (path) return [{ from: value, name: `[${index}]` }, ...path];
    }
  } else {
    for (const name in value) {
      const path = findTooDeep(value[name], depth + 1, seen);
      if (path) return [{ from: value, name: `.${name}` }, ...path];
    }
  }
  return undefined;
}

const NAMES_SHOWN = 6;

/**
 * Throws for a value that is nested too deeply to be serialized. `name` begins the path in the message.
 * An object is followed once, since a serializer may allow cycles, or with `isTree` as often as JSON would write it.
 */
export function checkDepth(value: unknown, name: string, isTree = false): void {
  const path = findTooDeep(value, 1, isTree ? undefined : new Set());
  if (!path) return;
  // `JSON.stringify` refuses a cycle by itself.
  const isCycle = new Set(path.map(({ from }) => from)).size < path.length;
  if (isCycle) return;
  const start = path
    .slice(0, NAMES_SHOWN)
    .map((step) => step.name)
    .join('');
  throw new TypeError(
    `redux-ahead: ${name}${start}… is nested over the limit of ${MAX_VALUE_DEPTH} levels. Flatten it into a list, with ids for the links.`,
  );
}
