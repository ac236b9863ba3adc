import React from 'react';
import type { StoredError } from '../state/types';
import type { Ending } from './call';
import type { Mutation } from './types';
import { isPendingCall, useTracker } from './useTracker';

type Outcome<Result> = { data: Result; error?: undefined } | { data?: undefined; error: StoredError };

export interface MutationResult<Args = void, Result = unknown> {
  /** True from the call until it has failed, or until what it invalidated on screen has reloaded. After a redirect, until that page shows. */
  pending: boolean;
  error: StoredError | null;
  data: Result | undefined;
  /** Sends the write. It resolves to `{ error }`, or to `{ data }` once the screen shows the write. It never rejects. */
  mutate: (args: Args) => Promise<Outcome<Result>>;
  /** Forgets the newest call. That write goes on. */
  reset: () => void;
}

const outcomeOf = (ending: Ending): Outcome<unknown> =>
  ending.isAccepted ? { data: ending.data } : { error: ending.error as StoredError };

/**
 * Gives `mutate`, which sends a mutation, and the state of this component's newest call. The write goes on if the
 * component unmounts.
 *
 * @example
 * function Favourite() {
 *   const { mutate, pending, error } = useMutation(favourite);
 *   return <button disabled={pending} onClick={() => mutate(slug)}>{error ? 'Try again' : 'Favourite'}</button>;
 * }
 */
export function useMutation<Args, Result>(mutation: {
  readonly '@mutation': { args?: Args; result?: Result };
}): MutationResult<Args, Result>;
export function useMutation(mutation: Pick<Mutation<unknown>, '@mutation'>): MutationResult<unknown> {
  const { tracker, call } = useTracker('useMutation', mutation);
  const mutate = React.useCallback(async (args: unknown) => outcomeOf(await tracker.send(args)), [tracker]);
  const pending = isPendingCall(call);
  const { data, error = null } = call?.ending ? outcomeOf(call.ending) : {};
  return React.useMemo(
    () => ({ pending, error, data, mutate, reset: tracker.forget }),
    [pending, error, data, mutate, tracker],
  );
}
