// Bundled with React 16, react-redux 7 and React Router 5.
import React from 'react';
import ReactDOM from 'react-dom';
import { Provider } from 'react-redux';
import { MemoryRouter, useHistory, useLocation, useParams } from 'react-router';
import { renderRoutes } from 'react-router-config';
import * as library from 'redux-ahead/react-router-5';

function useUrl() {
  const { pathname, search } = useLocation();
  return { text: pathname + search, id: useParams().id, q: new URLSearchParams(search).get('q') };
}

const tableOf = (nodes, parent?) =>
  nodes
    .filter((node) => node.parent === parent)
    .map((node) => ({
      path: node.pattern,
      promises: node.promises,
      component: node.brought.Component,
      routes: tableOf(nodes, node),
    }));

export const hosts = {
  'react-router-5': {
    library,
    useUrl,
    redirect: library.redirect,
    Outlet: ({ route }) => renderRoutes(route.routes),
    mount({ nodes, Root, store, Mode, start, options }) {
      let history;
      const Remote = () => ((history = useHistory()), null);
      const container = document.createElement('div');
      const routes = [{ component: Root, routes: tableOf(nodes) }];
      // Version 5's own Router subscribes twice in StrictMode, so that goes inside it.
      ReactDOM.render(
        <Provider store={store}>
          <MemoryRouter initialEntries={[start]}>
            <Mode>
              <Remote />
              <library.ReduxAsyncConnect routes={routes} {...options} />
            </Mode>
          </MemoryRouter>
        </Provider>,
        container,
      );
      return {
        unmount: () => ReactDOM.unmountComponentAtNode(container),
        push: (to) => history.push(to),
        replace: (to) => history.replace(to),
        back: () => history.goBack(),
        location: () => history.location,
      };
    },
  },
};
