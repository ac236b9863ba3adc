import { entryId } from '../state/entryId';
import { checkArgs, checkKey } from './devChecks';
import { lazyField } from './lazyField';
import type { LazyField } from './lazyField';
import { checkNeeds } from './limits';
import { isBrowserOnly, isDefined, needsOf } from './loader';
import type { DefinedLoader, Loader, PageLocation, PlainItem, UrlContext } from './loader';
import type { Branch, Engine, Level, Run, Scope, Task } from './types';

export const queryOf = (location: PageLocation): URLSearchParams =>
  new URLSearchParams(location.search || '');

function addTask(run: Run, loader: Loader, position: string, needs: Task[]): Task {
  const isGuard = isDefined(loader) && !!loader.guard && run.kind !== 'owned';
  const waitsLikeServer = run.scope.server || run.arrival === 'resume';
  const task: Task = {
    run,
    loader,
    key: loader.key || undefined,
    entry: undefined,
    args: undefined,
    needs,
    level: -1,
    position,
    gate: Infinity,
    holds:
      run.kind === 'page' &&
      (isGuard || (loader.wait !== 'never' && (loader.wait !== 'server' || !!waitsLikeServer))),
    isGuard,
    status: 'left',
    result: undefined,
    since: 0,
    startedAt: undefined,
    endedAt: undefined,
  };
  run.tasks.push(task);
  return task;
}

export const withQuery: LazyField<'query'> = /* @__PURE__ */ lazyField('query');

function urlContextOf(run: Run): UrlContext {
  const { params, location } = run;
  return (run.url ??= withQuery({ params, location }, () => queryOf(location)));
}

/** The task of a defined loader and those of its needs. A run has one per loader, however often it is named. */
function taskOfDefined(run: Run, loader: DefinedLoader, givenArgs?: unknown): Task {
  const { key, tags } = loader;
  const known = run.byKey.get(key);
  if (known?.loader === loader) return known;
  if (process.env.NODE_ENV !== 'production') checkKey(known, loader);

  const needs = needsOf(loader).map((need) => taskOfDefined(run, need));
  const needIds = needs.length ? needs.map((need) => need.position) : undefined;
  const task = addTask(run, loader, '', needs);
  try {
    task.args = givenArgs === undefined ? loader.args?.(urlContextOf(run)) : givenArgs;
    if (process.env.NODE_ENV !== 'production') checkArgs(loader, task.args);
    task.position = entryId(key, task.args, needIds);
  } catch (cause) {
    task.argsFailure = { cause };
    task.position = entryId(
      key,
      { '@failed': [run.location.pathname, String(queryOf(run.location))] },
      needIds,
    );
  }
  task.entry = { id: task.position, key, needs: needIds, tags };
  run.byKey.set(key, task);
  return task;
}

/** Lets a task and its needs start once `gate` guards have passed. */
function activate(task: Task, gate: number): void {
  if (gate >= task.gate) return;
  task.gate = gate;
  if (task.status === 'left') task.status = 'waiting';
  for (const need of task.needs) activate(need, gate);
}

function runsHere(task: Task): boolean {
  const { server } = task.run.scope;
  if (!server) return true;
  return (
    !isBrowserOnly(task.loader) &&
    (task.holds || task.run.kind === 'owned' || (!!server.streams && !!task.key))
  );
}

function declare(task: Task, level: number, gate: number): void {
  task.run.declared[level]?.push(task);
  if (task.level < 0 || level < task.level) task.level = level;
  if (runsHere(task)) activate(task, gate);
}

/** A guard that a route only needs guards that route too. */
function declareGuards(run: Run, loader: Loader, level: number): void {
  for (const need of needsOf(loader)) declareGuards(run, need, level);
  if (!isDefined(loader) || !loader.guard) return;
  const task = taskOfDefined(run, loader);
  if (run.guards.includes(task)) return;
  declare(task, level, run.guards.length);
  run.guards.push(task);
}

/** Loaders that keep one value per route, such as a page's initial props, have their level in their key and context. */
export const KEYED_BY_LEVEL = '@keyedByLevel';

