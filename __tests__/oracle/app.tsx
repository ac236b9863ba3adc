// One generated app, written once for each host and once for each kind of React Router alone.
import { act, render } from '@testing-library/react';
import React from 'react';
import { Provider } from 'react-redux';
import * as router from 'react-router';
import * as ours from 'redux-ahead';
import { flushPromises, makeStore } from '../support/basics';
import { Catch } from '../support/Catch';
import { createWindow, fakeScrolling } from '../support/fakeWindow';

export const flush = async (work = () => {}) => {
  await act(async () => (work(), flushPromises()));
  for (let round = 0; round < 3; round++) await act(flushPromises);
};

/** Requests by name. Once answered, a name is answered at once until it is closed again. */
function createGates() {
  const open = new Set();
  const waiting = new Map();
  return {
    pending: () => [...waiting.keys()],
    ask: (name) =>
      open.has(name)
        ? Promise.resolve()
        : new Promise((resolve) => waiting.set(name, [...(waiting.get(name) ?? []), resolve])),
    answer(name) {
      open.add(name);
      waiting.get(name)?.forEach((resolve) => resolve());
      waiting.delete(name);
    },
    close: (test) => open.forEach((name) => test(name) && open.delete(name)),
  };
}

/** The scenario's table, with the routes that every table has and an id for each. */
export function nodesOf({ table, loads }) {
  let count = 0;
  const number = ({ path, children, ...node }) => ({
    ...node,
    ...(path === 'index' ? { index: true } : { path }),
    name: `r${count++}`,
    children: children?.map(number),
  });
  const children = [
    { path: 'index', load: 'none' },
    { path: 'end/:n', load: loads.end },
    { path: 'hop', load: 'plain', sends: { by: 'loader', to: '/end/3' } },
    ...table,
    { path: '*', load: loads.rest },
  ];
  return [number({ path: '/', load: loads.root, children })];
}

export const WIDGET_FAILURE = 'the widget failed';

const STATE = { from: 'here' };
const NAV_LINKS = ['/', '/a', '/a/b', '/b', '/café', '/end/1'];
const withOneMore = (name) => (params) => (params.append(name, '1'), params);

