// How the hooks get values during a server's render, for `createHandler` and `loadTree`.
import type { EntryPlace } from '../engine/readers';
import { isInFlight, isPending, whenSettled } from '../engine/run';
import type { Task } from '../engine/run';
import { isBrowserOnly } from '../loaders/loader';
import type { ServerRender } from '../react/contexts';

interface Renderer extends Pick<ServerRender, 'shell' | 'selectorScope' | 'post' | 'setStatus' | 'markOf'> {
  /** Every reader waits for its value, because nothing will be streamed. */
  isWhole?: boolean;
  /** Starts or joins the load of an entry. */
  load: (entry: EntryPlace) => Task;
  /** Leaves the nearest Suspense boundary to the browser. */
  leaveToBrowser: (task?: Task) => never;
}

export function createServerRender({
  shell,
  selectorScope,
  post,
  setStatus,
  markOf,
  isWhole,
  load,
  leaveToBrowser,
}: Renderer): ServerRender {
  return {
    shell,
    selectorScope,
    post,
    setStatus,
    markOf,
    preload(entry) {
      if (entry.declared || isBrowserOnly(entry.loader)) return;
      const task = load(entry);
      if (isWhole && isInFlight(task)) throw whenSettled(task);
    },
    obstacleOf(entry) {
      const { declared, loader } = entry;
      if (isBrowserOnly(loader) || (declared && !isPending(declared))) leaveToBrowser(declared);
      const task = load(entry);
      return isInFlight(task) ? whenSettled(task) : leaveToBrowser(task);
    },
  };
}
