// Finds out which modules a route's lazy code is in. In a server's code, redux-ahead/vite makes every `import()` tell
// the watchers of a global set what it imports. So we watch while that code is fetched, which is once for a process.
import React from 'react';
import type { RouterRouteInfo } from '../router/route';
import { fieldsOf } from '../state/fieldsOf';
import { IMPORT_WATCHERS } from './tool';

type Watcher = (id: string) => void;

function watchers(): Set<Watcher> {
  const key = Symbol.for(IMPORT_WATCHERS);
  if (!(key in globalThis)) Reflect.set(globalThis, key, new Set());
  return Reflect.get(globalThis, key) as Set<Watcher>;
}

/** By a route's info or a `React.lazy` component. */
const found = /* @__PURE__ */ new WeakMap<object, Set<string>>();

/**
 * Other requests import too while `start` is pending. So an import counts only if it is made during the call, or if
 * `text`, the code of the function that fetches, has it.
 */
function watchImports(owner: object, start: () => unknown, text = ''): void {
  const modules = found.get(owner) ?? new Set();
  found.set(owner, modules);
  let isInCall = true;
  const watcher: Watcher = (id) => void ((isInCall || text.includes(id)) && modules.add(id));
  const stop = (): unknown => watchers().delete(watcher);
  watchers().add(watcher);
  // The page's own run or render meets the same failure, and reports it.
  new Promise((resolve) => resolve(start())).then(stop, stop);
  isInCall = false;
}

/** Starts to fetch a route's lazy code. The page's run then joins that fetch. */
export function watchRoute(info: RouterRouteInfo): void {
  const { lazy } = info.route;
  if (!lazy || (info.lazyLoaders && found.has(info))) return;
  const importers = (typeof lazy === 'function' ? [lazy] : Object.values(lazy)) as (() => unknown)[];
  // The code is here already if something else has asked for this route, such as `loadOnServer`.
  const importAgain = (): unknown => Promise.all(importers.map((importer) => importer?.()));
  watchImports(info, info.lazyLoaders ? importAgain : () => info.fetchCode?.(), importers.join());
}

const LAZY = /* @__PURE__ */ Symbol.for('react.lazy');

/** The types of an element and of all the elements written inside it. */
function typesIn(node: unknown): unknown[] {
  if (Array.isArray(node)) return node.flatMap(typesIn);
  return React.isValidElement(node) ? [node.type, ...typesIn(fieldsOf(node.props).children)] : [];
}

/** React has no public way to start a lazy component. These are the two fields by which its renderers do. */
function modulesOfComponent(component: unknown): string[] {
  const { $$typeof: type, _init: init, _payload: payload } = fieldsOf(component);
  if (type !== LAZY || typeof init !== 'function') return [];
  if (!found.has(component as object))
    watchImports(component as object, () => Reflect.apply(init, undefined, [payload]));
  return [...(found.get(component as object) ?? [])];
}

/** The modules of a route's `lazy`, and of a `React.lazy` component that it renders. Call it before the render. */
export function modulesOf(info: RouterRouteInfo): string[] {
  const { Component, element } = info.fields;
  const own = info.lazyLoaders ? (found.get(info) ?? []) : [];
  return [...own, ...[Component, ...typesIn(element)].flatMap(modulesOfComponent)];
}
