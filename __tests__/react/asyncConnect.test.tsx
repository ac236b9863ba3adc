import { fireEvent, render, screen } from '@testing-library/react';
import React from 'react';
import { Provider } from 'react-redux';
import { legacy_createStore } from 'redux';
import ts from 'typescript';
import * as library from 'redux-ahead';
import { asyncConnect, loadSuccess } from 'redux-ahead';
import { HOSTS, makeStore, mount, step } from '../support/app';

const item = (key) => ({ key, promise: async () => key.toUpperCase() });
const show = (route, options?) =>
  mount('ReduxAsyncConnect', [{ path: '/:id', ...route }], { url: '/7', ...options });
const View = ({ a, b = '' }) => a + b;

test('it is connect, plus the keys and the route props', async () => {
  const mapState = (state, { match }) => ({
    fromState: `${state.reduxAsyncConnect.loaded} ${match.params.id}`,
  });
  const Page = asyncConnect([item('a')], mapState, { set: (value) => loadSuccess('a', value) })(
    ({ a, fromState, set, route, location, own }) => (
      <button onClick={() => set('new')}>{[a, fromState, route.path, location.pathname, own].join()}</button>
    ),
  );
  const app = await show({ element: <Page own="mine" /> });
  await step(() => fireEvent.click(screen.getByRole('button')));
  expect(app.text()).toBe('new,true 7,/:id,/7,mine');
});

test('mergeProps finds the keys among the state props, and forwardRef reaches the instance', async () => {
  class Page extends React.Component {
    render = () => JSON.stringify(this.props);
  }
  const Connected = asyncConnect([item('a')], null, null, (stateProps) => stateProps, { forwardRef: true })(
    Page,
  );
  const ref = React.createRef();
  const app = await show({ element: <Connected ref={ref} /> });
  expect([app.text(), ref.current instanceof Page]).toEqual(['{"a":"A"}', true]);
});

test.each([
  ['over memo', () => asyncConnect([item('a')])(React.memo(View)), 'A'],
  ['inside memo', () => React.memo(asyncConnect([item('a')])(View)), 'A'],
  ['over lazy', () => asyncConnect([item('a')])(React.lazy(async () => ({ default: View }))), 'A'],
  ['twice', () => asyncConnect([item('b')])(asyncConnect([item('a')])(View)), 'AB'],
  [
    'inside a HOC that hoists statics',
    async () => (await import('react-redux')).connect()(asyncConnect([item('a')])(View)),
    'A',
  ],
])('it works %s', async (_, create, text) => {
  expect((await show({ Component: await create() })).text()).toBe(text);
});

test('it leaves the component as it is, and hoists its statics', () => {
  const Page = Object.freeze(Object.assign(() => null, { preload: 'own' }));
  expect([asyncConnect([item('a')])(Page).preload, Object.keys(Page)]).toEqual(['own', ['preload']]);
});

test.each([
  ['legacy', true],
  ['standard', false],
])('the HOCs run as %s decorators', async (_, experimentalDecorators) => {
  const source = `
    @asyncConnect([{ key: 'a', promise: async () => 'A' }])
    @withReduxFlow({ flag: 'b', getFetchAction: () => ({ type: 'B_REQUESTED' }) })
    @withFetchFlow({ flag: 'c', onRequest: async () => 'C' })
    class Page extends React.Component {
      render() { return [this.props.a, this.props.dataLoaded, this.props.c].join(); }
    }`;
  const { outputText } = ts.transpileModule(source, {
    compilerOptions: { experimentalDecorators, target: ts.ScriptTarget.ES2022 },
  });
  const Page = new Function('React', ...Object.keys(library), `${outputText}; return Page`)(
    React,
    ...Object.values(library),
  );
  const store = makeStore(undefined, {
    reducers: { loading: library.loadingReducer },
    middleware: [library.fetchFlowMiddleware],
  });
  const app = await show({ Component: Page }, { store });
  await app.dispatch({ type: 'B_SUCCESS' });
  expect(app.text()).toBe('A,true,C');
});

describe("in an app's unit tests", () => {
  test.each([[[]], [[() => ({})]]])('keyless items need no slice: %#', (rest) => {
    const Keyless = asyncConnect([{ promise() {} }], ...rest)(({ dispatch }) => typeof dispatch);
    const { container } = render(
      <Provider store={legacy_createStore(() => ({}))}>
        <Keyless />
      </Provider>,
    );
    expect(container.textContent).toBe('function');
  });

  test.each(HOSTS)('%s takes a preloaded slice with no loadState', async (host) => {
    const Component = asyncConnect([{ key: 'a', promise: async () => 'loaded' }])(({ a }) => a);
    const store = makeStore({ reduxAsyncConnect: { loaded: true } });
    expect((await mount(host, [{ path: '/', Component }], { store })).text()).toBe('loaded');
  });
});

test.each([
  ['a context that holds no store', { context: React.createContext('dark') }],
  ['a store of another library', { store: { getState: () => ({ bears: 1 }) } }],
  ['a Redux store without our slice', { store: legacy_createStore(() => ({})) }],
])("%s is an ordinary prop, and the values are still the page's", async (_, props) => {
  const Page = asyncConnect([item('a')])(View);
  expect((await show({ element: <Page {...props} /> })).text()).toBe('A');
});

describe.each([
  ['with nothing to map', []],
  ['with mapState', [() => ({})]],
])('%s, its own props choose the store', (_, rest) => {
  const Page = asyncConnect(
    [item('a')],
    ...rest,
  )(({ a, dispatch }) => <button onClick={() => dispatch(loadSuccess('a', 'new'))}>{a}</button>);
  const storeWith = (a) => makeStore({ reduxAsyncConnect: { loaded: true, loadState: {}, a } });
  const text = () => screen.getByRole('button').textContent;
  const click = () => step(() => fireEvent.click(screen.getByRole('button')));

  test('a store prop stands in for a Provider', async () => {
    render(<Page store={storeWith('given')} />);
    expect(text()).toBe('given');
    await click();
    expect(text()).toBe('new');
  });

  test('a context prop chooses among Providers', async () => {
    const [context, outer] = [React.createContext(null), storeWith('default')];
    render(
      <Provider store={outer}>
        <Provider store={storeWith('other')} context={context}>
          <Page context={context} />
        </Provider>
      </Provider>,
    );
    expect(text()).toBe('other');
    await click();
    expect([text(), outer.slice().a]).toEqual(['new', 'default']);
  });

  test.each(HOSTS)('a store prop wins over %s', async (host) => {
    const store = makeStore();
    await mount(host, [{ path: '/', element: <Page store={storeWith('given')} /> }], { store });
    expect(text()).toBe('given');
    await click();
    expect([text(), store.slice().a]).toEqual(['new', 'A']);
  });

  test("a store or a context of the app's own is an ordinary prop", async () => {
    const Shop = asyncConnect([item('a')], ...rest)(({ a, store, context }) => a + store.city + context.id);
    expect((await show({ element: <Shop store={{ city: 'Lima' }} context={{ id: 1 }} /> })).text()).toBe(
      'ALima1',
    );
  });
});
