// All that `connect` allows the callers of `asyncConnect`, on redux-connect and on this entry.
import React from 'react';
import ReactDOM from 'react-dom';
import { connect, Provider } from 'react-redux';
import { createStore } from 'redux';
import { onEach, testSame } from './bothLibraries';
import { step, takeLogs, view } from './kit';

const items = () => [{ key: 'a', promise: async () => 'loaded' }];
const keyless = () => [{ promise: async () => {} }];
const plain = (value) =>
  JSON.parse(JSON.stringify(value, (_, inner) => (typeof inner === 'function' ? 'function' : inner)));
const Dump = (props) => JSON.stringify(plain(Object.entries(props).sort()));

/** redux-connect writes its static on what it wraps. */
const fresh = (render) => (props) => render(props);

/** As redux-mock-store makes one. */
function testStore(state) {
  const actions = [];
  return {
    actions,
    getState: () => state,
    subscribe: () => () => {},
    dispatch: (action) => actions.push(action),
  };
}

/** Renders with no host and no router, as an app's unit tests do. */
async function alone(element) {
  const root = document.createElement('div');
  const show = (next) => step(() => ReactDOM.render(next, root));
  await show(element);
  return { show, text: () => root.textContent };
}

/** `scenario` gives the same on both libraries, and that is `expected` if there is one. */
const testEqual = (name, scenario, expected?) =>
  test(name, async () => {
    const { ours, theirs } = await onEach(scenario);
    expect(theirs).toEqual(expected ?? expect.anything());
    expect(ours).toEqual(theirs);
  });

/** Mounts a page, and then changes its own props, a loaded value and another slice. Gives what `note` was told at each. */
async function callsOf(lib, argumentsFor, own = { id: 1 }) {
  let calls = [];
  const note = (...args) => void calls.push(plain(args));
  const Page = lib.asyncConnect(items(), ...argumentsFor(note))((props) => (note('render', props), null));
  const count = (state = 0, { type }) => state + Number(type === 'count');
  const store = lib.makeStore(
    { reduxAsyncConnect: { loaded: true, loadState: {}, a: 'first' } },
    { reducers: { count } },
  );
  const element = (props) => (
    <Provider store={store}>
      <Page {...props} />
    </Provider>
  );
  const app = await alone(element(own));
  // How often React renders for one change is not a promise of either library.
  const take = () => [[...new Set(calls.map((call) => JSON.stringify(call)))].sort(), (calls = [])][0];
  const steps = [take()];
  for (const change of [
    () => app.show(element(own)),
    () => app.show(element({ ...own, id: 2 })),
    () => step(() => store.dispatch(lib.loadSuccess('a', 'second'))),
    () => step(() => store.dispatch({ type: 'count' })),
  ]) {
    await change();
    steps.push(take());
  }
  return steps;
}

describe('what the functions are given, and when', () => {
  const CASES = {
    'no functions': () => [],
    'mapState with own props': (note) => [({ count }, own) => (note('state', own), { count })],
    'mapState whose own props have a default': (note) => [
      ({ count }, own = 'none') => (note('state', own), { count }),
    ],
    'mapState with rest arguments': (note) => [(...args) => (note('state', args.length, args[1]), {})],
    'mapState that returns nothing': () => [() => {}],
    'mapState that is no function': () => [{}],
    'mapDispatch as an object': () => [null, { greet: () => ({ type: 'greet' }) }],
    'mapDispatch with own props': (note) => [null, (_, own) => (note('dispatch', own), { greet() {} })],
    'mapDispatch without them': (note) => [
      null,
      function (_) {
        return (note('dispatch', arguments.length), { greet() {} });
      },
    ],
    'mapDispatch that disowns them': (note) => [
      null,
      Object.assign((...args) => (note('dispatch', args.length), {}), { dependsOnOwnProps: false }),
    ],
    'a mapDispatch factory': (note) => [
      null,
      (_) => (note('factory'), (_, own) => (note('dispatch', own), { greet() {} })),
    ],
    mergeProps: (note) => [
      ({ count }) => ({ count }),
      null,
      (...args) => (note('merge', args), { ...args[2], ...args[0] }),
    ],
    'mergeProps that leaves out the state props': () => [null, null, (_, __, own) => own],
    'mergeProps that returns a constant': () => [null, null, () => ({ same: true })],
    areOwnPropsEqual: (note) => [
      null,
      null,
      null,
      { areOwnPropsEqual: (next, last) => (next.id !== last.id && note('own', next, last), true) },
    ],
    areMergedPropsEqual: () => [
      null,
      null,
      (state, _, own) => ({ ...own, ...state }),
      { areMergedPropsEqual: (next, last) => next.a === last.a },
    ],
    areStatePropsEqual: () => [
      ({ count }) => ({ count }),
      null,
      null,
      { areStatePropsEqual: (next, last) => next.a === last.a },
    ],
  };
  for (const [name, argumentsFor] of Object.entries(CASES)) {
    testEqual(name, (lib) => callsOf(lib, argumentsFor));
  }

  testEqual("the parent's prop with the name of a key stays an own prop, and the value wins", (lib) =>
    callsOf(lib, CASES.mergeProps, { id: 1, a: 'own' }),
  );

  testEqual('with pure: false, it renders for any change, and ends on the newest value', async (lib) =>
    (await callsOf(lib, () => [null, null, null, { pure: false }])).map((calls) => calls.slice(-1)),
  );

  testSame('on a route, own props are the route props alone', async (lib) => {
    const keysOf = (props) => Object.keys(props).sort().join();
    const Page = lib.asyncConnect(
      items(),
      (_, own) => ({ ofState: keysOf(own) }),
      (_, own) => ({ ofDispatch: keysOf(own) }),
      (state, dispatch, own) => ({ ...state, ...dispatch, ofMerge: keysOf(own) }),
    )(fresh(Dump));
    const routes = [{ component: Page }];
    expect((await lib.mount(routes, { from: await lib.serve(routes, '/') })).text()).toContain(
      'history,location',
    );
  });
});

