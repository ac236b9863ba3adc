// Where `connectRoutes` meets its data router. A router starts again whenever it is asked to navigate, and renders
// the old page again for it. So an effect of that page could ask for ever.
import type { DataRouter, RouterNavigateOptions, RouterState, To } from 'react-router';
import { notify } from '../../engine/store';
import type { Engine } from '../../engine/store';
import { isAlike } from '../../state/values';
import { parseLocation, withinBasename } from '../../url/location';
import type { PageLocation } from '../../url/location';
import { isByVisitor, isFromElement, takeOverRouter } from '../common';

interface Asked {
  request: unknown;
  finished: Promise<void>;
  /** The key of the entry that it is to add another after, unless it replaces. */
  after?: string;
  options: RouterNavigateOptions;
  /** A new query for the page shown, and the router's state until it tells of it, which `getContext` delays. */
  query?: { search: string; state: RouterState };
}

/**
 * Hears every navigation from the page of the entry with `key`, until the result is called. `onSilence` is given
 * for a stand-in, whose effects are kept from navigating.
 */
export function steerRouter(
  engine: Engine,
  router: DataRouter,
  key: string,
  onSilence: (() => void) | undefined,
): () => void {
  const { navigate: own } = router;
  let last: Asked | undefined;
  let hasElementAsked = false;

  function navigate(to: To | number | null, options?: RouterNavigateOptions): Promise<void> {
    const { state } = router;
    const { fromRouteId, ...given } = options ?? {};
    if (onSilence && fromRouteId && !isByVisitor()) {
      onSilence();
      return Promise.resolve();
    }
    const isUnderWay = state.navigation.state === 'loading' || state.location.key !== key;
    const request = typeof to === 'number' || 'formMethod' in given ? undefined : [to, options];
    if (isFromElement(given)) {
      if (hasElementAsked && isUnderWay) return Promise.resolve();
      hasElementAsked = true;
    }
    if (request && last && isUnderWay && isAlike(last.request, request)) return last.finished;
    const query =
      typeof to === 'string' && to[0] === '?' ? { search: parseLocation(to).search, state } : undefined;
    const after = request && !given.replace ? state.location.key : undefined;
    const asked = { request, query, after, options: given, finished: own(to as To, options) };
    last = asked;
    const forget = (): void => {
      if (last === asked) last = undefined;
    };
    asked.finished.then(forget, forget);
    notify(engine);
    return asked.finished;
  }

  function newest(): PageLocation {
    const { navigation, location } = router.state;
    const isReading = (navigation.formMethod ?? 'GET') === 'GET';
    const known = withinBasename((isReading && navigation.location) || location, router.basename);
    return last?.query?.state === router.state ? { ...known, search: last.query.search } : known;
  }

  const pendingPush = (): RouterNavigateOptions | undefined =>
    last?.after === router.state.location.key ? last.options : undefined;

  return takeOverRouter(engine, { newest, pendingPush }, router, { navigate: own }, { navigate });
}
