// Where the build puts things.
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { ResolvedConfig } from 'vite';

export const SERVER_ENTRY = 'server';
export const SERVER_FILE = `${SERVER_ENTRY}.js`;

export function folderOf({ root, environments }: ResolvedConfig, name: 'client' | 'ssr'): string {
  const { outDir = '', rollupOptions } = environments[name]?.build ?? {};
  const dir = [rollupOptions?.output].flat().pop()?.dir;
  return dir ? resolve(dir) : resolve(root, outDir);
}

export const builtServerOf = (config: ResolvedConfig): URL =>
  pathToFileURL(join(folderOf(config, 'ssr'), SERVER_FILE));

/** The file of a pre-rendered page. `path` has no base. */
export const pageFileOf = (config: ResolvedConfig, path: string): string =>
  join(folderOf(config, 'client'), decodeURI(path), 'index.html');
