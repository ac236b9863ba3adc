import { createServerHistory } from '@tanstack/history';
import {
  createRootRoute,
  createRoute,
  createRouter,
  Link,
  Outlet,
  RouterProvider,
  useParams,
} from '@tanstack/react-router';
import { renderToString } from 'react-dom/server';
import { mountElement } from '../app/mount.js';
import { listRecords, View } from '../app/View.jsx';
import { fetchValues, idFor, toScriptJson } from '../app/workload.js';

const toPath = (path) => path.replace(':id', '$id');

function StepLink({ page, step }) {
  const id = useParams({ strict: false, select: (params) => params.id });
  return (
    <Link to={toPath(page.pattern)} params={{ id: String(Number(id) + step) }}>
      {page.name}
    </Link>
  );
}

/** `Link` is for the browser, and `Document` stands around the root for its own server. */
export function toRoute(route, { Link, Document }, parent) {
  const options = {
    loader: ({ params, context: { api }, parentMatchPromise }) =>
      !route.loads[0].needs
        ? fetchValues(api, route.loads, params)
        : Promise.all(
            route.loads.map((load) =>
              load.needs
                ? parentMatchPromise.then(({ loaderData }) =>
                    api.records(load.key, idFor(load, params, loaderData[0])),
                  )
                : api.records(load.key, idFor(load, params)),
            ),
          ),
    component: () => (
      <View route={route} outlet={route.children && <Outlet />} Link={Link}>
        {listRecords(created.useLoaderData())}
      </View>
    ),
  };
  const place = route.path ? { path: toPath(route.path) } : { id: route.name };
  const created = parent
    ? createRoute({ ...options, ...place, getParentRoute: () => parent })
    : createRootRoute({ ...options, shellComponent: Document });
  return route.children
    ? created.addChildren(route.children.map((child) => toRoute(child, { Link }, created)))
    : created;
}

export function createServer({ root, api }) {
  // It keeps the index of the first tree that a process sees, so each tree is measured in its own process.
  const routeTree = toRoute(root, {});
  return async (url) => {
    // The steps of its createRequestHandler, less the Request, the Response and its slower serializer.
    const router = createRouter({ routeTree, history: createServerHistory(url), context: { api } });
    await router.load();
    const html = renderToString(<RouterProvider router={router} />);
    return {
      html,
      state: toScriptJson(router.state.matches.map(({ id, loaderData }) => ({ id, loaderData }))),
    };
  };
}

export function mount({ root, api, options }, container) {
  const router = createRouter({
    routeTree: toRoute(root, { Link: StepLink }),
    context: { api },
    defaultPreload: 'intent',
    // As the query caches do, it then goes Back without loading again in the background.
    defaultStaleTime: options.stale ? 0 : 60_000,
  });
  const unmount = mountElement(<RouterProvider router={router} />, container);
  return () => {
    unmount();
    router.history.destroy();
  };
}
