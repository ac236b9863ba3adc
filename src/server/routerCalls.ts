// One request's calls to a data router's own loaders and action. Each waits for our guards down to its route, and our
// loaders run beside the router's.
import type { StaticHandlerContext } from 'react-router';
import { findRefusal, releaseRun } from '../engine/run';
import type { Destination, Run } from '../engine/run';
import { runGuards, serve } from '../engine/serving';
import type { ServerResult, Serving } from '../engine/serving';
import { refusalOf } from '../router/data-host';
import type { RouteCall } from '../router/data-host';
import { cutAt } from '../router/matching';
import { isResponse } from '../state/loadError';
import { isRedirect } from '../url/redirect';
import type { Redirect } from '../url/redirect';
import { SEE_OTHER } from './post';
import type { Setting } from './post';

export interface Served {
  readonly run: Run;
  readonly result: ServerResult;
}

export interface RouterCalls {
  /** Starts our loaders, unless they have started. */
  readonly loadPage: () => Promise<Served>;
  readonly intercept: (call: RouteCall, run: () => unknown) => Promise<unknown>;
  /** Whether a guard has thrown this, so that it is reported and described already. */
  readonly isRefusal: (error: unknown) => boolean;
  /** Takes the router's answer, and waits for our loaders. It gives nothing if the action has redirected before they began. */
  readonly finish: (answer: StaticHandlerContext | Response) => Promise<Served | undefined>;
  /** Stops our loaders, since their page will not be rendered. */
  readonly release: () => void;
}

interface Answer {
  readonly level: number;
  readonly value: unknown;
  readonly isSuccess: boolean;
}

export function createRouterCalls(
  { options, draft, codec, log }: Setting,
  destination: Destination,
  serving: Serving,
): RouterCalls {
  let { guarded } = serving;
  let guardsRedirect: Redirect | undefined;
  let isAfterAction = false;
  let isReleased = false;
  let run: Run | undefined;
  let served: Promise<Served> | undefined;
  const refusals: unknown[] = [];
  const loaded: Answer[] = [];

  function loadPage(): Promise<Served> {
    const onOpen = (opened: Run): void => {
      run = opened;
    };
    // The router goes on after a timeout, when the visitor has had their answer.
    if (isReleased) throw new Error('The response has ended.');
    served ??= serve(options, destination, { ...serving, guarded, isAfterAction, onOpen });
    return served;
  }

  async function passGuards({ name, level }: RouteCall): Promise<void> {
    if (name === 'action') {
      guarded = await runGuards(options, cutAt(destination, level + 1), { draft, codec });
    }
    const guarding = name === 'action' ? guarded : (run ?? (await loadPage()).run);
    const guard = guarding && (await findRefusal(guarding, level));
    if (!guard) return;
    if (guard.stage.status === 'redirected') guardsRedirect = guard.stage.redirect;
    const refusal = refusalOf(guard, SEE_OTHER);
    refusals.push(refusal);
    throw refusal;
  }

  function note({ name, level }: RouteCall, value: unknown, hasThrown: boolean): void {
    const isSuccess = !hasThrown && !isRedirect(value);
    if (name === 'action') draft.acceptRouters(value, isSuccess);
    else loaded.push({ level, value, isSuccess });
    const isFailure = hasThrown && !isRedirect(value) && !options.signal?.aborted;
    if (isFailure) log.onError(value, { key: undefined, location: destination.location });
  }

  return {
    loadPage,
    release() {
      isReleased = true;
      if (run) releaseRun(run);
    },
    isRefusal: (error) => refusals.includes(error),
    async intercept(call, runHandler) {
      await passGuards(call);
      if (isReleased) return null;
      isAfterAction ||= call.name === 'action';
      try {
        const value = await runHandler();
        note(call, value, false);
        return value;
      } catch (error) {
        note(call, error, true);
        throw error;
      }
    },
    async finish(answer) {
      const page = await (isResponse(answer) ? served : loadPage());
      if (!page) draft.decide(guarded?.tasks ?? [], SEE_OTHER, guardsRedirect);
      // Outermost first, so that timing decides nothing.
      for (const { value, isSuccess } of loaded.sort((a, b) => a.level - b.level)) {
        draft.acceptRouters(value, isSuccess);
      }
      return page;
    },
  };
}
