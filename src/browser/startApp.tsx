import type { Store } from '@reduxjs/toolkit';
import React from 'react';
import type { ReactNode } from 'react';
import { createRoot, hydrateRoot } from 'react-dom/client';
import type { Root } from 'react-dom/client';
import { Provider } from 'react-redux';
import { BrowserRouter } from 'react-router';
import { hotClient } from '../loaders/hotReload';
import { readServerState, SHELL_END, STATE_ID } from '../react/readServerState';
import { ReduxAsyncConnect } from '../router/component-host';
import type { ReduxAsyncConnectProps } from '../router/component-host';
import type { RouteObject } from '../router/matching';
import { warnOfOptions } from '../state/optionChecks';
import type { Shape } from '../state/optionChecks';
import type { RootState } from '../state/types';
import { followRouteEdits, withOverlay } from './development';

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
  /** The one that `createHandler` has. */
  serializer?: { parse: (text: string) => unknown };
  /** The element to render into, or its selector. The default is `#root`. */
  root?: Element | string;
}

function checkOptions({ routes, createStore }: { routes: unknown; createStore: unknown }): void {
  if (typeof document === 'undefined') {
    throw new Error('redux-ahead: startApp needs a browser. On a server, use createHandler.');
  }
  if (!Array.isArray(routes) || typeof createStore !== 'function') {
    throw new TypeError(
      'redux-ahead: startApp needs an array of routes and a function that makes the store. Write startApp({ routes, createStore: (state) => configureStore({ reducer, preloadedState: state }) }).',
    );
  }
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
  const { createStore, wrap, basename, serializer, root: wanted = '#root', ...hostProps } = options;
  if (process.env.NODE_ENV !== 'production') {
    // The others are props of the host, which checks them.
    const shape: Shape = {
      routes: 'any',
      createStore: 'function',
      wrap: 'function',
      basename: 'string',
      serializer: 'object',
      root: 'any',
    };
    warnOfOptions('startApp', options, shape, true);
  }
  await whenShellIsParsed();
  const element = findRoot(wanted);
  const nonce = document.getElementById(STATE_ID)?.nonce || undefined;
  const serverState = readServerState<State>(serializer);
  const store = await createStore(serverState);
  if (typeof store?.getState !== 'function') {
    throw new TypeError('redux-ahead: createStore gave no store. Return the result of configureStore.');
  }
  // Parts of the page that hydrate late must see the state that they were rendered from.
  const firstState: unknown = serverState && store.getState();

  const appWith = (routes: readonly RouteObject[]): ReactNode => {
    const page = <ReduxAsyncConnect {...hostProps} routes={routes} />;
    const app = (
      <Provider store={store} serverState={firstState}>
        <BrowserRouter basename={basename}>{wrap ? wrap(page, { store, nonce }) : page}</BrowserRouter>
      </Provider>
    );
    return process.env.NODE_ENV !== 'production' && hotClient() ? withOverlay(app) : app;
  };
  const app = appWith(options.routes);
  const root = serverState ? hydrateRoot(element, app) : createRoot(element);
  if (!serverState) root.render(app);
  if (process.env.NODE_ENV !== 'production') {
    followRouteEdits(options.routes, basename, (routes) => root.render(appWith(routes)));
  }
  return { store, root };
}
