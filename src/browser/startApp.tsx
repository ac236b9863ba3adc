import type { Store } from '@reduxjs/toolkit';
import React from 'react';
import type { ReactNode } from 'react';
import { createRoot, hydrateRoot } from 'react-dom/client';
import type { Root } from 'react-dom/client';
import { Provider } from 'react-redux';
import { engineOf } from '../engine/store';
import { hotClient } from '../loaders/hotReload';
import { decode, readServerState, ROUTER_DATA_ID, SHELL_END, STATE_ID } from '../react/readServerState';
import type { Parse } from '../react/readServerState';
import type { ReduxAsyncConnectProps } from '../router/component-host';
import type { RouteObject } from '../router/matching';
import { warnOfOptions } from '../state/optionChecks';
import type { Shape } from '../state/optionChecks';
import type { RootState } from '../state/types';
import { hasMethod } from '../state/values';
import { followRouteEdits, withOverlay } from './development';
import { prepareHead } from './keepHead';
import { loadNewBuildOnFailure } from './loadNewBuild';
import { defaultRouting, WhileMounted } from './routing';
import type { Routing, StartRouter } from './routing';

const isShellEnd = (node: Node): boolean => node instanceof Comment && node.data === SHELL_END;

/**
 * That something follows the root element proves nothing, since a script may append to the body at any time.
 * The comment is outside the body if the template closes `<html>` alone.
 */
function isShellParsed(): boolean {
  if (document.readyState !== 'loading') return true;
  const parents: (Node | null)[] = [document.body, document.documentElement, document];
  return parents.some((parent) => [...(parent?.childNodes ?? [])].some(isShellEnd));
}

/** Resolves at the end of the server's shell, or at the end of a document that has none. */
function whenShellIsParsed(): Promise<void> {
  return new Promise((resolve) => {
    const check = (): void => {
      if (!isShellParsed()) return;
      observer.disconnect();
      document.removeEventListener('readystatechange', check);
      resolve();
    };
    const observer = new MutationObserver(check);
    observer.observe(document, { childList: true, subtree: true });
    document.addEventListener('readystatechange', check);
    check();
  });
}

interface StartOptions<AppStore, State> extends Omit<ReduxAsyncConnectProps, 'location'> {
  /** Makes the store. It gets the server's state, or `undefined` on a page that no server rendered. */
  createStore: (serverState: State | undefined) => AppStore | Promise<AppStore>;
  /** Puts the app's own providers around the page, inside the store's and the router's. */
  wrap?: (page: ReactNode, about: { store: AppStore; nonce: string | undefined }) => ReactNode;
  basename?: string;
  /** `dataRouter` adds React Router's blockers, forms, actions, loaders and middleware. Give `createHandler` its own too. */
  router?: StartRouter;
  /** The one that `createHandler` has. */
  serializer?: { parse: (text: string) => unknown };
  /** The element to render into, or its selector. The default is `#root`. */
  root?: Element | string;
}

function checkOptions({
  routes,
  createStore,
  router,
}: {
  routes: unknown;
  createStore: unknown;
  router?: unknown;
}): void {
  if (typeof document === 'undefined') {
    throw new Error('redux-ahead: startApp needs a browser. On a server, use createHandler.');
  }
  if (!Array.isArray(routes) || typeof createStore !== 'function') {
    throw new TypeError(
      'redux-ahead: startApp needs an array of routes and a function that makes the store. Write startApp({ routes, createStore: (state) => configureStore({ reducer, preloadedState: state }) }).',
    );
  }
  if (router != null && !hasMethod(router, '@browser')) {
    throw new TypeError(
      "redux-ahead: router is not the browser's dataRouter. Import that from 'redux-ahead/browser'.",
    );
  }
}

