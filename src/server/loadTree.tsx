import React from 'react';
import type { ReactNode } from 'react';
import { renderToStaticMarkup } from 'react-dom/server';
import type { Host } from '../engine/host';
import { isPending, whenSettled } from '../engine/run';
import type { Task } from '../engine/run';
import { createComponentLoads, serverScopeOf } from '../engine/serving';
import { privateState } from '../engine/store';
import { ServerContext } from '../react/contexts';
import { createServerRender } from './serverRender';

/** Deeper than any real page, but it stops a component whose `args` differ on every render. */
const MAX_PASSES = 1000;

/** Each load has the helpers of the host that asked. */
const scopeOf = /* @__PURE__ */ privateState((host: Host) => serverScopeOf(host.engine, host.scope));

/**
 * Waits for the values that the components of `element` load for themselves, before `renderToString`. Those loads
 * get the `request`, `cache` and `headers` of the store's `loadOnServer` call. It renders once per level of
 * nesting, and never rejects for a loader's failure.
 *
 * @example
 * await loadTree(page);
 * const html = renderToString(page);
 */
export async function loadTree(element: ReactNode): Promise<void> {
  let crash: { error: unknown } | undefined;
  const loads = createComponentLoads((error) => (crash = { error }));
  const asked = new Set<Task>();
  const server = createServerRender({
    load(entry) {
      const task = loads.load(entry.page.run, scopeOf(entry.host), entry);
      asked.add(task);
      return task;
    },
    leaveToBrowser() {
      throw new Error('Left to the browser');
    },
  });

  try {
    for (let pass = 0; pass < MAX_PASSES; pass++) {
      asked.clear();
      // The boundary takes what suspends, and any error, which the app's own render will meet again.
      renderToStaticMarkup(
        <ServerContext.Provider value={server}>
          <React.Suspense>{element}</React.Suspense>
        </ServerContext.Provider>,
      );
      const pending = [...asked].filter(isPending);
      if (!pending.length) return;
      await Promise.all(pending.map(whenSettled));
      if (crash) throw crash.error;
    }
    const keys = [...new Set([...asked].map(({ key }) => `"${String(key)}"`))].join(', ');
    throw new Error(
      `redux-ahead: loadTree still meets new loads of ${keys} after ${MAX_PASSES} renders. Give them args that do not change from render to render.`,
    );
  } finally {
    loads.release();
  }
}
