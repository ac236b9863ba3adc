import { AsyncLocalStorage } from 'node:async_hooks';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { createRequest, sendResponse } from '@remix-run/node-fetch-server';
import { isCSSRequest } from 'vite';
import type { EnvironmentModuleNode, Plugin, RunnableDevEnvironment, ViteDevServer } from 'vite';
import { closeIfUnfinished } from '../node/closeIfUnfinished';
import { TOOL } from '../server/tool';
import type { Tool } from '../server/tool';
import {
  handlerOf,
  readTemplate,
  refuseInBrowser,
  serverFileOf,
  templateFileOf,
  virtualModuleHooks,
} from './appFiles';
import { findStyles } from './devStyles';
import { entriesOf, withOneEarlyScript } from './entryScripts';
import { watchErrorPages } from './errorPages';
import type { ErrorPages } from './errorPages';
import type { Settings } from './options';
import { otherPageAt } from './otherPages';
import { withServerPlace } from './overlay';
import { setHeaders } from './preview';

/** Several copies of this file may be loaded in one process, since Vite reads its config anew on a restart. */
function toolStorage(): AsyncLocalStorage<Tool> {
  const key = Symbol.for(TOOL);
  if (!(key in globalThis)) {
    const storage = new AsyncLocalStorage<Tool>();
    Reflect.set(
      globalThis,
      key,
      Object.assign(() => storage.getStore(), { storage }),
    );
  }
  return (Reflect.get(globalThis, key) as { storage: AsyncLocalStorage<Tool> }).storage;
}

function ssrOf({ environments: { ssr } }: ViteDevServer): RunnableDevEnvironment {
  // Vite's own check goes by class, and a linked package may import another copy of Vite than the app's.
  if ('runner' in ssr) return ssr as RunnableDevEnvironment;
  throw new Error(
    "redux-ahead: another plugin has moved the ssr environment out of Vite's process. Remove one of the two plugins.",
  );
}

function warnOfMissingBasename(
  { config: { base, logger } }: ViteDevServer,
  request: Request,
  { status }: Response,
): void {
  if (status !== 404 || base === '/' || new URL(request.url).pathname !== base) return;
  logger.warnOnce(
    `redux-ahead: no route matches ${base}. Give createHandler and startApp basename: import.meta.env.BASE_URL.`,
  );
}

const isAnalysed = ({ isSelfAccepting }: EnvironmentModuleNode): boolean => isSelfAccepting !== undefined;

/** Answers whatever Vite does not with the app's handler, which it imports anew after an edit. */
export function devServerPlugin(settings: Settings): Plugin {
  let server: ViteDevServer;
  let entries: string[] = [];
  let errorPages: ErrorPages;
  const stylesheets = new Map<string, string>();

  async function sendOtherPage(file: string): Promise<Response> {
    const source = await readFile(join(server.config.root, file), 'utf8');
    const html = await server.transformIndexHtml(`/${file}`, source);
    return new Response(html, { headers: { 'Content-Type': 'text/html; charset=utf-8' } });
  }

  async function answer(request: Request): Promise<Response> {
    const ssr = ssrOf(server);
    const module: unknown = await ssr.runner.import(serverFileOf(server.config.root, settings.server));
    const crashes: unknown[] = [];
    const tool: Tool = {
      onFatal: (error) => crashes.push(error),
      findStyles: (modules) => findStyles(ssr, stylesheets, entries, modules),
    };
    const response = await toolStorage().run(tool, handlerOf(module, settings.server), request);
    warnOfMissingBasename(server, request, response);
    if (!crashes.length) return response;
    void response.body?.cancel();
    throw crashes[0];
  }

  return {
    name: 'redux-ahead:serve',
    apply: 'serve',
    ...virtualModuleHooks(async (context) => {
      refuseInBrowser(context);
      const { root, base, logger } = server.config;
      context.addWatchFile(templateFileOf(root));
      // The third argument makes Vite write its relative URLs in full.
      const html = await server.transformIndexHtml('/index.html', readTemplate(root), '/index.html');
      entries = entriesOf(html, base).map((url) => url.slice(base.length - 1));
      return { template: withOneEarlyScript(html, base, logger), assets: {} };
    }),
    // Here a stylesheet is compiled, and not yet a script.
    transform(css, id) {
      if (this.environment.name === 'ssr' && isCSSRequest(id)) stylesheets.set(id, css);
    },
    configureServer(given) {
      server = given;
      errorPages = watchErrorPages(server);
      return () => {
        server.middlewares.use((incoming, outgoing, next) => {
          const otherPage = otherPageAt(server.config, incoming.url);
          setHeaders(outgoing, server.config.server.headers);
          // Vite has taken its base off.
          incoming.url = incoming.originalUrl;
          const onErrorPage = incoming.headers.accept?.includes('text/html')
            ? errorPages.onRequest()
            : undefined;
          const fail = (error: unknown): void => {
            if (outgoing.destroyed) return;
            onErrorPage?.();
            next(withServerPlace(error, server.config.root));
          };
          closeIfUnfinished(incoming, outgoing);
          new Promise<Request>((resolve) => resolve(createRequest(incoming, outgoing))).then(
            (request) =>
              (otherPage ? sendOtherPage(otherPage) : answer(request)).then(
                (response) => sendResponse(outgoing, response).catch(() => outgoing.destroy()),
                fail,
              ),
            () => outgoing.writeHead(400).end(),
          );
        });
      };
    },
    hotUpdate({ file, modules }) {
      if (this.environment.name === 'ssr') {
        // The next request runs only these and their importers again. Vite would run the whole server anew.
        for (const module of modules) this.environment.moduleGraph.invalidateModule(module);
        return [];
      }
      errorPages.onSave();
      // Vite ignores a module that no browser has asked for. But a page may show what the server made of it.
      const wasRendered = [...(ssrOf(server).moduleGraph.getModulesByFile(file) ?? [])].some(isAnalysed);
      const unseen = wasRendered ? modules.filter((module) => !isAnalysed(module)) : [];
      return [...new Set([...modules, ...unseen.flatMap(({ importers }) => [...importers])])];
    },
  };
}
