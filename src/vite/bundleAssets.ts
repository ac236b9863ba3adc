import type { Rollup } from 'vite';
import type { Assets } from '../server/assets';
import { nameOfModule } from './noteImports';

type Chunk = Rollup.OutputChunk;

/**
 * What each lazy module of the browser's build needs, beyond what the template has. It goes by the bundle, since Vite's
 * manifest has no name for a module that shares its chunk.
 */
export function assetsOf(
  bundle: Rollup.OutputBundle,
  template: string,
  { root, base }: { root: string; base: string },
): Assets {
  const chunks = Object.values(bundle).filter((file) => file.type === 'chunk');

  /** Each chunk comes after its imports, as its CSS must. */
  const withImports = (roots: Chunk[], seen = new Set<Chunk>()): Chunk[] =>
    roots.flatMap((chunk) => {
      if (seen.has(chunk)) return [];
      seen.add(chunk);
      const imported = chunk.imports.map((name) => bundle[name]).filter((file) => file?.type === 'chunk');
      return [...withImports(imported, seen), chunk];
    });
  const inEntry = withImports(chunks.filter(({ fileName }) => template.includes(`/${encodeURI(fileName)}"`)));
  const lazyFiles = new Set(chunks.flatMap(({ dynamicImports }) => dynamicImports));
  const urlOf = (file: string): string => base + encodeURI(file);

  const assets: Record<string, Assets[string]> = {};
  for (const chunk of chunks.filter(({ fileName }) => lazyFiles.has(fileName))) {
    const needed = withImports([chunk], new Set(inEntry));
    const urls = {
      css: needed.flatMap(({ viteMetadata }) => [...(viteMetadata?.importedCss ?? [])]).map(urlOf),
      modules: needed.map(({ fileName }) => urlOf(fileName)),
    };
    if (chunk.facadeModuleId) assets[nameOfModule(root, chunk.facadeModuleId)] = urls;
    else for (const id of chunk.moduleIds) assets[nameOfModule(root, id)] ??= urls;
  }
  return assets;
}
