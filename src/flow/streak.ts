// Tells a loop from a visitor. A streak is the requests in a row with no input from the visitor, and no pause on a page
// that has its answer. It is counted for the whole app, since a loop may go through several pages.
import React from 'react';
import type { Routing } from './useVisit';

/** Milliseconds. A page that waits a second before it navigates may be a slide show. */
const PAUSE = 900;
/** A navigation that comes this long after a page was stopped is not that page's doing. */
const AFTERMATH = 100;
const INPUTS = ['click', 'keydown', 'input', 'wheel', 'pointermove'];

interface Streak {
  length: number;
  /** How many pages have no answer yet. */
  unanswered: number;
  /** Whether a page has been mounted since the last request. If not, the next one has another cause. */
  hadPage?: boolean;
  askedFor?: object;
  pauseTimer?: ReturnType<typeof setTimeout>;
}

const streaks = /* @__PURE__ */ new WeakMap<object, Streak>();

/** The one that the visitor's input ends. Its listeners stay, since that input may come on any page. */
let newest: Streak | undefined;

function onInput({ isTrusted }: Event): void {
  if (newest && isTrusted) newest.length = 0;
}

export const streakLength = (app: object): number => streaks.get(app)?.length ?? 0;

interface View {
  isAnswered: boolean;
  isMounted: boolean;
  isStopped: boolean;
  /** There was a request for this location, though its answer came before the first render. */
  hasAsked: boolean | undefined;
}

/** Counts a page's requests. */
export function useStreak({ app, props, hasLeft }: Routing, view: View): void {
  const { isAnswered, isMounted, isStopped, hasAsked } = view;
  const { location } = props;
  React.useEffect(() => {
    const streak = (newest = streaks.get(app) ?? { length: 0, unanswered: 0 });
    streaks.set(app, streak);
    // React Native has no such events.
    for (const type of INPUTS) (window as Partial<EventTarget>).addEventListener?.(type, onInput, true);

    if ((hasAsked || !isAnswered) && streak.askedFor !== location) {
      if (streak.hadPage) streak.length++;
      streak.askedFor = location;
      streak.hadPage = false;
    }
    streak.hadPage ||= isMounted;
    if (!isAnswered) streak.unanswered++;
    clearTimeout(streak.pauseTimer);
    // A page that has been left may stay on screen while the next one loads.
    const end = (): unknown => hasLeft() || (streak.length = 0);
    if (isStopped) streak.pauseTimer = setTimeout(end, AFTERMATH);
    else if (streak.length && !streak.unanswered) streak.pauseTimer = setTimeout(end, PAUSE);
    return () => {
      clearTimeout(streak.pauseTimer);
      if (!isAnswered) streak.unanswered--;
    };
    // eslint-disable-next-line react-hooks/exhaustive-deps -- once for each location, and again for its answer
  }, [location, isAnswered, isStopped]);
}
