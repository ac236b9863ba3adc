import React from 'react';
import type { ReactElement, ReactNode } from 'react';
import { createHost, earlyHostOf, offerEarlyStart, offerScope, startHost } from '../engine/host';
import { followLoaderEdits, switcherOf } from '../engine/navigation';
import { createEmptyPlace } from '../engine/readers';
import type { Place } from '../engine/readers';
import type { Engine } from '../engine/store';
import { hostOptions } from '../loaders/shapes';
import { useCommitEffect } from './compat';
import { PlaceContext, UrgentContext } from './contexts';
import { useOptionChecks } from './devChecks';
import { applyProps, useHost } from './hosting';
import type { OwnerProps } from './hosting';
import { useEngine } from './useEngine';

export interface LoaderProviderProps extends Omit<OwnerProps, 'filter'> {
  children?: ReactNode;
}

function checkRedirect(): never {
  throw new Error('redux-ahead: <LoaderProvider> cannot redirect. Use <ReduxAsyncConnect>.');
}

function createPlace(engine: Engine, props: OwnerProps): Place {
  const early = earlyHostOf(engine);
  const host = early && !switcherOf(early) ? early : createHost(engine, { checkRedirect });
  if (process.env.NODE_ENV !== 'production' && host !== early) followLoaderEdits(host);
  applyProps(host, props);
  offerScope(host);
  offerEarlyStart(host, () => startHost(host));
  return createEmptyPlace(host);
}

/**
 * Lets the hooks below it load their values where there is no `<ReduxAsyncConnect>` above them. Their loaders get
 * only the `helpers` that you pass here.
 *
 * @example
 * const App = () => <LoaderProvider helpers={{ api }}><Widget /></LoaderProvider>;
 */
export function LoaderProvider(props: LoaderProviderProps): ReactElement {
  if (process.env.NODE_ENV !== 'production') {
    // eslint-disable-next-line react-hooks/rules-of-hooks -- a constant condition
    useOptionChecks('<LoaderProvider>', props, { ...hostOptions(), children: 'any' });
  }
  const engine = useEngine();
  // eslint-disable-next-line react-hooks/exhaustive-deps -- later props are applied by the effect
  const place = React.useMemo(() => createPlace(engine, props), [engine]);
  const urgentRender = useHost(place.host);
  useCommitEffect(() => {
    applyProps(place.host, props);
    startHost(place.host);
  });
  return (
    <UrgentContext.Provider value={urgentRender}>
      <PlaceContext.Provider value={place}>{props.children}</PlaceContext.Provider>
    </UrgentContext.Provider>
  );
}
