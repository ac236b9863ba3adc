// What `useLoader` and `useLoaderValue` share: finding the entry, owning it if no route does, and subscribing.
import React from 'react';
import { checkKey } from '../engine/devChecks';
import { isPending } from '../engine/engine';
import { isDefined } from '../engine/loader';
import type { DefinedLoader } from '../engine/loader';
import { addReader, isFromServer, ownEntry } from '../engine/owner';
import type { Owner } from '../engine/owner';
import { planOwned } from '../engine/plan';
import { readComingEntry, readOnPage, readTask, sliceFor } from '../engine/read';
import type { Engine, Task } from '../engine/types';
import { printArgs } from '../state/entryId';
import { keyOf } from '../state/selectLoader';
import type { Target } from '../state/selectLoader';
import { cacheOf, entryOf } from '../state/slice';
import type { EntryInfo, LoadersState, LoaderState } from '../state/types';
import { PlaceContext, ServerContext } from './contexts';
import type { Place, ServerRender } from './contexts';
import { useEngine, useEngineValue } from './useEngine';

/** A defined loader's entry, as one component of a host reads it. */
export interface EntryReading extends Place, EntryInfo {
  loader: DefinedLoader;
  /** The page's task for it, if a route declares it. */
  declared?: Task;
  plan: (owner: Owner) => Task;
}

export interface Reading {
  engine: Engine;
  key: string;
  place?: Place;
  server?: ServerRender;
  entry?: EntryReading;
  state: LoaderState;
}

function locateEntry(place: Place, key: string, target: Target, args: unknown): EntryReading | undefined {
  const { run } = place.page;
  const known = run.byKey.get(key);
  const loader = isDefined(target)
    ? target
    : args !== undefined && isDefined(known?.loader)
      ? known.loader
      : undefined;
  if (!loader) return undefined;
  if (process.env.NODE_ENV !== 'production' && known?.loader !== loader) checkKey(known, loader);
  const plan = (owner: Owner): Task => planOwned(run, owner.scope, loader, args);
  const id = args === undefined && known?.loader === loader ? known.position : plan(place.owner).position;
  return {
    owner: place.owner,
    page: place.page,
    id,
    key,
    loader,
    plan,
    declared: known?.position === id && known.status !== 'left' ? known : undefined,
  };
}

function readEntryOf(entry: EntryReading, hydrated: LoadersState | undefined): LoaderState {
  const { owner, page, id, key, declared } = entry;
  if (declared) return readTask(declared, page.run, hydrated);
  const slice = hydrated ?? sliceFor(owner.engine, page.run, key, true);
  const task = hydrated ? undefined : owner.owned.get(id)?.task;
  const keepsFailure = entryOf(cacheOf(slice), entry)?.failure && (hydrated || isFromServer(owner, id));
  return readComingEntry(slice, entry, task ? isPending(task) : !keepsFailure);
}

/** The state that the HTML was rendered from, or will be. */
export const hydratedSlice = (
  place: Place | undefined,
  server: ServerRender | undefined,
): LoadersState | undefined => (server ? server.shell : place?.owner.snapshot);

/** `suspends`: the component has no output without the value, so it may take one that came after the shell. */
export function useReading(target: Target, args: unknown, suspends?: boolean): Reading {
  const key = keyOf(target);
  const place = React.useContext(PlaceContext);
  const server = React.useContext(ServerContext);
  const engine = useEngine(place);
  const argsText = printArgs(args);

  const entry = React.useMemo(
    () => place && locateEntry(place, key, target, args),
    // eslint-disable-next-line react-hooks/exhaustive-deps -- `args` counts by value
    [place, key, target, argsText],
  );

  const state = useEngineValue(engine, (isHydrating) => {
    const read = (hydrated?: LoadersState): LoaderState =>
      entry
        ? readEntryOf(entry, hydrated)
        : readOnPage(engine, (place?.page ?? engine.navigator?.shown)?.run, key, target, args, hydrated);
    const first = read(
      isHydrating
        ? (hydratedSlice(place, server) ?? (server && sliceFor(engine, undefined, key, true)))
        : undefined,
    );
    const { data, loading, loaded, error } = suspends && isHydrating && !first.loaded ? read() : first;
    return { data, loading, loaded, error, resets: place?.owner.resets };
  });

  const ownedId = entry?.declared ? undefined : entry?.id;
  React.useEffect(() => {
    if (entry && ownedId && entry.page.run.phase !== 'released') {
      return addReader(entry.owner, ownEntry(entry.owner, ownedId, entry.plan, entry.page.run));
    }
    if (!place && isDefined(target) && !engine.navigator && !state.loaded) throw noHostError(key);
    return undefined;
    // eslint-disable-next-line react-hooks/exhaustive-deps -- a load outlives the page that it was planned on
  }, [place?.owner, ownedId, state.resets]);

  return { engine, key, place, server, entry, state };
}

export const noHostError = (key: string): Error =>
  new Error(
    `redux-ahead: nothing here can load "${key}". Read it inside <ReduxAsyncConnect> or <LoaderProvider>.`,
  );
