import React from 'react';
import { reload } from '../engine/readers';
import type { DataOf } from '../loaders/defineLoader';
import type { Target } from '../state/selectLoader';
import type { LoaderRef, LoaderState } from '../state/types';
import { useCommitEffect } from './compat';
import { useReading } from './useReading';

export type LoaderResult<Data = unknown> = LoaderState<Data> & {
  /** Loads it again, or joins the load in flight. It resolves to the value then held, and never rejects. */
  reload: () => Promise<Data | undefined>;
};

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
  const { data, loading, loaded, error } = reading.state;

  const latest = React.useRef(reading);
  useCommitEffect(() => {
    latest.current = reading;
  });
  const reloadLatest = React.useCallback(() => reload(latest.current), []);
  const result = React.useMemo(
    () => ({ data, loading, loaded, error, reload: reloadLatest }),
    [data, loading, loaded, error, reloadLatest],
  );

  if (reading.entry && loading) reading.server?.preload(reading.entry);
  return result;
}
