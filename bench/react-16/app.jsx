// A React Router 5 app, as redux-connect's README sets it up. `library` is redux-connect or its replacement.
import { render, unmountComponentAtNode } from 'react-dom';
import ReactDOMServer from 'react-dom/server';
import { Provider } from 'react-redux';
import { renderRoutes } from 'react-router-config';
import { BrowserRouter, Link, StaticRouter, useParams } from 'react-router-dom';
import { combineReducers, createStore } from 'redux';
import { listRecords, View } from '../app/View.jsx';
import { hrefOf, idFor, toScriptJson } from '../app/workload.js';

const NextLink = ({ page }) => <Link to={hrefOf(page, Number(useParams().id) + 1)}>Next</Link>;

const toPlainItem = (load) => ({
  key: load.key,
  promise({ match, store, helpers }) {
    const needed = load.needs && store.getState().reduxAsyncConnect[load.needs.key];
    return helpers.api.records(load.key, idFor(load, match.params, needed));
  },
});

export function createApp({ asyncConnect, loadOnServer, reducer, ReduxAsyncConnect }, toItem = toPlainItem) {
  const rootReducer = combineReducers({ reduxAsyncConnect: reducer });

  const toRoute = (route, Link) => ({
    path: route.path && route.pattern,
    exact: !route.children,
    routes: route.children?.map((child) => toRoute(child, Link)),
    component: asyncConnect(route.loads.map(toItem))((props) => (
      <View route={route} outlet={route.children && renderRoutes(props.route.routes)} Link={Link}>
        {listRecords(route.loads.map(({ key }) => props[key]))}
      </View>
    )),
  });

  function createServer({ root, api }) {
    const routes = [toRoute(root)];
    return async (url) => {
      const store = createStore(rootReducer);
      const helpers = { api };
      const location = { pathname: url, search: '' };
      await loadOnServer({ store, routes, location, helpers });
      const html = ReactDOMServer.renderToString(
        <Provider store={store}>
          <StaticRouter location={location} context={{}}>
            <ReduxAsyncConnect routes={routes} helpers={helpers} />
          </StaticRouter>
        </Provider>,
      );
      return { html, state: toScriptJson(store.getState()) };
    };
  }

  function mount({ root, api }, container) {
    render(
      <Provider store={createStore(rootReducer)}>
        <BrowserRouter>
          <ReduxAsyncConnect routes={[toRoute(root, NextLink)]} helpers={{ api }} />
        </BrowserRouter>
      </Provider>,
      container,
    );
    return () => unmountComponentAtNode(container);
  }

  return { createServer, mount };
}
