// Vite's build reads no source maps of dependencies. This gives it ours, so that a stack trace leads to our TypeScript.
import { readFile } from 'node:fs/promises';
import type { Plugin } from 'vite';

export const sourceMapsPlugin = (): Plugin => ({
  name: 'redux-ahead:source-maps',
  apply: 'build',
  applyToEnvironment: ({ config }) => !!config.build.sourcemap,
  load: {
    filter: { id: /\/node_modules\/redux-ahead\/dist\/.+\.mjs$/ },
    async handler(id) {
      // A file that only lists exports has no map.
      const map = await readFile(`${id}.map`, 'utf8').catch(() => undefined);
      return map === undefined ? undefined : { code: await readFile(id, 'utf8'), map };
    },
  },
});
