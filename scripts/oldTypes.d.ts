// For TypeScript 4.5 to 5.3: what the language lacked, and as much of Redux Toolkit's and immer's types as ours use.
// They fit the types of redux 4 and 5 by their shape.

declare global {
  interface SymbolConstructor {
    readonly observable: symbol;
  }
}

export type NoInfer<Type> = [Type][Type extends unknown ? 0 : never];

export interface ClassDecoratorContext {
  readonly kind: 'class';
}

export interface KeyHint {
  key?: '' | (string & Record<never, never>);
}

export type Action<Type extends string = string> = { type: Type };

export interface UnknownAction extends Action {
  [field: string]: unknown;
}

export type Dispatch = <Given extends Action>(action: Given) => Given;

export interface ThunkDispatch<State, Extra, Basic extends Action> {
  <Result>(
    thunk: (dispatch: ThunkDispatch<State, Extra, Basic>, getState: () => State, extra: Extra) => Result,
  ): Result;
  <Given extends Basic>(action: Given): Given;
}

/* eslint-disable @typescript-eslint/no-explicit-any -- as in redux, so that apps can read their own state */
export interface Store<State = any> {
  dispatch: Dispatch;
  getState(): State;
  subscribe(listener: () => void): () => void;
  replaceReducer(reducer: any): void;
  [Symbol.observable](): any;
}

export type Middleware = (store: {
  dispatch: any;
  getState(): any;
}) => (next: (action: any) => any) => (action: any) => any;
/* eslint-enable @typescript-eslint/no-explicit-any */

export interface ActionCreatorWithPreparedPayload<
  Args extends unknown[],
  Payload,
  Type extends string = string,
  More = unknown,
> {
  (...args: Args): { type: Type; payload: Payload } & More;
  type: Type;
  match(action: unknown): action is { type: Type; payload: Payload } & More;
}

export type ActionCreatorWithoutPayload<Type extends string> = ActionCreatorWithPreparedPayload<
  [nothing?: void],
  undefined,
  Type
>;

type ThunkStep<Payload, Args, More = unknown> = ActionCreatorWithPreparedPayload<
  never[],
  Payload,
  string,
  { meta: { arg: Args; requestId: string } } & More
>;

export interface AsyncThunk<Result, Args, Config> {
  (
    args?: Args,
    config?: { signal?: AbortSignal },
  ): (
    dispatch: unknown,
    getState: () => unknown,
    extra: unknown,
  ) => Promise<UnknownAction> & { abort(reason?: string): void; unwrap(): Promise<Result> };
  typePrefix: string;
  pending: ThunkStep<undefined, Args>;
  fulfilled: ThunkStep<Result, Args>;
  rejected: ThunkStep<
    unknown,
    Args,
    { error: Config extends { serializedErrorType: infer Stored } ? Stored : unknown }
  >;
  settled(action: unknown): boolean;
}

export type Draft<Value> = Value extends (...args: never[]) => unknown
  ? Value
  : { -readonly [Name in keyof Value]: Draft<Value[Name]> };

export type SkipToken = symbol;
