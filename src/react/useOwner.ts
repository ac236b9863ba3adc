import React from 'react';
import { mountOwner } from '../engine/owner';
import type { Owner } from '../engine/owner';
import type { CommonOptions } from '../engine/types';
import type { Helpers } from '../state/types';
import { useEngineValue } from './useEngine';

/** The props that every host takes. */
export interface OwnerProps extends CommonOptions {
  /** Reaches every loader as it is. A new object reloads nothing. */
  helpers?: Helpers;
  /** How many entries the cache keeps besides those on screen. The default is 50. */
  cacheSize?: number;
}

/** Makes a host's latest props the ones that its loads use. */
export function applyProps(
  { scope, engine }: Owner,
  { helpers, filter, timeout, onError, serializeError, cacheSize }: OwnerProps,
): void {
  Object.assign(scope, { helpers, filter, timeout, onError, serializeError });
  engine.cacheSize = cacheSize ?? engine.cacheSize;
}

/** Ties an owner to its host component, and throws there what went wrong outside React. */
export function useOwner(owner: Owner): Owner['alarm'] {
  const alarm = useEngineValue(owner.engine, () => owner.alarm, Object.is);
  // Not a layout effect: React undoes those whenever a Suspense boundary above hides the host.
  React.useEffect(() => mountOwner(owner), [owner]);
  if (alarm.crash) throw alarm.crash.error;
  return alarm;
}
