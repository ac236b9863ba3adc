import React from 'react';
import { hydrate } from 'react-dom';
import { Provider } from 'react-redux';
import { BrowserRouter } from 'react-router-dom';
import { ReduxAsyncConnect } from 'redux-ahead/react-router-5'; // was 'redux-connect'
import { createApi } from './createApi';
import { createAppStore } from './createAppStore';
import { routes } from './routes';

const store = createAppStore(JSON.parse(document.getElementById('state').textContent));

hydrate(
  <Provider store={store}>
    <BrowserRouter>
      <ReduxAsyncConnect routes={routes} helpers={{ api: createApi() }} />
    </BrowserRouter>
  </Provider>,
  document.getElementById('root'),
);
