import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';

/** Contents by their relative paths, which have `/` on every system. */
export type Files = Map<string, Buffer>;

/** What is read here of the package's own package.json, and of the starter's. */
interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly files: readonly string[];
  readonly dependencies: Readonly<Record<string, string>>;
}

export const readManifest = (folder: string): Manifest =>
  JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as Manifest;

/** The files at or below each of `paths`, which are relative to `root`. */
export function readFiles(root: string, paths: readonly string[] = readdirSync(root)): Files {
  const filesAt = (path: string): [string, Buffer][] => {
    const whole = join(root, path);
    if (!statSync(whole).isDirectory()) return [[path, readFileSync(whole)]];
    return readdirSync(whole).flatMap((name) => filesAt(`${path}/${name}`));
  };
  return new Map(paths.flatMap(filesAt));
}

/** What `npm pack` takes from the package at `root`, whose `files` are plain paths. */
export function publishedFiles(root: string): Files {
  // Tools that slim node_modules delete these two.
  const documents = ['README.md', 'LICENSE'].filter((name) => existsSync(join(root, name)));
  return readFiles(root, ['package.json', ...documents, ...readManifest(root).files]);
}
