import { existsSync, readFileSync } from 'node:fs';
import type { OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Plugin } from 'vite';
import { createListener } from '../node/createListener';
import { handlerOf } from './appFiles';
import type { Settings } from './options';
import { otherPageAt } from './otherPages';
import { builtServerOf, folderOf, pageFileOf } from './output';

const plainPathOf = (url: string): string => new URL(`http://localhost${url}`).pathname.replace(/\/$/, '');

/** For `server.headers` and `preview.headers`. The handler's own replace those of the same name. */
export function setHeaders(response: ServerResponse, headers: OutgoingHttpHeaders = {}): void {
  for (const [name, value] of Object.entries(headers)) {
    if (value !== undefined) response.setHeader(name, value);
  }
}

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
    const staticFileAt = (url: string): string | undefined => {
      const otherPage = otherPageAt(config, url);
      return otherPage ? join(folderOf(config, 'client'), otherPage) : staticPages.get(plainPathOf(url));
    };
    return () => {
      middlewares.use((request, response) => {
        setHeaders(response, config.preview.headers);
        const isRead = request.method === 'GET' || request.method === 'HEAD';
        const file = isRead && request.url?.startsWith('/') && staticFileAt(request.url);
        if (file) {
          // Over HTTP/2, `setHeader` does not return the response.
          response.setHeader('Content-Type', 'text/html; charset=utf-8');
          response.end(readFileSync(file));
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
