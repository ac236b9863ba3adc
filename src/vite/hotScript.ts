// The browser's side of the development server. It is text, since Vite must serve it as a module of the app.
import { HOT_CLIENT } from '../loaders/hotReload';

export const ERROR_EVENT = 'redux-ahead:error';

/** `hasRefresh` says whether the app has one of Vite's React plugins. */
export const hotScript = (hasRefresh: boolean): string => `
${hasRefresh ? "import * as runtime from '/@react-refresh';" : 'const runtime = undefined;'}

const waiting = [];
let refreshes = 0;
globalThis.__registerBeforePerformReactRefresh?.(() => waiting.splice(0).forEach((resolve) => setTimeout(resolve)));

const { routeListeners } = (globalThis[Symbol.for('${HOT_CLIENT}')] ??= {
  routeListeners: new Map(),
  // A refresh renders the old routes once more. If the new ones have the same fault, they throw it again.
  showError: ({ message, stack }) => refreshes || import.meta.hot.send('${ERROR_EVENT}', { message, stack }),
  register: (component, id) => runtime?.register(component, id),
  async refresh() {
    if (!runtime) return;
    refreshes++;
    // It runs for any module whose exports are unchanged.
    runtime.validateRefreshBoundaryAndEnqueueUpdate('redux-ahead', { same: true }, { same: true });
    await new Promise((resolve) => waiting.push(resolve));
    refreshes--;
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
