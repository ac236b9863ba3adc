// What the panel shows of the cache, and what its buttons do to it.
import { ageOf } from '../engine/cache';
import { findLoad, hasSideLoad } from '../engine/loads';
import { currentSwitcher, invalidateAndRevisit } from '../engine/navigation';
import { countMounted } from '../engine/readers';
import { claimantsOf, isExcluded, isVisible, locksOf } from '../engine/run';
import type { Task } from '../engine/run';
import {
  currentCache,
  currentSlice,
  flushChanges,
  invalidateNow,
  privateState,
  queueChange,
} from '../engine/store';
import type { Engine } from '../engine/store';
import { pushEdit } from '../engine/writes';
import type { Invalidation } from '../state/actions';
import { allEntries, cacheOf, entryOf, own, valueOf } from '../state/slice';
import type { Entry, LoadersState, LoadFlags } from '../state/types';

export const STATES = ['loading', 'failed', 'stale', 'in use', 'unused'] as const;

export interface CacheRow {
  /** An entry's id, or else the key. */
  id: string;
  key: string;
  /** Absent for a plain item. */
  entry?: Entry;
  state: (typeof STATES)[number];
  hasValue: boolean;
  value: unknown;
  failure?: { error: unknown };
  /** In milliseconds. It is infinite if nobody knows it. */
  age: number;
  /** The tasks that keep it in the cache. */
  tasks: Task[];
  /** How many mounted hooks read it. */
  hooks: number;
}

type Facts = Omit<CacheRow, 'state'> & { isLoading: boolean };

function withState({ isLoading, ...row }: Facts): CacheRow {
  if (isLoading) return { ...row, state: 'loading' };
  if (row.failure) return { ...row, state: 'failed' };
  if (row.entry?.stale) return { ...row, state: 'stale' };
  return { ...row, state: row.tasks.length || row.hooks ? 'in use' : 'unused' };
}

function factsOfEntry(engine: Engine, slice: LoadersState, entry: Entry): Facts {
  const { id, key, loaded, failure } = entry;
  return {
    id,
    key,
    entry,
    isLoading: !!findLoad(engine, id) || hasSideLoad(engine, id),
    hasValue: !!loaded,
    value: valueOf(slice, entry),
    failure,
    age: loaded ? ageOf(engine, id) : Infinity,
    tasks: claimantsOf(engine, id).filter((task) => !isExcluded(task)),
    hooks: countMounted(engine, id),
  };
}

function factsOfKey(engine: Engine, slice: LoadersState, key: string, { loading, error }: LoadFlags): Facts {
  const task = currentSwitcher(engine)?.latest?.run.byKey.get(key);
  return {
    id: key,
    key,
    isLoading: loading,
    hasValue: own(slice, key) !== undefined,
    value: own(slice, key),
    failure: error ? { error } : undefined,
    age: task?.endedAt === undefined ? Infinity : performance.now() - task.endedAt,
    tasks: task ? [task] : [],
    hooks: countMounted(engine, key),
  };
}

/** A loader's last value stays at its key when its entries have gone. That is no plain item. */
const definedKeysOf = /* @__PURE__ */ privateState<Engine, Set<string>>(() => new Set());

export function readRows(engine: Engine): CacheRow[] {
  const slice = currentSlice(engine);
  const entries = allEntries(cacheOf(slice));
  const definedKeys = definedKeysOf(engine);
  for (const { key } of entries) definedKeys.add(key);
  // State that an app wrote by hand may have no `loadState`.
  const items = Object.entries({ ...slice.loadState }).filter(([key]) => !definedKeys.has(key));
  return [
    ...entries.map((entry) => factsOfEntry(engine, slice, entry)),
    ...items.map(([key, flags]) => factsOfKey(engine, slice, key, flags)),
  ].map(withState);
}

function describeTask(task: Task): string[] {
  const { run, level } = task;
  if (!isVisible(task)) return [`a prefetch of ${run.location.pathname}`];
  const { match, info } = run.levels[level] ?? {};
  const isLayout = info?.route.path === undefined && !info?.route.index;
  if (match) return [`${isLayout ? 'a layout at' : 'the route'} ${match.path || '/'}`];
  // One that components own is counted by their hooks.
  return run.tasks.filter(({ needs }) => needs.includes(task)).map(({ id }) => `the loader ${id}`);
}

export function readersOf({ tasks, hooks }: CacheRow): string[] {
  const inComponents = hooks ? [`${hooks} ${hooks === 1 ? 'hook' : 'hooks'} on screen`] : [];
  return [...new Set(tasks.flatMap(describeTask)), ...inComponents];
}

const invalidationOf = ({ entry, key }: CacheRow): Invalidation => (entry ? { ids: [entry.id] } : { key });

export const invalidateRow = (engine: Engine, row: CacheRow): void =>
  invalidateNow(engine, invalidationOf(row));

export const isOfPage = (engine: Engine, { tasks }: CacheRow): boolean =>
  tasks.some(({ run }) => run === currentSwitcher(engine)?.latest?.run);

export const revisit = (engine: Engine, row: CacheRow): void =>
  invalidateAndRevisit(engine, currentSwitcher(engine), invalidationOf(row));

/** A page never renders without its data, and a write needs what it has edited. */
export const isRemovable = (engine: Engine, { entry, tasks }: CacheRow): boolean =>
  !!entry && !tasks.length && !locksOf(engine)?.isLocked(entry.id);

export function removeRow(engine: Engine, { id, key }: CacheRow): void {
  if (claimantsOf(engine, id).length) return;
  queueChange(engine, { op: 'evict', entry: { id, key } });
  flushChanges(engine);
}

/** Changes the value as `updateData` would. */
export function replaceValue(engine: Engine, { id, key }: CacheRow, value: unknown): void {
  const entry = entryOf(currentCache(engine), { id, key });
  const concerns = (other: { id: string }): boolean => other.id === id;
  const editFor = (other: { id: string }): (() => unknown) | undefined =>
    concerns(other) ? () => value : undefined;
  pushEdit(engine, { key, entries: entry ? [entry] : [], concerns, editFor }, undefined, false);
}
