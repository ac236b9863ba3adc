// Development checks: every call sits behind NODE_ENV, so production bundles drop this file.
import { isDefined } from './loader';
import type { DefinedLoader, Loader } from './loader';
import type { Task } from './types';

/** Two plain items may share a key, as in redux-connect. A defined loader's key is its own. */
export function checkKey(known: Task | undefined, loader: Loader): void {
  if (known && (isDefined(known.loader) || isDefined(loader))) {
    throw new Error(
      `redux-ahead: two different loaders on one page have the key "${String(loader.key)}". Give each its own key, or import one loader in both places.`,
    );
  }
}

function findNonJson(value: unknown, path: string, parents: unknown[]): string | undefined {
  if (value == null || typeof value === 'string' || typeof value === 'boolean') return undefined;
  if (typeof value === 'number') return Number.isFinite(value) ? undefined : `${path} is ${value}`;
  if (typeof value !== 'object') return `${path} is a ${typeof value}`;
  if (parents.includes(value)) return `${path} is circular`;
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (!Array.isArray(value) && prototype && Object.getPrototypeOf(prototype))
    return `${path} is a ${value.constructor.name}`;
  for (const [name, inner] of Object.entries(value)) {
    const problem = findNonJson(inner, `${path}.${name}`, [...parents, value]);
    if (problem) return problem;
  }
  return undefined;
}

const warned = /* @__PURE__ */ new WeakSet<DefinedLoader>();

/** A warning, not an error: a URL alone can turn `Number(params.id)` into NaN. */
export function checkArgs(loader: DefinedLoader, args: unknown): void {
  const problem = warned.has(loader) ? undefined : findNonJson(args, 'args', []);
  if (!problem) return;
  warned.add(loader);
  console.error(
    `redux-ahead: the args of "${loader.key}" are not JSON (${problem}), so different args may share a cache entry. Use strings, finite numbers, booleans, null, arrays and plain objects.`,
  );
}
