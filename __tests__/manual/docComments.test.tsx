// Compiles and runs every `@example` in src/. An example imports nothing: it has the names of its entry, and those of
// fixtures/exampleApp.tsx. What it declares at its top level is then put to use, as `run` describes.
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import ts from 'typescript';
import { errorsOf, programOf, root } from '../support/compile';

const FIXTURES = join(__dirname, 'fixtures');
const MAIN = 'redux-ahead';
const ROUTER_5 = 'redux-ahead/react-router-5';
const APP = './exampleApp';
const ENTRY_OF_FOLDER = {
  'router-5': ROUTER_5,
  ...Object.fromEntries(
    ['browser', 'devtools', 'node', 'server', 'vite'].map((name) => [name, `${MAIN}/${name}`]),
  ),
};

// Jest cannot load these ES modules. Only a running server needs them.
jest.mock('vite', () => ({}));
jest.mock('@remix-run/node-fetch-server', () => ({ createRequestListener: () => () => {} }));

const load = (id) => jest.requireActual(id.startsWith('.') ? join(FIXTURES, id) : id);

const sources = readdirSync(join(root, 'src'), { recursive: true })
  .filter((path) => /\.tsx?$/.test(path))
  .map((path) => ({ path: path.replaceAll('\\', '/'), text: readFileSync(join(root, 'src', path), 'utf8') }));

const examples = sources.flatMap(({ path, text }) =>
  [...text.matchAll(/@example\n(.*?) \*\/\nexport (?:async )?\w+ (\w+)/gs)].map(([, comment, subject]) => {
    const entries = [ENTRY_OF_FOLDER[path.split('/')[0]] ?? MAIN, `${MAIN}/server`, ROUTER_5];
    const entry = entries.find((id) => subject in load(id));
    return { title: `src/${path} ${subject}`, entry, code: moduleOf(comment.replace(/^ \* ?/gm, ''), entry) };
  }),
);

/** A module whose default export runs the example, and gives what it declares. */
function moduleOf(example, entry) {
  const body = example.replace(/^export default /m, 'const exported = ');
  const declared = [...body.matchAll(/^(?:const|function) (\w+)/gm)].map(([, name]) => name);
  const scopes = entry === ROUTER_5 ? [entry, APP] : [entry, MAIN, APP];
  const imports = [...new Set(['React', ...body.match(/\w+/g)])].flatMap((word) => {
    const id = scopes.find((scope) => Object.hasOwn(load(scope), word));
    return id ? `import { ${word} } from '${id}';` : [];
  });
  return `import type { Article } from '${APP}'; ${imports.join(' ')} export default async () => {
${body}; return { ${declared.join()} }; };`;
}

/** Gives each example new modules, and for that entry the packages of the router-5 project. */
function resetModules(entry) {
  const { resolve } = createRequire(join(root, '__tests__/router-5/package.json'));
  jest.resetModules();
  for (const name of ['react', 'react-dom', 'react-dom/server', 'react-dom/test-utils', 'react-redux']) {
    jest.doMock(name, () => load(entry === ROUTER_5 ? resolve(name) : name));
  }
  // Version 5 has `Link` and `BrowserRouter` in a second package, which brings its own copy of the first.
  const dom = resolve('react-router-dom');
  jest.doMock('react-router', () =>
    entry === ROUTER_5
      ? { ...load(createRequire(dom).resolve('react-router')), ...load(dom) }
      : load('react-router'),
  );
}

/**
 * Runs the statements, and then uses what they declare. `App` and `router` are the whole app, `route` is visited, and a
 * default export that is a function answers a request. Any other component, loader or mutation gets a page of its own.
 */
async function run({ entry, code }) {
  resetModules(entry);
  const isRouter5 = entry === ROUTER_5;
  const { React, store, helpers, routes, inputs, showing, Spinner } = load(APP);
  const { ReduxAsyncConnect, useMutation, whenIdle } = load(isRouter5 ? ROUTER_5 : MAIN);
  const { Provider } = jest.requireMock('react-redux');
  const { BrowserRouter, RouterProvider } = jest.requireMock('react-router');
  const { act } = isRouter5 ? jest.requireMock('react-dom/test-utils') : React;

  async function step(work) {
    await act(async () => void (await work()));
    await act(() => whenIdle(store));
  }

  /** Renders it, points at and clicks on all that it shows, and removes it. */
  async function show(element) {
    const container = document.body.appendChild(document.createElement('div'));
    const reactRoot = isRouter5
      ? { render: (tree) => jest.requireMock('react-dom').render(tree, container) }
      : load('react-dom/client').createRoot(container);
    await step(() => reactRoot.render(<Provider store={store}>{element}</Provider>));
    expect(container.innerHTML).not.toContain('aria-busy');
    for (const node of container.querySelectorAll('*')) {
      await step(() => node.dispatchEvent(new MouseEvent('mouseover', { bubbles: true })));
      await step(() => node.click());
    }
    await step(() => reactRoot.render(<></>));
  }

  function visit(route) {
    history.replaceState(null, '', route.path.replace(/:\w+/g, 'FRA'));
    return show(
      <BrowserRouter>
        <ReduxAsyncConnect routes={[route, ...routes]} helpers={helpers} fallback={<Spinner />} />
      </BrowserRouter>,
    );
  }

  const senderOf = (mutation, input) =>
    function Sender() {
      const { mutate } = useMutation(mutation);
      return <button onClick={() => mutate(input)} />;
    };

  history.replaceState(null, '', '/countries/FRA');
  document.body.innerHTML = '<div id="root"></div>';
  const compilerOptions = {
    module: ts.ModuleKind.CommonJS,
    target: ts.ScriptTarget.ES2022,
    jsx: ts.JsxEmit.React,
  };
  const exports = {};
  new Function('require', 'exports', ts.transpileModule(code, { compilerOptions }).outputText)(load, exports);
  let declared;
  await step(async () => (declared = await exports.default()));

  const { App, router, route, exported } = declared;
  if (App)
    return show(
      <BrowserRouter>
        <App />
      </BrowserRouter>,
    );
  if (router) return show(<RouterProvider router={router} />);
  if (route) return visit({ ...showing(() => null), ...route });
  if (typeof exported === 'function') {
    const response = await exported(new Request(location.href));
    expect([response.status, await response.text()]).toEqual([200, expect.stringContaining('France')]);
  }
  const path = '/countries/:code';
  for (const [name, value] of Object.entries(declared)) {
    if (/^[A-Z]/.test(name)) await visit({ path, ...showing(value) });
    else if (value['@ahead']) await visit({ path, ...showing(() => null), promises: [value] });
    else if (value['@mutation']) await visit({ path, ...showing(senderOf(value, inputs[name])) });
  }
}

beforeAll(() => {
  globalThis.IS_REACT_ACT_ENVIRONMENT = true;
});

test('every example is found', () => {
  expect(examples).toHaveLength(sources.flatMap(({ text }) => text.match(/@example/g) ?? []).length);
});

test('the examples compile', () => {
  const files = examples.map(({ title, code }) => [
    join(FIXTURES, `${title.replace(/[/ ]/g, '_')}.tsx`),
    code,
  ]);
  expect(errorsOf(programOf([], {}, Object.fromEntries(files)))).toBe('');
}, 120_000);

test.each(examples.map((example) => [example.title, example]))('the example of %s runs', (_, example) =>
  run(example),
);
