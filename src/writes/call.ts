// One call of a mutation. It shows its edits, sends its request in turn, and then ends its write.
import { currentSwitcher } from '../engine/navigation';
import type { Scope } from '../engine/run';
import type { Engine } from '../engine/store';
import { beginWrite, inTurn } from '../engine/writes';
import type { Acceptance, Write } from '../engine/writes';
import { isDefined } from '../loaders/loader';
import { reportError, storedErrorOf } from '../loaders/options';
import { printArgs } from '../state/slice';
import { fieldsOf } from '../state/values';
import { aimAtAll, aimAtOne } from './aims';
import { invalidationsOf } from './checks';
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

export interface Caller {
  /** The host's settings when the call was made. */
  readonly scope: Scope | undefined;
  readonly onAccepted?: (data: unknown, acceptance: Acceptance) => void;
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

const NO_PAGE = { pathname: '/', search: '', hash: '' };

export function createCall(
  definition: AnyDefinition,
  args: unknown,
  engine: Engine,
  { scope = {}, onAccepted }: Caller,
): Call {
  const { key, queue } = definition;
  const { helpers = {} } = scope;
  let write: Write | undefined;
  let answer: { data: unknown } | undefined;
  let hasEnded = false;

  function accept(accepted: Write, data: unknown): void {
    const acceptance = accepted.accept(invalidationsOf(definition, args, data, engine));
    onAccepted?.(data, acceptance);
  }

  async function request(begun: Write, signal: AbortSignal): Promise<unknown> {
    if (signal.aborted) throw signal.reason;
    const context = { helpers, dispatch: begun.markSent(), getState: engine.store.getState, signal };
    const data = await definition.promise(args, context);
    answer = { data };
    begun.markAccepted();
    // It was aborted, but the server has accepted it all the same.
    if (hasEnded) accept(begun, data);
    return data;
  }

  return {
    async send(signal) {
      try {
        const begun = beginWrite(engine);
        write = begun;
        const name = typeof queue === 'function' ? queue(args) : queue;
        showEdits(definition, args, engine, begun);
        const sendNow = (): Promise<unknown> => request(begun, signal);
        return await (name == null ? sendNow() : inTurn(engine, printArgs(name), sendNow));
      } catch (cause) {
        const location = currentSwitcher(engine)?.shown?.location ?? NO_PAGE;
        if (!signal.aborted) reportError(scope, cause, { key, location });
        throw new StoredFailure(storedErrorOf(scope, cause));
      }
    },
    end() {
      hasEnded = true;
      if (write && answer) accept(write, answer.data);
      else write?.reject();
    },
  };
}