/** `kind` is one of our hosts, or `declarative`, `instant` or `data`. The last two are data routers, and only `data` has loaders. */
export async function mountApp(kind, scenario) {
  const isOurs = kind === 'ReduxAsyncConnect' || kind === 'connectRoutes';
  const isDeclarative = kind === 'ReduxAsyncConnect' || kind === 'declarative';
  const { basename } = scenario;
  const { NavLink, useSearchParams } = isOurs ? ours : router;
  const gates = createGates();
  const tab = createWindow(basename ?? '/', { key: String(Math.random()), idx: 0 });
  const store = makeStore(undefined, { checks: false });
  const Step = React.createContext();
  const seen = { loads: 0, key: undefined };
  let dataRouter;

  /** What our `useSearchParams` knows, from a data router alone: the last query asked for at this path. */
  function useAsked() {
    const asked = React.useRef({});
    React.useEffect(() => {
      const note = ({ navigation, location }) => {
        const isHere = navigation.location?.pathname === location.pathname;
        const search = isHere ? navigation.location.search : navigation.location && asked.current.search;
        asked.current = { search, addsEntry: isHere && navigation.historyAction === 'PUSH' };
      };
      if (kind === 'data') note(dataRouter.state);
      return kind === 'data' ? dataRouter.subscribe(note) : undefined;
    }, []);
    return asked;
  }

  function Control({ step }) {
    const asked = useAsked();
    const { does, to, name, replace, state, preventScrollReset } = step;
    const options = { replace, state, preventScrollReset };
    const navigate = router.useNavigate();
    const [, setSearchParams] = useSearchParams();
    const Link = isOurs && does === 'our link' ? ours.Link : router.Link;
    const [, startTransition] = React.useTransition();
    const go = () => {
      const isAsElement = step.manner === 'as the element' && !preventScrollReset;
      if (does === 'navigate')
        return navigate(to, isAsElement ? { replace, state, relative: 'route' } : options);
      if (kind !== 'data') return setSearchParams(withOneMore(name), options);
      // React Router's hook builds on the page's query, and ours on the last one asked for at this path.
      const search = asked.current.search ?? dataRouter.state.location.search;
      // Intended: replacing a query that is still loading adds the entry which that was to add.
      const asPush = replace &&
        asked.current.addsEntry && { replace: false, preventScrollReset: step.wish || seen.keptScroll };
      return navigate(`?${withOneMore(name)(new URLSearchParams(search))}`, { ...options, ...asPush });
    };
    const onClick = () => (step.manner === 'transition' ? startTransition(() => void go()) : go());
    const target = router.createPath(router.useResolvedPath(to ?? '?a new query'));
    if (does.endsWith('link')) return <Link data-control={target} to={to} {...options} />;
    return <button data-control={target} onClick={onClick} />;
  }

  function Controls({ place }) {
    const step = React.useContext(Step);
    const wanted = step?.place === 'above' && !isDeclarative ? 'layout' : step?.place;
    return wanted === place && <Control step={step} />;
  }

  function Layout() {
    const { key, pathname, search, hash, state } = router.useLocation();
    React.useLayoutEffect(() => void Object.assign(seen, { key, moves: tab.moves.length }), [key]);
    return (
      <>
        {isOurs ? <ours.PageScroll /> : !isDeclarative && <router.ScrollRestoration />}
        <Controls place="layout" />
        {NAV_LINKS.map((to) => (
          <NavLink key={to} to={to} />
        ))}
        <p id="anchor">{JSON.stringify([pathname, search, hash, state])}</p>
        <router.Outlet />
      </>
    );
  }

  /** On React Router alone, the widget reads a promise that the app has kept. */
  const sources = new Map();
  function Widget({ node: { name, widget } }) {
    async function promise() {
      await gates.ask(`widget ${name}`);
      if (widget === 'fails') throw new Error(WIDGET_FAILURE);
      return `widget of ${name}`;
    }
    if (!sources.has(name))
      sources.set(name, isOurs ? ours.defineLoader({ key: `widget ${name}`, promise }) : promise());
    const read = isOurs ? ours.useLoaderValue : React.use;
    return read(sources.get(name));
  }

  function Page({ node }) {
    const params = JSON.stringify(router.useParams());
    return (
      <>
        {`${node.name}${params}`}
        <router.Link to="next" />
        {node.widget && (
          <Catch key={node.name}>
            <React.Suspense fallback="…">
              <Widget node={node} />
            </React.Suspense>
          </Catch>
        )}
        {node.children ? <router.Outlet /> : <Controls place="page" />}
      </>
    );
  }

  function Sender({ sends: { by, to } }) {
    // On a held page, this makes it render again and give <Navigate> a new state.
    ours.usePendingNavigation();
    const state = by === 'loader' ? undefined : isDeclarative ? { ...STATE } : STATE;
    return <router.Navigate to={to} replace={by !== 'push'} state={state} />;
  }

  function routeOf(node) {
    const { path, index, name, load, sends } = node;
    const redirects = sends?.by === 'loader';
    const view = sends ? <Sender sends={sends} /> : path === '/' ? <Layout /> : <Page node={node} />;
    const route = { path, index, element: view, children: node.children?.map(routeOf) };
    const ask = async (url) => {
      seen.loads++;
      if (load !== 'none' && kind !== 'instant')
        await gates.ask(`${load} ${name} ${load === 'lazy' ? '' : url}`);
      return redirects ? router.redirect(sends.to) : null;
    };
    if (kind === 'declarative' || (kind === 'instant' && !redirects)) return route;
    if (!isOurs) {
      const loader = ({ request }) =>
        ask(request.url.replace(`http://localhost${basename ?? ''}`, '').replace(/^\/?/, '/'));
      return { ...route, loader, shouldRevalidate: () => true };
    }
    const urlOf = ({ location }) => location.pathname + location.search;
    const item = { promise: (context) => ask(urlOf(context)) };
    if (load === 'lazy') {
      const lazy = () =>
        gates.ask(`lazy ${name} `).then(() => ({ element: view, promises: redirects ? [item] : [] }));
      return { ...route, element: undefined, lazy };
    }
    const loader =
      load === 'defined'
        ? ours.defineLoader({ key: name, args: urlOf, promise: ({ args }) => ask(args) })
        : item;
    return { ...route, promises: load === 'none' && !redirects ? [] : [loader] };
  }

  const routes = nodesOf(scenario).map(routeOf);
  if (!isDeclarative) {
    const table = isOurs
      ? ours.connectRoutes(routes, { store })
      : [{ ...routes[0], hydrateFallbackElement: <></> }];
    dataRouter = router.createBrowserRouter(table, { basename, window: tab });
    const { navigate } = dataRouter;
    dataRouter.navigate = (to, options) => (
      (seen.keptScroll = options?.preventScrollReset),
      navigate(to, options)
    );
  }
  const Plain = () => router.useRoutes(routes);
  function Parent() {
    const location = router.useLocation();
    const page = isOurs ? <ours.ReduxAsyncConnect routes={routes} helpers={{}} /> : <Plain />;
    return (
      <>
        <Controls place="above" />
        {isOurs && scenario.isUnderRoutes ? (
          <router.Routes location={{ ...location }}>
            <router.Route path="*" element={page} />
          </router.Routes>
        ) : (
          page
        )}
      </>
    );
  }
  // React Router alone runs <Navigate> twice in StrictMode, which is no model.
  const Mode = isOurs && scenario.isStrict ? React.StrictMode : React.Fragment;
  const tree = (step) => (
    <Mode>
      <Provider store={store}>
        <Step.Provider value={step}>
          {dataRouter ? (
            <router.RouterProvider router={dataRouter} />
          ) : (
            <router.BrowserRouter basename={basename} window={tab}>
              <Parent />
            </router.BrowserRouter>
          )}
        </Step.Provider>
      </Provider>
    </Mode>
  );

  fakeScrolling();
  let view;
  await flush(() => (view = render(tree())));
  return {
    tab,
    gates,
    seen,
    show: (step?) => flush(() => view.rerender(tree(step))),
    control: () => view.container.querySelector('[data-control]'),
    shownUrl: () => JSON.parse(view.container.querySelector('p').textContent).slice(0, 3).join(''),
    look: () => ({
      entries: tab.entries(),
      page: view.container.textContent,
      links: [...view.container.querySelectorAll('a:not([data-control])')].map(
        (link) => `${link.getAttribute('href')} ${link.className}`,
      ),
      scroll: window.scrollY,
    }),
    async unmount() {
      await flush(view.unmount);
      dataRouter?.dispose();
      view.container.remove();
    },
  };
}
