// A flow page gives way to its placeholder for every request, and then mounts anew. If it changes the URL as it
// mounts, that asks again, and so on for ever. So such a page stays mounted instead, as it was, until its answer.
import React from 'react';
import type { ComponentType, ReactElement, ReactNode } from 'react';
import { placeholderOf } from './flowPage';
import type { Routing } from './useVisit';

/** A page may well navigate as it mounts once, to complete its URL. */
const MAX_NAVIGATING_MOUNTS = 2;
/** One that navigates a little later cannot be told from a visitor's click, except by how often it happens. */
const MAX_BRIEF_MOUNTS = 20;
const BRIEF = 1000;

/** What to render. `page` is absent while there is no answer for this visit. */
export function useView(
  page: ReactElement | false | null | undefined,
  placeholder: ReactNode | ComponentType,
  routing: Routing,
): ReactElement {
  const { location } = routing.props;
  const { current: past } = React.useRef({ page, location, navigatingMounts: 0, briefMounts: 0 });
  const isLooping =
    past.navigatingMounts >= MAX_NAVIGATING_MOUNTS ||
    (past.briefMounts >= MAX_BRIEF_MOUNTS && past.location.pathname === location.pathname);
  const view = page || (isLooping && past.page);
  React.useEffect(() => {
    // It has come to another location without mounting anew, so whatever follows is no loop.
    if (page && past.page && past.location !== location) past.navigatingMounts = past.briefMounts = 0;
    if (page) past.location = location;
    past.page = view;
  });

  const isMounted = !!view;
  // It runs after the page's own effects.
  React.useEffect(() => {
    if (!isMounted) return undefined;
    const mountedAt = Date.now();
    past.navigatingMounts = routing.hasLeft() ? past.navigatingMounts + 1 : 0;
    return () => {
      past.briefMounts = Date.now() - mountedAt < BRIEF ? past.briefMounts + 1 : 0;
    };
    // eslint-disable-next-line react-hooks/exhaustive-deps -- once for each mount of the page
  }, [isMounted]);
  return view || placeholderOf(placeholder);
}
