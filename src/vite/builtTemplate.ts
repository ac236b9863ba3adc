// What the server is told of the browser's build: its HTML, and the files of each lazy module.
import type { ResolvedConfig, Rollup } from 'vite';
import type { Assets } from '../server/assets';
import { fieldsOf } from '../state/values';
import { decodeOrKeep } from '../url/location';
import type { AppExports } from './appFiles';
import { moduleScriptsOf, withEarlyEntry } from './entryScripts';
import { nameOfModule } from './markImports';

type Chunk = Rollup.OutputChunk;
type Config = Pick<ResolvedConfig, 'root' | 'base' | 'experimental' | 'build'>;

/** The tags that a page adds stand in this file, as far as the app's hooks are concerned. */
const HOST = { hostId: 'index.html', hostType: 'html' } as const;

function urlOf(file: string, { base, experimental }: Config): string {
  const own = experimental.renderBuiltUrl?.(file, { ...HOST, type: 'asset', ssr: false });
  if (fieldsOf(own).runtime) {
    throw new Error(
      `redux-ahead: renderBuiltUrl gave { runtime } for ${file}, which a page's HTML links. Give a URL when hostType is 'html'.`,
    );
  }
  return typeof own === 'string' && own ? encodePath(own) : base + encodeURI(file);
}

/** As Vite does with the URLs in its HTML. */
const encodePath = (url: string): string => url.replace(/^[^?#]*/, (path) => encodeURI(decodeOrKeep(path)));

/** Those of `files` that the app's `build.modulePreload` lets a page preload for `chunk`. */
function preloadable(chunk: Chunk, files: string[], { build: { modulePreload } }: Config): string[] {
  if (!modulePreload) return [];
  return modulePreload.resolveDependencies?.(chunk.fileName, files, HOST) ?? files;
}

/**
 * What each lazy module needs, beyond what the `entries` bring. It goes by the bundle, since Vite's manifest has no name
 * for a module that shares its chunk.
 */
function assetsOf(bundle: Rollup.OutputBundle, entries: Chunk[], config: Config): Assets {
  const chunks = Object.values(bundle).filter((file) => file.type === 'chunk');

  /** Each chunk comes after its imports, as its CSS must. */
  const withImports = (roots: Chunk[], seen = new Set<Chunk>()): Chunk[] =>
    roots.flatMap((chunk) => {
      if (seen.has(chunk)) return [];
      seen.add(chunk);
      const imported = chunk.imports.map((name) => bundle[name]).filter((file) => file?.type === 'chunk');
      return [...withImports(imported, seen), chunk];
    });
  const inEntry = withImports(entries);
  const lazyFiles = new Set(chunks.flatMap(({ dynamicImports }) => dynamicImports));

  const assets: Record<string, Assets[string]> = {};
  for (const chunk of chunks.filter(({ fileName }) => lazyFiles.has(fileName))) {
    const needed = withImports([chunk], new Set(inEntry));
    const css = needed.flatMap(({ viteMetadata }) => [...(viteMetadata?.importedCss ?? [])]);
    // With no module script, as under plugin-legacy alone, the chunks are not modules.
    const files = entries.length ? needed.map(({ fileName }) => fileName) : [];
    const urls = {
      css: css.map((file) => urlOf(file, config)),
      modules: preloadable(chunk, files, config).map((file) => urlOf(file, config)),
    };
    if (chunk.facadeModuleId) assets[nameOfModule(config.root, chunk.facadeModuleId)] = urls;
    else for (const id of chunk.moduleIds) assets[nameOfModule(config.root, id)] ??= urls;
  }
  return assets;
}

/** The file of the bundle that each module script of the page names, by its `src`. */
function findBuiltScripts(html: string, files: string[], config: Config): Map<string, string> {
  const scripts = files.filter((file) => /\.[cm]?js$/.test(file));
  const isAt = (src: string, file: string): boolean =>
    decodeOrKeep(src)
      .replace(/[?#].*/, '')
      .endsWith(`/${file}`) || src === urlOf(file, config);
  return new Map(
    moduleScriptsOf(html).flatMap((src) => {
      const file = scripts.find((each) => isAt(src, each));
      return file ? [[src, file] as const] : [];
    }),
  );
}

/** Takes `index.html` out of the bundle: a static server would send it for `/`, with no page in it. */
export function takeTemplate(
  context: Rollup.PluginContext,
  bundle: Rollup.OutputBundle,
): AppExports | undefined {
  const { config } = context.environment;
  const page = bundle['index.html'];
  if (page?.type !== 'asset') return undefined;
  const html = Buffer.from(page.source).toString();
  delete bundle['index.html'];

  const built = findBuiltScripts(html, Object.keys(bundle), config);
  const entries = [...built.values()].map((file) => bundle[file]).filter((file) => file?.type === 'chunk');
  const template = withEarlyEntry(html, config.logger, {
    sources: [...built.keys()],
    preloads: !!config.build.modulePreload,
    addScript: (source) =>
      urlOf(context.getFileName(context.emitFile({ type: 'asset', name: 'start.js', source })), config),
  });
  return { template, assets: assetsOf(bundle, entries, config) };
}
