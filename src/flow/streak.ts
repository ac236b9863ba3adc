// Tells a loop from a visitor. A streak is the navigations in a row that came with no input from the visitor, and no
// pause after an answer. It is counted for the whole app, since a loop may go through several pages.
import React from 'react';
import { addressOf } from '../url/location';
import type { Routing } from './useVisit';

/** Milliseconds. A page that waits longer before it navigates may be a slide show. */
const PAUSE = 1000;
const INPUTS = ['click', 'keydown', 'input', 'touchend', 'wheel'];

interface Streak {
  length: number;
  /** How many pages have no answer yet. */
  waiting: number;
  quietSince: number;
  /** Where a page has been mounted since the last navigation that counted. With no page, the cause is something else. */
  mountedAt?: string | false;
}

const streaks = /* @__PURE__ */ new WeakMap<object, Streak>();

function streakOf(app: object): Streak {
  const streak = streaks.get(app) ?? { length: 0, waiting: 0, quietSince: 0 };
  streaks.set(app, streak);
  return streak;
}

export function streakLength(app: object): number {
  const { length, waiting, quietSince } = streakOf(app);
  return waiting || Date.now() - quietSince < PAUSE ? length : 0;
}

/** Counts this page's navigations. Its effects run after the page's own. */
export function useStreak({ app, props, hasLeft }: Routing, isAnswered: boolean, isMounted: boolean): void {
  const streak = streakOf(app);
  React.useEffect(() => {
    const end = (): void => void (streak.length = 0);
    // React Native has no such events.
    const events = globalThis as Partial<EventTarget>;
    for (const type of INPUTS) events.addEventListener?.(type, end, true);
    return () => INPUTS.forEach((type) => events.removeEventListener?.(type, end, true));
  }, [streak]);

  React.useEffect(() => {
    const address = addressOf(props.location);
    const isLeaving = isMounted && hasLeft();
    const hasMoved = !isAnswered || isLeaving || streak.mountedAt !== address;
    streak.length = streakLength(app) + +(hasMoved && !!streak.mountedAt);
    streak.mountedAt = isMounted && address;
    // A page that left at once made no pause, however long the next one takes to come.
    if (hasMoved) streak.quietSince = isLeaving ? Infinity : Date.now();
    if (isAnswered) return undefined;
    streak.waiting++;
    return () => {
      streak.waiting--;
      streak.quietSince = Date.now();
    };
    // eslint-disable-next-line react-hooks/exhaustive-deps -- once for each location, and again for its answer
  }, [props.location, isAnswered]);
}