function taskOfItem(run: Run, item: PlainItem, level: number, index: number): Task {
  const task = addTask(run, item, `${level}.${index}`, []);
  if (item[KEYED_BY_LEVEL]) task.key = `${String(task.key)}${level}`;
  if (task.key) {
    if (process.env.NODE_ENV !== 'production') checkKey(run.byKey.get(task.key), item);
    run.byKey.set(task.key, task);
  }
  return task;
}

function declareLoaders(run: Run, level: number, loaders: readonly Loader[], offset: number): void {
  const { component } = (run.levels[level] as Level).info;
  const gate = run.guards.filter((guard) => guard.level <= level).length;
  const { scope } = run;
  loaders.forEach((loader, index) => {
    if (isDefined(loader) ? loader.guard : run.kind === 'prefetch') return;
    const isKept = !scope.filter || scope.filter(loader as Loader & Record<string, unknown>, component);
    // The server lists what it left out, and hydration shows it as the server did, whatever the browser's filter.
    if (!isKept && !scope.server && run.arrival !== 'resume') return;
    const task = isDefined(loader)
      ? taskOfDefined(run, loader)
      : taskOfItem(run, loader, level, offset + index);
    if (isKept) declare(task, level, gate);
  });
}

function refuseLateGuards(run: Run, loader: Loader, level: number): void {
  for (const need of needsOf(loader)) refuseLateGuards(run, need, level);
  if (
    isDefined(loader) &&
    loader.guard &&
    !run.guards.some((guard) => guard.loader === loader && guard.level <= level)
  ) {
    throw new Error(
      `redux-ahead: lazy code brings the guard "${loader.key}", too late to guard. Move it to the route's promises.`,
    );
  }
}

/** Adds what a route's lazy code has brought. */
export function planLazyLoaders(run: Run, level: number): void {
  const { loaders, lazyLoaders = [] } = (run.levels[level] as Level).info;
  if (process.env.NODE_ENV !== 'production') lazyLoaders.forEach(checkNeeds);
  for (const loader of lazyLoaders) refuseLateGuards(run, loader, level);
  declareLoaders(run, level, lazyLoaders, loaders.length);
}

export interface Destination extends Branch {
  location: PageLocation;
  /** The server's list, when hydrating. Code that failed there counts as missing, even if it is here by now. */
  unfinished?: Record<string, unknown>;
}

function createRun(
  engine: Engine,
  scope: Scope,
  kind: Run['kind'],
  arrival: Run['arrival'],
  { location, levels, params }: Destination,
): Run {
  return {
    engine,
    scope,
    kind,
    arrival,
    location,
    levels,
    params,
    url: undefined,
    listener: undefined,
    tasks: [],
    declared: levels.map(() => []),
    guards: [],
    byKey: new Map(),
    since: 0,
    redirects: 0,
    outcome: undefined,
    phase: 'planned',
    turn: undefined,
    startedAt: 0,
  };
}

/** Lists the loaders of a branch and what each waits for. It starts nothing, so a render may call it. */
export function planPage(
  engine: Engine,
  scope: Scope,
  kind: Run['kind'],
  arrival: Run['arrival'],
  destination: Destination,
): Run {
  const run = createRun(engine, scope, kind, arrival, destination);
  run.levels.forEach(({ info }, level) => {
    if (process.env.NODE_ENV !== 'production') info.loaders.forEach(checkNeeds);
    for (const loader of info.loaders) declareGuards(run, loader, level);
    declareLoaders(run, level, info.loaders, 0);
    if (info.lazyLoaders && !destination.unfinished?.[`${level}.code`]) planLazyLoaders(run, level);
    else if (info.fetchCode) {
      const task = addTask(run, { promise: info.fetchCode }, `${level}.code`, []);
      task.isCode = true;
      declare(task, level, 0);
    }
  });
  return run;
}

/** Plans one loader for a component of `page`. Its task is the run's last. */
export function planOwned(page: Run, scope: Scope, loader: DefinedLoader, args: unknown): Task {
  const run = createRun(
    page.engine,
    scope,
    'owned',
    page.arrival === 'back' && !page.isCommitted ? 'back' : 'enter',
    {
      location: page.location,
      params: page.params,
      levels: [],
    },
  );
  if (process.env.NODE_ENV !== 'production') checkNeeds(loader);
  const task = taskOfDefined(run, loader, args);
  run.redirects = page.redirects;
  declare(task, 0, 0);
  return task;
}
