// Notices when code from a `*.server.*` file or a `.server/` folder would reach the browser, and names the imports
// that lead there.
import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { normalizePath } from 'vite';
import type { DevEnvironment, Plugin, Rollup } from 'vite';
import { decodeOrKeep } from '../url/location';
import { nameOfModule } from './markImports';
import type { Settings } from './options';

const SERVER_FILE = /(^|\/)\.server\/|\.server\.[^/]+$/;

const withoutQuery = (id: string): string => id.replace(/\?.*/s, '');

/** A package's names mean what that package means by them. */
const isServerFile = (root: string, id: string): boolean =>
  !id.includes('/node_modules/') && SERVER_FILE.test(nameOfModule(root, withoutQuery(id)));

/** `chain` ends with the server's file. */
function messageOf(root: string, chain: readonly string[]): string {
  const names = chain.map((id) => nameOfModule(root, id).replace(/^\.\//, ''));
  return [
    `redux-ahead: ${String(names[names.length - 1])} is for the server, but the browser's code imports it:`,
    ...names.map((name, index) => `  ${index ? '→' : ' '} ${name}`),
    'Import it in the server file alone, and reach it through helpers. For its types, write import type.',
  ].join('\n');
}

/** Walks outwards from `starts`, and gives the shortest way to each module that `isEnd`. It does not go past those. */
function findWays(
  starts: readonly string[],
  next: (id: string) => readonly string[],
  isEnd: (id: string) => boolean,
): string[][] {
  const ways = new Map(starts.map((id) => [id, [id]]));
  const found: string[][] = [];
  for (const [id, way] of ways) {
    if (isEnd(id)) found.push(way);
    else for (const other of next(id)) if (!ways.has(other)) ways.set(other, [...way, other]);
  }
  return found;
}

const ASSET_URL = /\bnew\s+URL\(\s*['"`]([^'"`]+)['"`]\s*,\s*import\.meta\.url/g;

/** The files that a module names with `new URL(…, import.meta.url)`. Vite copies or inlines them, with no import. */
const assetsIn = (code: string, id: string): string[] =>
  Array.from(code.matchAll(ASSET_URL), ([, path = '']) => normalizePath(resolve(dirname(id), path))).filter(
    existsSync,
  );

/**
 * A static import always counts, since a bundler may copy a constant out of a module that it then drops. A dynamic one
 * counts if its code was written, which it is not behind `import.meta.env.SSR`.
 */
function findLeaks(
  context: Rollup.PluginContext,
  bundle: Rollup.OutputBundle,
  root: string,
  assets: ReadonlyMap<string, string[]>,
): string[][] {
  const chunks = Object.values(bundle).filter((output) => output.type === 'chunk');
  const written = new Set(chunks.flatMap(({ moduleIds, facadeModuleId }) => [...moduleIds, facadeModuleId]));
  const importsOf = (id: string): string[] => {
    const { importedIds = [], dynamicallyImportedIds = [] } = context.getModuleInfo(id) ?? {};
    return [
      ...importedIds,
      ...dynamicallyImportedIds.filter((target) => written.has(target)),
      ...(assets.get(id) ?? []),
    ];
  };
  const entries = [...context.getModuleIds()].filter((id) => context.getModuleInfo(id)?.isEntry);
  return findWays(entries, importsOf, (id) => isServerFile(root, id));
}

/** The browser asks for a module only after its importer, so by then the graph has the whole chain. */
async function findLeakAt(
  url: string,
  { config, moduleGraph, pluginContainer }: DevEnvironment,
): Promise<string[] | undefined> {
  const path = decodeOrKeep(url).replace(config.base, '/');
  // The extension may be left out.
  if (!path.includes('.server')) return undefined;
  const resolved = await pluginContainer.resolveId(withoutQuery(path));
  const file = resolved && withoutQuery(resolved.id);
  if (!file || !isServerFile(config.root, file) || !existsSync(file)) return undefined;
  const importersOf = (id: string): string[] =>
    [...(moduleGraph.getModulesByFile(id) ?? [])].flatMap(({ importers }) =>
      [...importers].flatMap((module) => module.file ?? []),
    );
  const [way = [file]] = findWays([file], importersOf, (id) => !importersOf(id).length);
  return way.reverse();
}

function checkBundles({ serverFiles }: Settings): Plugin {
  const assets = new Map<string, string[]>();
  return {
    name: 'redux-ahead:server-files',
    transform: {
      order: 'pre',
      filter: { code: '.server' },
      handler: (code, id) => void assets.set(id, assetsIn(code, id)),
    },
    generateBundle(_options, bundle) {
      const { root, consumer, logger } = this.environment.config;
      if (consumer !== 'client') return;
      const text = findLeaks(this, bundle, root, assets)
        .map((chain) => messageOf(root, chain))
        .join('\n\n');
      if (text && serverFiles === 'error') this.error(text);
      if (text) logger.warn(text);
    },
  };
}

export const serverFilesPlugin = (settings: Settings): Plugin => ({
  ...checkBundles(settings),
  // A worker is bundled apart, with plugins of its own.
  config: () => ({ worker: { plugins: () => [checkBundles(settings)] } }),
  configureServer({ middlewares, environments: { client }, config: { root, logger } }) {
    middlewares.use(({ url = '' }, _response, next) => {
      findLeakAt(url, client).then((chain) => {
        const text = chain && messageOf(root, chain);
        if (text && settings.serverFiles === 'error') {
          return next(Object.assign(new Error(text), { stack: '' }));
        }
        if (text) logger.warnOnce(text);
        next();
      }, next);
    });
  },
});
