import { StrictMode } from 'react';
import { startApp } from 'redux-ahead/browser';
import { createApi } from './api';
import { App } from './App';
import { routes } from './routes';
import { createStore } from './store';

const api = createApi();

startApp({
  routes,
  createStore: (serverState) => createStore(api, serverState),
  helpers: { api },
  wrap: (page) => (
    <StrictMode>
      <App>{page}</App>
    </StrictMode>
  ),
});
