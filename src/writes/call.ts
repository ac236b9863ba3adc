// One call of a mutation. It checks its args, shows its edits, sends its request in turn, and then ends its write.
import type { Host } from '../engine/host';
import { currentSwitcher, followWriteRedirect, recheckGuards } from '../engine/navigation';
import type { Origin } from '../engine/navigation';
import type { Destination, Scope } from '../engine/run';
import type { Engine } from '../engine/store';
import { doubtSignedInVisitor } from '../engine/visitors';
import { beginWrite, inTurn, isQueueBusy } from '../engine/writes';
import type { Acceptance, Write } from '../engine/writes';
import { levelListing } from '../loaders/branch';
import { isDefined } from '../loaders/loader';
import { reportError, storedErrorOf } from '../loaders/options';
import type { Reach } from '../state/actions';
import { findingsOf } from '../state/issues';
import { isUnauthorized } from '../state/loadError';
import { printArgs } from '../state/slice';
import { fieldsOf } from '../state/values';
import { isRedirect, readRedirect } from '../url/redirect';
import type { Redirect } from '../url/redirect';
import { aimAtAll, aimAtOne, recordAimsOf } from './aims';
import { invalidationsOf } from './checks';
import { checkInput } from './input';
import { traceWrite } from './trace';
import type { AnyDefinition, Editors } from './types';

function keyToEdit(loader: unknown, recipe: unknown): string {
  if (isDefined(loader) && typeof recipe === 'function') return loader.key;
  throw new TypeError(
    'Call update(loader, args, recipe) or updateAll(loader, recipe), with a defined loader',
  );
}

const editorsOf = (engine: Engine, write: Write): Editors => ({
  update: (loader, args, recipe) => write.edit(aimAtOne(engine, keyToEdit(loader, recipe), args, recipe)),
  updateAll: (loader, recipe) => write.edit(aimAtAll(engine, keyToEdit(loader, recipe), recipe)),
  updateEntity: (entity, id, recipe) => write.edit(recordAimsOf(entity).toUpdate(id, recipe)(engine)),
  removeEntity: (entity, id) => write.edit(recordAimsOf(entity).toRemove(id)(engine)),
  findEntity: <Data>(entity: unknown, id: unknown) =>
    recordAimsOf(entity).find(id, engine) as Data | undefined,
});

/** Runs a mutation's `optimistic`. If that throws, the caller must reject the write, which has the edits made so far. */
function showEdits(definition: AnyDefinition, args: unknown, engine: Engine, write: Write): void {
  try {
    definition.optimistic?.(args, editorsOf(engine, write));
  } catch (cause) {
    const error = new Error(
      `redux-ahead: "${definition.key}" was not sent, because its optimistic edit threw: ${String(fieldsOf(cause).message ?? cause).replace(/^redux-ahead: |\.$/g, '')}. Make each recipe work on any cached value, and either change its draft or return a new value.`,
      { cause },
    );
    if (process.env.NODE_ENV !== 'production') console.error(error);
    throw error;
  }
}

/** How a write ended. `error` is its `cause` as the state keeps it. */
export type Ending = {
  readonly redirect?: Redirect;
  /** Resolves when the page that the answer leads to is on screen. */
  readonly arrival?: Promise<void>;
} & (
  | {
      readonly isAccepted: true;
      readonly data: unknown;
      readonly acceptance: Acceptance;
      readonly invalidations: readonly Reach[];
    }
  | { readonly isAccepted: false; readonly cause: unknown; readonly error: unknown }
);

export interface Caller {
  /** The host's settings when the call was made. */
  readonly scope: Scope | undefined;
  readonly host?: Host;
  /** For a write that is sent again: where the visitor was when they first made it. */
  readonly origin?: Origin;
  /** On a server, for a form that was posted to `page`. Nothing is edited there, and the caller does the redirecting. */
  readonly post?: {
    readonly page: Destination;
    readonly request: Request;
    readonly responseHeaders: Headers;
  };
  readonly onEnd?: (ending: Ending) => void;
  /** Sends it again, for a caller that keeps track of its calls. */
  readonly resend?: (origin: Origin) => void;
  /** Whether the caller has shown a failure to the visitor. Without this, nobody has. */
  readonly hasShown?: (ending: Ending) => Promise<boolean>;
}

export interface Call {
  readonly send: (signal: AbortSignal) => Promise<unknown>;
  /** The thunk has dispatched its last action. If it was aborted, that may be before the server has answered. */
  readonly end: () => void;
}

/** Carries a failure through `createAsyncThunk` in its stored form. */
export class StoredFailure {
  constructor(readonly stored: unknown) {}
}

export const orphanError = (key: string): Error =>
  new Error(
    `redux-ahead: "${key}" was not sent, because the visitor changed. Send it again if it is meant for the new one.`,
  );

const NO_PAGE = { pathname: '/', search: '', hash: '' };

