// The browser's side of the development server. It is text, since Vite must serve it as a module of the app.
import { HOT_CLIENT } from '../loaders/hotReload';

export const ERROR_EVENT = 'redux-ahead:error';
export const RELOAD_EVENT = 'redux-ahead:reload';

/** Milliseconds after which React Refresh is taken not to have heard. It begins after 16. */
const PATIENCE = 3000;

/**
 * `hasRefresh` says whether the app has one of Vite's React plugins. They document no way to run React Refresh, so
 * each function of theirs is checked, and the page reloads if one has gone or does nothing.
 */
export const hotScript = (hasRefresh: boolean): string => `
// A worker may import a file of loaders, and React Refresh needs a window.
const loading = ${hasRefresh ? "globalThis.window && import('/@react-refresh')" : 'undefined'};

const waiting = [];
let refreshes = 0;
loading?.then(() =>
  globalThis.__registerBeforePerformReactRefresh?.(() => waiting.splice(0).forEach((resolve) => setTimeout(resolve, 0, true))),
);

async function runRefresh(runtime) {
  const { register, validateRefreshBoundaryAndEnqueueUpdate: enqueue } = runtime;
  if (![register, enqueue, globalThis.__registerBeforePerformReactRefresh].every((each) => typeof each === 'function')) return false;
  // It runs for any module whose exports are unchanged.
  enqueue('redux-ahead', { same: true }, { same: true });
  return new Promise((resolve) => {
    waiting.push(resolve);
    setTimeout(resolve, ${PATIENCE}, false);
  });
}

const reload = (reason) => import.meta.hot.send('${RELOAD_EVENT}', reason);

const { routeListeners } = (globalThis[Symbol.for('${HOT_CLIENT}')] ??= {
  routeListeners: new Map(),
  // A refresh renders the old routes once more. If the new ones have the same fault, they throw it again.
  showError: ({ message, stack }) => refreshes || import.meta.hot.send('${ERROR_EVENT}', { message, stack }),
  register: (component, id) => void loading?.then((runtime) => runtime.register?.(component, id)),
  reload,
  async refresh() {
    if (!loading) return;
    refreshes++;
    const hasRun = await loading.then(runRefresh).catch(() => false);
    refreshes--;
    if (!hasRun) reload("this version of Vite's React plugin runs React Refresh in a way that is not known");
  },
});

export function swapRoutes(first, routes) {
  if (routeListeners.has(first) && Array.isArray(routes)) routeListeners.get(first)(routes);
  else location.reload();
}

// An edited loader keeps its identity, so a file of loaders alone need not disturb the files that import it.
export async function passOnUnlessSame(hot, url, next) {
  const last = await import(/* @vite-ignore */ url);
  if (Object.keys({ ...last, ...next }).some((name) => last[name] !== next[name])) hot.invalidate();
}
`;
