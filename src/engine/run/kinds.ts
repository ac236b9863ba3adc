// How defined loaders, plain items and lazy code are each run, and the argument that their `promise` gets. Planning
// gives each task its kind. Other files ask only whether a task has an entry to share, or brings code.
import type { UrlContext } from '../../loaders/loader';
import { entryOf, own } from '../../state/slice';
import { queryOf } from '../../url/location';
import { dispatchFor } from '../store';
import type { Kind, RunRecord, Task, TaskStage } from './types';

type Holder = Record<symbol, () => unknown>;

type LazyField<Name extends string> = <Target extends object, Value>(
  target: Target,
  compute: () => Value,
) => Target & Record<Name, Value>;

/**
 * Gives a function that adds a field computed on each read. An object literal's getter would do the same,
 * but V8 keeps such a closure in old memory, and with it the whole request. Here one getter serves all.
 */
function lazyField<Name extends string>(name: Name): LazyField<Name> {
  const slot = Symbol();
  const descriptor = {
    enumerable: true,
    get(this: Holder) {
      return this[slot]?.();
    },
    set(this: Holder, value: unknown) {
      this[slot] = () => value;
    },
  };
  return (target: { [slot]?: unknown }, compute) => {
    target[slot] = compute;
    return Object.defineProperty(target, name, descriptor) as never;
  };
}

// The costly fields of a context are getters, since most loaders use few of them.
const withSignal = /* @__PURE__ */ lazyField('signal');
const withQuery = /* @__PURE__ */ lazyField('query');

const TASK = /* @__PURE__ */ Symbol();

/** For a loader that the library builds, such as a list. A load that servers share has no task. */
export const taskOfContext = (context: object & { [TASK]?: Task }): Task | undefined => context[TASK];

/** The argument of `args`. */
export function urlContextOf(run: RunRecord): UrlContext {
  const { params, location } = run;
  run.url ??= withQuery({ params, location }, () => queryOf(location));
  return run.url;
}

function visitorFieldsOf(task: Task, dispatch = task.run.engine.store.dispatch): Record<string, unknown> {
  const { run } = task;
  const { store } = run.engine;
  const { helpers = {}, request, headersFor } = run.scope;
  return {
    store,
    dispatch,
    getState: store.getState,
    helpers,
    request,
    responseHeaders: headersFor?.(task),
    [TASK]: task,
  };
}

/** The state has any `updateData` edits. It lacks the value after `clearKey`. */
function valueOfNeed(need: Task, loaded: TaskStage | undefined): unknown {
  const stored = need.run.rules.publisher.readBack?.(need);
  return stored === undefined && loaded?.status === 'done' ? loaded.data : stored;
}

const definedContextOf: Kind['contextOf'] = (task, { ask, signal }, loaded) => {
  const needs: Record<string, unknown> = {};
  Object.keys(task.loader.needs ?? {}).forEach((name, index) => {
    const need = task.needs[index];
    needs[name] = need && valueOfNeed(need, loaded[index]);
  });
  const { helpers = {} } = task.run.scope;
  const context: Record<PropertyKey, unknown> = task.loader.shared
    ? { helpers, [TASK]: task }
    : visitorFieldsOf(task, dispatchFor(task.run.engine, ask));
  context.args = task.args;
  context.needs = needs;
  return withSignal(context, signal);
};

const itemContextOf: Kind['contextOf'] = (task, { signal }) => {
  const { params, location, scope, levels } = task.run;
  const match = levels[task.level]?.match;
  const route = levels[task.level]?.info.route;
  const navigationType = task.isReload ? undefined : task.run.navigationType;
  const context = Object.assign(visitorFieldsOf(task), {
    params,
    location,
    match,
    route,
    routes: scope.routes,
    navigationType,
  });
  // redux-connect gives no `params` or `query`, so its apps pass their own, which must win. Its `match` and `route` win over theirs.
  Object.assign(
    withQuery(context, () => queryOf(location)),
    scope.extraContext,
    scope.extraContext && { match, route },
  );
  return withSignal(context, signal);
};

const keyInvalidatedAt: Kind['invalidatedAt'] = (task, cache) =>
  Math.max(cache.invalidated?.all ?? 0, (task.key && own(cache.invalidated?.keys, task.key)) || 0);

/** It has a cache entry, so its tasks reuse values and share loads. */
export const DEFINED: Kind = {
  followsParents: false,
  answersAtOnce: false,
  contextOf: definedContextOf,
  invalidatedAt(task, cache) {
    const cached = task.entry && entryOf(cache, task.entry);
    return cached ? (cached.stale ?? 0) : keyInvalidatedAt(task, cache);
  },
};

/** It behaves as in redux-connect. */
export const ITEM: Kind = {
  followsParents: true,
  answersAtOnce: true,
  contextOf: itemContextOf,
  invalidatedAt: keyInvalidatedAt,
};

/** Once it is here, it never goes stale. */
export const CODE: Kind = {
  followsParents: false,
  answersAtOnce: true,
  contextOf: itemContextOf,
  invalidatedAt: (task, cache) => (task.stage.status === 'failed' ? keyInvalidatedAt(task, cache) : 0),
};