describe.each([
  ['with no functions', []],
  ['with mapState', [({ name }) => ({ name })]],
])('its props and stores, %s', (_, rest) => {
  const stateWith = (name) => ({ name, reduxAsyncConnect: { a: `of ${name}` } });
  const Sender = ({ a, name, dispatch }) => (dispatch({ type: 'sent' }), `${a} ${name}`);
  const pageOf = (lib, list = items()) => lib.asyncConnect(list, ...rest)(fresh(Sender));
  const outcomeOf = (app, stores) => [app.text(), stores.map(({ actions }) => actions.length > 0)];

  testEqual('a store prop stands in for a Provider', async (lib) => {
    const [Page, store] = [pageOf(lib), testStore(stateWith('prop'))];
    return outcomeOf(await alone(<Page store={store} />), [store]);
  });

  testEqual('a store prop wins over the host', async (lib) => {
    const [Page, store] = [pageOf(lib), testStore(stateWith('prop'))];
    const component = Object.assign(() => <Page store={store} />, {
      reduxAsyncConnect: Page.reduxAsyncConnect,
    });
    return outcomeOf(await lib.mount([{ component }]), [store]);
  });

  testEqual("a store or context prop of the app's own is passed on", async (lib) => {
    const Page = lib.asyncConnect(items(), ...rest)(fresh(Dump));
    const element = <Page store={{ city: 'Lima' }} context={{ id: 1 }} />;
    return (await alone(<Provider store={testStore(stateWith('provided'))}>{element}</Provider>)).text();
  });

  testEqual('a context prop chooses the Provider', async (lib) => {
    const [Page, context] = [pageOf(lib), React.createContext(null)];
    const stores = [testStore(stateWith('default')), testStore(stateWith('other'))];
    const inner = (
      <Provider store={stores[1]} context={context}>
        <Page context={context} />
      </Provider>
    );
    return outcomeOf(await alone(<Provider store={stores[0]}>{inner}</Provider>), stores);
  });

  testEqual('so does the context option', async (lib) => {
    const [context, store] = [React.createContext(null), testStore(stateWith('other'))];
    const Page = lib.asyncConnect(items(), rest[0], null, null, { context })(fresh(Sender));
    return outcomeOf(
      await alone(
        <Provider store={store} context={context}>
          <Page />
        </Provider>,
      ),
      [store],
    );
  });

  testEqual('keyless items need no slice, and dispatch to the nearest Provider', async (lib) => {
    const [Page, store] = [pageOf(lib, keyless()), testStore({ name: 'bare' })];
    const component = Object.assign(
      () => (
        <Provider store={store}>
          <Page />
        </Provider>
      ),
      { reduxAsyncConnect: Page.reduxAsyncConnect },
    );
    return [
      outcomeOf(await alone(component()), [store]),
      outcomeOf(await lib.mount([{ component }]), [store]),
    ];
  });

  testEqual(
    'it follows a real store that is given as a prop',
    async (lib) => {
      const Page = lib.asyncConnect(items(), ...rest)(view('page', 'a'));
      const store = createStore((state, action) => ({
        reduxAsyncConnect: lib.reducer(state?.reduxAsyncConnect, action),
      }));
      const app = await alone(<Page store={store} />);
      await step(() => store.dispatch(lib.loadSuccess('a', 'new')));
      return app.text();
    },
    'page(new)',
  );
});

