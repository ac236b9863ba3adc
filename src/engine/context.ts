import { valueOf } from '../state/slice';
import { currentSlice } from './engine';
import { lazyField } from './lazyField';
import type { DefinedLoader } from './loader';
import { KEYED_BY_LEVEL, queryOf, withQuery } from './plan';
import type { Level, Task } from './types';

const withSignal = /* @__PURE__ */ lazyField('signal');

function valuesOfNeeds(task: Task): Record<string, unknown> {
  const values: Record<string, unknown> = {};
  if (!task.needs.length) return values;
  const slice = currentSlice(task.run.engine);
  Object.keys((task.loader as DefinedLoader).needs ?? {}).forEach((name, index) => {
    const { entry, result } = task.needs[index] as Task;
    // The state has any `updateData` edits. It lacks the value after `clearKey`, or for a prefetched guard.
    const stored = task.run.kind === 'prefetch' ? undefined : entry && valueOf(slice, entry);
    values[name] = stored === undefined && result?.status === 'done' ? result.data : stored;
  });
  return values;
}

function itemContextOf({ run, level, loader, isReload }: Task, common: object): object {
  const { params, location, scope } = run;
  const { info, match } = run.levels[level] as Level;
  const navigationType = isReload ? undefined : run.navigationType;
  const context = Object.assign(common, {
    params,
    location,
    match,
    route: info.route,
    routes: scope.routes,
    navigationType,
  });
  if (KEYED_BY_LEVEL in loader) Object.assign(context, { [KEYED_BY_LEVEL]: level });
  // redux-connect gives no `params` or `query`, so its apps pass their own, which must win. Its `match` and `route` win over theirs.
  return Object.assign(
    withQuery(context, () => queryOf(location)),
    scope.extra,
    scope.extra && { match, route: info.route },
  );
}

/** The argument of a `promise`. Its costly fields are getters, since most loaders use few of them. */
export function contextOf(task: Task, signal: () => AbortSignal): object {
  const { run, args } = task;
  const { store } = run.engine;
  const { helpers = {}, server } = run.scope;
  if (task.entry && (task.loader as DefinedLoader).shared) {
    return withSignal({ args, needs: valuesOfNeeds(task), helpers }, signal);
  }
  const { dispatch, getState } = store;
  const { request, responseHeaders } = server ?? {};
  const context = task.entry
    ? { store, dispatch, getState, helpers, request, responseHeaders, args, needs: valuesOfNeeds(task) }
    : itemContextOf(task, { store, dispatch, getState, helpers, request, responseHeaders });
  return withSignal(context, signal);
}
