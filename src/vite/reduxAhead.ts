import type { Plugin } from 'vite';
import { buildPlugins } from './build';
import { appConfigPlugin, buildConfigPlugin } from './config';
import { devServerPlugin } from './devServer';
import { hotEditsPlugin } from './hotEdits';
import { markImportsPlugin } from './markImports';
import { checkOptions } from './options';
import type { PluginOptions } from './options';
import { previewPlugin } from './preview';
import { serverFilesPlugin } from './serverFiles';
import { sourceMapsPlugin } from './sourceMaps';
import { forTheAppAlone } from './standAside';
import { webSocketsPlugin } from './webSockets';

/**
 * The Vite plugin. `vite` serves pages through the app's handler, `vite build` writes `dist/client` and
 * `dist/server/server.js`, and `vite preview` serves both.
 *
 * @example
 * export default { plugins: [react(), reduxAhead({ server: 'src/server.ts', serverFiles: 'error', prerender: ['/about'] })] };
 */
export function reduxAhead(options: PluginOptions = {}): Plugin[] {
  const settings = checkOptions(options);
  return forTheAppAlone([
    appConfigPlugin(),
    buildConfigPlugin(settings),
    markImportsPlugin(),
    serverFilesPlugin(settings),
    devServerPlugin(settings),
    hotEditsPlugin(),
    sourceMapsPlugin(),
    ...buildPlugins(settings),
    previewPlugin(settings),
    webSocketsPlugin(settings),
  ]);
}
