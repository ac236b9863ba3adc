import { useLoaderData } from 'react-router';
import { listRecords } from '../app/View.jsx';
import { runLoad } from '../app/workload.js';
import { mountWith, serveWith } from './dataRouter.jsx';

/** Loaders cannot read their parents' data, so those of a chain share their calls through the context. */
function fetchOnce({ api, calls }, { key, id }) {
  if (!calls.has(key)) calls.set(key, api.records(key, id));
  return calls.get(key);
}

const cacheFor = ({ options }) => ({
  create: (api) => ({ api, calls: new Map() }),
  load: (client, loads, params) =>
    Promise.all(
      loads.map((load) =>
        runLoad(load, params, (args) =>
          options.chained ? fetchOnce(client, args) : client.api.records(args.key, args.id),
        ),
      ),
    ),
  provide: (_, children) => children,
  Values: () => listRecords(useLoaderData()),
});

export const createServer = (workload) => serveWith(cacheFor(workload), workload);
export const mount = (workload, container) => mountWith(cacheFor(workload), workload, container);
