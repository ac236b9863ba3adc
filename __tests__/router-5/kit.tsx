// Runs a version 5 app on React 16, with a real redux 4 store and a real router.
import { createMemoryHistory } from 'history';
import React from 'react';
import ReactDOM from 'react-dom';
import { renderToString } from 'react-dom/server';
import { act } from 'react-dom/test-utils';
import { Provider } from 'react-redux';
import { Router, StaticRouter } from 'react-router';
import { renderRoutes } from 'react-router-config';
import { applyMiddleware, combineReducers, createStore } from 'redux';
import * as ahead from 'redux-ahead/react-router-5';
import { flushPromises, takeLogs } from '../support/basics';

export { source, takeLogs } from '../support/basics';

/**
 * Does something, and lets React finish with it. The work is outside `act`, which would batch
 * the updates that React 16 renders one by one when they come from a promise.
 */
export async function step(work: () => unknown = () => {}) {
  await act(async () => {
    await Promise.resolve();
    void work();
    await flushPromises();
  });
  for (let round = 0; round < 3; round++) await act(flushPromises);
}

export const answer = (promise, value?) => step(() => promise.last.resolve(value));
export const refuse = (promise, error) => step(() => promise.last.reject(error));

const containers = [];

export async function unmountAll() {
  for (const container of containers.splice(0)) await step(() => ReactDOM.unmountComponentAtNode(container));
}

afterEach(unmountAll);

/** jsdom has a `window`, so react-redux and we take it for a browser. The example's test has a real server. */
function renderOnServer(element) {
  const before = takeLogs();
  const html = renderToString(element);
  const logs = takeLogs().split(/^(?=Warning: )/m);
  expect(before + logs.filter((log) => !log.startsWith('Warning: useLayoutEffect')).join('')).toBe('');
  return html;
}

/** A route's component that shows `name(prop,prop)`, then its child routes. */
export const view = (name, ...keys) =>
  function View(props) {
    return (
      <div>
        {`${name}(${keys.map((key) => props[key] ?? '').join()})`}
        {renderRoutes(props.route?.routes)}
      </div>
    );
  };

/** `library` is this entry or redux-connect. `onStart` hears of each server render and each mounted app. */
export function kitFor(library, onStart = (_app) => {}) {
  const { ReduxAsyncConnect, loadOnServer, reducer } = library;

  function makeStore(state?, { reducers = {}, middleware = [], root = undefined } = {}) {
    const actions = [];
    const record = () => (next) => (action) => {
      actions.push(action);
      return next(action);
    };
    const store = createStore(
      root ?? combineReducers({ reduxAsyncConnect: reducer, ...reducers }),
      state,
      applyMiddleware(...middleware, record),
    );
    const log = () =>
      actions.map(({ type, payload }) =>
        `${type.replace(/^@redux-conn\/|_GLOBAL_LOAD/g, '')} ${payload?.key ?? ''}`.trim(),
      );
    return Object.assign(store, { actions, log, slice: () => store.getState().reduxAsyncConnect });
  }

  async function serve(routes, url, { store = makeStore(), hostProps = {}, ...options } = {}) {
    const { pathname, search } = new URL(url, 'http://localhost');
    const result = await loadOnServer({ store, routes, location: { pathname, search }, ...options });
    const context = {};
    const html = result?.redirect
      ? ''
      : renderOnServer(
          <Provider store={store}>
            <StaticRouter location={url} context={context} basename={options.basename}>
              <ReduxAsyncConnect routes={routes} {...hostProps} />
            </StaticRouter>
          </Provider>,
        );
    const state = JSON.parse(JSON.stringify(store.getState()));
    onStart({ store, html: () => html });
    return { result, store, context, html, state, url, text: html.replace(/<[^>]*>/g, '') };
  }

  /** `from` is what `serve` gave, to hydrate. `around` replaces the Provider and the router. Other options are the host's props. */
  async function mount(routes, options = {}) {
    const {
      from,
      url = from?.url ?? '/',
      store = makeStore(from?.state),
      history = createMemoryHistory({ initialEntries: [url] }),
      beside,
      around = (host) => (
        <Provider store={store}>
          {beside}
          <Router history={history}>{host}</Router>
        </Provider>
      ),
      ...props
    } = options;
    const container = document.createElement('div');
    containers.push(container);
    container.innerHTML = from?.html ?? '';
    const element = (more?) => around(<ReduxAsyncConnect routes={routes} {...props} {...more} />);
    const app = {
      store,
      history,
      html: () => container.innerHTML,
      text: () => container.textContent,
      url: () => history.createHref(history.location),
      go: (...to) => step(() => history.push(...to)),
      back: () => step(history.goBack),
      dispatch: (action) => step(() => store.dispatch(action)),
      rerender: (more?) => step(() => ReactDOM.render(element(more), container)),
      unmount: () => step(() => ReactDOM.unmountComponentAtNode(container)),
    };
    onStart(app);
    await step(() => (from ? ReactDOM.hydrate : ReactDOM.render)(element(), container));
    return app;
  }

  return { makeStore, serve, mount };
}

export const { makeStore, serve, mount } = kitFor(ahead);
