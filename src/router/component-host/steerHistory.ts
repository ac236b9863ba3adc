// Where <ReduxAsyncConnect> meets its router's history. While a page is held, the history is ahead of it, but the
// page's links and effects still take its location for the current one. This makes their navigations come out as
// they would if the next page had shown at once.
import { resolvePath } from 'react-router';
import type { DataRouter, To } from 'react-router';
import { isArriving } from '../../engine/navigation';
import type { Page, Switcher } from '../../engine/navigation';
import { notify } from '../../engine/store';
import { isAlike } from '../../state/compare';
import { isSameAddress, isSamePath, isSameUrl, withinBasename } from '../../url/location';
import type { NavigationType, PageLocation } from '../../url/location';
import { createRequests, hasElementOptions, takeOverRouter } from '../common';
import type { History, Step } from '../common';

type Go = (to: To, state?: unknown, options?: Step['options']) => void;

export interface Steering {
  /** Hears every navigation, until the result is called. */
  readonly start: () => () => void;
  /** `isPinned` says that the host's `location` is not the router's. */
  readonly onCommit: (page: Page | undefined, location: PageLocation, isPinned: boolean) => void;
  /** The history's entry, without the basename. */
  readonly currentEntry: () => PageLocation;
  /** What the last `push` or `replace` has given the router, if the history is still there and React has yet to render it. */
  readonly unrenderedStep: () => { location: PageLocation; navigationType: NavigationType } | undefined;
  /** Whether the history has left `from`, which React may have yet to render. */
  readonly hasMovedOn: (from: PageLocation) => boolean;
  /** Whether the effects of a stand-in were kept from navigating. Mounted anew, they can ask at the real URL. */
  readonly hasSilenced: () => boolean;
  /** The history as the components of `page` are to have it. */
  readonly historyOf: (page: Page) => History;
}

const bothWays = (go: (replaces: boolean) => Go): { push: Go; replace: Go } => ({
  push: go(false),
  replace: go(true),
});

