import { configureStore } from '@reduxjs/toolkit';
import { renderToString } from 'react-dom/server';
import { Provider } from 'react-redux';
import { Outlet, StaticRouter, useParams } from 'react-router';
import {
  defineLoader,
  invalidate,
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

function toRoute(route, loaderOf, extras) {
  const { Link, Form, mutations } = extras;
  const promises = route.loads.map(loaderOf);
  return {
    path: route.path,
    promises,
    ...(route.hasForm && { mutations }),
    children: route.children?.map((child) => toRoute(child, loaderOf, extras)),
    Component: () => (
      <View route={route} outlet={route.children && <Outlet />} Link={Link} Widget={Widget} Form={Form}>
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

/** `extras` has the `Link` of the browser, or the `Form` and `mutations` of the handler. */
export function routesOf({ root, options }, extras = {}) {
  const loaderOf = loadersBy(defineLoader, options.stale && { staleWhileRevalidate: 600_000 });
  return [toRoute(root, loaderOf, extras)];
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

let mounted;

export function mount(workload, container) {
  const routes = routesOf(workload, { Link: StepLink });
  const started = startApp({ routes, createStore, helpers: { api: workload.api }, root: container });
  started.then(({ store }) => (mounted = store));
  return async () => (await started).root.unmount();
}

export const reloadAll = () => mounted.dispatch(invalidate());
