// A folder in which a server finds its packages as it would in a user's project.
import { cpSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { BENCH, CACHE, ROOT } from './paths.js';

/** npm hoists these out of the React 16 stack, to where they would find React 19. */
const HOISTED = ['react-router-config', 'react-router-dom'];

const folders = new Map();

function install(stack) {
  const folder = join(CACHE, 'servers', basename(stack));
  const copy = (from, ...to) => cpSync(from, join(folder, 'node_modules', ...to), { recursive: true });
  rmSync(folder, { recursive: true, force: true });
  for (const name of ['package.json', 'dist']) copy(join(ROOT, name), 'redux-ahead', name);
  if (stack !== BENCH) {
    copy(join(stack, 'node_modules'));
    for (const name of HOISTED) copy(join(BENCH, 'node_modules', name), name);
    // It must share the stack's copy with the others, or their contexts differ.
    rmSync(join(folder, 'node_modules/react-router-dom/node_modules/react-router'), {
      recursive: true,
      force: true,
    });
  }
  return folder;
}

/** It has a copy of the built library and the packages of `stack`, and finds the rest in `bench/`. It is made once per run. */
export function folderFor(stack) {
  if (!folders.has(stack)) folders.set(stack, install(stack));
  return folders.get(stack);
}
