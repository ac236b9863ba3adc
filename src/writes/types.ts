import type { AsyncThunk, ThunkDispatch, UnknownAction } from '@reduxjs/toolkit';
import type { EntryTarget, InvalidationTarget, RecordTarget } from '../state/actions';
import type { Schema } from '../state/schema';
import type { EntityRef, Helpers, LoaderRef, RootState, StoredError } from '../state/types';
import type { Recipe } from './recipes';

/** What a mutation's `promise` gets. */
interface MutationContext {
  helpers: Helpers;
  dispatch: ThunkDispatch<RootState, unknown, UnknownAction>;
  getState: () => RootState;
  /** Aborts only if the app aborts the thunk. Leaving the page does not. */
  signal: AbortSignal;
  /** Only on the server, for a form that was posted. Its body has been read. */
  request?: Request;
  /** Only on the server: the headers of the answer to that post, as for a cookie. */
  responseHeaders?: Headers;
}

/** What `optimistic` edits cached values with. An entry that loads later is edited then, if that cannot show the write twice. */
export interface Editors {
  /** Edits the entry with these `args`, or with `undefined` the page's. */
  update: <Args, Data>(
    loader: LoaderRef<Args, Data>,
    args: NoInfer<Args> | undefined,
    recipe: Recipe<NoInfer<Data>>,
  ) => void;
  /** Edits every cached entry of the loader. */
  updateAll: <Args, Data>(
    loader: LoaderRef<Args, Data>,
    recipe: Recipe<NoInfer<Data>, [args: NoInfer<Args>]>,
  ) => void;
  /** Edits every copy of one record, in whichever values it is. */
  updateEntity: <Data, Id>(
    entity: EntityRef<Data, Id>,
    id: NoInfer<Id>,
    recipe: Recipe<NoInfer<Data>>,
  ) => void;
  /** Takes one record out of every array, Set and Map that holds it. */
  removeEntity: <Id>(entity: EntityRef<unknown, Id>, id: NoInfer<Id>) => void;
  /** A cached copy of one record, if there is any, as to put in a new row. */
  findEntity: <Data, Id>(entity: EntityRef<Data, Id>, id: NoInfer<Id>) => Data | undefined;
}

/** What a target must be, given what it is: `{ loader, args }` must have that loader's args, and `{ entity, id }` that entity's id. */
type Fitting<Target> = Target extends { loader: LoaderRef<infer Args> }
  ? EntryTarget<Args>
  : Target extends { entity: EntityRef<unknown, infer Id> }
    ? RecordTarget<Id>
    : InvalidationTarget;

/** One target or a list of them. `Given` is what the app wrote. */
type Targets<Given> = Given &
  NoInfer<
    Given extends readonly unknown[]
      ? { [Index in keyof Given]: Fitting<Given[Index]> }
      : Fitting<Given> | true
  >;

export interface MutationDefinition<Args, Result, Given, Fixed, Input = Args> {
  /** Its actions have the types `key/pending`, `key/fulfilled` and `key/rejected`. */
  key: string;
  /** A Standard Schema, such as Zod's. It checks the args before anything is edited or sent, and the functions below get its output. */
  input?: Schema<Input, Args>;
  /** Sends the write. It is called once, and never retried. Write it above the other functions, so that they get its types. */
  promise: (args: Args, context: MutationContext) => Result;
  /** Shows the write at once. If it fails, these edits alone are taken back. */
  optimistic?: (args: NoInfer<Args>, editors: Editors) => void;
  /** What to reload once the server has accepted it, each as `invalidate` takes it, or `true` for everything. */
  invalidates?: ((args: NoInfer<Args>, result: Awaited<NoInfer<Result>>) => Targets<Given>) | Targets<Fixed>;
  /** Writes with the same queue, of any mutation, are sent one at a time and in order. */
  queue?: string | ((args: NoInfer<Args>) => string | number | undefined);
}

/** A definition as it is run, when nothing is known of its types. */
export interface AnyDefinition extends Omit<
  MutationDefinition<unknown, unknown, never, never>,
  'invalidates'
> {
  invalidates?: readonly unknown[] | string | true | ((args: unknown, result: unknown) => unknown);
}

/** A `createAsyncThunk` thunk, made by `defineMutation`. */
export type Mutation<Args = void, Result = unknown> = AsyncThunk<
  Result,
  Args,
  { serializedErrorType: StoredError }
> & {
  /** Marks it as a mutation and carries its types. */
  readonly '@mutation': { args?: Args; result?: Result };
};
