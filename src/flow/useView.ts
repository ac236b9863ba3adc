// A flow page gives way to its placeholder for every request, and then mounts anew. If it changes the URL as it
// mounts, that asks again, and so on for ever. So such a page stays mounted instead, as it was, until its answer.
// One that goes on navigating even then is taken off the screen.
import React from 'react';
import type { ComponentType, ReactElement, ReactNode } from 'react';
import { placeholderOf } from './flowPage';
import { streakLength, useStreak } from './streak';
import type { Routing } from './useVisit';

/** A page may well navigate as it mounts once, to complete its URL. */
const MAX_NAVIGATING_MOUNTS = 2;
/** One that navigates a little later shows only in how often it happens. */
const LOOPING_STREAK = 20;
const ENDLESS_STREAK = 100;

/** What to render. `page` is absent while there is no answer for this visit. `hasAsked` is for `useStreak`. */
export function useView(
  page: ReactElement | false | null | undefined,
  placeholder: ReactNode | ComponentType,
  routing: Routing,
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
