// Marks the server's code with the modules that it may import later, for server/lazyModules.ts.
import { isAbsolute, relative } from 'node:path';
import { normalizePath } from 'vite';
import type { Plugin } from 'vite';
import { IMPORT_HOOK, IMPORT_MARKS } from '../server/tool';
import { applyEdits, childrenOf, importsIn, insertAt, nodesIn, pathOf, textOf } from './syntax';
import type { Edit, SyntaxNode } from './syntax';

/** A module's name in `assets`. It says nothing of where the app was built. */
export const nameOfModule = (root: string, id: string): string =>
  isAbsolute(id) ? `./${normalizePath(relative(root, id))}` : id.replace('\0', '');

const HOOK = `globalThis[Symbol.for("${IMPORT_HOOK}")]`;

/**
 * Declarations, so that they work from the end of the file, in a cycle of imports, and in CommonJS. Another library's
 * `lazy` may come here too, so both leave alone what is no `React.lazy`.
 */
const HELPERS = `
function __aheadIsLazy(value) {
  return value?.$$typeof === Symbol.for("react.lazy");
}
function __aheadMark(value, modules) {
  if (__aheadIsLazy(value) && modules.length) (globalThis[Symbol.for("${IMPORT_MARKS}")] ??= new WeakMap()).set(value, modules);
  return value;
}
function __aheadLazy(lazy) {
  return (...args) => {
    const [load] = args;
    if (args.length !== 1 || typeof load !== "function" || load.length) return lazy(...args);
    let made;
    return (made = lazy(function (...given) {
      return ${HOOK} && __aheadIsLazy(made) ? ${HOOK}.load(made, load) : load.apply(this, given);
    }));
  };
}
`;

const FUNCTIONS = ['ArrowFunctionExpression', 'FunctionExpression', 'FunctionDeclaration'];

interface Module {
  /** The name of what each `import()` imports. */
  targets: Map<SyntaxNode, string>;
  /** What the top level declares, by name. */
  declared: Map<string | undefined, SyntaxNode>;
  /** The names under which it imports a `lazy`. */
  lazyNames: string[];
}

/** What a function imports, if it could be a route's or React's lazy code. Neither is called with arguments. */
function modulesOf(node: SyntaxNode | undefined, { targets }: Module): string[] {
  if (!node || !FUNCTIONS.includes(node.type) || node.params?.length) return [];
  const inside = [...targets].filter(([{ start, end }]) => start >= node.start && end <= node.end);
  return [...new Set(inside.map(([, name]) => name))];
}

/** What goes before a node, and what goes after it. */
type Wrapping = [before: Edit[], after: Edit[]];

const UNWRAPPED: Wrapping = [[], []];

/** A function begins by saying what it may import, since it may do that only after an `await`. */
function announceImports(node: SyntaxNode, module: Module): Wrapping {
  const modules = modulesOf(node, module);
  const { body } = node;
  if (!modules.length || !body) return UNWRAPPED;
  const call = `${HOOK}?.expect(${JSON.stringify(modules)})`;
  if (body.type !== 'BlockStatement') {
    return [[insertAt(body.start, `(${call}, `)], [insertAt(body.end, ')')]];
  }
  const first = childrenOf(body).find(({ directive }) => !directive);
  return first ? [[insertAt(first.start, `;${call};`)], []] : UNWRAPPED;
}

/**
 * A call of `lazy` is made to tell the hook when React loads its component. And a component that any call makes from an
 * importing function is marked with its imports, for when the server does not render it, or a package has made it.
 */
function markCall(node: SyntaxNode, module: Module): Wrapping {
  const { callee, arguments: [first] = [] } = node;
  const path = pathOf(callee);
  // Wrapping a part of an optional chain would change where that ends.
  if (!callee || node.optional || path.includes('?')) return UNWRAPPED;
  const [before, after]: Wrapping = [[], []];
  const modules = modulesOf(first?.type === 'Identifier' ? module.declared.get(first.name) : first, module);
  if (modules.length) {
    before.push(insertAt(node.start, '__aheadMark('));
    after.push(insertAt(node.end, `, ${JSON.stringify(modules)})`));
  }
  if (/(^|\.)lazy$/.test(path) || module.lazyNames.includes(path)) {
    before.push(insertAt(callee.start, '__aheadLazy((...__args) => '), insertAt(callee.end, '(...__args))'));
  }
  return [before, after];
}

function wrappingOf(node: SyntaxNode, module: Module): Wrapping {
  const target = module.targets.get(node);
  // The hook hears of the import as it is made, and gives a function that passes the module on.
  if (target) return [[], [insertAt(node.end, `.then(${HOOK}?.(${JSON.stringify(target)}))`)]];
  return node.type === 'CallExpression' ? markCall(node, module) : announceImports(node, module);
}

function editsBelow(parent: object, module: Module): Edit[] {
  return childrenOf(parent).flatMap((node) => {
    const [before, after] = wrappingOf(node, module);
    return [...before, ...editsBelow(node, module), ...after];
  });
}

const declaredIn = (program: object): Module['declared'] =>
  new Map(
    childrenOf(program)
      .map((statement) => statement.declaration ?? statement)
      .flatMap((statement) => statement.declarations ?? statement)
      .map((node) => [node.id?.name, node.init ?? node]),
  );

export const markImportsPlugin = (): Plugin => ({
  name: 'redux-ahead:imports',
  // By then, `import.meta.glob` and imports with variables have become plain imports.
  enforce: 'post',
  applyToEnvironment: ({ name }) => name === 'ssr',
  transform: {
    filter: { code: /\b(import|lazy)\s*\(|\blazy\s+as\b/ },
    async handler(code, id) {
      const program = this.parse(code);
      const targets: Module['targets'] = new Map();
      for (const node of nodesIn(program).filter(({ type }) => type === 'ImportExpression')) {
        const specifier = textOf(node.source);
        const target = specifier && (await this.resolve(specifier, id));
        if (target) targets.set(node, nameOfModule(this.environment.config.root, target.id));
      }
      const lazyNames = importsIn(program).flatMap(({ name, exported }) => (exported === 'lazy' ? name : []));
      const edits = editsBelow(program, { targets, declared: declaredIn(program), lazyNames });
      // No line has moved, so the source map holds.
      return edits.length ? { code: applyEdits(code, edits) + HELPERS, map: null } : undefined;
    },
  },
});
