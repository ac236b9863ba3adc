// A flow page gives way to its placeholder for every request, and then mounts anew. If it changes the URL as it
// mounts, that asks again, and so on for ever. So such a page stays mounted instead, as it was, until its answer.
// One that goes on navigating even then is taken off the screen.
import React from 'react';
import type { ComponentType, ReactElement, ReactNode } from 'react';
import { placeholderOf } from './flowPage';
import type { FlowRouting } from './useVisit';

/** Milliseconds. A page that waits a second before it navigates may be a slide show. */
const PAUSE = 900;
/** A navigation that comes this long after a page was stopped is not that page's doing. */
const AFTERMATH = 100;
const INPUTS = ['click', 'keydown', 'input', 'wheel', 'pointermove'];

/**
 * Tells a loop from a visitor: the requests in a row with no input from the visitor, and no pause on a page that has
 * its answer. It is counted for the whole app, since a loop may go through several pages.
 */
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

const streakLength = (app: object): number => streaks.get(app)?.length ?? 0;

interface View {
  isAnswered: boolean;
  isMounted: boolean;
  isStopped: boolean;
  /** There was a request for this location, though its answer came before the first render. */
  hasAsked: boolean | undefined;
}

/** Counts a page's requests. */
function useStreak({ app, props, hasLeft }: FlowRouting, view: View): void {
  const { isAnswered, isMounted, isStopped, hasAsked } = view;
  const { location } = props;
  React.useEffect(() => {
    const streak = streaks.get(app) ?? { length: 0, unanswered: 0 };
    newest = streak;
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
    const end = (): void => {
      if (!hasLeft()) streak.length = 0;
    };
    if (isStopped) streak.pauseTimer = setTimeout(end, AFTERMATH);
    else if (streak.length && !streak.unanswered) streak.pauseTimer = setTimeout(end, PAUSE);
    return () => {
      clearTimeout(streak.pauseTimer);
      if (!isAnswered) streak.unanswered--;
    };
    // eslint-disable-next-line react-hooks/exhaustive-deps -- once for each location, and again for its answer
  }, [location, isAnswered, isStopped]);
}

/** A page may well navigate as it mounts once, to complete its URL. */
const MAX_NAVIGATING_MOUNTS = 2;
/** One that navigates a little later shows only in how often it happens. */
const LOOPING_STREAK = 20;
const ENDLESS_STREAK = 100;

/** What to render. `page` is absent while there is no answer for this visit. `hasAsked` is for `useStreak`. */
export function useView(
  page: ReactElement | false | null | undefined,
  placeholder: ReactNode | ComponentType,
  routing: FlowRouting,
  hasAsked?: boolean,
): ReactElement {
  const { location } = routing.props;
  const { current: past } = React.useRef({ page, location, navigatingMounts: 0, isStopped: false });
  const streak = streakLength(routing.app);
  const isLooping = past.navigatingMounts >= MAX_NAVIGATING_MOUNTS || streak >= LOOPING_STREAK;
  const isStopped = streak >= ENDLESS_STREAK || (past.isStopped && past.location === location);
  const view = !isStopped && (page || (isLooping && past.page));
  React.useEffect(() => {
    // It has come to another location without mounting anew, so whatever follows is no loop.
    if (page && past.page && past.location !== location) past.navigatingMounts = 0;
    if (isStopped && !past.isStopped) {
      console.error(
        `redux-ahead: the flow page at ${location.pathname} navigates without end. Compare the URL before you change it.`,
      );
    }
    if (page || isStopped) past.location = location;
    past.page = view;
    past.isStopped = isStopped;
  });

  const isMounted = !!view;
  // It runs after the page's own effects.
  React.useEffect(() => {
    if (isMounted) past.navigatingMounts = routing.hasLeft() ? past.navigatingMounts + 1 : 0;
    // eslint-disable-next-line react-hooks/exhaustive-deps -- once for each mount of the page
  }, [isMounted]);
  useStreak(routing, { isAnswered: !!page, isMounted, isStopped, hasAsked });
  return view || placeholderOf(placeholder);
}
