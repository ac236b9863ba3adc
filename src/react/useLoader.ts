import React from 'react';
import type { DataOf } from '../engine/defineLoader';
import { currentSlice, isLive, isPending, whenSettled } from '../engine/engine';
import { isBrowserOnly } from '../engine/loader';
import { reload } from '../engine/reload';
import { readEntry, readTarget } from '../state/selectLoader';
import type { Target } from '../state/selectLoader';
import type { LoaderRef, LoaderState } from '../state/types';
import { useCommitEffect } from './compat';
import { useReading } from './useReading';
import type { Reading } from './useReading';

export type LoaderResult<Data = unknown> = LoaderState<Data> & {
  /** Loads it again, or joins the load in flight. It resolves to the value then held, and never rejects. */
  reload: () => Promise<Data | undefined>;
};

async function reloadReading({ engine, key, place, entry }: Reading): Promise<unknown> {
  const page = place?.page ?? engine.navigator?.shown;
  const task = entry ? (entry.declared ?? entry.owner.owned.get(entry.id)?.task) : page?.run.byKey.get(key);
  await reload(engine, key, task);
  const slice = currentSlice(engine);
  return (entry ? readEntry(slice, entry) : readTarget(slice, key, undefined)).data;
}

/**
 * A loader's value and flags, for the page that the component is rendered in.
 * A defined loader that no route declares is loaded for as long as the component is mounted.
 */
export function useLoader<Args, Data>(
  loader: LoaderRef<Args, Data>,
  args?: NoInfer<Args>,
): LoaderResult<Data>;
export function useLoader<Result>(item: {
  key: string;
  promise(context: never): Result;
  '@ahead'?: undefined;
}): LoaderResult<DataOf<Result>>;
export function useLoader<Data = unknown>(key: string, args?: unknown): LoaderResult<Data>;
export function useLoader(target: Target, args?: unknown): LoaderResult {
  const reading = useReading(target, args);
  const { server, entry, state } = reading;
  const { data, loading, loaded, error } = state;

  const latest = React.useRef(reading);
  useCommitEffect(() => {
    latest.current = reading;
  });
  const reloadLatest = React.useCallback(() => reloadReading(latest.current), []);
  const result = React.useMemo(
    () => ({ data, loading, loaded, error, reload: reloadLatest }),
    [data, loading, loaded, error, reloadLatest],
  );

  if (server && entry && !entry.declared && loading && !isBrowserOnly(entry.loader)) {
    const task = server.load(entry.owner, entry.id, entry.plan);
    if (server.isWhole && isPending(task) && isLive(task)) throw whenSettled(task);
  }
  return result;
}
