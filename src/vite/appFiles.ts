// The app's two files that the plugin reads, and the module that it gives the app in return.
import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Plugin, Rollup } from 'vite';
import type { Assets } from '../server/assets';
import { parseTemplate } from '../server/template';
import { fieldsOf } from '../state/values';

export type Handler = (request: Request) => Response | Promise<Response>;

export function serverFileOf(root: string, server: string): string {
  const file = [resolve(root, server), join(root, server)].find((path) => existsSync(path));
  if (file) return file;
  throw new Error(
    `redux-ahead: the server file ${server} is not in ${root}. Create it with export default createHandler({ ... }), or name yours in reduxAhead({ server }).`,
  );
}

export const noHandlerError = (file: string): Error =>
  new TypeError(
    `redux-ahead: ${file} has no handler as its default export. Write export default createHandler({ routes, createStore, template, assets }).`,
  );

export function handlerOf(module: unknown, file: string): Handler {
  const handler = fieldsOf(module).default;
  if (typeof handler !== 'function') throw noHandlerError(file);
  return handler as Handler;
}

export const templateFileOf = (root: string): string => join(root, 'index.html');

export function readTemplate(root: string): string {
  if (!existsSync(templateFileOf(root))) {
    throw new Error(
      `redux-ahead: there is no index.html in ${root}. Create it, with <div id="root"><!--app--></div> and a <script type="module"> for the file that calls startApp.`,
    );
  }
  const html = readFileSync(templateFileOf(root), 'utf8');
  parseTemplate(html, 'index.html');
  return html;
}

const VIRTUAL = 'virtual:redux-ahead';

export const NO_TEMPLATE =
  "redux-ahead: the browser's build has given no index.html. Run vite build with no --ssr, and keep index.html among its inputs.";

export interface AppExports {
  template: string;
  assets: Assets;
}

export function refuseInBrowser({ environment }: Rollup.PluginContext): void {
  if (environment.config.consumer !== 'client') return;
  throw new Error(`redux-ahead: the browser's code imports ${VIRTUAL}. Import it in the server file only.`);
}

/** A plugin's hooks for `virtual:redux-ahead`. */
export const virtualModuleHooks = (
  findExports: (context: Rollup.PluginContext) => AppExports | Promise<AppExports>,
): Pick<Plugin, 'resolveId' | 'load'> => ({
  resolveId: { filter: { id: new RegExp(`^${VIRTUAL}$`) }, handler: () => `\0${VIRTUAL}` },
  load: {
    filter: { id: new RegExp(`^\0${VIRTUAL}$`) },
    async handler() {
      const { template, assets } = await findExports(this);
      return `export const template = ${JSON.stringify(template)};\nexport const assets = ${JSON.stringify(assets)};\n`;
    },
  },
});
