// Makes each `import()` in the server's code say which module it imports, for server/lazyModules.ts.
import { isAbsolute, relative } from 'node:path';
import { normalizePath } from 'vite';
import type { Plugin } from 'vite';
import { IMPORT_HOOK } from '../server/tool';
import { nodesIn, textOf } from './syntax';

/** A module's name in `assets`. It says nothing of where the app was built. */
export const nameOfModule = (root: string, id: string): string =>
  isAbsolute(id) ? `./${normalizePath(relative(root, id))}` : id.replace('\0', '');

/** The hook hears of the import as it is made, and gives a function that passes the module on. */
const noteOf = (name: string): string =>
  `.then(globalThis[Symbol.for("${IMPORT_HOOK}")]?.(${JSON.stringify(name)}))`;

export const noteImportsPlugin = (): Plugin => ({
  name: 'redux-ahead:imports',
  // By then, `import.meta.glob` and imports with variables have become plain imports.
  enforce: 'post',
  applyToEnvironment: ({ name }) => name === 'ssr',
  transform: {
    filter: { code: /\bimport\s*\(/ },
    async handler(code, id) {
      const imports = nodesIn(this.parse(code)).filter(({ type }) => type === 'ImportExpression');
      let noted = code;
      for (const { source, end } of imports.sort((a, b) => b.end - a.end)) {
        const specifier = textOf(source);
        const target = specifier && (await this.resolve(specifier, id));
        if (!target) continue;
        noted =
          noted.slice(0, end) +
          noteOf(nameOfModule(this.environment.config.root, target.id)) +
          noted.slice(end);
      }
      // No line has moved, so the source map holds.
      return { code: noted, map: null };
    },
  },
});
