import type { Plugin } from 'vite';
import { buildPlugin } from './build';
import { devServerPlugin } from './devServer';
import { hotEditsPlugin } from './hotEdits';
import { noteImportsPlugin } from './noteImports';
import { checkOptions } from './options';
import type { PluginOptions } from './options';
import { previewPlugin } from './preview';
import { serverFilesPlugin } from './serverFiles';
import { sourceMapsPlugin } from './sourceMaps';

/**
 * The Vite plugin. `vite` serves pages through the app's handler, `vite build` writes `dist/client` and
 * `dist/server/server.js`, and `vite preview` serves both.
 *
 * @example
 * export default { plugins: [react(), reduxAhead({ server: 'src/server.ts', serverFiles: 'error', prerender: ['/about'] })] };
 */
export function reduxAhead(options: PluginOptions = {}): Plugin[] {
  const settings = checkOptions(options);
  return [
    { name: 'redux-ahead', config: () => ({ appType: 'custom' }) },
    noteImportsPlugin(),
    serverFilesPlugin(settings),
    devServerPlugin(settings),
    hotEditsPlugin(),
    sourceMapsPlugin(),
    buildPlugin(settings),
    previewPlugin(settings),
  ];
}
