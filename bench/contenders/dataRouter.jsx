// React Router's data mode, as its "Custom Framework" guide sets it up. Three contenders build on it,
// each with a `cache`:
//
//   create(api)                  makes the client of one request or one tab
//   load(client, loads, params)  is a route's loader
//   provide(client, children)    wraps the app
//   Values                       renders a route's values
//
// A query cache adds `dehydrate`, `dispose`, `Widget` and `prefetches`.
import { renderToString } from 'react-dom/server';
import {
  createBrowserRouter,
  createStaticHandler,
  createStaticRouter,
  Link,
  Outlet,
  StaticRouterProvider,
  useParams,
} from 'react-router';
import { RouterProvider } from 'react-router/dom';
import { mountElement } from '../app/mount.js';
import { View } from '../app/View.jsx';
import { hrefOf, runLoad, toScriptJson } from '../app/workload.js';

/** A loader that fills a query cache. It returns the arguments, for components to read the cache with. */
export const loadQueries = (loads, params, fetch) =>
  Promise.all(
    loads.map(async (load) => {
      let last;
      await runLoad(load, params, (args) => fetch((last = args)));
      return last;
    }),
  );

function toRoute(route, cache, browser) {
  const { Values, Widget } = cache;
  return {
    path: route.path,
    loader: ({ params, context }) => cache.load(browser?.client ?? context, route.loads, params),
    children: route.children?.map((child) => toRoute(child, cache, browser)),
    Component: () => (
      <View route={route} outlet={route.children && <Outlet />} Link={browser?.Link} Widget={Widget}>
        <Values />
      </View>
    ),
  };
}

export function serveWith(cache, { root, api }) {
  const { query, dataRoutes } = createStaticHandler([toRoute(root, cache)]);
  return async (url) => {
    const client = cache.create(api);
    const context = await query(new Request(`http://localhost${url}`), { requestContext: client });
    const router = createStaticRouter(dataRoutes, context);
    // Its own script stringifies twice. Plain JSON is cheaper.
    const html = renderToString(
      cache.provide(client, <StaticRouterProvider router={router} context={context} hydrate={false} />),
    );
    const state = toScriptJson({ loaderData: context.loaderData, cache: cache.dehydrate?.(client) });
    cache.dispose?.(client);
    return { html, state };
  };
}

export function mountWith(cache, { root, api }, container) {
  const client = cache.create(api);
  function StepLink({ page, step }) {
    const id = Number(useParams().id) + step;
    const prefetch = () => cache.load(client, page.allLoads, { id });
    return (
      <Link to={hrefOf(page, id)} onMouseEnter={cache.prefetches ? prefetch : undefined}>
        {page.name}
      </Link>
    );
  }
  const router = createBrowserRouter([
    { ...toRoute(root, cache, { client, Link: StepLink }), HydrateFallback: () => null },
  ]);
  const unmount = mountElement(cache.provide(client, <RouterProvider router={router} />), container);
  return () => {
    unmount();
    router.dispose();
    cache.dispose?.(client);
  };
}
