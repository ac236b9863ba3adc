import { createBuilder } from 'vite';
import type { Plugin, ResolvedConfig, Rollup, ViteBuilder } from 'vite';
import { NO_TEMPLATE, noHandlerError, readTemplate, refuseInBrowser, virtualModuleHooks } from './appFiles';
import type { AppExports } from './appFiles';
import { takeTemplate } from './builtTemplate';
import type { Settings } from './options';
import { SERVER_ENTRY, SERVER_FILE } from './output';
import { prerender } from './prerender';
import { assetNamesOf, warnOfMissingAssets, withAssetNames } from './serverAssets';
import type { AssetNames } from './serverAssets';

const NAME = 'redux-ahead:build';

/** What the server's build must know of the browser's. */
interface BrowserBuild extends AppExports {
  assetNames: AssetNames;
}

interface Api {
  /** For a builder that is to go on from another's build of the browser. */
  resumeFrom(build: BrowserBuild): void;
}

function finishServer(context: Rollup.PluginContext, bundle: Rollup.OutputBundle, server: string): void {
  const entry = Object.values(bundle)
    .filter((file) => file.type === 'chunk')
    .find(({ isEntry, name }) => isEntry && name === SERVER_ENTRY);
  if (!entry?.exports.includes('default')) throw noHandlerError(server);
  // So that Node reads the files as modules, whatever the app's own package.json says.
  context.emitFile({ type: 'asset', fileName: 'package.json', source: '{ "type": "module" }\n' });
  if (entry.fileName === SERVER_FILE) return;
  // The app has named its entries otherwise, and the handler is still to be found in one place.
  const from = JSON.stringify(`./${entry.fileName}`);
  const source = `export * from ${from};\nexport { default } from ${from};\n`;
  context.emitFile({ type: 'asset', fileName: SERVER_FILE, source });
}

/** Vite's `build()` builds the browser's side alone. This builds the rest, as `vite build` would have. */
async function buildRest({ inlineConfig }: ResolvedConfig, fromBrowser: BrowserBuild): Promise<void> {
  const builder = await createBuilder(inlineConfig);
  const plugin = builder.config.plugins.find(({ name }) => name === NAME) as Plugin<Api> | undefined;
  plugin?.api?.resumeFrom(fromBrowser);
  const { client } = builder.environments;
  if (client) client.isBuilt = true;
  await builder.buildApp();
}

/** Builds the browser's code, then the server's with what it must know of that, and then the static pages. */
export function buildPlugins(settings: Settings): Plugin[] {
  let fromBrowser: BrowserBuild | undefined;
  let isInAppBuild = false;
  /** Whether a side has been written since the static pages were. */
  let isIncomplete = false;

  async function writeStaticPages({ config }: ViteBuilder): Promise<void> {
    if (!isIncomplete) return;
    isIncomplete = false;
    if (settings.prerender.length) await prerender(config, settings.prerender);
  }

  const main: Plugin<Api> = {
    name: NAME,
    apply: 'build',
    sharedDuringBuild: true,
    api: { resumeFrom: (build) => void (fromBrowser = build) },
    ...virtualModuleHooks((context) => {
      refuseInBrowser(context);
      if (fromBrowser) return fromBrowser;
      throw new Error(NO_TEMPLATE);
    }),
    outputOptions(options) {
      return this.environment.name === 'ssr' ? withAssetNames(options, fromBrowser?.assetNames) : null;
    },
    generateBundle: {
      order: 'post',
      handler(_options, bundle) {
        if (this.environment.name === 'ssr') {
          finishServer(this, bundle, settings.server);
          warnOfMissingAssets(this, bundle, fromBrowser?.assetNames);
        }
        const taken = this.environment.name === 'client' && takeTemplate(this, bundle);
        if (taken) fromBrowser = { ...taken, assetNames: assetNamesOf(bundle) };
      },
    },
    writeBundle: () => void (isIncomplete = true),
    closeBundle: {
      order: 'post',
      sequential: true,
      async handler() {
        const isLeftHalfBuilt = !isInAppBuild && isIncomplete && this.environment.name === 'client';
        if (!isLeftHalfBuilt) return;
        if (!fromBrowser) throw new Error(NO_TEMPLATE);
        await buildRest(this.environment.getTopLevelConfig(), fromBrowser);
      },
    },
    async buildApp(builder) {
      const { config, environments } = builder;
      isInAppBuild = true;
      readTemplate(config.root);
      for (const environment of new Set([environments.client, ...Object.values(environments)])) {
        if (environment && !environment.isBuilt) await builder.build(environment);
      }
      await writeStaticPages(builder);
    },
  };

  const after: Plugin = {
    name: 'redux-ahead:after-build',
    apply: 'build',
    sharedDuringBuild: true,
    buildApp: {
      // The app's own `builder.buildApp` may have emptied the folder.
      order: 'post',
      async handler(builder) {
        await writeStaticPages(builder);
        isInAppBuild = false;
      },
    },
  };
  return [main, after];
}
