import loadable from '@loadable/component';
import hoistStatics from 'hoist-non-react-statics';
import React from 'react';
import { connect } from 'react-redux';
import { withRouter } from 'react-router';
import { compose } from 'redux';
import { testSame } from './bothLibraries';
import { answer, source, step, view } from './kit';

const items = [{ key: 'a', promise: async ({ location }) => location.pathname }];
const framed = (Inner) => (props) => (
  <section>
    <Inner {...props} />
  </section>
);

describe('asyncConnect among other wrappers, as in redux-connect', () => {
  const arrangements = {
    'outside connect and withRouter': (load) => compose(load, connect(), withRouter, framed),
    'inside connect and withRouter': (load) => compose(connect(), withRouter, load),
    'inside a wrapper that hoists statics': (load) =>
      compose((Inner) => hoistStatics(framed(Inner), Inner), load),
    'inside a wrapper to which its static is copied by hand': (load) =>
      compose((Inner) => Object.assign(framed(Inner), { reduxAsyncConnect: Inner.reduxAsyncConnect }), load),
    'around memo': (load) => compose(load, React.memo),
  };
  for (const [name, arrange] of Object.entries(arrangements)) {
    testSame(`it loads ${name}`, async (lib) => {
      const routes = [{ component: arrange(lib.asyncConnect(items))(view('page', 'a')) }];
      const from = await lib.serve(routes, '/1');
      const app = await lib.mount(routes, { from });
      await app.go('/2');
      expect([from.text, app.text()]).toEqual(['page(/1)', 'page(/2)']);
    });
  }

  testSame('it loads around a loadable component, and keeps its load()', async (lib) => {
    const code = source();
    const Page = lib.asyncConnect([...items, { promise: () => Page.load() }])(loadable(code));
    const app = await lib.mount([{ path: '/lazy', component: Page }, { component: view('home') }]);
    await app.go('/lazy');
    expect(app.text()).toBe('home()');
    await answer(code, { default: view('lazy', 'a') });
    await step(() => code.calls.forEach(({ resolve }) => resolve({ default: view('lazy', 'a') })));
    expect(app.text()).toBe('lazy(/lazy)');
  });

  testSame('the statics of a class are hoisted, inherited ones too', async (lib) => {
    class Base extends React.Component {
      static section = 'shop';
    }
    class Page extends Base {
      static title = 'Cart';
      static defaultProps = { b: 'default' };
      render = () => view('page', 'a', 'b')(this.props);
    }
    const Wrapped = lib.asyncConnect(items)(Page);
    expect([Wrapped.title, Wrapped.section, Wrapped.WrappedComponent]).toEqual(['Cart', 'shop', Page]);
    expect((await lib.serve([{ component: Wrapped }], '/')).text).toBe('page(/,default)');
  });
});

describe("connect's arguments, as in redux-connect", () => {
  testSame('a page gets the same props', async (lib) => {
    const Page = lib.asyncConnect(items)((props) => Object.keys(props).sort().join());
    const { text } = await lib.serve([{ component: Page }], '/');
    expect(text).toBe('a,dispatch,history,location,match,route,staticContext');
  });

  testSame('mapState, mapDispatch and mergeProps get the values as state props', async (lib) => {
    const Page = lib.asyncConnect(
      items,
      (state, { match }) => ({ id: match.params.id, a: 'overridden' }),
      { greet: () => ({ type: 'greet' }) },
      (stateProps, { greet }, { location }) => ({
        greet,
        text: [stateProps.id, stateProps.a, location.search].join(),
      }),
    )(function Greeter({ text, greet }) {
      React.useEffect(() => void greet(), [greet]);
      return text;
    });
    const routes = [{ path: '/:id', component: Page }];
    const app = await lib.mount(routes, { from: await lib.serve(routes, '/7?q') });
    expect([app.text(), app.store.log()]).toEqual(['7,/7,?q', ['greet']]);
  });

  testSame('forwardRef reaches the instance', async (lib) => {
    class Page extends React.Component {
      render = () => 'page';
    }
    const ref = React.createRef();
    const Wrapped = lib.asyncConnect(items, null, null, null, { forwardRef: true })(Page);
    await lib.mount([{ component: hoistStatics(() => <Wrapped ref={ref} />, Wrapped) }]);
    expect(ref.current).toBeInstanceOf(Page);
  });

  testSame('a component outside the host reads the key that a route loaded', async (lib) => {
    const Header = lib.asyncConnect(items)(view('header', 'a'));
    const app = await lib.mount([{ component: lib.asyncConnect(items)(view('page')) }], {
      beside: <Header />,
    });
    await app.go('/2');
    expect(app.text()).toBe('header(/2)page()');
  });
});
