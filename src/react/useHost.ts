import React from 'react';
import { setCacheSize } from '../engine/cache';
import { configureHost, mountHost } from '../engine/host';
import type { Host } from '../engine/host';
import type { CommonOptions } from '../loaders/options';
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
  host: Host,
  { helpers, filter, timeout, onError, serializeError, cacheSize }: OwnerProps,
): void {
  configureHost(host, { helpers, filter, timeout, onError, serializeError });
  if (cacheSize != null) setCacheSize(host.engine, cacheSize);
}

/** Ties a host to its component, and throws there what went wrong outside React. The result is for `UrgentContext`. */
export function useHost(host: Host): object {
  const urgentRender = useEngineValue(host.engine, () => host.urgentRender, Object.is);
  // Not a layout effect: React undoes those whenever a Suspense boundary above hides the host.
  React.useEffect(() => mountHost(host), [host]);
  if (urgentRender.crash) throw urgentRender.crash.error;
  return urgentRender;
}
