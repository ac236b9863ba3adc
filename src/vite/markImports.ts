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
const MARKS = `(globalThis[Symbol.for("${IMPORT_MARKS}")] ??= new WeakMap())`;

/** Declarations, so that they work from the end of the file, in a cycle of imports, and in CommonJS. */
const HELPERS = `
function __aheadMark(value, modules, name) {
  if (Object(value) !== value) return value;
  if (name && !value.name) Object.defineProperty(value, "name", { value: name });
  if (!${MARKS}.get(value)?.length) ${MARKS}.set(value, modules);
  return value;
}
function __aheadLazy(lazy) {
  return (load) => {
    const component = lazy(() => (${HOOK} ? ${HOOK}.load(component, load) : load()));
    return __aheadMark(component, ${MARKS}.get(load) ?? []);
  };
}
`;

const FUNCTIONS = ['ArrowFunctionExpression', 'FunctionExpression', 'FunctionDeclaration'];

/** Where a function can be passed through a call with no change of meaning, as it cannot after `new` or in a class. */
const HOLDERS = [
  'VariableDeclarator',
  'Property',
  'CallExpression',
  'ArrayExpression',
  'ReturnStatement',
  'ArrowFunctionExpression',
  'AssignmentExpression',
  'ConditionalExpression',
  'ExportDefaultDeclaration',
];

interface Module {
  code: string;
  /** The name of what each `import()` imports. */
  targets: Map<SyntaxNode, string>;
  /** How the module spells `React.lazy`. */
  lazyPaths: string[];
}

/** What a function imports, if it could be a route's or React's lazy code. Neither is called with arguments. */
function modulesOf(node: SyntaxNode, { targets }: Module): string[] {
  if (!FUNCTIONS.includes(node.type) || node.params?.length || node.generator) return [];
  const inside = [...targets].filter(([{ start, end }]) => start >= node.start && end <= node.end);
  return [...new Set(inside.map(([, name]) => name))];
}

/** What goes before a node, and what goes after it. */
type Wrapping = [before: Edit[], after: Edit[]];

const UNWRAPPED: Wrapping = [[], []];

/** `name` is the one that a function would have got from where it stands. */
const marked = ({ start, end }: SyntaxNode, modules: string[], name = ''): Wrapping => [
  [insertAt(start, '/* @__PURE__ */ __aheadMark(')],
  [insertAt(end, `, ${JSON.stringify(modules)}, ${JSON.stringify(name)})`)],
];

/** `async lazy() {}` becomes `lazy: mark(async function () {})`. */
function markMethod(node: SyntaxNode, method: SyntaxNode, modules: string[], code: string): Wrapping {
  const name = method.key?.name;
  if (!name || method.computed || nodesIn(node).some(({ type }) => type === 'Super')) return UNWRAPPED;
  const lineBreaks = code.slice(method.start, node.start).replace(/[^\n]/g, '');
  const text = `${name}: __aheadMark(${node.async ? 'async ' : ''}function ${lineBreaks}`;
  return [[{ start: method.start, end: node.start, text }], marked(node, modules, name)[1]];
}

function markFunction(node: SyntaxNode, parent: SyntaxNode, module: Module): Wrapping {
  const modules = modulesOf(node, module);
  if (!modules.length) return UNWRAPPED;
  if (node.type === 'FunctionDeclaration') {
    const mark = node.id ? `;__aheadMark(${String(node.id.name)}, ${JSON.stringify(modules)});` : '';
    return [[], [insertAt(node.end, mark)]];
  }
  if (parent.method) return markMethod(node, parent, modules, module.code);
  const isAccessor = parent.kind === 'get';
  if (isAccessor || !HOLDERS.includes(parent.type)) return UNWRAPPED;
  return marked(node, modules, (parent.id ?? parent.key)?.name);
}

/** Whatever is made from such a function is marked too, since it may be a `React.lazy` from a wrapper in a package. */
function markCall(node: SyntaxNode, parent: SyntaxNode, module: Module): Wrapping {
  const { callee, arguments: args = [] } = node;
  if (callee && module.lazyPaths.includes(pathOf(callee))) {
    return [[insertAt(callee.start, '__aheadLazy('), insertAt(callee.end, ')')], []];
  }
  const modules = args.flatMap((arg) => modulesOf(arg, module));
  return modules.length && HOLDERS.includes(parent.type) ? marked(node, modules) : UNWRAPPED;
}

function wrappingOf(node: SyntaxNode, parent: SyntaxNode, module: Module): Wrapping {
  const target = module.targets.get(node);
  // The hook hears of the import as it is made, and gives a function that passes the module on.
  if (target) return [[], [insertAt(node.end, `.then(${HOOK}?.(${JSON.stringify(target)}))`)]];
  return node.type === 'CallExpression' ? markCall(node, parent, module) : markFunction(node, parent, module);
}

function editsBelow(parent: SyntaxNode, module: Module): Edit[] {
  return childrenOf(parent).flatMap((node) => {
    const [before, after] = wrappingOf(node, parent, module);
    return [...before, ...editsBelow(node, module), ...after];
  });
}

const lazyPathsOf = (program: object): string[] =>
  importsIn(program).flatMap(({ name, file, exported }) => {
    if (file !== 'react') return [];
    if (exported === 'lazy') return name;
    return exported === 'default' || exported === '*' ? `${name}.lazy` : [];
  });

const IMPORTS_LATER = /\bimport\s*\(/;
const IMPORTS_REACT = /\bfrom\s*["']react["']/;

export const markImportsPlugin = (): Plugin => ({
  name: 'redux-ahead:imports',
  // By then, `import.meta.glob` and imports with variables have become plain imports.
  enforce: 'post',
  applyToEnvironment: ({ name }) => name === 'ssr',
  transform: {
    filter: { code: [IMPORTS_LATER, /\blazy\b/] },
    async handler(code, id) {
      if (!IMPORTS_LATER.test(code) && !IMPORTS_REACT.test(code)) return undefined;
      const program = this.parse(code) as unknown as SyntaxNode;
      const targets: Module['targets'] = new Map();
      for (const node of nodesIn(program).filter(({ type }) => type === 'ImportExpression')) {
        const specifier = textOf(node.source);
        const target = specifier && (await this.resolve(specifier, id));
        if (target) targets.set(node, nameOfModule(this.environment.config.root, target.id));
      }
      const lazyPaths = lazyPathsOf(program);
      if (!targets.size && !lazyPaths.length) return undefined;
      const edits = editsBelow(program, { code, targets, lazyPaths });
      // No line has moved, so the source map holds.
      return edits.length ? { code: applyEdits(code, edits) + HELPERS, map: null } : undefined;
    },
  },
});
