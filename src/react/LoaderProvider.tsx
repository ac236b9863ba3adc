import React from 'react';
import type { ReactElement, ReactNode } from 'react';
import { createOwner, startOwner } from '../engine/owner';
import { planPage } from '../engine/plan';
import type { Engine } from '../engine/types';
import { useCommitEffect } from './compat';
import { AlarmContext, PlaceContext } from './contexts';
import type { Place } from './contexts';
import { useEngine } from './useEngine';
import { applyProps, useOwner } from './useOwner';
import type { OwnerProps } from './useOwner';

export interface LoaderProviderProps extends Omit<OwnerProps, 'filter'> {
  children?: ReactNode;
}

/** An empty page at `/`, for loaders whose `args` look at the URL. */
function createPlace(engine: Engine, props: OwnerProps): Place {
  const { early } = engine;
  const owner = early && !early.navigator ? early.owner : createOwner(engine, {});
  const location = { pathname: '/', search: '', hash: '' };
  const run = planPage(engine, owner.scope, 'page', 'enter', { levels: [], params: {}, location });
  applyProps(owner, props);
  owner.early = { owner, start: () => startOwner(owner) };
  return {
    owner,
    page: { run, location, navigationType: 'POP', table: undefined, outcome: { status: 200, depth: 0 } },
  };
}

/** Lets the components below own their loads where there is no `<ReduxAsyncConnect>` above them. */
export function LoaderProvider(props: LoaderProviderProps): ReactElement {
  const engine = useEngine();
  // eslint-disable-next-line react-hooks/exhaustive-deps -- later props are applied by the effect
  const place = React.useMemo(() => createPlace(engine, props), [engine]);
  const alarm = useOwner(place.owner);
  useCommitEffect(() => {
    applyProps(place.owner, props);
    startOwner(place.owner);
  });
  return (
    <AlarmContext.Provider value={alarm}>
      <PlaceContext.Provider value={place}>{props.children}</PlaceContext.Provider>
    </AlarmContext.Provider>
  );
}
