// For development under Vite. `HotClient` is the line to the script that vite/hotScript.ts puts in the page.
//
// When a file is edited, it runs again and defines its loaders anew, but the route table that imported them does
// not. So the new definition is written into the old object, which everyone goes on using.
import type { DefinedLoader } from './loader';

export const HOT_CLIENT = 'redux-ahead.hot';

interface HotClient {
  /** Opens Vite's overlay at the app's line that threw. */
  showError(error: unknown): void;
  /** Tells React Refresh that the components with one `id` are versions of each other. */
  register(component: unknown, id: string): void;
  /** Runs React Refresh, which does not run by itself for a file that exports routes. */
  refresh(): Promise<void>;
  /** For an edit that cannot be applied in place. The terminal shows `reason`. */
  reload(reason: string): void;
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

interface Version {
  loader: DefinedLoader;
  /** The URLs of the modules that were running, each with the time of its last edit. */
  modules: string[];
}

const byKey = /* @__PURE__ */ new Map<string, Version[]>();
const listeners = /* @__PURE__ */ new Set<(key: string) => void>();

/** Vite adds `t` to the URL of a module that it has replaced. */
const EDIT_TIME = /[?&]t=\d+/;

const runningModules = (): string[] => new Error().stack?.match(/https?:\/\/\S+?(?=:\d+:\d+\)?$)/gm) ?? [];

const withoutTimes = (urls: string[]): string => String(urls.map((url) => url.replace(EDIT_TIME, '')));

function isEditOf(old: Version, modules: string[]): boolean {
  const [was, is] = [String(old.modules), String(modules)];
  return was !== is && withoutTimes(old.modules) === withoutTimes(modules);
}

/** Gives `loader`, or the object that stood for it before its file was edited. */
export function adoptEdit<Defined extends DefinedLoader>(loader: Defined): Defined {
  const modules = runningModules();
  if (!modules.length) return loader;
  const known = byKey.get(loader.key) ?? [];
  const old = known.find((each) => isEditOf(each, modules));
  if (!old) {
    byKey.set(loader.key, [
      ...known.filter((each) => String(each.modules) !== String(modules)),
      { loader, modules },
    ]);
    return loader;
  }
  old.modules = modules;
  const { loader: kept } = old;
  for (const name of Object.keys(kept)) Reflect.deleteProperty(kept, name);
  // Once the rest of the file has run.
  void Promise.resolve().then(() => listeners.forEach((listener) => listener(loader.key)));
  return Object.assign(kept, loader);
}

/** Tells `listener` the key of each loader that is edited, until the result is called. */
export function onLoaderEdit(listener: (key: string) => void): () => void {
  listeners.add(listener);
  return () => {
    listeners.delete(listener);
  };
}

/** How many components each run of a file has made under each name. */
const counts = /* @__PURE__ */ new Map<string, number>();

/**
 * React Refresh knows only the components that the app's files name. It would take one that we have made for a new
 * one after each edit, and drop the state of all that is inside it.
 */
export function keepAcrossEdits(component: unknown, name: string): void {
  const client = hotClient();
  if (!client) return;
  const modules = runningModules();
  const count = counts.get(`${String(modules)} ${name}`) ?? 0;
  counts.set(`${String(modules)} ${name}`, count + 1);
  client.register(component, `${withoutTimes(modules)} ${name} ${count}`);
}
