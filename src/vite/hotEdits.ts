// Adds to the browser's modules what React Refresh lacks: edits to loaders and to routes apply in place.
import type { DevEnvironment, Plugin, Rollup } from 'vite';
import { fieldsOf } from '../state/values';
import { ERROR_EVENT, hotScript, RELOAD_EVENT } from './hotScript';
import { withBrowserPlace } from './overlay';
import { applyEdits, importsIn, nodesIn, pathOf, textOf } from './syntax';
import type { Imported, SyntaxNode } from './syntax';

const HOT = 'virtual:redux-ahead/hot';

const STARTS_APP = /from\s*["']redux-ahead\/browser["']/;
const DEFINES_LOADERS = /\bdefine(Infinite)?Loader\(/;
/** Their loaders hang on a component, where only the route table looks for them. */
const DECLARES_ON_COMPONENT =
  /\b(asyncConnect|withInitialProps|withReduxFlow)\(|\bgetInitialProps\b|\.reduxAsyncConnect\s*=[^=]/;

/** Where the `routes` of `startApp({ routes })` is imported from. Any other way to give them reloads the page. */
function findRoutes(program: object): Imported | undefined {
  const imports = importsIn(program);
  const start = imports.find(({ exported }) => exported === 'startApp');
  const call = start && nodesIn(program).find(({ callee }) => callee?.name === start.name);
  const option = call?.arguments?.[0]?.properties?.find(({ key }) => key?.name === 'routes');
  return imports.find(({ name }) => name === fieldsOf(option?.value).name);
}

// Vite finds what a module accepts by reading it, so each `accept` must be spelled out there.
const acceptRoutes = ({ name, file, exported }: Imported): string =>
  `import.meta.hot.accept(${JSON.stringify(file)}, (next) => next && __aheadHot.swapRoutes(${name}, next[${JSON.stringify(exported)}]));`;
const PASS_ON = 'import.meta.hot.accept((next) => next && import.meta.hot.invalidate());';
const PASS_ON_UNLESS_SAME =
  'import.meta.hot.accept((next) => next && __aheadHot.passOnUnlessSame(import.meta.hot, import.meta.url, next));';

/** The import is first, so that it runs before the app's own modules. No line moves, so the source map holds. */
const withFooter = (code: string, footer: string): string =>
  `import * as __aheadHot from '${HOT}';${code}\n${footer}\n`;

/** The callees by which a module accepts its own edits, as Vite's HMR API defines them. React's plugins add one. */
const findOwnAccepts = (program: object): SyntaxNode[] =>
  nodesIn(program).flatMap(({ callee, arguments: [first] = [] }) => {
    const namesImports = textOf(first) !== undefined || first?.type === 'ArrayExpression';
    return callee && pathOf(callee) === 'import.meta.hot.accept' && !namesImports ? callee : [];
  });

function adaptModule(context: Rollup.PluginContext, code: string): string | undefined {
  const declares = DECLARES_ON_COMPONENT.test(code);
  const exportsLoaders = DEFINES_LOADERS.test(code) && /^export\b/m.test(code);
  if (!declares && !exportsLoaders) return undefined;
  const acceptsItself = findOwnAccepts(context.parse(code)).length > 0;
  if (acceptsItself) return declares ? withFooter(code, PASS_ON) : undefined;
  return exportsLoaders ? withFooter(code, PASS_ON_UNLESS_SAME) : undefined;
}

/**
 * The routes' edits are the entry's to accept. If their file has components, React's plugin would accept them first
 * and then give them up, and Vite reloads the page for that.
 */
const withoutOwnAccepts = (context: Rollup.PluginContext, code: string): string =>
  applyEdits(
    code,
    // A call that does nothing, whatever its arguments.
    findOwnAccepts(context.parse(code)).map(({ start, end }) => ({ start, end, text: 'Object' })),
  );

export function hotEditsPlugin(): Plugin {
  /** The id of the routes' module, by that of the entry which accepts it. */
  const routeFiles = new Map<string, string | undefined>();

  async function adaptEntry(context: Rollup.PluginContext, code: string, id: string): Promise<string> {
    const routes = findRoutes(context.parse(code));
    routeFiles.set(id, routes && (await context.resolve(routes.file, id))?.id);
    return withFooter(code, routes ? acceptRoutes(routes) : '');
  }

  /**
   * Vite keeps a module that accepts an import as it is, with that import's old URL. After a reload, the pages would
   * import one copy of the routes and the entry another.
   */
  function renewEntries({ moduleGraph }: DevEnvironment): void {
    for (const id of routeFiles.keys()) {
      const entry = moduleGraph.getModuleById(id);
      if (entry) moduleGraph.invalidateModule(entry);
    }
  }

  return {
    name: 'redux-ahead:hot',
    apply: (config, { command }) => command === 'serve' && config.server?.hmr !== false,
    // After React's plugin, and when types and JSX are gone.
    enforce: 'post',
    applyToEnvironment: ({ name }) => name === 'client',
    configureServer({ environments: { client } }) {
      client.hot.on(ERROR_EVENT, (error: unknown, sender) => {
        const { message, stack } = fieldsOf(error);
        const err = withBrowserPlace({ message: String(message), stack: String(stack) }, client);
        sender.send({ type: 'error', err });
      });
      client.hot.on(RELOAD_EVENT, (reason: unknown, sender) => {
        client.logger.warnOnce(
          `redux-ahead: ${String(reason)}, so an edit to the routes reloads the page. Upgrade redux-ahead to have it applied in place.`,
        );
        sender.send({ type: 'full-reload' });
      });
      client.hot.on('vite:invalidate', () => renewEntries(client));
    },
    hotUpdate() {
      renewEntries(this.environment);
    },
    resolveId: { filter: { id: new RegExp(`^${HOT}$`) }, handler: () => `\0${HOT}` },
    load: {
      filter: { id: new RegExp(`^\0${HOT}$`) },
      async handler() {
        return hotScript(!!(await this.resolve('/@react-refresh')));
      },
    },
    transform: {
      filter: { id: { exclude: /\/node_modules\/|^\0/ } },
      async handler(code, id) {
        if (STARTS_APP.test(code)) return { code: await adaptEntry(this, code, id), map: null };
        const isRoutes = [...routeFiles.values()].includes(id);
        const adapted = isRoutes ? withoutOwnAccepts(this, code) : adaptModule(this, code);
        return adapted && { code: adapted, map: null };
      },
    },
  };
}
