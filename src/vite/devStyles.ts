// In development, scripts put styles in the page, which is too late for the HTML that the server rendered.
import { resolve } from 'node:path';
import { isCSSRequest, normalizePath } from 'vite';
import type { RunnableDevEnvironment } from 'vite';

type Style = { id: string; css: string };

/** A bare name is a package that Node loads. */
const isServedByVite = (url: string): boolean => url.startsWith('/') && !url.startsWith('/@vite/');

/** With one of these queries, the importer gets text and the page no style. */
const AS_TEXT = /[?&](url|inline|raw)\b/;

/**
 * The stylesheets that the browser's `entries` or these lazy modules import, in the order of their imports. It reads
 * the server's version of each script, which tells static imports from dynamic ones, and runs none. `compiled` has
 * each stylesheet's CSS, by its id.
 */
export async function findStyles(
  ssr: RunnableDevEnvironment,
  compiled: ReadonlyMap<string, string>,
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
    if (AS_TEXT.test(id)) return;
    // A link would be shorter, but Vite reloads the page when a CSS module that it has served to one is edited.
    const inlineId = `${id}${id.includes('?') ? '&' : '?'}inline`;
    await ssr.transformRequest(url);
    const { default: inline } = await ssr.runner.import<{ default: string }>(inlineId);
    // `inline` has been through every plugin. But where class names come from the id, it has other ones than the page.
    const hasSameNames = compiled.get(inlineId) === compiled.get(id);
    styles.push({ id, css: hasSameNames ? inline : (compiled.get(id) ?? '') });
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
