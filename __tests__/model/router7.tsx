import React from 'react';
import { createRoot } from 'react-dom/client';
import { Provider } from 'react-redux';
import {
  createMemoryRouter,
  MemoryRouter,
  Outlet,
  redirect,
  RouterProvider,
  UNSAFE_NavigationContext,
  useLocation,
  useParams,
} from 'react-router';
import * as library from 'redux-ahead';

function useUrl() {
  const { pathname, search } = useLocation();
  return { text: pathname + search, id: useParams().id, q: new URLSearchParams(search).get('q') };
}

const tableOf = (nodes, parent?) =>
  nodes
    .filter((node) => node.parent === parent)
    .map((node) => ({
      path: node.segment,
      promises: node.promises,
      errorElement: node.hasBoundary ? 'failed' : undefined,
      ...(node.lazy ? { lazy: node.lazy } : node.brought),
      children: tableOf(nodes, node),
    }));

const kit = { library, redirect, useUrl, Outlet: () => <Outlet /> };

const container = document.body.appendChild(document.createElement('div'));

function render(store, Mode, element) {
  const root = createRoot(container);
  root.render(
    <Mode>
      <Provider store={store}>{element}</Provider>
    </Mode>,
  );
  return () => root.unmount();
}

export const hosts = {
  ReduxAsyncConnect: {
    ...kit,
    mount({ nodes, Root, store, Mode, start, options }) {
      let history;
      const Remote = () => ((history = React.useContext(UNSAFE_NavigationContext).navigator), null);
      const routes = [{ Component: Root, children: tableOf(nodes) }];
      const unmount = render(
        store,
        Mode,
        <MemoryRouter initialEntries={[start]}>
          <Remote />
          <library.ReduxAsyncConnect routes={routes} {...options} />
        </MemoryRouter>,
      );
      return {
        container,
        unmount,
        push: (to) => history.push(to),
        replace: (to) => history.replace(to),
        back: () => history.go(-1),
        location: () => history.location,
      };
    },
  },
  connectRoutes: {
    ...kit,
    mount({ nodes, Root, store, Mode, start, options }) {
      const routes = library.connectRoutes([{ Component: Root, children: tableOf(nodes) }], {
        store,
        ...options,
      });
      const router = createMemoryRouter(routes, { initialEntries: [start] });
      const unmount = render(store, Mode, <RouterProvider router={router} />);
      return {
        container,
        unmount: () => (unmount(), router.dispose()),
        push: (to) => void router.navigate(to),
        replace: (to) => void router.navigate(to, { replace: true }),
        back: () => void router.navigate(-1),
        location: () => router.state.navigation.location ?? router.state.location,
      };
    },
  },
};
