import { configureStore } from '@reduxjs/toolkit';
import type { Root } from 'react-dom/client';
import type {
  ActionFunctionArgs,
  LoaderFunction,
  MiddlewareFunction,
  RouteObject as RouterRoute,
} from 'react-router';
import { reducer } from 'redux-ahead';
import type { LoadersState, Register, RouteArgs, RouteObject } from 'redux-ahead';
import { dataRouter as inBrowser, startApp } from 'redux-ahead/browser';
import { createHandler, dataRouter } from 'redux-ahead/server';
import { reduxAhead } from 'redux-ahead/vite';
import { assets, template } from 'virtual:redux-ahead';
import { defineConfig } from 'vite';
import { exactly } from './register';

type State = { reduxAsyncConnect: LoadersState };
const createStore = (preloadedState?: State) =>
  configureStore({ reducer: { reduxAsyncConnect: reducer }, preloadedState });

const { store, root } = await startApp({
  routes: [],
  createStore(state) {
    exactly<State | undefined>()(state);
    return createStore(state);
  },
  wrap: (page, about) => (about.store.getState().reduxAsyncConnect.loaded ? page : null),
  cacheSize: 5,
});
exactly<ReturnType<typeof createStore>>()(store);
exactly<Root>()(root);
exactly<typeof store>()((await startApp({ routes: [], createStore: async () => createStore() })).store);

// @ts-expect-error: in the browser, helpers is the object itself
void startApp({ routes: [], createStore, helpers: () => ({}) });

exactly<string>()(template);
createHandler({ routes: [], createStore: () => createStore(), template, assets });

createHandler({ routes: [], createStore: () => createStore(), template, router: dataRouter });
void startApp({ routes: [], createStore, router: inBrowser });
// @ts-expect-error: each side has its own
createHandler({ routes: [], createStore: () => createStore(), template, router: inBrowser });
// @ts-expect-error: each side has its own
void startApp({ routes: [], createStore, router: dataRouter });

declare const released: {
  loader: LoaderFunction;
  action: (args: ActionFunctionArgs) => null;
  middleware: MiddlewareFunction[];
};
declare const routersOwn: RouterRoute[];
export const routes: RouteObject[] = [
  released,
  ...routersOwn,
  {
    action: ({ helpers }: RouteArgs) => helpers,
    lazy: async () => ({ loader: ({ store }: RouteArgs) => store }),
  },
  {
    loader: ({ helpers }) => exactly<Register['helpers']>()(helpers),
    action: ({ request, store }) => [exactly<Request>()(request), store.getState()],
    middleware: [({ helpers }, next) => (exactly<Register['helpers']>()(helpers), next())],
  },
];

defineConfig({ plugins: [reduxAhead({ server: 'src/server.ts', prerender: ['/about'] })] });
// @ts-expect-error: a list of paths
reduxAhead({ prerender: '/about' });
