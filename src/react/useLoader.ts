// `useLoader` and `useLoaderValue`. Both find their entry, subscribe, and own its load if no route does.
import React from 'react';
import { streamedValuesOf } from '../engine/host';
import { currentSwitcher, noteSuspends } from '../engine/navigation';
import {
  addReader,
  locateEntry,
  noteMounted,
  obstacleOf,
  readEntryAt,
  readOnPage,
  reload,
  resetCountOf,
} from '../engine/readers';
import type { Reader } from '../engine/readers';
import { isReleased } from '../engine/run';
import { currentSlice } from '../engine/store';
import type { DataOf } from '../loaders/defineLoader';
import { isDefined, skipToken } from '../loaders/loader';
import type { SkipToken } from '../loaders/loader';
import { keyOf, readTarget } from '../state/selectLoader';
import type { Target } from '../state/selectLoader';
import { printArgs } from '../state/slice';
import type { LoaderRef, LoadersState, LoaderState } from '../state/types';
import { useCommitEffect } from './compat';
import { hydratedSlice, PlaceContext, ServerContext, UrgentContext } from './contexts';
import type { ServerRender } from './contexts';
import { useDefinitionCheck, useOptionChecks } from './devChecks';
import { useEngine, useEngineValue } from './useEngine';

interface Reading extends Reader {
  server?: ServerRender;
  state: LoaderState & { resetCount?: number };
}

const noHostError = (key: string): Error =>
  new Error(
    `redux-ahead: nothing here can load "${key}". Read it inside <ReduxAsyncConnect> or <LoaderProvider>.`,
  );

/** Every hook asks this after every action, so it names the fields. */
const isSameState = (a: Reading['state'], b: Reading['state']): boolean =>
  Object.is(a.data, b.data) &&
  a.loading === b.loading &&
  a.loaded === b.loaded &&
  a.error === b.error &&
  a.resetCount === b.resetCount;

/** `suspends`: the component has no output without the value, so it may take one that came after the shell. */
function useReading(target: Target, args: unknown, suspends?: boolean): Reading {
  const key = keyOf(target);
  if (process.env.NODE_ENV !== 'production') {
    // eslint-disable-next-line react-hooks/rules-of-hooks -- a constant condition
    useDefinitionCheck('defineLoader', key, isDefined(target) && target);
  }
  const place = React.useContext(PlaceContext);
  const server = React.useContext(ServerContext);
  const engine = useEngine(place);
  const argsText = printArgs(args);

  const entry = React.useMemo(
    () => place && locateEntry(place, key, target, args),
    // eslint-disable-next-line react-hooks/exhaustive-deps -- `args` counts by value
    [place, key, target, argsText],
  );

  const read = (hydrated?: LoadersState): LoaderState => {
    if (!entry) {
      return readOnPage(engine, place, key, hydrated, (slice) => readTarget(slice, target, args), args);
    }
    const state = readEntryAt(entry, hydrated);
    // A suspending reader shows no flags, so it need not render for them.
    return suspends && state.loaded ? { ...state, loading: false, error: null } : state;
  };
  const readForHtml = (): LoaderState => {
    const state = read(hydratedSlice(place, server) ?? (server && currentSlice(engine)));
    if (!suspends || state.loaded) return state;
    // The store's value may have changed since the server rendered this from the one that it streamed.
    const current = read();
    const streamed = streamedValuesOf(engine);
    const isStreamed = current.loaded && entry && streamed?.has(entry.id);
    return isStreamed ? { ...current, data: streamed?.get(entry.id) } : current;
  };
  const state = useEngineValue<Reading['state']>(
    engine,
    (isHydrating) => {
      const { data, loading, loaded, error } = isHydrating ? readForHtml() : read();
      return { data, loading, loaded, error, resetCount: resetCountOf(engine, place) };
    },
    isSameState,
  );

  const ownedId = entry?.declared ? undefined : entry?.id;
  React.useEffect(() => {
    if (entry && ownedId && !isReleased(entry.page.run)) return addReader(entry);
    if (process.env.NODE_ENV !== 'production') {
      const hasNoHost = !place && !currentSwitcher(engine);
      if (hasNoHost && isDefined(target) && !state.loaded) throw noHostError(key);
    }
    return undefined;
    // eslint-disable-next-line react-hooks/exhaustive-deps -- a load outlives the page that it was planned on
  }, [place?.host, ownedId, state.resetCount]);

  if (process.env.NODE_ENV !== 'production') {
    const id = entry?.id ?? key;
    // eslint-disable-next-line react-hooks/rules-of-hooks -- a constant condition
    React.useEffect(() => noteMounted(engine, id), [engine, id]);
  }

  return { engine, key, place, server, entry, state };
}