/** What the server's data router has sent. The two routers write different HTML, so both sides must have the same. */
function takeRouterData(hasRouter: boolean, parse: Parse | undefined): unknown {
  const element = document.getElementById(ROUTER_DATA_ID);
  if (hasRouter !== !!element) {
    const [given, lacking, entry] = hasRouter
      ? ['startApp', 'createHandler', 'server']
      : ['createHandler', 'startApp', 'browser'];
    throw new Error(
      `redux-ahead: ${given} has router: dataRouter, and ${lacking} has not. Give it the dataRouter of 'redux-ahead/${entry}', or remove the option.`,
    );
  }
  // Or the visitor's data would outlast their sign-out.
  element?.remove();
  return element ? decode(JSON.parse(element.textContent), parse) : undefined;
}

function findRoot(root: Element | string | null): Element {
  const element = typeof root === 'string' ? document.querySelector(root) : root;
  if (element) return element;
  throw new Error(
    `redux-ahead: startApp found no root element, given ${JSON.stringify(root)}. Put <div id="root"><!--app--></div> in the page's body, or pass your element's selector as root.`,
  );
}

/**
 * Starts the app in the browser. It hydrates a page that `createHandler` wrote as soon as its shell is there,
 * wherever the script stands, and renders any other page afresh. Other options are props of `<ReduxAsyncConnect>`.
 *
 * @example
 * startApp({ routes, createStore, helpers: { api } });
 */
export async function startApp<AppStore extends Store, State = RootState>(
  options: StartOptions<AppStore, State>,
): Promise<{ store: AppStore; root: Root }> {
  checkOptions(options);
  const { createStore, wrap, basename, router, serializer, root: wanted = '#root', ...hostProps } = options;
  if (process.env.NODE_ENV !== 'production') {
    // The others are props of the host, which checks them.
    const shape: Shape = {
      routes: 'any',
      createStore: 'function',
      wrap: 'function',
      basename: 'string',
      router: 'object',
      serializer: 'object',
      root: 'any',
    };
    warnOfOptions('startApp', options, shape, true);
  }
  await whenShellIsParsed();
  const element = findRoot(wanted);
  const nonce = document.getElementById(STATE_ID)?.nonce || undefined;
  const serverState = readServerState<State>(serializer);
  const routerData = serverState && takeRouterData(!!router, serializer?.parse);
  const store = await createStore(serverState);
  if (typeof store?.getState !== 'function') {
    throw new TypeError('redux-ahead: createStore gave no store. Return the result of configureStore.');
  }
  // Parts of the page that hydrate late must see the state that they were rendered from.
  const firstState: unknown = serverState && store.getState();

  const engine = engineOf(store);
  const isDevServer = process.env.NODE_ENV !== 'production' && !!hotClient();
  const keepHead = prepareHead(engine, element);
  // Under a development server, code that does not come has a fault, which its overlay shows.
  const watchCode = (): (() => void) | undefined =>
    isDevServer ? undefined : loadNewBuildOnFailure(engine, basename);
  const guarded = (app: ReactNode): ReactNode =>
    process.env.NODE_ENV !== 'production' && isDevServer ? withOverlay(app) : app;
  const routing = (router?.['@browser'] as Routing | undefined) ?? defaultRouting;
  const renderRouter = await routing({
    store,
    basename,
    hostProps,
    routerData,
    hasProviders: !!wrap,
    // Inside the router, since a data router catches what no route does.
    wrap: (page) => guarded(wrap ? wrap(page, { store, nonce }) : page),
  });
  const appWith = (routes: readonly RouteObject[]): ReactNode => (
    <Provider store={store} serverState={firstState}>
      <WhileMounted run={keepHead}>
        <WhileMounted run={watchCode}>{renderRouter(routes)}</WhileMounted>
      </WhileMounted>
    </Provider>
  );
  const app = appWith(options.routes);
  const root = serverState ? hydrateRoot(element, app) : createRoot(element);
  if (!serverState) root.render(app);
  if (process.env.NODE_ENV !== 'production') {
    followRouteEdits(options.routes, basename, (routes) => root.render(appWith(routes)));
  }
  return { store, root };
}
