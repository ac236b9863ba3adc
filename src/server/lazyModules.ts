// Finds out which modules a route's lazy code is in. In a server's code, redux-ahead/vite turns each `import(path)` into
// `import(path).then(hook(name))`. So we watch that hook while the route's code is fetched, which is once for a process.
import React from 'react';
import type { RouterRouteInfo } from '../router/matching';
import { fieldsOf } from '../state/values';
import { IMPORT_HOOK } from './tool';

interface Imports {
  (name: string): (module: object) => object;
  /** At most one for each route. */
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
    const hook: Imports = Object.assign(onImport, { watchers: new Map(), arrived: new Map() });
    Reflect.set(globalThis, key, hook);
  }
  return Reflect.get(globalThis, key) as Imports;
}

/** The names that the plugin has written into a function. */
const namesIn = (code: string): string[] =>
  code
    .split(IMPORT_HOOK)
    .slice(1)
    .flatMap((after) => /\((["'`])(.*?)\1\)/.exec(after)?.[2] ?? []);

/** By a route's info or a `React.lazy` component. */
const found = /* @__PURE__ */ new WeakMap<object, string[]>();

/** Starts to fetch a route's lazy code. The page's run then joins that fetch, and reports its failure. */
export function watchRoute(info: RouterRouteInfo): void {
  const { watchers } = imports();
  const { lazy } = info.route;
  if (!lazy || (info.lazyLoaders && found.has(info))) return;
  const importers = (typeof lazy === 'function' ? [lazy] : Object.values(lazy)) as (() => unknown)[];
  const modules = found.get(info) ?? [];
  found.set(info, modules);

  // Other requests import too meanwhile. So an import counts only if it is made during the call, or is in its code.
  const inCode = namesIn(importers.join());
  let isInCall = true;
  const watcher = (name: string): void => {
    if ((isInCall || inCode.includes(name)) && !modules.includes(name)) modules.push(name);
  };
  const stop = (): void => {
    if (watchers.get(info) === watcher) watchers.delete(info);
  };
  // The code is here already if something else has asked for this route, such as `loadOnServer`.
  const fetchCode = async (): Promise<unknown> =>
    info.lazyLoaders ? Promise.all(importers.map((importer) => importer?.())) : info.fetchCode?.();
  watchers.set(info, watcher);
  fetchCode().then(stop, stop);
  isInCall = false;
}

/** For code whose import was not seen. */
function modulesExporting(component: unknown): string[] {
  if (!component) return [];
  const [name] = [...imports().arrived].find(([, module]) => Object.values(module).includes(component)) ?? [];
  return name ? [name] : [];
}

/**
 * It must not start the import: the server may never render this component, as when it needs a browser.
 * React keeps the function in `_payload._result` until it has called it, and later the module.
 */
function modulesOfReactLazy(component: unknown): string[] {
  const { $$typeof: type, _payload: payload } = fieldsOf(component);
  if (type !== Symbol.for('react.lazy')) return [];
  if (!found.get(component as object)?.length) {
    const { _result: result } = fieldsOf(payload);
    const isUncalled = typeof result === 'function';
    found.set(
      component as object,
      isUncalled ? namesIn(String(result)) : modulesExporting(fieldsOf(result).default),
    );
  }
  return found.get(component as object) ?? [];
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
  return [...own, ...[Component, ...typesIn(element)].flatMap(modulesOfReactLazy)];
}
