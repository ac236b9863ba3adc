import type { Host } from '../host';
import { privateState } from '../store';
import type { Engine } from '../store';
import type { Navigator } from './types';

interface State {
  /** On a host: the navigator that it belongs to. */
  ownNavigator?: Navigator;
  /** On an engine: the navigator that navigated last, until it stops. */
  activeNavigator?: Navigator;
  /** On an engine: hydration's wait for lazy code, or `null` once that is over. */
  codeWait?: Promise<unknown> | null;
}

export const stateOf: (holder: Engine | Host) => State = /* @__PURE__ */ privateState(() => ({}));

export const navigatorOf = (host: Host | undefined): Navigator | undefined =>
  host && stateOf(host).ownNavigator;

export const currentNavigator = (engine: Engine): Navigator | undefined => stateOf(engine).activeNavigator;
