import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { production, stackOf } from '../harness/bundle.js';
import { contenderOf, table } from '../report/format.js';

const DECLARATIVE = { 'react-router': 'BrowserRouter, Link, Outlet, useParams, useRoutes' };
const DATA_MODE = {
  'react-router': 'createBrowserRouter, Link, Outlet, useLoaderData, useParams',
  'react-router/dom': 'RouterProvider',
};
const REDUX = { '@reduxjs/toolkit': 'configureStore', 'react-redux': 'Provider, useSelector' };
const VERSION_5 = {
  'react-redux': 'connect, Provider',
  'react-router-config': 'renderRoutes',
  'react-router-dom': 'BrowserRouter, Link',
  redux: 'combineReducers, createStore',
};

/** What each peer's app imports in the browser, and what it would import without that peer. */
const PEERS = {
  'tanstack-router': {
    over: 'nothing: it is the router too',
    without: {},
    imports: {
      '@tanstack/react-router': 'createRootRoute, createRoute, createRouter, Link, Outlet, RouterProvider',
    },
  },
  'react-router': { over: 'React Router in declarative mode', without: DECLARATIVE, imports: DATA_MODE },
  'tanstack-query': {
    over: 'React Router loaders',
    without: DATA_MODE,
    imports: {
      '@tanstack/react-query': 'HydrationBoundary, QueryClient, QueryClientProvider, useSuspenseQuery',
    },
  },
  'rtk-query': {
    over: 'React Router loaders, `configureStore` and react-redux',
    without: { ...DATA_MODE, ...REDUX },
    imports: { '@reduxjs/toolkit/query/react': 'createApi' },
  },
  'redux-connect': {
    over: 'React Router 5, Redux and react-redux',
    without: VERSION_5,
    imports: { 'redux-connect': 'asyncConnect, reducer, ReduxAsyncConnect' },
  },
};

export const title = 'Sizes of the peers';

async function gzipped(imports, folder) {
  const contents = Object.entries(imports)
    .map(([name, names]) => `export { ${names} } from '${name}';`)
    .join('');
  const { outputFiles } = await build({
    ...production(folder),
    stdin: { contents, resolveDir: folder },
    external: ['react', 'react-dom'],
    format: 'esm',
    minify: true,
    write: false,
  });
  return gzipSync(outputFiles[0].contents, { level: 9 }).length;
}

export async function measure(contenders) {
  const figures = {};
  for (const contender of contenders.filter(({ id }) => id in PEERS)) {
    const { without, imports } = PEERS[contender.id];
    const whole = await gzipped({ ...without, ...imports }, stackOf(contender));
    figures[contender.id] = { whole, added: whole - (await gzipped(without, stackOf(contender))) };
  }
  return figures;
}

const kB = (bytes) => `${(bytes / 1000).toFixed(1)} kB`;

export const report = (figures) => ({
  blocks: [
    'Minified and gzipped, without React and React DOM.',
    table(
      ['Peer', 'Adds', 'To', 'Together'],
      Object.entries(figures).map(([id, { whole, added }]) => [
        contenderOf(id).name,
        kB(added),
        PEERS[id].over,
        kB(whole),
      ]),
    ),
  ],
  targets: [],
  wins: [],
});
