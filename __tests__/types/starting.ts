import { configureStore } from '@reduxjs/toolkit';
import type { Root } from 'react-dom/client';
import { reducer } from 'redux-ahead';
import type { LoadersState } from 'redux-ahead';
import { startApp } from 'redux-ahead/browser';
import { createHandler } from 'redux-ahead/server';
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

defineConfig({ plugins: [reduxAhead({ server: 'src/server.ts', prerender: ['/about'] })] });
// @ts-expect-error: a list of paths
reduxAhead({ prerender: '/about' });
