// Adds to the browser's modules what React Refresh lacks: edits to loaders and to routes apply in place.
import type { Plugin, Rollup } from 'vite';
import { fieldsOf } from '../state/values';
import { ERROR_EVENT, hotScript } from './hotScript';
import { withBrowserPlace } from './overlay';
import { nodesIn, textOf } from './syntax';
import type { SyntaxNode } from './syntax';

const HOT = 'virtual:redux-ahead/hot';

const STARTS_APP = /from\s*["']redux-ahead\/browser["']/;
const DEFINES_LOADERS = /\bdefine(Infinite)?Loader\(/;
/** Their loaders hang on a component, where only the route table looks for them. */
const DECLARES_ON_COMPONENT =
  /\b(asyncConnect|withInitialProps|withReduxFlow)\(|\bgetInitialProps\b|\.reduxAsyncConnect\s*=[^=]/;

interface Imported {
  name: string;
  file: string;
  exported: string;
}

/** Where the `routes` of `startApp({ routes })` is imported from. Any other way to give them reloads the page. */
function findRoutes(nodes: SyntaxNode[]): Imported | undefined {
  const imports = nodes
    .filter(({ type }) => type === 'ImportDeclaration')
    .flatMap(({ source, specifiers = [] }) =>
      specifiers.map(({ local, imported }) => ({
        name: local?.name ?? '',
        file: textOf(source) ?? '',
        exported: imported?.name ?? 'default',
      })),
    );
  const start = imports.find(({ exported }) => exported === 'startApp');
  const call = start && nodes.find(({ callee }) => callee?.name === start.name);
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

function adaptModule(code: string): string | undefined {
  const acceptsItself = code.includes('import.meta.hot.accept(');
  if (acceptsItself && DECLARES_ON_COMPONENT.test(code)) return withFooter(code, PASS_ON);
  const mayHaveOnlyLoaders = !acceptsItself && DEFINES_LOADERS.test(code) && /^export\b/m.test(code);
  return mayHaveOnlyLoaders ? withFooter(code, PASS_ON_UNLESS_SAME) : undefined;
}

/**
 * If the routes' file has components, React's plugin accepts its edits and then gives them up. Vite would reload the
 * page for that, whatever the entry accepts.
 */
const withoutOwnAccept = (code: string): string =>
  code.replace('import.meta.hot.accept((nextExports)', 'void ((nextExports)');

export function hotEditsPlugin(): Plugin {
  const routeFiles = new Set<string | undefined>();

  async function adaptEntry(context: Rollup.PluginContext, code: string, id: string): Promise<string> {
    const routes = findRoutes(nodesIn(context.parse(code)));
    if (routes) routeFiles.add((await context.resolve(routes.file, id))?.id);
    return withFooter(code, routes ? acceptRoutes(routes) : '');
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
        const adapted = routeFiles.has(id) ? withoutOwnAccept(code) : adaptModule(code);
        return adapted && { code: adapted, map: null };
      },
    },
  };
}