describe.each([
  ['with no functions', []],
  ['with mapState', [({ reduxAsyncConnect }) => ({ copy: reduxAsyncConnect.rows })]],
])('connected rows of a page %s', (_, rest) => {
  function routesOf(lib, titleOf) {
    const Row = connect(({ reduxAsyncConnect }, { id }) => ({ title: titleOf(reduxAsyncConnect.rows[id]) }))(
      ({ title = null }) => title,
    );
    const promise = async ({ location }) =>
      location.search ? { c: { title: 'C' } } : { a: { title: 'A' }, b: { title: 'B' } };
    const List = ({ rows = {} }) => Object.keys(rows).map((id) => <Row key={id} id={id} />);
    return [{ component: lib.asyncConnect([{ key: 'rows', promise }], ...rest)(List) }];
  }

  testEqual(
    'hear of a change after their page, so one that is removed never looks for itself',
    async (lib) => {
      const seen = [];
      const app = await lib.mount(routesOf(lib, (row) => (seen.push(!!row), row.title)));
      await app.dispatch(lib.loadSuccess('rows', { a: { title: 'a' } }));
      return [app.text(), seen.every(Boolean)];
    },
    ['a', true],
  );

  test('differ on a navigation, where they see the next value while their page has the last', async () => {
    const results = await onEach(async (lib) => {
      const seen = [];
      const app = await lib.mount(routesOf(lib, (row) => (seen.push(!!row), row?.title)));
      await app.go('/?next');
      return [app.text(), seen.every(Boolean)];
    });
    expect(results).toEqual({ theirs: ['C', true], ours: ['C', false] });
  });
});

describe('refs', () => {
  class Page extends React.Component {
    render = () => JSON.stringify(Object.keys(this.props).sort());
  }
  const Field = React.forwardRef((_, ref) => <input ref={ref} />);

  testEqual(
    'forwardRef reaches a class, a forwardRef component and a callback, and adds no prop',
    async (lib) => {
      const wrap = (component) =>
        lib.asyncConnect(items(), null, null, null, { forwardRef: true })(component);
      const [Class, Forwarding] = [wrap(class extends Page {}), wrap({ ...Field })];
      const [ref, seen] = [React.createRef(), []];
      const store = testStore({ reduxAsyncConnect: {} });
      const app = await alone(
        <Provider store={store}>
          <Class ref={ref} />
          <Forwarding ref={(node) => seen.push(node?.tagName)} />
        </Provider>,
      );
      const whileMounted = [ref.current instanceof Page, app.text()];
      await app.show(null);
      return [...whileMounted, ref.current, seen[0]];
    },
    [true, '["a","dispatch"]', null, 'INPUT'],
  );

  testEqual(
    'without it, a ref stays empty',
    async (lib) => {
      const [Class, ref] = [lib.asyncConnect(items())(class extends Page {}), React.createRef()];
      await alone(<Class ref={ref} store={testStore({ reduxAsyncConnect: {} })} />);
      takeLogs();
      return [ref.current];
    },
    [null],
  );
});

describe.each([
  ['loaded', { loaded: true, a: 'preloaded' }],
  ['not loaded', { a: 'preloaded' }],
  ['empty', {}],
])('a preloaded slice with no loadState that is %s', (_, reduxAsyncConnect) => {
  testSame('works on both sides', async (lib) => {
    const routes = [{ path: '/:id?', component: lib.asyncConnect(items())(view('page', 'a')) }];
    await lib.serve(routes, '/', { store: lib.makeStore({ reduxAsyncConnect }) });
    const app = await lib.mount(routes, { store: lib.makeStore({ reduxAsyncConnect }) });
    await app.go('/2');
    expect(app.text()).toBe('page(loaded)');
  });
});

describe('what redux-connect lacks', () => {
  const text = async (lib, ...rest) => {
    const Page = lib.asyncConnect(items(), ...rest)(view('page', 'seen'));
    const store = lib.makeStore({ reduxAsyncConnect: { a: 'first' } });
    const app = await alone(<Page store={store} id="7" />);
    await step(() => store.dispatch(lib.loadSuccess('a', 'second')));
    return app.text();
  };

  test.each([
    [
      'a mapState factory works',
      [
        () =>
          (_, { id }) => ({ seen: id }),
      ],
      'page(7)',
    ],
    ['mapState can read a value from its own props', [(_, { a }) => ({ seen: a })], 'page(second)'],
    ['so can mapDispatch', [null, (_, { a }) => ({ seen: a })], 'page(second)'],
    ['so can mergeProps', [null, null, (_, __, { a }) => ({ seen: a })], 'page(second)'],
  ])('%s', async (_, rest, ours) => {
    expect(await onEach((lib) => text(lib, ...rest))).toEqual({ theirs: 'page()', ours });
  });

  test('a new value arrives whatever areStatesEqual says', async () => {
    const merge = (state) => ({ seen: state.a });
    const texts = await onEach((lib) => text(lib, null, null, merge, { areStatesEqual: () => true }));
    expect(texts).toEqual({ theirs: 'page(first)', ours: 'page(second)' });
  });

  test('inside a page, a component that is no route gets the route props too, and its name differs', async () => {
    const results = await onEach(async (lib) => {
      const Page = lib.asyncConnect(keyless())(function Inner(props) {
        return Object.keys(props).sort().join();
      });
      const component = Object.assign(() => <Page />, { reduxAsyncConnect: Page.reduxAsyncConnect });
      return [(await lib.mount([{ component }])).text(), Page.displayName];
    });
    expect(results).toEqual({
      theirs: ['dispatch', 'Connect(Inner)'],
      ours: ['dispatch,location,match,route', 'AsyncConnect(Inner)'],
    });
  });
});
