// In development, scripts put styles in the page, which is too late for the HTML that the server rendered.
import { isAbsolute, resolve } from 'node:path';
import { isCSSRequest, normalizePath } from 'vite';
import type { DevEnvironment } from 'vite';

/**
 * A link to each stylesheet that the browser's `entries` or these lazy modules import, in the order of their imports.
 * It reads the server's version of each file, which tells static imports from dynamic ones, and runs none.
 */
export async function findStyleLinks(
  ssr: DevEnvironment,
  entries: string[],
  lazyModules: string[],
): Promise<Record<string, string>[]> {
  const { root, base } = ssr.config;
  const links: Record<string, string>[] = [];
  const seen = new Set<string>();

  async function visit(url: string): Promise<void> {
    const { id, url: servedAt } = await ssr.moduleGraph.ensureEntryFromUrl(url);
    if (!id || seen.has(id)) return;
    seen.add(id);
    if (!isCSSRequest(id)) return visitAll((await ssr.transformRequest(url))?.deps ?? []);
    // With a query, such as `?inline`, the importer gets text and the page no style.
    if (!isAbsolute(id) || id.includes('?')) return;
    // By that attribute, Vite keeps the link up to date, and adds no style of its own.
    links.push({ rel: 'stylesheet', href: base + encodeURI(servedAt.slice(1)), 'data-vite-dev-id': id });
  }

  async function visitAll(urls: string[]): Promise<void> {
    // A bare name is a package that Node loads. If a file is broken, the browser's request for it shows why.
    for (const url of urls)
      if (url.startsWith('/') && !url.startsWith('/@vite/')) await visit(url).catch(() => {});
  }

  const urlOf = (name: string): string =>
    name.startsWith('./..') ? `/@fs/${normalizePath(resolve(root, name)).replace(/^\//, '')}` : name.slice(1);
  await visitAll([...entries, ...lazyModules.filter((name) => name.startsWith('./')).map(urlOf)]);
  return links;
}
