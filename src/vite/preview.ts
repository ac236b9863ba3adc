import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { Plugin } from 'vite';
import { createListener } from '../node/createListener';
import { handlerOf } from './appFiles';
import type { Settings } from './options';
import { builtServerOf, pageFileOf } from './output';

const plainPathOf = (url: string): string => new URL(`http://localhost${url}`).pathname.replace(/\/$/, '');

/** Vite serves the files. This adds the static pages and the handler. */
export const previewPlugin = (settings: Settings): Plugin => ({
  name: 'redux-ahead:preview',
  async configurePreviewServer({ config, middlewares }) {
    const server = builtServerOf(config);
    if (!existsSync(server)) {
      throw new Error(`redux-ahead: there is no ${fileURLToPath(server)} to preview. Run vite build first.`);
    }
    // eslint-disable-next-line no-restricted-syntax -- the app's own build
    const listener = createListener(handlerOf(await import(server.href), settings.server));
    const staticPages = new Map(
      settings.prerender.map((path) => [plainPathOf(path), pageFileOf(config, path)]),
    );
    return () => {
      middlewares.use((request, response) => {
        const isRead = request.method === 'GET' || request.method === 'HEAD';
        const file = isRead && request.url?.startsWith('/') && staticPages.get(plainPathOf(request.url));
        if (file) {
          response.setHeader('Content-Type', 'text/html; charset=utf-8').end(readFileSync(file));
          return;
        }
        // Or Vite would compress the page, and hold its shell back until the end.
        response.setHeader('Content-Encoding', 'identity');
        request.url = request.originalUrl;
        listener(request, response);
      });
    };
  },
});
