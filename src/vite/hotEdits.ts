// Adds to the browser's modules what React Refresh lacks: edits to loaders and to routes apply in place.
import type { Plugin } from 'vite';
import { fieldsOf } from '../state/fieldsOf';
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

/** Where the `routes` of `startApp({ routes })` is imported from. Any other way to give them reloads the page. */
function findRoutes(nodes: SyntaxNode[]): { name: string; file: string; exported: string } | undefined {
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

/** Vite finds what a module accepts by reading it, so each `accept` must be spelled out there. */
function footerOf(code: string, parse: (code: string) => object): string | undefined {
  if (STARTS_APP.test(code)) {
    const routes = findRoutes(nodesIn(parse(code)));
    if (!routes) return '';
    const [file, exported] = [routes.file, routes.exported].map((text) => JSON.stringify(text));
    return `import.meta.hot.accept(${file}, (next) => next && __reduxAheadHot.swapRoutes(${routes.name}, next[${exported}]));`;
  }
  const acceptsItself = code.includes('import.meta.hot.accept(');
  if (acceptsItself && DECLARES_ON_COMPONENT.test(code)) {
    return 'import.meta.hot.accept((next) => next && import.meta.hot.invalidate());';
  }
  if (!acceptsItself && DEFINES_LOADERS.test(code) && /^export\b/m.test(code)) {
    return 'import.meta.hot.accept((next) => next && __reduxAheadHot.passOnUnlessSame(import.meta.hot, import.meta.url, next));';
  }
  return undefined;
}

export const hotEditsPlugin = (): Plugin => ({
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
    filter: { id: { exclude: /\/node_modules\/|^\0/ }, code: /redux-ahead|getInitialProps/ },
    handler(code) {
      const footer = footerOf(code, (text) => this.parse(text));
      if (footer === undefined) return undefined;
      // The import is first, so that it runs before the app's own modules. No line moves, so the source map holds.
      return { code: `import * as __reduxAheadHot from '${HOT}';${code}\n${footer}\n`, map: null };
    },
  },
});
