// How `createHandler` changes the rules of a request, since its response can carry values that come later.
import { isBrowserOnly } from '../../loaders/loader';
import type { Redirect } from '../../url/redirect';
import { isPending, whenSettled } from '../run';
import type { Rules, Run } from '../run';

/** Gives the rules that replace the usual ones. `end` lets the page be rendered, or redirects. */
export type Streaming = (end: (status: number, redirect?: Redirect) => void) => Partial<Rules>;

/** Only a value with a key can follow the page. */
const loads: Rules['loads'] = (task) => (task.holds || !!task.key) && !isBrowserOnly(task.loader);

/** The page leaves as soon as it is decided, and its `wait: 'never'` values follow. */
export const SHELL_FIRST: Streaming = () => ({ loads });

/** A crawler runs no script, so a redirect that the browser would follow is the server's to make. */
function firstLateRedirect({ declared }: Run): Redirect | undefined {
  for (const { holds, stage } of declared.flat()) {
    if (!holds && stage.status === 'redirected') return stage.redirect;
  }
  return undefined;
}

/** For a crawler, the page waits for those values too. */
export const ALL_AT_ONCE: Streaming = (end) => ({
  loads,
  onReady({ status }, run) {
    void Promise.all(run.tasks.filter(isPending).map(whenSettled)).then(() => {
      const redirect = firstLateRedirect(run);
      end(redirect?.status ?? status, redirect);
    });
  },
});
