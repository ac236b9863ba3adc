// npx and pnpm dlx install into a project of their own, so they leave the same records as an install in an app.
import { readFileSync } from 'node:fs';
import { join, sep } from 'node:path';

interface Project {
  readonly dependencies?: Readonly<Record<string, string>>;
  readonly devDependencies?: Readonly<Record<string, string>>;
}

interface NpmLock {
  readonly packages?: Readonly<Record<string, { readonly version?: string; readonly resolved?: string }>>;
}

/** Such as `1.2.3` or `^1.2.3-beta.1`, and no path, URL or alias. */
const RANGE = /^[~^]?\d+\.\d+\.\d+(-[\w.-]+)?$/;

/** A record that is missing or broken says nothing. */
function readRecord<Shape>(path: string): Shape | undefined {
  try {
    return JSON.parse(readFileSync(path, 'utf8')) as Shape;
  } catch {
    return undefined;
  }
}

function asksForRange(project: string, name: string): boolean {
  const manifest = readRecord<Project>(join(project, 'package.json'));
  return RANGE.test(manifest?.dependencies?.[name] ?? manifest?.devDependencies?.[name] ?? '');
}

/** npm notes where a package came from. It can be set to leave that out, but only for a registry. */
function npmAgrees(project: string, name: string, version: string): boolean {
  const lock = readRecord<NpmLock>(join(project, 'node_modules/.package-lock.json'));
  const entry = lock?.packages?.[`node_modules/${name}`];
  if (entry?.version !== version) return false;
  const { resolved } = entry;
  return !resolved || (/^https?:/.test(resolved) && resolved.endsWith(`/${name}/-/${name}-${version}.tgz`));
}

/**
 * Whether the copy at `root` is known to be a registry's. Its project must ask for it by version, and the package
 * manager must agree, since an override or `--no-save` can put another copy in its place.
 */
export function isFromRegistry(root: string, name: string, version: string): boolean {
  const segments = root.split(sep);
  const modules = segments.indexOf('node_modules');
  if (modules < 0) return false;
  const project = segments.slice(0, modules).join(sep) + sep;
  if (!asksForRange(project, name)) return false;

  const [folder, inStore = ''] = segments.slice(modules + 1);
  // pnpm names this folder for the source, which for a registry is the version. Its peers follow a `_`.
  if (folder === '.pnpm') return inStore.split('_')[0] === `${name}@${version}`;
  return folder === name && npmAgrees(project, name, version);
}
