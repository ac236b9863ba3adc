import { on } from 'node:events';
import { mkdir, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { ResolvedConfig } from 'vite';
import { TOOL } from '../server/tool';
import { builtServerOf, pageFileOf } from './output';

interface Rendered {
  status?: number;
  redirect?: string | null;
  type?: string | null;
  html?: string;
  /** The first error, even if the page outlived it. */
  failure?: string;
}

/** It runs in a worker, so that a connection which the app leaves open cannot keep the build from ending. */
const RENDER = `
  (async () => {
    const { parentPort, workerData: { serverUrl, pageUrls } } = await import('node:worker_threads');
    let failure;
    const onFailure = (error) => (failure ??= String(error?.stack ?? error?.message ?? error?.status ?? error));
    globalThis[Symbol.for('${TOOL}')] = () => ({ wantsWholePage: true, onFailure });
    for (const url of pageUrls) {
      try {
        const { default: handler } = await import(serverUrl);
        if (typeof handler !== 'function') throw "The server file's default export is no handler. Export that of createHandler.";
        const response = await handler(new Request(url));
        const html = await response.text();
        const [redirect, type] = ['Location', 'Content-Type'].map((name) => response.headers.get(name));
        parentPort.postMessage({ status: response.status, redirect, type, html, failure });
      } catch (error) {
        parentPort.postMessage({ failure: onFailure(error) });
      }
    }
  })();`;

function findProblem({ status, redirect, type, failure }: Rendered, base: string): string | undefined {
  const cure = 'Fix that, or take the path out of prerender.';
  if (failure) return `it failed. ${cure}\n${failure}`;
  if (redirect) return `it redirects to ${redirect}. Pre-render that path instead.`;
  if (status === 404 && !base.startsWith('/')) {
    return `it was answered with 404. Check the path, and do not give createHandler ${base} as its basename.`;
  }
  if (status === 404 && base !== '/') {
    return `it was answered with 404. Give createHandler basename: import.meta.env.BASE_URL, and leave ${base} out of the path.`;
  }
  if (status !== 200) return `it was answered with ${status}. ${cure}`;
  return type?.includes('html')
    ? undefined
    : `it is ${type}, and not a page. Put such a file in Vite's public folder.`;
}

/** Writes each path's page among the browser's files. The first that fails stops the build. */
export async function prerender(config: ResolvedConfig, paths: readonly string[]): Promise<void> {
  // A whole URL names the host of the files, and not of the pages.
  const base = config.base.startsWith('/') ? config.base : '/';
  const pageUrls = paths.map((path) => `http://localhost${base}${path.slice(1)}`);
  const worker = new Worker(RENDER, {
    eval: true,
    workerData: { serverUrl: builtServerOf(config).href, pageUrls },
  });
  worker.on('exit', () => worker.emit('message', { failure: 'The server stopped before it had answered.' }));
  const messages = on(worker, 'message');
  try {
    for (const path of paths) {
      const page = await messages.next().then(
        ({ value }) => (value as [Rendered])[0],
        (error: Error): Rendered => ({ failure: error.stack ?? String(error) }),
      );
      const problem = findProblem(page, config.base);
      if (problem) throw new Error(`redux-ahead: ${path} could not be pre-rendered: ${problem}`);
      await mkdir(dirname(pageFileOf(config, path)), { recursive: true });
      await writeFile(pageFileOf(config, path), page.html ?? '');
      config.logger.info(`pre-rendered ${path}`);
    }
  } finally {
    await worker.terminate();
  }
}