/** What `useLoader` gives. Checking `loaded` narrows the type of `data`. */
export type LoaderResult<Data = unknown> = LoaderState<Data> & {
  /** Loads it again, or joins the load in flight. It resolves to the value then held, and never rejects. */
  reload: () => Promise<Data | undefined>;
};

export interface ReadOptions {
  /** While other `args` load, `data` is the last value shown and `loaded` is false. */
  keepPrevious?: boolean;
}

/**
 * Gives a loader's value and flags, and never suspends or throws its failure. Without `args`, it takes them from
 * the page's URL. If no route of the page lists the loader with those args, the hook loads it itself.
 *
 * @example
 * function France() {
 *   const { data, loaded, error } = useLoader(country, { code: 'FRA' });
 *   return <h1>{loaded ? data.name : (error?.message ?? 'Loading')}</h1>;
 * }
 */
export function useLoader<Args, Data>(
  loader: LoaderRef<Args, Data>,
  args?: NoInfer<Args> | SkipToken,
  options?: ReadOptions,
): LoaderResult<Data>;
export function useLoader<Result>(item: {
  key: string;
  promise(context: never): Result;
  '@ahead'?: undefined;
}): LoaderResult<DataOf<Result>>;
export function useLoader<Data = unknown>(
  key: string,
  args?: unknown,
  options?: ReadOptions,
): LoaderResult<Data>;
export function useLoader(target: Target, args?: unknown, options?: ReadOptions): LoaderResult {
  return useLoaderAndReading(target, args, options).result;
}

/** A key that no loader has. It is read for `skipToken`, which is told by its type, since args are otherwise JSON. */
const NOTHING = '@skip';

export function useLoaderAndReading(
  target: Target,
  args: unknown,
  options: ReadOptions | undefined,
): { result: LoaderResult; reading: Reading } {
  if (process.env.NODE_ENV !== 'production') {
    // eslint-disable-next-line react-hooks/rules-of-hooks -- a constant condition
    useOptionChecks(`the hook that reads "${keyOf(target)}"`, options, { keepPrevious: 'boolean' });
  }
  const reading = useReading(typeof args === 'symbol' ? NOTHING : target, args);
  const { state, key } = reading;
  const { loading, loaded, error } = state;
  const latest = React.useRef({ reading, data: state.data });
  const last = latest.current;
  // What was loaded before a reset may be another visitor's.
  const isSameSource = last.reading.key === key && last.reading.state.resetCount === state.resetCount;
  const { data } = options?.keepPrevious && loading && !loaded && isSameSource ? last : state;

  useCommitEffect(() => {
    latest.current = { reading, data };
  });
  const reloadLatest = React.useCallback(() => reload(latest.current.reading), []);
  const result = React.useMemo(
    () => ({ data, loading, loaded, error, reload: reloadLatest }),
    [data, loading, loaded, error, reloadLatest],
  );

  if (reading.entry && loading) reading.server?.preload(reading.entry);
  return { result, reading };
}

/**
 * Gives a defined loader's value. It suspends while there is none, throws a failure to the nearest boundary, and
 * keeps the old value during a reload. Without `args`, it takes them from the page's URL.
 *
 * @example
 * const Title = () => <h1>{useLoaderValue(country).name}</h1>;
 */
export function useLoaderValue<Args, Data>(loader: LoaderRef<Args, Data>, args?: NoInfer<Args>): Data {
  if (process.env.NODE_ENV !== 'production' && !isDefined(loader)) {
    throw new TypeError(
      'redux-ahead: useLoaderValue takes a defined loader. Read a plain item or a key with useLoader.',
    );
  }
  if (process.env.NODE_ENV !== 'production' && args === skipToken) {
    throw new TypeError(
      'redux-ahead: useLoaderValue always gives a value, so it cannot skip. Use useLoader.',
    );
  }
  React.useContext(UrgentContext);
  const { key, state, entry, server } = useReading(loader, args, true);
  if (entry?.declared) noteSuspends(entry.page.visit, key);
  if (state.loaded) return state.data as Data;
  if (!entry) throw noHostError(key);
  throw server ? server.obstacleOf(entry) : obstacleOf(entry);
}
