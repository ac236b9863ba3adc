// The HTML files among the build's inputs, besides the template. They are Vite's own pages, which no handler renders.
import { relative, resolve } from 'node:path';
import { normalizePath } from 'vite';
import type { ResolvedConfig } from 'vite';
import { decodeOrKeep } from '../url/location';

/** The one that `url` names, as a path from the root. `url` has no base. */
export function otherPageAt(
  { root, environments: { client } }: ResolvedConfig,
  url = '',
): string | undefined {
  const inputs = client?.build.rollupOptions.input ?? client?.input ?? [];
  const pages = (typeof inputs === 'string' ? [inputs] : Object.values(inputs))
    .map((input) => normalizePath(relative(root, resolve(root, input))))
    .filter((file) => file.endsWith('.html') && file !== 'index.html');
  const path = decodeOrKeep(url.replace(/\?.*/s, ''));
  return pages.find((file) => `/${file}` === path || `/${file}` === `${path}index.html`);
}
