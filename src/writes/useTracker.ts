// A component's newest call of a mutation, for `useMutation` and `useForm`. It is kept outside React's state, whose
// updates a form action would hold back until it had ended.
import React from 'react';
import { scopeOf } from '../engine/host';
import type { Host } from '../engine/host';
import {
  currentSwitcher,
  isChangingPage,
  showsOtherPerson,
  whenVisitorLoads,
  whenVisitorShows,
} from '../engine/navigation';
import type { Origin } from '../engine/navigation';
import { currentVisitor, notify, waitUntil } from '../engine/store';
import type { Engine, Visitor } from '../engine/store';
import { countVisitors, currentPerson, whenVisitorIsKnown } from '../engine/visitors';
import { whenReloaded } from '../engine/writes';
import { storedErrorOf } from '../loaders/options';
import { useCommitEffect } from '../react/compat';
import { PlaceContext } from '../react/contexts';
import { useDefinitionCheck } from '../react/devChecks';
import { useEngine, useEngineValue } from '../react/useEngine';
import { isUnauthorized } from '../state/loadError';
import { orphanError } from './call';
import type { Ending } from './call';
import { callMutation } from './defineMutation';
import type { Mutation } from './types';

/** It is pending until it has an `ending`, which it gets once the screen has caught up with that. */
export interface TrackedCall {
  readonly args: unknown;
  readonly ending?: Ending;
  /** The screen may then still show a value from before the write. */
  readonly hasFailedReload?: boolean | undefined;
}

export const isPendingCall = (call: TrackedCall | undefined): boolean => !!call && !call.ending;

export interface Tracker {
  readonly mutation: Mutation<unknown>;
  readonly read: () => TrackedCall | undefined;
  readonly forget: () => void;
  /** For an effect. */
  readonly mount: () => () => void;
  /** It does not wait for a page that the write leads to, since a form action holds that page back until it ends. */
  readonly send: (args: unknown, origin?: Origin) => Promise<Ending>;
}

/** What is left of an accepted call for the next visitor: enough for a form to clear itself. */
const anonymous = (ending: Ending & { isAccepted: true }): TrackedCall => ({
  args: undefined,
  ending: { ...ending, data: undefined },
});

function createTracker(mutation: Mutation<unknown>, engine: Engine, host: Host | undefined): Tracker {
  let newest: TrackedCall | undefined;
  let visitorAtCall: Visitor | undefined;
  let personAtCall: object | undefined;
  let mounts = 0;
  const show = (next: TrackedCall | undefined): void => {
    newest = next;
    notify(engine);
  };

  /** A page that is about to be replaced shows a failure too briefly, unless this component outlasts it. */
  async function outlastsPage(): Promise<boolean> {
    await whenVisitorIsKnown(engine);
    await waitUntil(engine, () => {
      const switcher = currentSwitcher(engine);
      return !switcher || !(isChangingPage(switcher) || switcher.isChangingVisitor);
    });
    return mounts > 0;
  }

  /** How a call ended is the last visitor's business, once the store has been reset. But a 401 may be why it was. */
  function isForPresentVisitor({ ending }: TrackedCall): boolean {
    if (!ending || visitorAtCall === currentVisitor(engine)) return true;
    return !ending.isAccepted && isUnauthorized(ending.cause) && personAtCall === currentPerson(engine);
  }

  const tracker: Tracker = {
    mutation,
    read: () => (newest && isForPresentVisitor(newest) ? newest : undefined),
    forget: () => show(undefined),
    mount() {
      mounts++;
      return () => {
        mounts--;
      };
    },
    async send(args, origin) {
      const scope = host?.scope ?? scopeOf(engine);
      if (showsOtherPerson(engine)) {
        const cause = orphanError(mutation.typePrefix);
        return { isAccepted: false, cause, error: storedErrorOf(scope ?? {}, cause) };
      }
      const own = { args };
      const visitors = countVisitors(engine);
      const hasOtherVisitor = (): boolean => countVisitors(engine) !== visitors;
      visitorAtCall = currentVisitor(engine);
      personAtCall = currentPerson(engine);
      show(own);
      let reloads: ReturnType<typeof whenReloaded> | undefined;
      const ending = await callMutation(mutation, args, engine, {
        scope,
        host,
        origin,
        resend: (first) => void tracker.send(args, first),
        onEnd(ended) {
          if (ended.isAccepted) reloads = whenReloaded(engine, ended.acceptance);
        },
        async hasShown({ arrival }) {
          await arrival;
          // A later call has the last word. If it fails too, the visitor sees that something is wrong.
          await waitUntil(engine, () => !mounts || !isPendingCall(newest));
          return mounts > 0 && newest?.ending?.isAccepted === false && outlastsPage();
        },
      });
      const finish = (): void => {
        if (newest !== own) return;
        if (hasOtherVisitor() && ending.isAccepted) {
          visitorAtCall = currentVisitor(engine);
          show(anonymous(ending));
        } else show({ args, ending, hasFailedReload: reloads?.hasFailed() });
      };
      const finishForVisitor = (): unknown =>
        hasOtherVisitor() ? whenVisitorShows(engine).then(finish) : finish();
      const caughtUp = ending.arrival ? Promise.all([ending.arrival, reloads?.all]) : reloads?.all;
      if (caughtUp) void caughtUp.then(finishForVisitor);
      else finishForVisitor();
      await reloads?.unhindered;
      if (hasOtherVisitor()) await whenVisitorLoads(engine);
      return ending;
    },
  };
  return tracker;
}

/** `inherited` is the tracker of a component that this one takes the place of. */
export function useTracker(
  hook: string,
  given: Pick<Mutation<unknown>, '@mutation'>,
  inherited?: Tracker,
): { tracker: Tracker; call: TrackedCall | undefined } {
  if (process.env.NODE_ENV !== 'production' && !given?.['@mutation']) {
    throw new TypeError(`redux-ahead: ${hook} takes a mutation. Pass the result of defineMutation().`);
  }
  const mutation = given as Mutation<unknown>;
  if (process.env.NODE_ENV !== 'production') {
    // eslint-disable-next-line react-hooks/rules-of-hooks -- a constant condition
    useDefinitionCheck('defineMutation', mutation.typePrefix, mutation);
  }
  const place = React.useContext(PlaceContext);
  const engine = useEngine(place);
  const host = place?.host;
  const own = React.useMemo(() => createTracker(mutation, engine, host), [mutation, engine, host]);
  const tracker = inherited?.mutation === mutation ? inherited : own;
  useCommitEffect(() => tracker.mount(), [tracker]);
  return { tracker, call: useEngineValue(engine, tracker.read, Object.is) };
}
