// After a deploy, the files of a tab's lazy pages may be gone. Only a new document has the names of the new ones.
import { countInputs } from '../engine/host';
import { currentSwitcher } from '../engine/navigation';
import type { Engine } from '../engine/store';
import type { Branch } from '../loaders/branch';
import { courseOf } from '../router/common';
import { onCodeFailure } from '../router/matching';
import { isSameAddress } from '../url/location';
import { withBasename } from '../url/redirect';

/** Milliseconds. A browser does not say that the visitor has refused to leave, or has stopped the load. */
const PATIENCE = 30_000;

/** If the document is restored after it has gone, it is still of the old build, and its navigation is still waiting. */
function whenStaying(): Promise<void> {
  const reloadIfRestored = ({ persisted }: PageTransitionEvent): void => {
    if (persisted) window.location.reload();
  };
  window.addEventListener('pageshow', reloadIfRestored);
  return new Promise((resolve) => setTimeout(resolve, PATIENCE));
}

/**
 * Until the result is called, a navigation whose code does not come becomes a document load. No browser says why an
 * import has failed, and a load for any other cause is harmless: the server shows that failure.
 */
export function loadNewBuildOnFailure(engine: Engine, basename: string | undefined): () => void {
  const inputsAtStart = countInputs();
  let hasTraversed = false;
  let leaving: Promise<void> | undefined;

  /** Resolves if the document stays after all. The old page is held until then. */
  function recover(isAffected: (page: Branch) => boolean): Promise<void> | undefined {
    const switcher = currentSwitcher(engine);
    const course = courseOf(engine);
    const next = course?.newest();
    if (leaving || !next || !switcher?.shown) return leaving;
    const isNavigating = next.key !== switcher.shown.location.key;
    // Each load takes something that the visitor has done in this document, so there can be no loop.
    const isPrompted = hasTraversed || countInputs() !== inputsAtStart;
    if (!isNavigating || !isPrompted || !navigator.onLine || !isAffected(switcher.adapter.match(next))) {
      return undefined;
    }

    const url = new URL(
      window.location.origin + withBasename(next.pathname, basename) + next.search + next.hash,
    );
    // With a hash, going to the current address would only scroll.
    if (isSameAddress(url, window.location)) window.location.reload();
    else if (course?.pendingPush?.()) window.location.assign(url);
    else window.location.replace(url);
    leaving = whenStaying().then(() => (leaving = undefined));
    return leaving;
  }

  const onPopState = (): void => {
    hasTraversed = true;
  };
  // Vite tells of every import that fails, so this covers a page that is a `React.lazy` component.
  const onPreloadError = (): void =>
    void recover(({ levels }) => levels.every(({ info }) => !info.fetchCode || info.lazyLoaders));
  window.addEventListener('popstate', onPopState);
  window.addEventListener('vite:preloadError', onPreloadError);
  const stop = onCodeFailure((info) => recover(({ levels }) => levels.some((level) => level.info === info)));
  return () => {
    window.removeEventListener('popstate', onPopState);
    window.removeEventListener('vite:preloadError', onPreloadError);
    stop();
  };
}
