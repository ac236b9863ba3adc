// Finds out which modules a route's lazy code is in. In a server's code, redux-ahead/vite turns each `import(path)` into
// `import(path).then(hook(name))`. So we watch that hook while the route's code is fetched, which is once for a process.
// The plugin also marks each function with the imports that are written in it, and each `React.lazy` with its function's.
import React from 'react';
import { isLazyComponent } from '../loaders/branch';
import type { RouterRouteInfo } from '../router/matching';
import { fieldsOf } from '../state/values';
import { IMPORT_HOOK, IMPORT_MARKS } from './tool';

interface Imports {
  (name: string): (module: object) => object;
  /** React calls this in place of the function of a `React.lazy` component. */
  load: typeof loadComponent;
  /** At most one for each route or component. */
  watchers: Map<object, (name: string) => void>;
  arrived: Map<string, object>;
}

/** Every copy of this package in a process shares the first one's. */
function imports(): Imports {
  const key = Symbol.for(IMPORT_HOOK);
  if (!(key in globalThis)) {
    const onImport = (name: string) => {
      hook.watchers.forEach((watcher) => watcher(name));
      return (module: object) => {
        hook.arrived.set(name, module);
        return module;
      };
    };
    const hook: Imports = Object.assign(onImport, {
      load: loadComponent,
      watchers: new Map(),
      arrived: new Map(),
    });
    Reflect.set(globalThis, key, hook);
  }
  return Reflect.get(globalThis, key) as Imports;
}

const marks = (): WeakMap<object, string[]> | undefined =>
  Reflect.get(globalThis, Symbol.for(IMPORT_MARKS)) as WeakMap<object, string[]> | undefined;

const marksOf = (value: unknown): string[] => marks()?.get(value as object) ?? [];

/**
 * Adds to `modules` what `fetchCode` imports. Other requests import too meanwhile, so an import counts only if it is
 * made during the call, or is one of those that are `written` in the code.
 */
function watch<Code>(
  owner: object,
  written: string[],
  modules: string[],
  fetchCode: () => Promise<Code>,
): Promise<Code> {
  const { watchers } = imports();
  let isInCall = true;
  const watcher = (name: string): void => {
    if ((isInCall || written.includes(name)) && !modules.includes(name)) modules.push(name);
  };
  const stop = (): void => {
    if (watchers.get(owner) === watcher) watchers.delete(owner);
  };
  watchers.set(owner, watcher);
  const code = (async () => fetchCode())();
  isInCall = false;
  code.then(stop, stop);
  return code;
}

const found = /* @__PURE__ */ new WeakMap<RouterRouteInfo, string[]>();

/** Starts to fetch a route's lazy code. The page's run then joins that fetch, and reports its failure. */
export function watchRoute(info: RouterRouteInfo): void {
  // A `React.lazy` looks for the hook as it renders.
  imports();
  const { lazy } = info.route;
  if (!lazy || (info.lazyLoaders && found.has(info))) return;
  const importers = (typeof lazy === 'function' ? [lazy] : Object.values(lazy)) as (() => unknown)[];
  const modules = found.get(info) ?? [];
  found.set(info, modules);
  // The code is here already if something else has asked for this route, such as `loadOnServer`.
  void watch<unknown>(info, importers.flatMap(marksOf), modules, async () =>
    info.lazyLoaders ? Promise.all(importers.map((importer) => importer?.())) : info.fetchCode?.(),
  );
}

/** For code whose import was not seen. */
function modulesExporting(component: unknown): string[] {
  if (!component) return [];
  const [name] = [...imports().arrived].find(([, module]) => Object.values(module).includes(component)) ?? [];
  return name ? [name] : [];
}

/** Marks a component whose function has no import written in it. Only React starts that: the code may need a browser. */
function loadComponent(component: object, load: () => Promise<unknown>): Promise<unknown> {
  if (marksOf(component).length) return load();
  const modules: string[] = [];
  marks()?.set(component, modules);
  return watch(component, [], modules, load).then((module) => {
    if (!modules.length) modules.push(...modulesExporting(fieldsOf(module).default));
    return module;
  });
}

/** The types of an element and of all the elements written inside it. */
function typesIn(node: unknown): unknown[] {
  if (Array.isArray(node)) return node.flatMap(typesIn);
  return React.isValidElement<{ children?: unknown }>(node)
    ? [node.type, ...typesIn(node.props.children)]
    : [];
}

/** The modules of a route's `lazy`, and of each `React.lazy` component that the route names. */
export function modulesOf(info: RouterRouteInfo): string[] {
  const { Component, element } = info.fields;
  const seen = info.lazyLoaders && found.get(info);
  const own = seen && !seen.length ? modulesExporting(info.component) : (seen ?? []);
  return [...own, ...[Component, ...typesIn(element)].filter(isLazyComponent).flatMap(marksOf)];
}
