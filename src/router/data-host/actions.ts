// The router's actions, which invalidate every loader once they have ended.
import type { ActionFunctionArgs, DataRouter, RouterState, ShouldRevalidateFunctionArgs } from 'react-router';
import { isSameAddress } from '../../url/location';

export interface Actions {
  /** An action has ended, with a result or a failure. */
  readonly onEnd: (args: ActionFunctionArgs) => void;
  /** Whether an action has ended that nothing has been invalidated for. */
  readonly hasEnded: () => boolean;
  /** Everything is being invalidated. */
  readonly clear: () => void;
  /** The root's `shouldRevalidate`. */
  readonly shouldRevalidate: (args: ShouldRevalidateFunctionArgs) => boolean;
}

const isAtRest = ({ navigation, fetchers }: RouterState): boolean =>
  navigation.state === 'idle' && [...fetchers.values()].every(({ state }) => state === 'idle');

/**
 * As a rule the router calls its loaders after an action, and ours invalidates then. `invalidate` is for when it does
 * not: a fetcher's action has thrown, or an action has ended that the router had given up on.
 */
export function watchActions(routerOf: () => DataRouter | undefined, invalidate: () => void): Actions {
  let count = 0;
  let unsubscribe: (() => void) | undefined;

  function clear(): void {
    count = 0;
    unsubscribe?.();
    unsubscribe = undefined;
  }

  function invalidateAtRest(state: RouterState): void {
    if (!isAtRest(state)) return;
    const hasEnded = count > 0;
    clear();
    if (hasEnded) invalidate();
  }

  return {
    onEnd({ request }) {
      const router = routerOf();
      count++;
      unsubscribe ??= router?.subscribe(invalidateAtRest);
      if (router && request.signal.aborted) invalidateAtRest(router.state);
    },
    hasEnded: () => count > 0,
    clear,
    shouldRevalidate({
      defaultShouldRevalidate,
      actionStatus = 200,
      formMethod = 'GET',
      currentUrl,
      nextUrl,
    }) {
      const isSamePage = isSameAddress(currentUrl, nextUrl);
      const followsAction = formMethod.toUpperCase() !== 'GET';
      // The router also says no by itself: after a 4xx or a 5xx, and on the way to another page.
      const isAppsWord = isSamePage || (followsAction && routerOf()?.state.navigation.state === 'submitting');
      if (defaultShouldRevalidate || actionStatus >= 400 || !isAppsWord) return true;
      if (followsAction) count = Math.max(0, count - 1);
      return !isSamePage || count > 0;
    },
  };
}
