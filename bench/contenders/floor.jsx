// The work that nobody with a Redux store can avoid: no router, no flags, no cache.
import { configureStore } from '@reduxjs/toolkit';
import { renderToString } from 'react-dom/server';
import { Provider, useSelector } from 'react-redux';
import { Records, View } from '../app/View.jsx';
import { idFor, toScriptJson } from '../app/workload.js';

const reducer = (state = {}, { type, key, records }) =>
  type === 'loaded' ? { ...state, [key]: records } : state;

const Value = ({ name }) => <Records records={useSelector((state) => state[name])} />;

const Branch = ({ branch: [route, ...below] }) => (
  <View route={route} outlet={below.length > 0 && <Branch branch={below} />}>
    {route.loads.map(({ key }) => (
      <Value key={key} name={key} />
    ))}
  </View>
);

export function createServer({ root, api }) {
  const branches = new Map(
    root.children.flatMap((section) => section.children.map((page) => [page.name, [root, section, page]])),
  );
  return async (url) => {
    const branch = branches.get(/p\d+/.exec(url)[0]);
    const params = { id: /\/(\d+)/.exec(url)[1] };
    const store = configureStore({ reducer });
    const started = new Map();
    for (const load of branch[2].allLoads) {
      const run = async (needed) => {
        const records = await api.records(load.key, idFor(load, params, needed));
        return store.dispatch({ type: 'loaded', key: load.key, records }).records;
      };
      started.set(load, load.needs ? started.get(load.needs).then(run) : run());
    }
    await Promise.all(started.values());
    const html = renderToString(
      <Provider store={store}>
        <Branch branch={branch} />
      </Provider>,
    );
    return { html, state: toScriptJson(store.getState()) };
  };
}
