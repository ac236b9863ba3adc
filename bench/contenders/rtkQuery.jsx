import { configureStore } from '@reduxjs/toolkit';
import { createApi, fakeBaseQuery } from '@reduxjs/toolkit/query/react';
import { Provider } from 'react-redux';
import { useLoaderData } from 'react-router';
import { Records } from '../app/View.jsx';
import { loadQueries, mountWith, serveWith } from './dataRouter.jsx';

const service = createApi({
  baseQuery: fakeBaseQuery(),
  endpoints: (build) => ({
    records: build.query({
      queryFn: async ({ key, id }, { extra }) => ({ data: await extra.records(key, id) }),
    }),
  }),
});

const Value = ({ args }) => <Records records={service.useRecordsQuery(args).currentData} />;

const cache = {
  create: (api) =>
    configureStore({
      reducer: { [service.reducerPath]: service.reducer },
      middleware: (defaults) => defaults({ thunk: { extraArgument: api } }).concat(service.middleware),
    }),
  load: (store, loads, params) =>
    loadQueries(loads, params, (args) =>
      store.dispatch(service.endpoints.records.initiate(args, { subscribe: false })).unwrap(),
    ),
  provide: (store, children) => <Provider store={store}>{children}</Provider>,
  dehydrate: (store) => store.getState(),
  // Its maintainers advise this after a server render, so that no timer is left.
  dispose: (store) => store.dispatch(service.util.resetApiState()),
  prefetches: true,
  Values: () => useLoaderData().map((args, at) => <Value key={at} args={args} />),
  Widget: ({ name }) => <Value args={{ key: name, id: 0 }} />,
};

export const createServer = (workload) => serveWith(cache, workload);
export const mount = (workload, container) => mountWith(cache, workload, container);
