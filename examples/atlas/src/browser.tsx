import { StrictMode } from 'react';
import { hydrateRoot } from 'react-dom/client';
import { Provider } from 'react-redux';
import { BrowserRouter } from 'react-router';
import { readServerState, ReduxAsyncConnect } from 'redux-ahead';
import { createApi } from './api';
import { App } from './App';
import { Spinner } from './components/Spinner';
import { routes } from './routes';
import { createStore } from './store';

const api = createApi();
const serverState = readServerState();
const store = createStore(api, serverState);

hydrateRoot(
  document.getElementById('root')!,
  <StrictMode>
    <Provider store={store} serverState={serverState}>
      <BrowserRouter>
        <App>
          <ReduxAsyncConnect routes={routes} helpers={{ api }} fallback={<Spinner />} />
        </App>
      </BrowserRouter>
    </Provider>
  </StrictMode>,
);
