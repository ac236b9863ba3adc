// For development: the line to the script that redux-ahead/vite puts in the page, which is in vite/hotScript.ts.

export const HOT_CLIENT = 'redux-ahead.hot';

interface HotClient {
  /** Opens Vite's overlay at the app's line that threw. */
  showError(error: unknown): void;
  /** Tells React Refresh that the components with one `id` are versions of each other. */
  register(component: unknown, id: string): void;
  /** Runs React Refresh, which does not run by itself for a file that exports routes. */
  refresh(): Promise<void>;
  /** By the table that an app was started with. Each is called with that table's later versions. */
  routeListeners: Map<object, (routes: never) => Promise<void>>;
}

export const hotClient = (): HotClient | undefined =>
  Reflect.get(globalThis, Symbol.for(HOT_CLIENT)) as HotClient | undefined;

/** Such a table of routes may have new loaders or lazy code under the old names, so the page loads again. */
export const editedTables = /* @__PURE__ */ new WeakSet<object>();

/** What a hook has thrown for a loader's failure. The app's own boundary shows that, since it is no fault in its code. */
export const loadFailures = /* @__PURE__ */ new WeakSet<object>();

export function showRenderError(error: unknown): void {
  if (error instanceof Error && !loadFailures.has(error)) hotClient()?.showError(error);
}
