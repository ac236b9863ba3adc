// Finds out which modules a route's lazy code is in. In a server's code, redux-ahead/vite turns each `import(path)` into
// `import(path).then(hook(name))`. So we watch that hook while the route's code is fetched, which is once for a process.
// It does the same for a `React.lazy` as React loads it. One that is never seen loading has the plugin's mark instead.
import React from 'react';
import { isLazyComponent } from '../loaders/branch';
import type { RouterRouteInfo } from '../router/matching';
import { fieldsOf } from '../state/values';
import { IMPORT_HOOK, IMPORT_MARKS } from './tool';

interface Watcher {
  modules: string[];
  /** Other requests import too. So once the call has returned, only the imports that it has announced count. */
  expected: string[];
  isInCall: boolean;
}

interface Imports {
  (name: string): (module: object) => object;
  /** A function that has these imports written in it has begun. */
  expect: (names: string[]) => void;
  /** React calls this in place of the function of a `React.lazy` component. */
  load: typeof loadComponent;
  /** At most one for each route or component. */
  watchers: Map<object, Watcher>;
  arrived: Map<string, object>;
  /** What each `React.lazy` component has been seen to import. */
  loaded: WeakMap<object, string[]>;
}

function createImports(): Imports {
  const [watchers, arrived] = [new Map<object, Watcher>(), new Map<string, object>()];
  const onImport = (name: string) => {
    for (const { modules, expected, isInCall } of watchers.values()) {
      if ((isInCall || expected.includes(name)) && !modules.includes(name)) modules.push(name);
    }
    return (module: object) => {
      arrived.set(name, module);
      return module;
    };
  };
  function expect(names: string[]): void {
    for (const { expected, isInCall } of watchers.values()) if (isInCall) expected.push(...names);
  }
  return Object.assign(onImport, { expect, load: loadComponent, watchers, arrived, loaded: new WeakMap() });
}

/** Every copy of this package in a process shares the first one's. */
function imports(): Imports {
  const key = Symbol.for(IMPORT_HOOK);
  if (!(key in globalThis)) Reflect.set(globalThis, key, createImports());
  return Reflect.get(globalThis, key) as Imports;
}

/** Adds to `modules` what `fetchCode` imports. */
function watch<Code>(owner: object, modules: string[], fetchCode: () => Promise<Code>): Promise<Code> {
  const { watchers } = imports();
  const watcher: Watcher = { modules, expected: [], isInCall: true };
  const stop = (): void => {
    if (watchers.get(owner) === watcher) watchers.delete(owner);
  };
  watchers.set(owner, watcher);
  const code = (async () => fetchCode())();
  watcher.isInCall = false;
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
  void watch<unknown>(info, modules, async () =>
    info.lazyLoaders ? Promise.all(importers.map((importer) => importer?.())) : info.fetchCode?.(),
  );
}

/** For code whose import was not seen. */
function modulesExporting(component: unknown): string[] {
  if (!component) return [];
  const [name] = [...imports().arrived].find(([, module]) => Object.values(module).includes(component)) ?? [];
  return name ? [name] : [];
}

/** Only React starts this: the server may never render the component, as when it needs a browser. */
async function loadComponent(component: object, load: () => Promise<unknown>): Promise<unknown> {
  const modules: string[] = [];
  imports().loaded.set(component, modules);
  const module = await watch(component, modules, load);
  if (!modules.length) modules.push(...modulesExporting(fieldsOf(module).default));
  return module;
}

function modulesOfComponent(component: object): string[] {
  const seen = imports().loaded.get(component);
  const marks = Reflect.get(globalThis, Symbol.for(IMPORT_MARKS)) as WeakMap<object, string[]> | undefined;
  return seen?.length ? seen : (marks?.get(component) ?? []);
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
  return [...own, ...[Component, ...typesIn(element)].filter(isLazyComponent).flatMap(modulesOfComponent)];
}
