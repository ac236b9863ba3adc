// The browser's side of the development server. It is text, since Vite must serve it as a module of the app.
import { HOT_CLIENT } from '../loaders/hotClient';

export const ERROR_EVENT = 'redux-ahead:error';

/** `refresh` is the runtime of Vite's React plugin, if the app has one. */
export const hotScript = (hasRefresh: boolean): string => `
${hasRefresh ? "import * as refresh from '/@react-refresh';" : 'const refresh = undefined;'}

const routeListeners = new Map();
globalThis[Symbol.for('${HOT_CLIENT}')] ??= {
  routeListeners,
  register: (component, id) => refresh?.register(component, id),
  showError: ({ message, stack }) => import.meta.hot.send('${ERROR_EVENT}', { message, stack }),
};

let afterRefresh = [];
globalThis.__registerBeforePerformReactRefresh?.(() => {
  for (const work of afterRefresh.splice(0)) setTimeout(work);
});

// React Refresh passes over a file that exports routes. Until it has run, React takes that file's components for new
// ones, and would drop their state. It runs for any module whose exports are unchanged.
export function swapRoutes(first, routes) {
  const swap = () => (routeListeners.has(first) && Array.isArray(routes) ? routeListeners.get(first)(routes) : location.reload());
  if (!refresh) return swap();
  afterRefresh.push(swap);
  refresh.validateRefreshBoundaryAndEnqueueUpdate('redux-ahead', { same: true }, { same: true });
}

// An edited loader keeps its identity, so a file of loaders alone need not disturb the files that import it.
export async function passOnUnlessSame(hot, url, next) {
  const last = await import(/* @vite-ignore */ url);
  if (Object.keys({ ...last, ...next }).some((name) => last[name] !== next[name])) hot.invalidate();
}
`;
