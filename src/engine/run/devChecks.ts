// Development checks: every call sits behind NODE_ENV, so production bundles drop this file.
import type { DefinedLoader, Loader } from '../../loaders/loader';
import { isResponse } from '../../state/loadError';
import { describeNonJson, findNonJson } from '../../state/values';
import type { Result } from '../loads';
import type { Engine } from '../store';
import type { Task } from './types';

const warned = /* @__PURE__ */ new WeakSet<DefinedLoader>();

/** A warning, not an error: a URL alone can turn `Number(params.id)` into NaN. */
export function checkArgs(loader: DefinedLoader, args: unknown): void {
  const problem = warned.has(loader) ? undefined : findNonJson(args, 'args');
  if (!problem) return;
  warned.add(loader);
  console.error(
    `redux-ahead: the args of "${loader.key}" are not JSON (${describeNonJson(problem)}), so different args may share a cache entry. Use strings, finite numbers, booleans, null, arrays and plain objects.`,
  );
}

const loadersByKey = /* @__PURE__ */ new WeakMap<Engine, Map<string, Loader | 'warned'>>();

/** A warning, not an error: hot reloading also makes a second loader with the same key. */
export function checkKeyInStore({ run, loader, key = '' }: Task): void {
  const known = loadersByKey.get(run.engine) ?? new Map<string, Loader | 'warned'>();
  const first = known.get(key) ?? loader;
  loadersByKey.set(run.engine, known.set(key, first === loader ? loader : 'warned'));
  if (first !== loader && first !== 'warned') {
    console.error(
      `redux-ahead: two different loaders have the key "${key}", so each may be given the other's cached value. Give each its own key.`,
    );
  }
}

/** Names what is more likely a slip in a loader than a failure of its source. */
export function checkResult({ key, run, isCode }: Task, result: Result): void {
  const unnamed = isCode ? "a route's lazy code" : 'a loader with no key';
  const name = key ? `the loader "${key}"` : unnamed;
  if (result.status === 'done' && key && isResponse(result.data)) {
    console.error(
      `redux-ahead: ${name} gave a Response, which cannot be stored. Return response.json(), or throw it.`,
    );
  }
  if (result.status !== 'failed' || run.scope.onError) return;
  // The library's own errors say what is wrong wherever they are shown.
  const isSlip = /^(Type|Reference)Error: (?!redux-ahead)/.test(
    result.cause instanceof Error ? String(result.cause) : '',
  );
  // The path is an argument, since the console would read its `%c` as a format.
  if (isSlip) console.error('redux-ahead: %s failed at %s.', name, run.location.pathname, result.cause);
}
