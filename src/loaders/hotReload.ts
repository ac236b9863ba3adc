// For development under Vite. When a file is edited, it runs again and defines its loaders anew, but the route table
// that imported them does not. So the new definition is written into the old object, which everyone goes on using.
import { hotClient } from './hotClient';
import type { DefinedLoader } from './loader';

interface Definition {
  loader: DefinedLoader;
  /** The URLs of the modules that were running, each with the time of its last edit. */
  modules: string[];
}

const byKey = /* @__PURE__ */ new Map<string, Definition[]>();
const listeners = /* @__PURE__ */ new Set<(key: string) => void>();

/** Vite adds `t` to the URL of a module that it has replaced. */
const EDIT_TIME = /[?&]t=\d+/;

const runningModules = (): string[] => new Error().stack?.match(/https?:\/\/\S+?(?=:\d+:\d+\)?$)/gm) ?? [];

const withoutTimes = (urls: string[]): string => String(urls.map((url) => url.replace(EDIT_TIME, '')));

function isEditOf(old: Definition, modules: string[]): boolean {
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
  return () => void listeners.delete(listener);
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
