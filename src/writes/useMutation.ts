import React from 'react';
import { scopeOf } from '../engine/host';
import type { Host } from '../engine/host';
import { notify } from '../engine/store';
import type { Engine } from '../engine/store';
import { whenReloaded } from '../engine/writes';
import { PlaceContext } from '../react/contexts';
import { useDefinitionCheck } from '../react/devChecks';
import { useEngine, useEngineValue } from '../react/useEngine';
import { describeError } from '../state/loadError';
import type { StoredError } from '../state/types';
import type { Caller } from './call';
import { CALLER } from './defineMutation';
import type { Mutation } from './types';

type Ending<Result> = { data: Result; error?: undefined } | { data?: undefined; error: StoredError };

interface MutationState<Result> {
  /** True from the call until it has failed, or until what it invalidated on screen has reloaded. */
  pending: boolean;
  error: StoredError | null;
  data: Result | undefined;
}

export interface MutationResult<Args = void, Result = unknown> extends MutationState<Result> {
  /** Sends the write. It resolves to `{ error }`, or to `{ data }` once the screen shows the write. It never rejects. */
  mutate: (args: Args) => Promise<Ending<Result>>;
  /** Forgets the newest call. That write goes on. */
  reset: () => void;
}

const IDLE: MutationState<never> = { pending: false, error: null, data: undefined };

/** How a write ended, and if it was accepted, when the screen will have caught up with it. */
interface Written {
  ending: Ending<unknown>;
  reloads?: ReturnType<typeof whenReloaded>;
}

async function write(
  mutation: Mutation<unknown>,
  args: unknown,
  engine: Engine,
  host: Host | undefined,
): Promise<Written> {
  let accepted: Written | undefined;
  const caller: Caller = {
    scope: host?.scope ?? scopeOf(engine),
    onAccepted(data, acceptance) {
      accepted = { ending: { data }, reloads: whenReloaded(engine, acceptance) };
    },
  };
  let error: unknown;
  try {
    // Called rather than dispatched, so that it works in a store with no thunk middleware.
    const action = await mutation(args)(engine.store.dispatch, engine.store.getState, { [CALLER]: caller });
    error = 'error' in action ? action.error : undefined;
  } catch (fault) {
    // A reducer has thrown, which says nothing of the write.
    console.error(fault);
    error = describeError(fault);
  }
  return accepted ?? { ending: { error: error as StoredError } };
}

/** It is kept outside React's state, whose updates a form action would hold back until it had ended. */
function createTracker(mutation: Mutation<unknown>, engine: Engine, host: Host | undefined) {
  let state: MutationState<unknown> = IDLE;
  let resetsAtCall = host?.resetCount;
  const show = (next: MutationState<unknown>): void => {
    state = next;
    notify(engine);
  };
  return {
    // How a call ended is the last visitor's business, once the store has been reset.
    read: () => (state.pending || resetsAtCall === host?.resetCount ? state : IDLE),
    reset: () => show(IDLE),
    async mutate(args: unknown): Promise<Ending<unknown>> {
      const own = { ...IDLE, pending: true };
      resetsAtCall = host?.resetCount;
      show(own);
      const { ending, reloads } = await write(mutation, args, engine, host);
      const finish = (): void => {
        if (state === own) show({ ...IDLE, ...ending, error: ending.error ?? null });
      };
      if (reloads) void reloads.all.then(finish);
      else finish();
      await reloads?.unhindered;
      return ending;
    },
  };
}

/**
 * Gives `mutate`, which sends a mutation, and the state of this component's newest call. The write goes on if the
 * component unmounts.
 *
 * @example
 * const { mutate, pending, error } = useMutation(rename);
 * const result = await mutate({ code, name }); // { data } or { error }
 */
export function useMutation<Args, Result>(mutation: {
  readonly '@mutation': { args?: Args; result?: Result };
}): MutationResult<Args, Result>;
export function useMutation(mutation: Pick<Mutation<unknown>, '@mutation'>): MutationResult<unknown> {
  if (process.env.NODE_ENV !== 'production' && !mutation?.['@mutation']) {
    throw new TypeError('redux-ahead: useMutation takes a mutation. Pass the result of defineMutation().');
  }
  if (process.env.NODE_ENV !== 'production') {
    // eslint-disable-next-line react-hooks/rules-of-hooks -- a constant condition
    useDefinitionCheck('defineMutation', (mutation as Mutation<unknown>).typePrefix, mutation);
  }
  const place = React.useContext(PlaceContext);
  const engine = useEngine(place);
  const host = place?.host;
  const { read, mutate, reset } = React.useMemo(
    () => createTracker(mutation as Mutation<unknown>, engine, host),
    [mutation, engine, host],
  );
  const state = useEngineValue(engine, read);
  return React.useMemo(() => ({ ...state, mutate, reset }), [state, mutate, reset]);
}
