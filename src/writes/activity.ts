// The writes of a store's present visitor that are under way, and the failures that no component has shown.
import { currentVisitor, notify, privateState } from '../engine/store';
import type { Engine, Visitor } from '../engine/store';
import { currentPerson } from '../engine/visitors';
import { isUnauthorized } from '../state/loadError';
import type { StoredError } from '../state/types';
import { fieldsOf } from '../state/values';

interface ListedWrite {
  /** Tells it from the others, as for a React key. */
  readonly id: number;
  /** Its mutation's. */
  readonly key: string;
  /** As they were given, before any `input` has checked them. */
  readonly args: unknown;
}

interface FailedWrite extends ListedWrite {
  readonly error: StoredError;
  /** Takes it off the list and sends it again. If that fails too, it is listed anew. */
  readonly retry: () => void;
  readonly dismiss: () => void;
}

/** Both lists have the oldest first. */
export interface Activity {
  readonly pending: readonly ListedWrite[];
  readonly failed: readonly FailedWrite[];
}

export const NO_ACTIVITY: Activity = { pending: [], failed: [] };

/** An app may never show or dismiss them. */
const MAX_FAILED = 100;

interface Holder {
  visitor?: Visitor;
  readonly pending: Set<ListedWrite>;
  /** The same as a list, made when it is first read after a change. */
  listed?: Activity['pending'];
  failed: Activity['failed'];
  count: number;
  /** By failure, for those that a 401 has caused: whose write it was. */
  readonly owners: WeakMap<FailedWrite, object>;
}

const holderOf = /* @__PURE__ */ privateState<Engine, Holder>(() => ({
  pending: new Set(),
  failed: NO_ACTIVITY.failed,
  count: 0,
  owners: new WeakMap(),
}));

/** A 401 may itself change the visitor to nobody. It stays listed until another person comes, so that it can be sent again. */
function currentHolder(engine: Engine): Holder {
  const holder = holderOf(engine);
  const visitor = currentVisitor(engine);
  if (holder.visitor !== visitor) {
    const failed = holder.failed.filter((each) => holder.owners.get(each) === currentPerson(engine));
    holder.pending.clear();
    Object.assign(holder, { visitor, failed, listed: NO_ACTIVITY.pending });
  }
  return holder;
}

/** Each list keeps its identity until it changes. */
export function activityOf(engine: Engine): Activity {
  const holder = currentHolder(engine);
  holder.listed ??= [...holder.pending];
  return { pending: holder.listed, failed: holder.failed };
}

const dealtWith = /* @__PURE__ */ new WeakSet<object>();

/** Whether a failed write with these args has been dismissed or sent again. */
export const wasDealtWith = (args: object): boolean => dealtWith.has(args);

const causes = /* @__PURE__ */ new WeakMap<FailedWrite, unknown>();

/** Its `error`, as it was thrown. */
export const causeOf = (failure: FailedWrite): unknown => causes.get(failure);

export interface Listing {
  readonly end: () => void;
  readonly fail: (error: unknown, cause: unknown) => void;
}

/** Lists a write as pending. */
export function listWrite(engine: Engine, key: string, args: unknown, sendAgain: () => void): Listing {
  const holder = holderOf(engine);
  const [visitor, person] = [currentVisitor(engine), currentPerson(engine)];
  const write = { id: ++holder.count, key, args };
  const isOther = ({ id }: ListedWrite): boolean => id !== write.id;

  function changePending(method: 'add' | 'delete'): void {
    currentHolder(engine).pending[method](write);
    holder.listed = undefined;
    notify(engine);
  }
  function changeFailed(changed: (failed: Activity['failed']) => Activity['failed']): void {
    holder.failed = changed(currentHolder(engine).failed);
    notify(engine);
  }
  function dismiss(): void {
    dealtWith.add(fieldsOf(args));
    changeFailed((failed) => failed.filter(isOther));
  }
  function retry(): void {
    if (currentHolder(engine).failed.every(isOther)) return;
    dismiss();
    sendAgain();
  }

  changePending('add');
  return {
    end: () => changePending('delete'),
    fail(error, cause) {
      const failure = { ...write, error: error as StoredError, retry, dismiss };
      causes.set(failure, cause);
      const outlastsSession = isUnauthorized(cause) && person === currentPerson(engine);
      if (outlastsSession) holder.owners.set(failure, person);
      else if (visitor !== currentVisitor(engine)) return;
      changeFailed((failed) => [...failed, failure].slice(-MAX_FAILED));
    },
  };
}
