// An image that the server's code imports becomes a URL in its HTML. That must name a file among the browser's.
import type { Rollup } from 'vite';

/** The name of each file in the browser's build, by its source. */
export type AssetNames = ReadonlyMap<string, string>;

export const assetNamesOf = (bundle: Rollup.OutputBundle): AssetNames =>
  new Map(
    Object.values(bundle)
      .filter((file) => file.type === 'asset')
      .flatMap(({ originalFileNames, fileName }) =>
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

/** They are not copied to the browser's folder, since a file that only the server imports may be private. */
export function warnOfMissingAssets(
  { environment: { config, logger } }: Rollup.PluginContext,
  bundle: Rollup.OutputBundle,
  names: AssetNames | undefined,
): void {
  if (config.build.emitAssets || !names) return;
  const inBrowser = new Set(names.values());
  const linked = Object.values(bundle).flatMap((file) =>
    file.type === 'chunk' ? [...(file.viteMetadata?.importedAssets ?? [])] : [],
  );
  const missing = [...new Set(linked)].filter((file) => !inBrowser.has(file));
  if (!missing.length) return;
  logger.warn(
    `redux-ahead: only the server imports ${missing.join(', ')}, so that URL leads nowhere. For visitors, put the file in Vite's public folder. For the server alone, set environments.ssr.build.emitAssets.`,
  );
}
