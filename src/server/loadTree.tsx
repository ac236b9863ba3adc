import React from 'react';
import type { ReactNode } from 'react';
import { renderToStaticMarkup } from 'react-dom/server';
import { isPending, whenSettled } from '../engine/engine';
import { createOwner, dropOwned, ownEntry } from '../engine/owner';
import type { Owner } from '../engine/owner';
import { createResponseDraft, warnOfLateWrites } from '../engine/responseDraft';
import { SERVER_TIMEOUT } from '../engine/serve';
import type { Engine, ServerScope, Task } from '../engine/types';
import { ServerContext } from '../react/contexts';
import type { ServerRender } from '../react/contexts';

/** Deeper than any real page, but it stops a component whose `args` differ on every render. */
const MAX_PASSES = 1000;

/** For a store that `loadOnServer` has not used. No response will have its headers. */
function withoutRequest(): ServerScope {
  const { headers, accept } = createResponseDraft();
  if (process.env.NODE_ENV !== 'production') warnOfLateWrites(headers);
  return { responseHeaders: headers, accept };
}

/**
 * Settles the loads that the components of `element` own, for apps that use `renderToString`.
 * They get the `request`, `cache` and `headers` of the store's `loadOnServer` call.
 * It renders once per level of nesting, and never rejects for a loader's failure.
 */
export async function loadTree(element: ReactNode): Promise<void> {
  // Each render makes new hosts, so loads are kept by store. Each load has the helpers of the host that asked.
  const owners = new Map<Engine, Owner>();
  const asked = new Set<Task>();
  const server: ServerRender = {
    load({ engine, scope }, id, plan) {
      engine.served ??= withoutRequest();
      const serverScope = { ...scope, timeout: scope.timeout ?? SERVER_TIMEOUT, server: engine.served };
      const owner = owners.get(engine) ?? createOwner(engine, serverScope);
      owners.set(engine, owner);
      owner.scope = serverScope;
      const { task } = ownEntry(owner, id, plan);
      asked.add(task);
      return task;
    },
    bail() {
      throw new Error('Left to the browser');
    },
  };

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
      for (const { alarm } of owners.values()) if (alarm.crash) throw alarm.crash.error;
    }
    const keys = [...new Set([...asked].map(({ key }) => `"${String(key)}"`))].join(', ');
    throw new Error(
      `redux-ahead: loadTree still meets new loads of ${keys} after ${MAX_PASSES} renders. Give them args that do not change from render to render.`,
    );
  } finally {
    for (const owner of owners.values()) dropOwned(owner);
  }
}
