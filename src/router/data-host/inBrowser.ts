// `connectRoutes` without the server's code, for a bundle that is made for browsers.
import type { RouteObject as RouterRoute } from 'react-router';
import type { RouteObject } from '../matching';
import type { ConnectRoutesOptions, ServerLoader } from './bridge';
import { connectAlone } from './connectTable';

let lent: ServerLoader | undefined;

/**
 * Some bundlers resolve a worker's code with no condition but `browser`. Such a server gets this file, and
 * `redux-ahead/server` gives it what it lacks.
 */
export function lendServerLoader(loader: ServerLoader): void {
  lent = loader;
}

const loadOnServer: ServerLoader = (...args) => {
  if (lent) return lent(...args);
  throw new Error(
    "redux-ahead: connectRoutes was bundled for a browser, but runs on a server. Add import 'redux-ahead/server' to the server's code, or 'worker' to its bundler's conditions.",
  );
};

export function connectRoutesInBrowser(
  routes: readonly RouteObject[],
  options: ConnectRoutesOptions,
): RouterRoute[] {
  return connectAlone(routes, options, { load: loadOnServer, isThere: () => !!lent });
}
