import { Map } from 'immutable';
import { legacy_createStore } from 'redux';
import { endGlobalLoad, reducer } from 'redux-ahead';
import { HOSTS, mount, onServer, step } from '../support/app';
import { immutableCases } from '../support/immutableCases';

const tableOf = (Component) => [{ path: '/:id', Component }];

function storeOf(root, state?) {
  const store = legacy_createStore(root, state);
  return Object.assign(store, { slice: () => Map(store.getState()).get('reduxAsyncConnect') });
}

describe.each(HOSTS)('%s', (host) => {
  immutableCases({
    step,
    storeOf,
    serve: (Page, url, store) => onServer(host, tableOf(Page), url, { store }),
    mount: (Page, url, store, from) => mount(host, tableOf(Page), { url, store, from }),
  });
});

test('reducer names immutableReducer when it is given an Immutable slice', () => {
  expect(() => reducer(Map({ loaded: false }), endGlobalLoad())).toThrow('Mount immutableReducer');
});
