// The writes of a store's present visitor that are under way, and the failures that no component has shown.
import { currentVisitor, notify, privateState } from '../engine/store';
import type { Engine, Visitor } from '../engine/store';
import type { StoredError } from '../state/types';

export interface ListedWrite {
  /** Tells it from the others, as for a React key. */
  readonly id: number;
  /** Its mutation's. */
  readonly key: string;
  /** As they were given, before any `input` has checked them. */
  readonly args: unknown;
}

export interface FailedWrite extends ListedWrite {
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

const holderOf = /* @__PURE__ */ privateState<
  Engine,
  { visitor?: Visitor; activity: Activity; count: number }
>(() => ({ activity: NO_ACTIVITY, count: 0 }));

export function activityOf(engine: Engine): Activity {
  const holder = holderOf(engine);
  const visitor = currentVisitor(engine);
  if (holder.visitor !== visitor) Object.assign(holder, { visitor, activity: NO_ACTIVITY });
  return holder.activity;
}

/** Once another visitor has come, or the store has been reset, neither function does anything. */
export interface Listing {
  readonly end: () => void;
  readonly fail: (error: unknown) => void;
}

/** Lists a write as pending. */
export function listWrite(engine: Engine, key: string, args: unknown, sendAgain: () => void): Listing {
  const holder = holderOf(engine);
  const visitor = currentVisitor(engine);
  const write = { id: ++holder.count, key, args };
  const isOther = ({ id }: ListedWrite): boolean => id !== write.id;

  function change(changed: (activity: Activity) => Partial<Activity>): void {
    if (visitor !== currentVisitor(engine)) return;
    const activity = activityOf(engine);
    holder.activity = { ...activity, ...changed(activity) };
    notify(engine);
  }
  const dismiss = (): void => change(({ failed }) => ({ failed: failed.filter(isOther) }));
  function retry(): void {
    if (activityOf(engine).failed.every(isOther)) return;
    dismiss();
    sendAgain();
  }

  change(({ pending }) => ({ pending: [...pending, write] }));
  return {
    end: () => change(({ pending }) => ({ pending: pending.filter(isOther) })),
    fail(error) {
      const failure = { ...write, error: error as StoredError, retry, dismiss };
      change(({ failed }) => ({ failed: [...failed, failure].slice(-MAX_FAILED) }));
    },
  };
}
