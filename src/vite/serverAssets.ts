// An image that the server's code imports becomes a URL in its HTML. That must name a file among the browser's.
import { existsSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import type { Rollup } from 'vite';
import { isServerFile } from './serverFiles';

/** The name of each file in the browser's build, by its source. */
export type AssetNames = ReadonlyMap<string, string>;

const assetsIn = (bundle: Rollup.OutputBundle): Rollup.OutputAsset[] =>
  Object.values(bundle).filter((file) => file.type === 'asset');

export const assetNamesOf = (bundle: Rollup.OutputBundle): AssetNames =>
  new Map(
    assetsIn(bundle).flatMap(({ originalFileNames, fileName }) =>
      originalFileNames.map((source) => [source, fileName] as const),
    ),
  );

/** The server's output options. A file that the browser has too gets the same name, or the page would not hydrate. */
export function withAssetNames(
  options: Rollup.OutputOptions,
  names: AssetNames | undefined,
): Rollup.OutputOptions {
  const { assetFileNames: own = 'assets/[name]-[hash][extname]' } = options;
  return {
    ...options,
    assetFileNames(asset) {
      const [shared] = asset.originalFileNames.flatMap((source) => names?.get(source) ?? []);
      return shared ?? (typeof own === 'string' ? own : own(asset));
    },
  };
}

/** The files whose URLs are in the server's code, but for those that are named as the server's own. */
export function linkedAssetsOf(bundle: Rollup.OutputBundle, root: string): Rollup.OutputAsset[] {
  const linked = new Set(
    Object.values(bundle).flatMap((file) =>
      file.type === 'chunk' ? [...(file.viteMetadata?.importedAssets ?? [])] : [],
    ),
  );
  const isPrivate = (source: string): boolean => isServerFile(root, resolve(root, source));
  return assetsIn(bundle).filter(
    ({ fileName, originalFileNames }) => linked.has(fileName) && !originalFileNames.some(isPrivate),
  );
}

export async function addMissingAssets(folder: string, assets: readonly Rollup.OutputAsset[]): Promise<void> {
  for (const { fileName, source } of assets) {
    const file = join(folder, fileName);
    if (existsSync(file)) continue;
    await mkdir(dirname(file), { recursive: true });
    await writeFile(file, source);
  }
}
