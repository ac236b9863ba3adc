// In development, scripts put styles in the page, which is too late for the HTML that the server rendered.
import { resolve } from 'node:path';
import { isCSSRequest, normalizePath } from 'vite';
import type { RunnableDevEnvironment } from 'vite';

type Style = { id: string; css: string };

/** A bare name is a package that Node loads. */
const isServedByVite = (url: string): boolean => url.startsWith('/') && !url.startsWith('/@vite/');

/**
 * The stylesheets that the browser's `entries` or these lazy modules import, in the order of their imports. It reads
 * the server's version of each script, which tells static imports from dynamic ones, and runs none.
 */
export async function findStyles(
  ssr: RunnableDevEnvironment,
  entries: string[],
  lazyModules: string[],
): Promise<Style[]> {
  const styles: Style[] = [];
  const seen = new Set<string>();

  async function visit(url: string): Promise<void> {
    const { id } = await ssr.moduleGraph.ensureEntryFromUrl(url);
    if (!id || seen.has(id)) return;
    seen.add(id);
    if (!isCSSRequest(id)) return visitAll((await ssr.transformRequest(url))?.deps ?? []);
    // With a query, such as `?url`, the importer gets text and the page no style.
    if (id.includes('?')) return;
    // A link would be shorter, but Vite reloads the page when a CSS module that it has served to one is edited.
    const { default: css } = await ssr.runner.import<{ default: string }>(`${id}?inline`);
    styles.push({ id, css });
  }

  async function visitAll(urls: string[]): Promise<void> {
    // If a file is broken, the browser's request for it shows why.
    for (const url of urls.filter(isServedByVite)) await visit(url).catch(() => {});
  }

  const urlOf = (name: string): string =>
    `/@fs/${normalizePath(resolve(ssr.config.root, name)).replace(/^\//, '')}`;
  await visitAll([...entries, ...lazyModules.filter((name) => name.startsWith('./')).map(urlOf)]);
  return styles;
}
