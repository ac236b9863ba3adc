import { closeSync, existsSync, mkdirSync, openSync, rmdirSync, unlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { CommandError, messageOf } from './CommandError';
import type { Files } from './packageFiles';

interface Made {
  readonly path: string;
  readonly remove: (path: string) => void;
}

/** Newest first. Gives the paths that stay, such as a folder in which another program has put a file. */
function takeBack(made: readonly Made[]): string[] {
  const left: string[] = [];
  for (const { path, remove } of [...made].reverse()) {
    try {
      remove(path);
    } catch {
      left.push(path);
    }
  }
  return left;
}

/** Writes all of the files or none. It overwrites nothing, and after a failure removes only what it has made. */
export function writeFiles(folder: string, files: Files): void {
  const made: Made[] = [];

  function makeFolder(path: string): void {
    const parent = dirname(path);
    if (existsSync(path)) return;
    // A drive that does not exist is its own parent.
    if (parent !== path) makeFolder(parent);
    mkdirSync(path);
    made.push({ path, remove: rmdirSync });
  }

  function makeFile(path: string, content: Buffer): void {
    makeFolder(dirname(path));
    // This fails if the file exists. If it does not fail, the file is ours, even though the write may.
    const descriptor = openSync(path, 'wx');
    made.push({ path, remove: unlinkSync });
    try {
      writeFileSync(descriptor, content);
    } finally {
      closeSync(descriptor);
    }
  }

  try {
    for (const [path, content] of files) makeFile(join(folder, path), content);
  } catch (error) {
    const left = takeBack(made);
    const state = left.length ? `These could not be removed: ${left.join(', ')}` : 'Nothing was changed';
    throw new CommandError(
      `${folder} could not be written (${messageOf(error)}). ${state}. Choose a folder that you may write to, on a disk that has room.`,
    );
  }
}
