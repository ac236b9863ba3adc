// A flow page gives way to its placeholder for every request, and then mounts anew. If it changes the URL as it
// mounts, that asks again, and so on for ever. So such a page stays mounted instead, as it was, until its answer.
// That is harmless if it was no loop, so counts and times may decide it. A page is taken off the screen only if it
// navigates the moment that it has its answer, again and again, or if pages go on being mounted anew all the same.
import React from 'react';
import type { ComponentType, ReactElement, ReactNode } from 'react';
import { placeholderOf } from './flowPage';
import type { FlowRouting } from './useVisit';

/** Milliseconds. A page that waits a second before it navigates may be a slide show. */
const PAUSE = 900;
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
  /** How many answers in a row have made their page navigate, and where the last of them was shown. */
  navigatingAnswers: number;
  leftFrom?: object;
  /** How many of its requests have mounted a page anew, and the location of the last. */
  mounts: number;
  mountedAt?: object;
  pauseTimer?: ReturnType<typeof setTimeout>;
}

const streaks = /* @__PURE__ */ new WeakMap<object, Streak>();

/** The one that the visitor's input ends. Its listeners stay, since that input may come on any page. */
let newest: Streak | undefined;

function onInput({ isTrusted }: Event): void {
  if (newest && isTrusted) newest.length = 0;
}

function streakOf(app: object): Streak {
  const streak = streaks.get(app) ?? { length: 0, unanswered: 0, navigatingAnswers: 0, mounts: 0 };
  streaks.set(app, streak);
  return streak;
}

interface View {
  isAnswered: boolean;
  isMounted: boolean;
  /** There was a request for this location, though its answer came before the first render. */
  hasAsked: boolean | undefined;
}

/** Counts a page's requests. */
function useStreak({ app, props, hasLeft }: FlowRouting, view: View): void {
  const { isAnswered, isMounted, hasAsked } = view;
  const { location } = props;
  React.useEffect(() => {
    const streak = streakOf(app);
    newest = streak;
    // React Native has no such events.
    for (const type of INPUTS) (window as Partial<EventTarget>).addEventListener?.(type, onInput, true);

    if ((hasAsked || !isAnswered) && streak.askedFor !== location) {
      if (streak.hadPage) streak.length++;
      streak.askedFor = location;
      streak.hadPage = false;
    }
    if (!streak.length) streak.mounts = 0;
    streak.hadPage ||= isMounted;
    if (!isAnswered) streak.unanswered++;
    clearTimeout(streak.pauseTimer);
    // A page that has been left may stay on screen while the next one loads.
    const end = (): void => {
      if (!hasLeft()) streak.length = 0;
    };
    if (streak.length && !streak.unanswered) streak.pauseTimer = setTimeout(end, PAUSE);
    return () => {
      clearTimeout(streak.pauseTimer);
      if (!isAnswered) streak.unanswered--;
    };
    // eslint-disable-next-line react-hooks/exhaustive-deps -- once for each location, and again for its answer
  }, [location, isAnswered]);
}

/** Milliseconds for a page's effects to get from its answer to a navigation, by way of their own state or a timer. */
const REACTION = 10;

/** Counts the answers that make the page navigate. This effect runs after the page's own. */
function useNavigatingAnswers(
  { app, props, hasLeft }: FlowRouting,
  isShown: boolean,
  isLooping: boolean,
): void {
  const { location } = props;
  const wasLeft = hasLeft();
  React.useEffect(() => {
    const streak = streakOf(app);
    const count = (): void => {
      if (streak.leftFrom === location) return;
      streak.navigatingAnswers = hasLeft() ? streak.navigatingAnswers + 1 : 0;
      streak.leftFrom = hasLeft() ? location : undefined;
    };
    if (!isShown || wasLeft) return;
    if (isLooping && !hasLeft()) setTimeout(count, REACTION);
    else count();
    // eslint-disable-next-line react-hooks/exhaustive-deps -- once for each answer
  }, [location, isShown]);
}

/** A page may well navigate as it mounts once, to complete its URL. */
const MAX_NAVIGATING_MOUNTS = 2;
/** One that navigates a little later shows only in how often it happens. */
const LOOPING_STREAK = 20;
const ENDLESS = 100;

/** What to render. `page` is absent while there is no answer for this visit. `hasAsked` is for `useStreak`. */
export function useView(
  page: ReactElement | false | null | undefined,
  placeholder: ReactNode | ComponentType,
  routing: FlowRouting,
  hasAsked?: boolean,
): ReactElement {
  const { location } = routing.props;
  const { current: past } = React.useRef({ page, location, navigatingMounts: 0, isStopped: false });
  const streak = streakOf(routing.app);
  const isLooping = past.navigatingMounts >= MAX_NAVIGATING_MOUNTS || streak.length >= LOOPING_STREAK;
  const answersWithoutEnd = streak.navigatingAnswers >= ENDLESS && streak.leftFrom !== location;
  const mountsWithoutEnd =
    streak.length >= ENDLESS && streak.mounts >= ENDLESS && streak.mountedAt !== location;
  const isEndless = answersWithoutEnd || mountsWithoutEnd;
  const isStopped = isEndless || (past.isStopped && past.location === location);
  const view = !isStopped && (page || (isLooping && past.page));
  React.useEffect(() => {
    // It has come to another location without mounting anew, so whatever follows is no loop.
    if (page && past.page && past.location !== location) past.navigatingMounts = 0;
    if (isStopped && !past.isStopped) {
      // Whatever navigates next, it is not this page.
      Object.assign(streak, { length: 0, navigatingAnswers: 0 });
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
    if (!isMounted) return;
    past.navigatingMounts = routing.hasLeft() ? past.navigatingMounts + 1 : 0;
    if (streak.mountedAt !== location) streak.mounts++;
    streak.mountedAt = location;
    // eslint-disable-next-line react-hooks/exhaustive-deps -- once for each mount of the page
  }, [isMounted]);
  useStreak(routing, { isAnswered: !!page, isMounted, hasAsked });
  useNavigatingAnswers(routing, !!page && !isStopped, isLooping);
  return view || placeholderOf(placeholder);
}
