// Where the build puts things.
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { ResolvedConfig } from 'vite';

export const SERVER_FILE = 'server.js';

const folderOf = ({ root, environments }: ResolvedConfig, name: string): string =>
  resolve(root, environments[name]?.build.outDir ?? '');

export const builtServerOf = (config: ResolvedConfig): URL =>
  pathToFileURL(join(folderOf(config, 'ssr'), SERVER_FILE));

/** The file of a pre-rendered page. `path` has no base. */
export const pageFileOf = (config: ResolvedConfig, path: string): string =>
  join(folderOf(config, 'client'), decodeURI(path), 'index.html');
