import { valueOf } from '../state/slice';
import { currentSlice } from './engine';
import { lazyField } from './lazyField';
import type { DefinedLoader } from './loader';
import { KEYED_BY_LEVEL, queryOf } from './plan';
import type { Level, Task } from './types';

const withSignal = /* @__PURE__ */ lazyField('signal');
const withResponseHeaders = /* @__PURE__ */ lazyField('responseHeaders');

function valuesOfNeeds(task: Task): Record<string, unknown> {
  const values: Record<string, unknown> = {};
  if (!task.needs.length) return values;
  const slice = currentSlice(task.run.engine);
  Object.keys((task.loader as DefinedLoader).needs ?? {}).forEach((name, index) => {
    const { position, result } = task.needs[index] as Task;
    // The state has any `updateData` edits. It lacks the value after `clearKey`, or for a prefetched guard.
    const stored = task.run.kind === 'prefetch' ? undefined : valueOf(slice, position);
    values[name] = stored === undefined && result?.status === 'done' ? result.data : stored;
  });
  return values;
}

/** The argument of a `promise`. Its costly fields are getters, since most loaders use few of them. */
export function contextOf(task: Task, signal: () => AbortSignal): object {
  const { run, args } = task;
  const { store } = run.engine;
  const { helpers = {}, server, extra, routes } = run.scope;
  if (task.entry && (task.loader as DefinedLoader).shared)
    return withSignal({ args, needs: valuesOfNeeds(task), helpers }, signal);
  const { dispatch, getState } = store;
  const request = server?.request;
  const context = withSignal(
    task.entry
      ? { store, dispatch, getState, helpers, request, args, needs: valuesOfNeeds(task) }
      : { store, dispatch, getState, helpers, request },
    signal,
  );
  if (server) withResponseHeaders(context, server.headers);
  if (task.entry) return context;

  const { location } = run;
  const { info, match } = run.levels[task.level] as Level;
  const navigationType = task.isReload ? undefined : run.navigationType;
  // redux-connect gives no `params` or `query`, so its apps pass their own, which must win.
  const level = KEYED_BY_LEVEL in task.loader && { [KEYED_BY_LEVEL]: task.level };
  return Object.assign(context, { params: run.params, query: queryOf(location) }, extra, level, {
    location,
    match,
    route: info.route,
    routes,
    navigationType,
  });
}
