// When a page that is not one of our routes asks for its data.
import React from 'react';
import { useCommitEffect } from '../react/compat';
import { isSameAddress } from '../url/location';
import type { NavigationType } from '../url/location';
import type { FlowRouteProps } from './flowPage';

export interface FlowRouting {
  /** Something of the router's history, which stands for one running app. */
  app: object;
  /** What the page and its request are given. */
  props: FlowRouteProps;
  navigationType: NavigationType;
  /** Whether the router has been sent elsewhere since this render. */
  hasLeft: () => boolean;
}

/** Each entry gives the HOCs its router through one of these. */
export type UseRouting = () => FlowRouting;

/**
 * Calls `ask` on entering and on every navigation but a change of hash. Back, Forward and a replace to the URL shown do
 * not ask if `hasData`. Returns what became of this visit's request, or nothing before it is made.
 */
export function useVisit(
  { props: { location }, navigationType }: FlowRouting,
  hasData: boolean,
  ask: (signal: AbortSignal) => void,
): 'asked' | 'skipped' | undefined {
  const visitNow = (): { skips: boolean } => ({ skips: navigationType === 'POP' && hasData });
  const [seen, setSeen] = React.useState(() => ({ location, visit: visitNow() }));
  const [asked, setAsked] = React.useState<object>();
  let { visit } = seen;
  if (seen.location !== location) {
    const isNewHash = seen.location.hash !== location.hash || seen.location.key === location.key;
    const isSameVisit = isNewHash || (navigationType === 'REPLACE' && hasData);
    if (!isSameVisit || !isSameAddress(seen.location, location)) visit = visitNow();
    setSeen({ location, visit });
  }

  const latestAsk = React.useRef(ask);
  useCommitEffect(() => {
    latestAsk.current = ask;
  });
  const request = React.useRef<{ visit: object; controller: AbortController; isWanted: boolean }>(undefined);
  React.useEffect(() => {
    if (visit.skips) return undefined;
    if (request.current?.visit !== visit || request.current.controller.signal.aborted) {
      request.current = { visit, controller: new AbortController(), isWanted: true };
      latestAsk.current(request.current.controller.signal);
      setAsked(visit);
    }
    const current = request.current;
    current.isWanted = true;
    return () => {
      current.isWanted = false;
      // StrictMode runs the effect again within the tick.
      void Promise.resolve().then(() => {
        if (!current.isWanted) current.controller.abort();
      });
    };
  }, [visit]);
  return visit.skips ? 'skipped' : asked === visit ? 'asked' : undefined;
}
