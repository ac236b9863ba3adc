// Breaks the source as it is bundled, to show that a test would notice. A comment `// @mutant name` in `src/` marks a
// point, which moves with its code and outlasts any rewording of it. A mutant is an object with a function for each
// point that it changes. That function runs in place of the marked code, and gets a function that runs the original.
import { readFileSync } from 'node:fs';
import ts from 'typescript';

const MARK = /\/\/ @mutant (\S+)/g;
const GLOBAL = 'redux-ahead.mutant';

/** The outermost piece of code that follows `offset`. */
function nodeAfter(parent, offset) {
  const child = parent.forEachChild((node) => (node.end > offset ? node : undefined));
  return child.getStart() > offset ? child : nodeAfter(child, offset);
}

/** What a declaration, a property, an assignment or a `return` gives. Other statements give nothing. */
function valueIn(node) {
  if (ts.isVariableStatement(node)) return node.declarationList.declarations[0].initializer;
  if (ts.isPropertyAssignment(node)) return node.initializer;
  if (ts.isReturnStatement(node)) return node.expression;
  const isAssignment = node.expression?.operatorToken?.kind === ts.SyntaxKind.EqualsToken;
  return ts.isExpressionStatement(node) && isAssignment ? node.expression.right : undefined;
}

function editOf(node, name) {
  const call = (code) => `globalThis[Symbol.for('${GLOBAL}')]['${name}'](() => ${code})`;
  if (ts.isFunctionDeclaration(node)) {
    return { start: node.end, end: node.end, text: `${node.name.text} = ${call(node.name.text)};` };
  }
  const value = valueIn(node);
  const text = value ? call(`(${value.getText()})`) : `${call(`{${node.getText()}}`)};`;
  return { start: (value ?? node).getStart(), end: (value ?? node).end, text };
}

/** An esbuild plugin that applies `mutant`. It fails the build if one of its points is not marked exactly once. */
export const mutate = (mutant) => ({
  name: 'mutant',
  setup(bundler) {
    const found = [];
    globalThis[Symbol.for(GLOBAL)] = mutant;

    bundler.onLoad({ filter: /src[\\/].*\.tsx?$/ }, ({ path }) => {
      let contents = readFileSync(path, 'utf8');
      const marks = [...contents.matchAll(MARK)].filter(([, name]) => name in mutant);
      if (!marks.length) return undefined;
      found.push(...marks.map(([, name]) => name));
      const file = ts.createSourceFile(path, contents, ts.ScriptTarget.Latest, true);
      const edits = marks.map((mark) => editOf(nodeAfter(file, mark.index), mark[1]));
      for (const { start, end, text } of edits.sort((a, b) => b.start - a.start)) {
        contents = contents.slice(0, start) + text + contents.slice(end);
      }
      return { contents, loader: path.endsWith('x') ? 'tsx' : 'ts' };
    });

    bundler.onEnd(() => {
      const misfits = Object.keys(mutant).filter(
        (name) => found.filter((each) => each === name).length !== 1,
      );
      const textOf = (name) => `src/ must have "// @mutant ${name}" once, above the code that it breaks.`;
      return { errors: misfits.map((name) => ({ text: textOf(name) })) };
    });
  },
});

/** The mutant's part for a statement that is not to run. */
export const skip = () => {};

/** The mutant's part for a function that `replace` stands in for. That gets the original first, then the arguments. */
export const around = (replace) => (original) => {
  const real = original();
  return (...args) => replace(real, ...args);
};
