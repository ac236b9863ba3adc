// Lists the tasks of a run, and what each waits for. It starts nothing, so a render may plan.
import type { RouteInfo } from '../../loaders/branch';
import { checkGuarding, checkNeeds } from '../../loaders/checks';
import { isDefined, isGuard, KEY_AT_LEVEL, needsOf } from '../../loaders/loader';
import type { DefinedLoader, Loader, PlainItem } from '../../loaders/loader';
import { entryId } from '../../state/slice';
import { queryOf } from '../../url/location';
import type { Engine } from '../store';
import { checkArgs } from './devChecks';
import { CODE, DEFINED, ITEM, urlContextOf } from './kinds';
import { isExcluded } from './runs';
import type { Destination, Kind, Rules, Run, Scope, Task, TaskRecord } from './types';

/** A run whose lists may grow, which they do only in this file. */
interface Plan extends Run {
  readonly tasks: Task[];
  readonly declared: Task[][];
  readonly guards: Task[];
  readonly byKey: Map<string, Task>;
}

function addTask(plan: Plan, kind: Kind, loader: Loader, id: string, needs: Task[] = []): TaskRecord {
  const task: TaskRecord = {
    run: plan,
    loader,
    kind,
    key: loader.key || undefined,
    entry: undefined,
    args: undefined,
    needs,
    level: -1,
    id,
    gate: Infinity,
    holds: !!plan.rules.holds?.(loader),
    stage: { status: 'excluded' },
    clockAtStart: 0,
    startedAt: undefined,
    endedAt: undefined,
  };
  plan.tasks.push(task);
  return task;
}

/** Two plain items may share a key, as in redux-connect. A defined loader's key is its own, or it could stand in for a guard. */
export function checkKey(known: Task | undefined, loader: Loader): void {
  if (known && (isDefined(known.loader) || isDefined(loader))) {
    throw new Error(
      `redux-ahead: two different loaders on one page have the key "${String(loader.key)}". Give each its own key, or import one loader in both places.`,
    );
  }
}

/** Characters. An id spells out a need's args once for each path to it, and a visitor may choose those args. */
const MAX_NEEDS_LENGTH = 100_000;

/** A task that fails with status 414, in place of one whose id would be too long. */
function overlongTaskOf(plan: Plan, loader: DefinedLoader): TaskRecord {
  const task = addTask(plan, DEFINED, loader, entryId(loader.key, { '@failed': 'too long' }));
  const message = `redux-ahead: the args of the needs of "${loader.key}" are over the limit of ${MAX_NEEDS_LENGTH} characters. Shorten them, or remove needs that it has through others.`;
  task.argsFailure = { cause: Object.assign(new Error(message), { status: 414 }) };
  return task;
}

function taskWithArgs(plan: Plan, loader: DefinedLoader, needs: Task[], givenArgs: unknown): TaskRecord {
  const task = addTask(plan, DEFINED, loader, '', needs);
  try {
    task.args = givenArgs === undefined ? loader.args?.(urlContextOf(plan)) : givenArgs;
    if (process.env.NODE_ENV !== 'production') checkArgs(loader, task.args);
    task.id = entryId(loader.key, task.args, idsOf(needs));
  } catch (cause) {
    task.argsFailure = { cause };
    const address = [plan.location.pathname, String(queryOf(plan.location))];
    task.id = entryId(loader.key, { '@failed': address }, idsOf(needs));
  }
  return task;
}

const idsOf = (needs: readonly Task[]): string[] | undefined =>
  needs.length ? needs.map((need) => need.id) : undefined;

/** The task of a defined loader and those of its needs. A run has one per loader, however often it is named. */
function taskOfDefined(plan: Plan, loader: DefinedLoader, givenArgs?: unknown): Task {
  const known = plan.byKey.get(loader.key);
  if (known?.loader === loader) return known;
  checkKey(known, loader);
  checkGuarding(loader);

  const needs = needsOf(loader).map((need) => taskOfDefined(plan, need));
  const isOverlong = needs.reduce((length, need) => length + need.id.length, 0) > MAX_NEEDS_LENGTH;
  const task = isOverlong ? overlongTaskOf(plan, loader) : taskWithArgs(plan, loader, needs, givenArgs);
  task.entry = { id: task.id, key: loader.key, needs: idsOf(task.needs), tags: loader.tags };
  plan.byKey.set(loader.key, task);
  return task;
}

function taskOfItem(plan: Plan, item: PlainItem, level: number, index: number): Task {
  checkGuarding(item);
  const task = addTask(plan, ITEM, item, `${level}.${index}`);
  task.key = (item[KEY_AT_LEVEL] as ((level: number) => string) | undefined)?.(level) ?? task.key;
  if (task.key) {
    checkKey(plan.byKey.get(task.key), item);
    plan.byKey.set(task.key, task);
  }
  return task;
}

