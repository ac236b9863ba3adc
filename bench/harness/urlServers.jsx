// The same 200 routes, with nothing to load, on React Router alone and on our two servers.
import { configureStore } from '@reduxjs/toolkit';
import { renderToString } from 'react-dom/server';
import { Provider } from 'react-redux';
import { createStaticHandler, createStaticRouter, Outlet, StaticRouterProvider } from 'react-router';
import { connectRoutes, reducer } from 'redux-ahead';
import { createHandler } from 'redux-ahead/server';

const pages = Array.from({ length: 197 }, (_, at) => ({ path: `section-${at}/:id`, element: 'page' }));
const routes = [
  {
    path: '/',
    element: <Outlet />,
    errorElement: 'not found',
    children: [...pages, { path: 'x/:id', element: 'page' }, { path: 'files/*', element: 'file' }],
  },
];

const createStore = () => configureStore({ reducer: { reduxAsyncConnect: reducer } });

async function onStaticHandler({ query, dataRoutes }, request, wrap) {
  const context = await query(request);
  const router = createStaticRouter(dataRoutes, context);
  const page = renderToString(wrap(<StaticRouterProvider router={router} context={context} />));
  return new Response(page, { status: context.statusCode });
}

const alone = createStaticHandler(routes);

export const servers = {
  'React Router alone': (request) => onStaticHandler(alone, request, (page) => page),
  createHandler: createHandler({ routes, createStore, template: '<!--app-->' }),
  // connectRoutes needs a handler for each request, and making one compiles the whole table.
  'React Router alone, a handler per request': (request) =>
    onStaticHandler(createStaticHandler(routes), request, (page) => page),
  connectRoutes(request) {
    const store = createStore();
    const handler = createStaticHandler(connectRoutes(routes, { store }));
    return onStaticHandler(handler, request, (page) => <Provider store={store}>{page}</Provider>);
  },
};
