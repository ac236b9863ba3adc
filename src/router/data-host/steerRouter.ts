// Where `connectRoutes` meets its data router. A router starts again whenever it is asked to navigate, and renders
// the old page again for it. So an effect of that page could ask for ever.
import type { DataRouter, RouterNavigateOptions, RouterState, To } from 'react-router';
import { notify } from '../../engine/store';
import type { Engine } from '../../engine/store';
import { isAlike } from '../../state/compare';
import { parseLocation, withinBasename } from '../../url/location';
import type { PageLocation } from '../../url/location';
import { createRequests, takeOverRouter } from '../common';

interface Asked {
  request: unknown;
  finished: Promise<void>;
  /** The key of the entry that it is to add another after, unless it replaces. */
  after?: string;
  options: RouterNavigateOptions;
  /** A new query for the page shown, and the router's state until it tells of it, which `getContext` delays. */
  query?: { search: string; state: RouterState };
}

export interface RouterSteering {
  /** Hears every navigation, until the result is called. */
  readonly start: () => () => void;
  /** The page of the entry with `key` is on screen. `onSilence` is given for a stand-in. */
  readonly onCommit: (key: string, onSilence: (() => void) | undefined) => void;
  /** Whether a stand-in's request is to be ignored. It is then asked for again by the real page. */
  readonly silences: () => boolean;
}

/** It starts nothing, so a render may call it. */
export function steerRouter(engine: Engine, router: DataRouter): RouterSteering {
  const requests = createRequests();
  let view: { key?: string; onSilence?: () => void } = {};
  let last: Asked | undefined;

  function silences(): boolean {
    if (!view.onSilence || requests.isPrompted()) return false;
    view.onSilence();
    return true;
  }

  function navigate(
    own: DataRouter['navigate'],
    to: To | number | null,
    options?: RouterNavigateOptions,
  ): Promise<void> {
    const { state } = router;
    const { fromRouteId, ...given } = options ?? {};
    if (fromRouteId && silences()) return Promise.resolve();

    const isUnderWay = state.navigation.state === 'loading' || state.location.key !== view.key;
    const target = typeof to === 'number' || 'formMethod' in given ? undefined : (to ?? '');
    const request = target === undefined ? undefined : [to, options];
    const isEcho = target !== undefined && requests.isEcho(target, given);
    if (isEcho && isUnderWay) return Promise.resolve();
    if (!view.onSilence) requests.onNavigation();
    if (request && last && isUnderWay && isAlike(last.request, request)) return last.finished;
    if (fromRouteId && target !== undefined) requests.count(target);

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

  return {
    start() {
      const { navigate: own } = router;
      const steered = {
        navigate: (to: To | number | null, options?: RouterNavigateOptions) => navigate(own, to, options),
      };
      return takeOverRouter(engine, { newest, pendingPush }, router, { navigate: own }, steered);
    },
    onCommit(key, onSilence) {
      view = { key, onSilence };
      last = undefined;
      requests.onNewPage();
    },
    silences,
  };
}
