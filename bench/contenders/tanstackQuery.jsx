import {
  dehydrate,
  QueryClient,
  QueryClientProvider,
  useQuery,
  useSuspenseQuery,
} from '@tanstack/react-query';
import { useLoaderData } from 'react-router';
import { Records } from '../app/View.jsx';
import { loadQueries, mountWith, serveWith } from './dataRouter.jsx';

function cacheFor({ api }) {
  const queryOf = ({ key, id }) => ({ queryKey: [key, id], queryFn: () => api.records(key, id) });
  const Value = ({ args }) => <Records records={useSuspenseQuery(queryOf(args)).data} />;
  return {
    // Without a staleTime, each component would load again as it mounts.
    create: () => new QueryClient({ defaultOptions: { queries: { staleTime: 60_000 } } }),
    load: (client, loads, params) =>
      loadQueries(loads, params, (args) => client.query({ ...queryOf(args), staleTime: 'static' })),
    provide: (client, children) => <QueryClientProvider client={client}>{children}</QueryClientProvider>,
    dehydrate,
    dispose: (client) => client.clear(),
    prefetches: true,
    Values: () => useLoaderData().map((args, at) => <Value key={at} args={args} />),
    Widget: ({ name }) => <Records records={useQuery(queryOf({ key: name, id: 0 })).data} />,
  };
}

export const createServer = (workload) => serveWith(cacheFor(workload), workload);
export const mount = (workload, container) => mountWith(cacheFor(workload), workload, container);
