import { configureStore } from '@reduxjs/toolkit';
import { renderToString } from 'react-dom/server';
import { Provider } from 'react-redux';
import { Outlet, StaticRouter, useParams } from 'react-router';
import {
  defineLoader,
  Link,
  loadOnServer,
  reducer,
  ReduxAsyncConnect,
  useLoader,
  useLoaderValue,
} from 'redux-ahead';
import { startApp } from 'redux-ahead/browser';
import { loadTree, serializeState } from 'redux-ahead/server';
import { loadersBy } from '../app/defineLoaders.js';
import { Records, Streamed, View } from '../app/View.jsx';
import { hrefOf } from '../app/workload.js';

const widget = defineLoader({ key: 'widget', promise: ({ args, helpers }) => helpers.api.records(args, 0) });

export const createStore = () => configureStore({ reducer: { reduxAsyncConnect: reducer } });

const Value = ({ loader }) => <Records records={useLoaderValue(loader)} />;
const Widget = ({ name }) => <Records records={useLoader(widget, name).data} />;
const StepLink = ({ page, step }) => (
  <Link to={hrefOf(page, Number(useParams().id) + step)} prefetch="intent">
    {page.name}
  </Link>
);

function toRoute(route, loaderOf, Link) {
  const promises = route.loads.map(loaderOf);
  return {
    path: route.path,
    promises,
    children: route.children?.map((child) => toRoute(child, loaderOf, Link)),
    Component: () => (
      <View route={route} outlet={route.children && <Outlet />} Link={Link} Widget={Widget}>
        {promises.map((loader, at) =>
          loader.wait === 'never' ? (
            <Streamed key={at}>
              <Value loader={loader} />
            </Streamed>
          ) : (
            <Value key={at} loader={loader} />
          ),
        )}
      </View>
    ),
  };
}

export function routesOf({ root, options }, Link) {
  const loaderOf = loadersBy(defineLoader, options.stale && { staleWhileRevalidate: 600_000 });
  return [toRoute(root, loaderOf, Link)];
}

export function createServer(workload) {
  const { api, options } = workload;
  const routes = routesOf(workload);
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

export function mount(workload, container) {
  const routes = routesOf(workload, StepLink);
  const started = startApp({ routes, createStore, helpers: { api: workload.api }, root: container });
  return async () => (await started).root.unmount();
}
