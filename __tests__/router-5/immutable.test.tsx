import { fromJS, Map } from 'immutable';
import { combineReducers } from 'redux-immutable';
import { immutableCases } from '../support/immutableCases';
import { onEach, testSame } from './bothLibraries';
import { makeStore, mount, serve, step, view } from './kit';

const tableOf = (component) => [{ path: '/:id', component }];

immutableCases({
  step,
  storeOf: (root, state?) => makeStore(state, { root }),
  serve: (Page, url, store) => serve(tableOf(Page), url, { store }),
  mount: (Page, url, store, from) => mount(tableOf(Page), { url, store, from }),
});

const items = [{ key: 'item', promise: async ({ match }) => ({ ids: [match.params.id] }) }];
/** A new one each time: redux-connect writes its static on the component that it wraps. */
const itemView = () => (props) => view('page', 'id', 'owner')({ ...props, id: props.item?.ids[0] });

function withImmutableRoot(lib, toMutable = (state) => state.toJS()) {
  lib.setToImmutableStateFunc(fromJS);
  lib.setToMutableStateFunc(toMutable);
  const root = combineReducers({
    reduxAsyncConnect: lib.immutableReducer,
    user: (state = Map({ name: 'Ann' })) => state,
  });
  const routes = tableOf(
    lib.asyncConnect(items, (state) => ({ owner: state.getIn(['user', 'name']) }))(itemView()),
  );
  return { routes, storeOf: (state?) => lib.makeStore(state && fromJS(state), { root }) };
}

testSame(
  'an Immutable root through redux-immutable loads, hydrates and navigates as in redux-connect',
  async (lib) => {
    const { routes, storeOf } = withImmutableRoot(lib);
    const from = await lib.serve(routes, '/1', { store: storeOf() });
    const app = await lib.mount(routes, { from, store: storeOf(from.state) });
    await app.go('/2');
    expect([from.text, app.text()]).toEqual(['page(1,Ann)', 'page(2,Ann)']);
  },
);

testSame('an Immutable slice in a plain root does too', async (lib) => {
  // redux-connect calls both functions with the root as well as with the slice.
  lib.setToImmutableStateFunc((state) => (state.reduxAsyncConnect ? state : fromJS(state)));
  lib.setToMutableStateFunc(
    (state) => state.toJS?.() ?? { ...state, reduxAsyncConnect: state.reduxAsyncConnect.toJS() },
  );
  const root = (state, action) => ({
    reduxAsyncConnect: lib.immutableReducer(state?.reduxAsyncConnect, action),
  });
  const app = await lib.mount(tableOf(lib.asyncConnect(items)(itemView())), {
    url: '/1',
    store: lib.makeStore(undefined, { root }),
  });
  await app.go('/2');
  expect(app.text()).toBe('page(2,)');
});

test('unlike in redux-connect, the converters never get the root, and mapState gets the state itself', async () => {
  const answers = await onEach(async (lib) => {
    const toMutable = jest.fn((state) => state.toJS());
    const mapState = jest.fn(() => ({}));
    const store = withImmutableRoot(lib, toMutable).storeOf();
    await lib.mount(tableOf(lib.asyncConnect(items, mapState)(itemView())), { url: '/1', store });
    return {
      convertsRoot: toMutable.mock.calls.some(([state]) => state.has('user')),
      getsItself: mapState.mock.lastCall[0] === store.getState(),
    };
  });
  expect(answers).toEqual({
    theirs: { convertsRoot: true, getsItself: false },
    ours: { convertsRoot: false, getsItself: true },
  });
});
