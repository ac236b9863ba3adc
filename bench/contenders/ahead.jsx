import { configureStore } from '@reduxjs/toolkit';
import { renderToString } from 'react-dom/server';
import { Provider } from 'react-redux';
import { BrowserRouter, Outlet, StaticRouter, useParams } from 'react-router';
import {
  defineLoader,
  Link,
  loadOnServer,
  reducer,
  ReduxAsyncConnect,
  useLoader,
  useLoaderValue,
} from 'redux-ahead';
import { loadTree, serializeState } from 'redux-ahead/server';
import { loadersBy } from '../app/defineLoaders.js';
import { mountElement } from '../app/mount.js';
import { Records, View } from '../app/View.jsx';
import { hrefOf } from '../app/workload.js';

const loaderOf = loadersBy(defineLoader);
const widget = defineLoader({ key: 'widget', promise: ({ args, helpers }) => helpers.api.records(args, 0) });

const createStore = () => configureStore({ reducer: { reduxAsyncConnect: reducer } });

const Value = ({ loader }) => <Records records={useLoaderValue(loader)} />;
const Widget = ({ name }) => <Records records={useLoader(widget, name).data} />;
const NextLink = ({ page }) => (
  <Link to={hrefOf(page, Number(useParams().id) + 1)} prefetch="intent">
    Next
  </Link>
);

function toRoute(route, Link) {
  const promises = route.loads.map(loaderOf);
  return {
    path: route.path,
    promises,
    children: route.children?.map((child) => toRoute(child, Link)),
    Component: () => (
      <View route={route} outlet={route.children && <Outlet />} Link={Link} Widget={Widget}>
        {promises.map((loader, at) => (
          <Value key={at} loader={loader} />
        ))}
      </View>
    ),
  };
}

export function createServer({ root, api, options }) {
  const routes = [toRoute(root)];
  return async (url) => {
    const store = createStore();
    const helpers = { api };
    await loadOnServer({ store, routes, location: url, helpers });
    const app = (
      <Provider store={store}>
        <StaticRouter location={url}>
          <ReduxAsyncConnect routes={routes} helpers={helpers} />
        </StaticRouter>
      </Provider>
    );
    if (options.owned) await loadTree(app);
    return { html: renderToString(app), state: serializeState(store.getState()) };
  };
}

export const mount = ({ root, api }, container) =>
  mountElement(
    <Provider store={createStore()}>
      <BrowserRouter>
        <ReduxAsyncConnect routes={[toRoute(root, NextLink)]} helpers={{ api }} />
      </BrowserRouter>
    </Provider>,
    container,
  );
