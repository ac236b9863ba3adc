import { createAsyncThunk } from '@reduxjs/toolkit';
import type { AsyncThunkPayloadCreator } from '@reduxjs/toolkit';
import { scopeOf } from '../engine/host';
import { originOf } from '../engine/navigation';
import { engineOfThunk } from '../engine/store';
import type { Engine, ThunkStore } from '../engine/store';
import { describeError } from '../state/loadError';
import { isRedirect } from '../url/redirect';
import { listWrite } from './activity';
import type { Listing } from './activity';
import { createCall, StoredFailure } from './call';
import type { Call, Caller, Ending } from './call';
import { checkMutation } from './checks';
import type { AnyDefinition, Mutation, MutationDefinition } from './types';

/** What `callMutation` passes as the thunk's extra argument. Any other is the app's own. */
const CALLER: unique symbol = /* @__PURE__ */ Symbol();

const send: AsyncThunkPayloadCreator<unknown, unknown, { extra: Call }> = (_, { extra, signal }) =>
  extra.send(signal);

const serializeError = (error: unknown): unknown =>
  error instanceof StoredFailure ? error.stored : describeError(error);

/** A thrown redirect is an answer of the app's own, and is nothing to try again. */
async function listIfUnshown(listing: Listing, { hasShown }: Caller, ending: Ending): Promise<void> {
  if (ending.isAccepted || ending.redirect) return;
  const isShown = hasShown ? await hasShown(ending) : false;
  if (!isShown) listing.fail(ending.error, ending.cause);
}

/**
 * Defines a write. The result is a `createAsyncThunk` thunk, for `useMutation` or `dispatch`.
 *
 * @example
 * const favourite = defineMutation({
 *   key: 'favourite',
 *   promise: (slug: string, { helpers }) => helpers.api.favourite(slug),
 *   optimistic: (slug, { updateEntity }) => updateEntity(article, slug, (draft) => void (draft.isFavourite = true)),
 *   invalidates: (slug) => [{ entity: article, id: slug }],
 * });
 */
export function defineMutation<Result, Args = void, const Given = never, const Fixed = never, Input = Args>(
  definition: MutationDefinition<Args, Result, Given, Fixed, Input>,
): Mutation<Input, Awaited<Result>>;
export function defineMutation(given: unknown): unknown {
  const definition = given as AnyDefinition;
  if (process.env.NODE_ENV !== 'production') checkMutation(definition);
  const thunk = createAsyncThunk<unknown, unknown, { extra: Call; serializedErrorType: unknown }>(
    definition.key,
    send,
    { serializeError },
  );

  const mutation =
    (args: unknown, config?: { signal?: AbortSignal }) =>
    (dispatch: ThunkStore['dispatch'], getState: ThunkStore['getState'], extra?: { [CALLER]?: Caller }) => {
      const engine = engineOfThunk({ dispatch, getState });
      const caller = extra?.[CALLER] ?? { scope: scopeOf(engine) };
      const origin = caller.origin ?? originOf(engine, caller.host);
      const sendAgain = (): void =>
        caller.resend
          ? caller.resend(origin)
          : void mutation(args)(dispatch, getState, { [CALLER]: { scope: caller.scope, origin } });
      const listing = listWrite(engine, definition.key, args, sendAgain);
      const onEnd = (ending: Ending): void => {
        caller.onEnd?.(ending);
        void listIfUnshown(listing, caller, ending);
      };
      const call = createCall(definition, args, engine, { ...caller, origin, onEnd });
      // The write ends after its last action, so that what then reloads sees what the app's slices made of that.
      const dispatchThenEnd: ThunkStore['dispatch'] = (action) => {
        try {
          // A redirect is no data, and Redux Toolkit would warn that it cannot be serialized.
          return dispatch(isRedirect(action.payload) ? { ...action, payload: undefined } : action);
        } finally {
          if (thunk.settled(action)) {
            call.end();
            listing.end();
          }
        }
      };
      return thunk(args, config)(dispatchThenEnd as never, getState, call);
    };
  return Object.assign(mutation, thunk, { '@mutation': {} });
}

/** Sends a mutation, and says how that ended. It never rejects, and works in a store with no thunk middleware. */
export async function callMutation(
  mutation: Mutation<unknown>,
  args: unknown,
  { store }: Engine,
  caller: Caller,
): Promise<Ending> {
  let ending: Ending | undefined;
  const onEnd = (ended: Ending): void => {
    ending = ended;
    caller.onEnd?.(ended);
  };
  let cause: unknown;
  try {
    const action = await mutation(args)(store.dispatch, store.getState, { [CALLER]: { ...caller, onEnd } });
    cause = 'error' in action ? action.error : undefined;
  } catch (fault) {
    // A reducer has thrown, which says nothing of the write.
    console.error(fault);
    cause = fault;
  }
  return ending ?? { isAccepted: false, cause, error: describeError(cause) };
}