/** A relative target is resolved against the route that lists the mutation, or else against the page. */
function redirectIn(
  answer: unknown,
  key: string,
  page: Destination | undefined,
  scope: Scope,
): Redirect | undefined {
  if (!isRedirect(answer)) return undefined;
  const { pathname } = page?.location ?? NO_PAGE;
  const matched = page?.levels[levelListing(page, key)]?.match.url;
  try {
    return readRedirect(answer, { pathname, matched }, scope.basename);
  } catch (error) {
    // The write has ended as it has, wherever the answer points.
    console.error(error);
    return undefined;
  }
}

/**
 * No call overtakes one whose schema takes time. Mutations that have a `queue` share one line for this, since its name
 * may come from the schema's output.
 */
function checkInOrder(
  engine: Engine,
  { key, input, queue }: AnyDefinition,
  args: unknown,
): ReturnType<typeof checkInput> {
  const line = queue === undefined ? `input of ${key}` : 'input for a queue';
  const checked = checkInput(input, args);
  if (!(checked instanceof Promise) && !isQueueBusy(engine, line)) return checked;
  const checking = Promise.resolve(checked);
  // It may reject before its turn.
  checking.catch(() => {});
  return inTurn(engine, line, () => checking);
}

export function createCall(
  definition: AnyDefinition,
  given: unknown,
  engine: Engine,
  { scope = {}, origin, post, onEnd: tellCaller }: Caller & { origin: Origin },
): Call {
  const { key, queue } = definition;
  const { helpers = {} } = scope;
  const page = post?.page ?? origin.page;
  let args: unknown;
  let write: Write | undefined;
  let answer: { data: unknown } | undefined;
  let failure: { cause: unknown; error: unknown } | undefined;
  let hasEnded = false;
  const trace = process.env.NODE_ENV !== 'production' ? traceWrite(engine, key, given) : undefined;

  function onEnd(ending: Ending): void {
    trace?.end(ending.isAccepted ? { data: ending.data } : { error: ending.error });
    tellCaller?.(ending);
  }

  function follow(given: unknown): Pick<Ending, 'redirect' | 'arrival'> {
    const redirect = redirectIn(given, key, page, scope);
    if (!redirect || post) return { redirect };
    if (!origin.switcher && !currentSwitcher(engine) && !engine.handover) {
      console.error(
        `redux-ahead: "${key}" redirected, but no host follows a router. Render <ReduxAsyncConnect>, or navigate after mutate() instead.`,
      );
    }
    return { redirect, arrival: followWriteRedirect(origin, redirect).catch(console.error) };
  }

  function accept(accepted: Write, data: unknown, sequel: ReturnType<typeof follow>): void {
    const invalidations = invalidationsOf(definition, args, data, engine);
    const acceptance = accepted.accept(invalidations);
    onEnd({ isAccepted: true, data, acceptance, invalidations, ...sequel });
  }

  function reject(): void {
    const sequel = follow(failure?.cause);
    write?.reject();
    if (!failure) return;
    const isTurnedAway = isUnauthorized(failure.cause);
    if (isTurnedAway) doubtSignedInVisitor(engine);
    // A post meets the guards before it is sent. A script's write meets them once the API has turned it away.
    const level = origin.page && isTurnedAway ? levelListing(origin.page, key) : -1;
    const arrival = level < 0 ? sequel.arrival : recheckGuards(origin, level).catch(console.error);
    onEnd({ isAccepted: false, ...failure, ...sequel, arrival });
  }

  async function request(begun: Write, signal: AbortSignal): Promise<unknown> {
    if (signal.aborted) throw signal.reason;
    // @mutant orphan
    if (begun.isOrphan()) throw orphanError(key);
    const context = { helpers, dispatch: begun.markSent(), getState: engine.store.getState, signal };
    const fromServer = post && { request: post.request, responseHeaders: post.responseHeaders };
    const call = (): unknown => definition.promise(args, { ...context, ...fromServer });
    const data = await (trace ? trace.send(call, signal) : call());
    answer = { data };
    begun.markAccepted();
    // It was aborted, but the server has accepted it all the same. Whoever aborted it wants no redirect.
    if (hasEnded) accept(begun, data, {});
    return data;
  }

  return {
    async send(signal) {
      try {
        const begun = trace ? trace.watch(beginWrite(engine)) : beginWrite(engine);
        write = begun;
        const checked = checkInOrder(engine, definition, given);
        args = (checked instanceof Promise ? await checked : checked).output;
        const name = typeof queue === 'function' ? queue(args) : queue;
        if (!post) showEdits(definition, args, engine, begun);
        const sendNow = (): Promise<unknown> => request(begun, signal);
        return await (name == null ? sendNow() : inTurn(engine, printArgs(name), sendNow));
      } catch (cause) {
        const location = (post?.page ?? currentSwitcher(engine)?.shown)?.location ?? NO_PAGE;
        // A schema's message may quote what was typed, and neither of these is a fault.
        const isExpected = isRedirect(cause) || !!findingsOf(cause);
        if (!signal.aborted && !isExpected) reportError(scope, cause, { key, location });
        failure = { cause, error: storedErrorOf(scope, cause) };
        throw new StoredFailure(failure.error);
      }
    },
    end() {
      hasEnded = true;
      if (write && answer) accept(write, answer.data, follow(answer.data));
      else reject();
    },
  };
}
