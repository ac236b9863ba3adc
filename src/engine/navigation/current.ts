import type { Host } from '../host';
import { privateState } from '../store';
import type { Engine } from '../store';
import type { Navigator } from './types';

interface Slot {
  /** On a host, its own. On an engine, the one that navigated last and has not stopped. */
  occupant?: Navigator;
  /** On an engine: hydration's wait for lazy code, or `null` once that is over. */
  codeWait?: Promise<unknown> | null;
}

export const slotOf: (holder: Engine | Host) => Slot = /* @__PURE__ */ privateState(() => ({}));

export const navigatorOf = (host: Host | undefined): Navigator | undefined => host && slotOf(host).occupant;

export const currentNavigator = (engine: Engine): Navigator | undefined => slotOf(engine).occupant;
