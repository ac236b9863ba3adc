import { join } from 'node:path';
import { isFromRegistry } from './isFromRegistry';
import { publishedFiles, readFiles, readManifest } from './packageFiles';
import type { Files } from './packageFiles';
import { tarball } from './tarball';

/** npm leaves a `.gitignore` out of a package, so the starter keeps it under another name. */
const RENAMED = new Map([['_gitignore', '.gitignore']]);

/** The files of a new app that depends on the copy of the package at `root`. */
export function appFiles(root: string, appName: string): Files {
  const starter = join(root, 'starter');
  const files: Files = new Map(
    [...readFiles(starter)].map(([path, content]) => [RENAMED.get(path) ?? path, content]),
  );

  const { name, version } = readManifest(root);
  // A range for a copy that no registry has would install other code, or none. A needless tarball only takes room.
  const vendored = isFromRegistry(root, name, version) ? undefined : `vendor/${name}-${version}.tgz`;
  if (vendored) files.set(vendored, tarball(publishedFiles(root)));

  const manifest = readManifest(starter);
  const dependencies = { ...manifest.dependencies, [name]: vendored ? `file:${vendored}` : `^${version}` };
  const text = JSON.stringify({ ...manifest, name: appName, dependencies }, null, 2);
  return files.set('package.json', Buffer.from(`${text}\n`));
}
