import { join, resolve } from 'node:path';
import type { Plugin, Rollup } from 'vite';
import type { Assets } from '../server/assets';
import { noHandlerError, readTemplate, serverFileOf, virtualModuleHooks } from './appFiles';
import { assetsOf } from './bundleAssets';
import { withEarlyEntry } from './entryScripts';
import type { Settings } from './options';
import { SERVER_FILE } from './output';
import { prerender } from './prerender';

function checkBase(base: string | undefined): void {
  if (base !== '' && !base?.startsWith('.')) return;
  throw new Error(
    `redux-ahead: base is ${JSON.stringify(base)}, but one template serves pages at every depth. Make it a path such as '/app/', or a whole URL.`,
  );
}

/** Builds the browser's code, then the server's with what it must know of that, and then the static pages. */
export function buildPlugin(settings: Settings): Plugin {
  let fromBrowser: { template: string; assets: Assets } | undefined;
  let ownOptions: object | undefined;

  function takeFromBrowser({ environment }: Rollup.PluginContext, bundle: Rollup.OutputBundle): void {
    const { config } = environment;
    const page = bundle['index.html'];
    if (page?.type !== 'asset') return;
    const html = Buffer.from(page.source).toString();
    fromBrowser = {
      template: withEarlyEntry(html, Object.keys(bundle), config.logger),
      assets: assetsOf(bundle, html, config),
    };
    // A static server would send it for `/`, with no page in it.
    delete bundle['index.html'];
  }

  function finishServer(context: Rollup.PluginContext, bundle: Rollup.OutputBundle): void {
    const entry = bundle[SERVER_FILE];
    if (entry?.type === 'chunk' && !entry.exports.includes('default')) throw noHandlerError(settings.server);
    // So that Node reads the files as modules, whatever the app's own package.json says.
    context.emitFile({ type: 'asset', fileName: 'package.json', source: '{ "type": "module" }\n' });
  }

  return {
    name: 'redux-ahead:build',
    apply: (_config, { command, isPreview }) => command === 'build' || !!isPreview,
    sharedDuringBuild: true,
    config({ root = '', base, build: { outDir = 'dist', watch } = {}, environments }, { isPreview }) {
      checkBase(base);
      if (watch) {
        throw new Error('redux-ahead: the build cannot watch, since it has two sides. Run vite instead.');
      }
      ownOptions = {
        input: isPreview ? undefined : serverFileOf(resolve(root), settings.server),
        output: { ...environments?.ssr?.build?.rollupOptions?.output, entryFileNames: SERVER_FILE },
      };
      return {
        builder: {},
        environments: {
          client: { build: { outDir: join(outDir, 'client') } },
          ssr: { build: { outDir: join(outDir, 'server'), copyPublicDir: false } },
        },
      };
    },
    // Vite hands the app's inputs and chunks down to every environment, but they are meant for the browser.
    configEnvironment(name, { build }) {
      if (name === 'ssr' && build) build.rollupOptions = { ...build.rollupOptions, ...ownOptions };
    },
    ...virtualModuleHooks(() => {
      if (fromBrowser) return fromBrowser;
      throw new Error(
        "redux-ahead: the browser's build has given no index.html. Run vite build with no --ssr, and keep index.html among its inputs.",
      );
    }),
    generateBundle: {
      order: 'post',
      handler(_options, bundle) {
        if (this.environment.name === 'client') takeFromBrowser(this, bundle);
        if (this.environment.name === 'ssr') finishServer(this, bundle);
      },
    },
    async buildApp(builder) {
      const { config, environments } = builder;
      readTemplate(config.root);
      for (const environment of new Set([environments.client, ...Object.values(environments)])) {
        if (environment && !environment.isBuilt) await builder.build(environment);
      }
      if (settings.prerender.length) await prerender(config, settings.prerender);
    },
  };
}