/** Lets a task and its needs start once `gate` guards have passed. */
function activate(task: TaskRecord, gate: number): void {
  if (gate >= task.gate) return;
  // @mutant gate
  task.gate = gate;
  if (isExcluded(task)) task.stage = { status: 'waiting' };
  for (const need of task.needs) activate(need, gate);
}

function declare(plan: Plan, task: TaskRecord, level: number, gate: number): void {
  plan.declared[level]?.push(task);
  if (task.level < 0 || level < task.level) task.level = level;
  if (plan.rules.loads?.(task) ?? true) activate(task, gate);
}

/** The guards among `loaders` and all that they need, needs first. A guard that a route only needs guards it too. */
function forEachGuard(loaders: readonly Loader[], visit: (guard: DefinedLoader) => void): void {
  for (const loader of loaders) {
    forEachGuard(needsOf(loader), visit);
    if (isGuard(loader)) visit(loader);
  }
}

const guardsDownTo = (plan: Plan, level: number): Task[] =>
  plan.guards.filter((guard) => guard.level <= level);

function declareLoaders(
  plan: Plan,
  level: number,
  info: RouteInfo,
  loaders: readonly Loader[],
  offset: number,
): void {
  const gate = guardsDownTo(plan, level).length;
  loaders.forEach((loader, index) => {
    if (isGuard(loader) || plan.rules.admits?.(loader) === false) return;
    const isKept =
      !plan.scope.filter || plan.scope.filter(loader as Loader & Record<string, unknown>, info.component);
    if (!isKept && !plan.rules.listsFiltered) return;
    const task = isDefined(loader)
      ? taskOfDefined(plan, loader)
      : taskOfItem(plan, loader, level, offset + index);
    if (isKept) declare(plan, task, level, gate);
  });
}

function declareLazyLoaders(plan: Plan, level: number, info: RouteInfo): void {
  const { lazyLoaders = [] } = info;
  if (process.env.NODE_ENV !== 'production') lazyLoaders.forEach(checkNeeds);
  forEachGuard(lazyLoaders, (guard) => {
    if (guardsDownTo(plan, level).some((task) => task.loader === guard)) return;
    throw new Error(
      `redux-ahead: lazy code brings the guard "${guard.key}" too late. Move it to the route's promises.`,
    );
  });
  declareLoaders(plan, level, info, lazyLoaders, info.loaders.length);
}

function declareRoute(plan: Plan, level: number, info: RouteInfo): void {
  if (process.env.NODE_ENV !== 'production') info.loaders.forEach(checkNeeds);
  forEachGuard(info.loaders, (guard) => {
    const task = taskOfDefined(plan, guard);
    if (plan.guards.includes(task)) return;
    declare(plan, task, level, plan.guards.length);
    plan.guards.push(task);
  });
  declareLoaders(plan, level, info, info.loaders, 0);
  if (!info.fetchCode) return;

  const id = `${level}.code`;
  if (info.lazyLoaders && !plan.rules.lacksCode?.(id)) declareLazyLoaders(plan, level, info);
  else {
    const task = addTask(plan, CODE, { promise: info.fetchCode }, id);
    task.isCode = true;
    declare(plan, task, level, 0);
  }
}

function createPlan(
  engine: Engine,
  scope: Scope,
  rules: Rules,
  destination: Destination,
  levels: Destination['levels'],
): Plan {
  return {
    engine,
    scope,
    rules,
    location: destination.location,
    levels,
    params: destination.params,
    navigationType: destination.navigationType,
    redirects: destination.redirects,
    url: undefined,
    tasks: [],
    declared: levels.map(() => []),
    guards: [],
    byKey: new Map(),
    phase: 'planned',
    clockAtStart: 0,
    startedAt: 0,
    outcome: undefined,
    isAdvancing: false,
    wantsRound: false,
  };
}

/** Plans the loaders of every route of `destination`. */
export function planPage(engine: Engine, scope: Scope, rules: Rules, destination: Destination): Run {
  const plan = createPlan(engine, scope, rules, destination, destination.levels);
  plan.levels.forEach(({ info }, level) => declareRoute(plan, level, info));
  return plan;
}

/** Adds the loaders that a task of lazy code has brought. */
export function planLazyLoaders(task: Task): void {
  const info = task.run.levels[task.level]?.info;
  if (info) declareLazyLoaders(task.run as Plan, task.level, info);
}

/** Plans one loader and its needs, in a run of their own at the URL of `page`. */
export function planLoader(
  page: Run,
  scope: Scope,
  rules: Rules,
  loader: DefinedLoader,
  args: unknown,
): Task {
  const plan = createPlan(page.engine, scope, rules, page, []);
  if (process.env.NODE_ENV !== 'production') checkNeeds(loader);
  const task = taskOfDefined(plan, loader, args);
  declare(plan, task, 0, 0);
  return task;
}
