import { configureStore } from '@reduxjs/toolkit';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { Provider } from 'react-redux';
import { createBrowserRouter } from 'react-router';
import { RouterProvider } from 'react-router/dom';
import { connectRoutes, reducer } from 'redux-ahead';
import { routes } from './routes';

const store = configureStore({ reducer: { reduxAsyncConnect: reducer } });
const fallback = <p className="opening">Opening your notebook…</p>;
const router = createBrowserRouter(connectRoutes(routes, { store, fallback }));

createRoot(document.getElementById('root')!).render(
  <StrictMode>
    <Provider store={store}>
      <RouterProvider router={router} />
    </Provider>
  </StrictMode>,
);
