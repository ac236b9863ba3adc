import { lstatSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { CommandError, messageOf } from './CommandError';

interface Target {
  readonly path: string;
  /** For the app's package.json. */
  readonly name: string;
}

/** npm's limit. */
const MAX_LENGTH = 214;
/** What npm refuses as a package, or Windows as a folder. */
const RESERVED = /^(node_modules|favicon\.ico|(con|prn|aux|nul|com\d|lpt\d)(\..*)?)$/;

/** Why no app can have that name, if none can. */
function faultOf(name: string): string | undefined {
  if (/[^a-z0-9._-]/.test(name)) return 'A name has only lower-case letters a to z, digits, "-", "_" and "."';
  if (!/^[a-z0-9](.*[a-z0-9])?$/.test(name)) return 'A name begins and ends with a letter or a digit';
  if (name.length > MAX_LENGTH) return `A name has at most ${MAX_LENGTH} characters`;
  return RESERVED.test(name) ? 'npm or Windows reserves that name' : undefined;
}

function nameLike(text: string): string {
  const words =
    text
      .normalize('NFD')
      .replace(/\p{M}/gu, '')
      .toLowerCase()
      .match(/[a-z0-9]+/g) ?? [];
  const name = words.join('-');
  return faultOf(name) ? 'my-app' : name;
}

function nameFor(given: string, path: string): string {
  const name = basename(path);
  const fault = faultOf(name);
  if (!fault) return name;
  // With `create .`, the user has typed no name to correct.
  if (path === process.cwd()) return nameLike(name);
  throw new CommandError(`"${name || given}" cannot be an app's name. ${fault}. Try "${nameLike(name)}".`);
}

/** The path itself or the nearest one above it that exists, be it only as a broken link. */
function nearestExisting(path: string): string {
  const parent = dirname(path);
  if (parent === path) return path;
  const above = nearestExisting(parent);
  const exists = above === parent && isFolder(parent) && lstatSync(path, { throwIfNoEntry: false });
  return exists ? path : above;
}

const isFolder = (path: string): boolean => !!statSync(path, { throwIfNoEntry: false })?.isDirectory();

/** Why no app can be written there, if none can. */
function obstacleAt(path: string): string | undefined {
  const existing = nearestExisting(path);
  if (!isFolder(existing)) return `${existing} exists, and is not a folder`;
  if (existing !== path) return undefined;

  const names = readdirSync(path)
    .filter((name) => name !== '.git')
    .sort();
  if (!names.length) return undefined;
  const more = names.length > 3 ? ` and ${names.length - 3} more` : '';
  return `${path} is not empty: it has ${names.slice(0, 3).join(', ')}${more}`;
}

/** Checks the folder that the user gave, and changes nothing. */
export function checkTarget(given: string): Target {
  const path = resolve(given);
  const name = nameFor(given, path);
  let obstacle;
  try {
    obstacle = obstacleAt(path);
  } catch (error) {
    obstacle = `${path} cannot be read (${messageOf(error)})`;
  }
  if (obstacle) throw new CommandError(`${obstacle}. Nothing was changed. Choose a new or empty folder.`);
  return { path, name };
}