/** `router` is there if the host is inside a data router. It starts nothing, so a render may call it. */
export function createSteering(
  switcher: Switcher,
  history: History,
  router: DataRouter | undefined,
  basename: string,
): Steering {
  const { engine } = switcher.host;
  /** As of the host's last commit. */
  let view: { onScreen?: Page; key?: string; behindModal?: Page } = {};
  /** The last navigation that was asked for, and the entry that it has led to. */
  let last: { request?: unknown; entry?: PageLocation } = {};
  /** The navigations since the page shown, and whether none of them has added an entry. */
  let steps: Step[] = [];
  let hasOnlyReplaced = false;
  /** Where a `<Navigate>` of the page shown wants to go. */
  let wanted: PageLocation | undefined;
  let pagesHistory: History | undefined;
  let hasSilenced = false;
  const requests = createRequests();

  function currentEntry(): PageLocation {
    const entry = history.location ?? router?.state.location;
    return entry ? withinBasename(entry, basename) : (switcher.latest?.location ?? resolvePath('/'));
  }
  const targetOf = (to: To): PageLocation =>
    withinBasename(resolvePath(to, currentEntry().pathname), router ? '/' : basename);
  function hasMovedOn(from: PageLocation): boolean {
    const { key, pathname } = currentEntry();
    // An app's own `history.replaceState` wipes the key.
    return key !== from.key && (key !== 'default' || pathname !== from.pathname);
  }
  const isLastAsked = ({ key }: PageLocation): boolean => last.entry?.key === key;
  /** Whether React has yet to render the router's last move. */
  const isRouterAhead = (): boolean => currentEntry().key !== view.key;

  /** A run that is about to redirect has stopped, but is still pending. */
  const isLoading = (): boolean =>
    view.onScreen?.visit !== switcher.latest && (isArriving(switcher) || !!switcher.pendingVisit);

  /** Whether the current entry has taken the place of the page shown. */
  const isPagesEntry = (): boolean => hasOnlyReplaced && history.action !== 'POP';

  /** Stands in for the history's own method, so it hears every navigation. It keeps a repeated one from adding an entry. */
  function forEveryone(own: ReturnType<typeof bothWays>, replaces: boolean): Go {
    return (to, state, options) => {
      const entry = currentEntry();
      const target = targetOf(to);
      const isUnderWay = isRouterAhead() || isLoading();
      const addsNoEntry = replaces || (isUnderWay && isSameUrl(entry, target));
      if (!options?.isRedirect) {
        requests.onNavigation();
        const request = [to, state, options?.preventScrollReset];
        if (isUnderWay && isLastAsked(entry) && isAlike(last.request, request)) return;
        last = { request };
        hasOnlyReplaced = addsNoEntry && (!isUnderWay || isPagesEntry());
        if (!isUnderWay) steps = [];
      }
      steps.push({ from: entry, to: target, options, addsNoEntry, behindModal: view.behindModal });
      const go = addsNoEntry ? own.replace : own.push;
      go(to, state, options);
      last.entry = currentEntry();
      notify(engine);
    };
  }

  /** What a page's components call first. It corrects for a page that has been left, and then calls the history. */
  function forPages(replaces: boolean): Go {
    return (to, state, options = {}) => {
      const { onScreen } = view;
      const target = targetOf(to);
      const isPrompted = requests.isPrompted();
      if (onScreen?.isStandIn && !isPrompted) {
        hasSilenced = true;
        return;
      }
      const isLeft = onScreen && (onScreen.visit !== switcher.latest || isRouterAhead());
      let addsNoEntry = replaces;
      if (hasElementOptions(options)) {
        wanted = target;
        // It would be gone by now, or else it asks again on the next page.
        if (requests.isEcho(to, options) && isLeft) return;
      } else if (isLeft && isSamePath(onScreen.location, target)) {
        const isLink = 'viewTransition' in options && 'relative' in options;
        const isToItself = isSameUrl(onScreen.location, target);
        // A link to its own page asks to replace, since it takes that page for the current entry.
        if (isLink && isToItself) addsNoEntry &&= isPagesEntry();
        // Such as a debounced search, whose timer would have been cleared when its page went. The last thing that
        // the visitor did was to leave.
        const isLateQuery = !isLink && !isToItself && !isPrompted && !isSamePath(currentEntry(), target);
        if (isLateQuery) return;
      }
      requests.count(to);
      const go = addsNoEntry ? history.replace : history.push;
      go(to, state, options);
    };
  }

  return {
    start() {
      const own = { push: history.push, replace: history.replace };
      const course = {
        newest: () => (isRouterAhead() ? currentEntry() : switcher.latest?.location),
        steps: () => (isLastAsked(currentEntry()) ? steps : undefined),
      };
      return takeOverRouter(
        engine,
        course,
        history,
        own,
        bothWays((replaces) => forEveryone(own, replaces)),
      );
    },
    hasSilenced: () => hasSilenced,
    hasMovedOn,
    currentEntry,
    unrenderedStep() {
      const { entry: location } = last;
      const { action: navigationType = 'POP' } = history;
      const isUnrendered = navigationType !== 'POP' && isLastAsked(currentEntry()) && isRouterAhead();
      return location && isUnrendered ? { location, navigationType } : undefined;
    },
    onCommit(onScreen, rendered, isPinned) {
      const { key } = !isPinned && hasMovedOn(rendered) ? rendered : currentEntry();
      if (onScreen !== view.onScreen) requests.onNewPage();
      // Back and Forward do not pass through the history's methods.
      else if (key !== view.key && history.action === 'POP') requests.onNavigation();
      view = { onScreen, behindModal: isPinned ? onScreen : undefined, key };
    },
    historyOf(page) {
      if (wanted && page !== view.onScreen) {
        // A new history makes a `<Navigate>` that is still mounted ask again, as one that was mounted anew would.
        if (!isSameAddress(wanted, page.location)) pagesHistory = undefined;
        wanted = undefined;
      }
      pagesHistory ??= Object.assign(Object.create(history) as History, bothWays(forPages));
      return pagesHistory;
    },
  };
}
