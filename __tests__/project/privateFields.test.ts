/** @jest-environment node */
// The build renames the properties in scripts/privateFields.json wherever the source spells them.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { programOf, root } from '../support/compile';

const read = (path) => readFileSync(join(root, path), 'utf8');
const fields = JSON.parse(read('scripts/privateFields.json'));
const sources = readdirSync(join(root, 'src'), { recursive: true })
  // The Vite plugin is built apart, with nothing renamed.
  .filter((name) => /\.tsx?$/.test(name) && !/^vite\b/.test(name))
  .map((name) => join(root, 'src', name));

/** The types of what is written to a page or a cache, or passed between two copies of the package, besides all of `state/`. */
const SERIALIZED = /^(Result|Redirect|Message|Selection|CacheRecord|Probe|Watcher|Http|Tool|HotClient)$/;

function isShared(declaration) {
  const { fileName } = declaration.getSourceFile();
  const isOurs = sources.includes(fileName) && !/src.state.|peers\.ts/.test(fileName);
  return !isOurs || !!ts.findAncestor(declaration, ({ name }) => SERIALIZED.test(name?.text));
}

/** The names by which `node` reaches something that other code has named. */
function sharedNamesAt(node, checker) {
  const inType = (maybe, name) => {
    const type = maybe?.getNonNullableType();
    const property = name && type?.getProperty(name);
    // A name that is read through an index signature, or that `Record` maps from a union of strings, is data.
    const isData = property ? !property.declarations?.length : name && type?.getStringIndexType();
    return isData || property?.declarations?.some(isShared) ? [name] : [];
  };
  if (ts.isPropertyAccessExpression(node))
    return inType(checker.getTypeAtLocation(node.expression), node.name.text);
  if (ts.isBindingElement(node))
    return inType(checker.getTypeAtLocation(node.parent), (node.propertyName ?? node.name).text);
  if (ts.isObjectLiteralElement(node) && node.name && !ts.isClassLike(node.parent))
    return inType(checker.getContextualType(node.parent), node.name.text);
  if (ts.isPropertySignature(node) && isShared(node)) return [node.name.text];
  // CommonJS reads an import as a property.
  if (ts.isImportSpecifier(node) && !node.parent.parent.parent.moduleSpecifier.text.startsWith('.'))
    return [(node.propertyName ?? node.name).text];
  // A quoted name is not renamed.
  const isQuotedName =
    ts.isStringLiteral(node) &&
    (ts.isElementAccessExpression(node.parent) ||
      node.parent.operatorToken?.kind === ts.SyntaxKind.InKeyword);
  return isQuotedName ? [node.text] : [];
}

test("no field that the build renames is public, serialized, quoted or another package's", () => {
  const program = programOf(sources);
  const checker = program.getTypeChecker();
  const shared = new Set(read('__tests__/__snapshots__/types.test.ts.snap').match(/\w+/g));
  const visit = (node) => {
    for (const name of sharedNamesAt(node, checker)) shared.add(name);
    ts.forEachChild(node, visit);
  };
  for (const path of sources) visit(program.getSourceFile(path));
  expect(
    ['batch', 'position', 'leaves', 'streamed', 'scrollY', 'outlet'].filter((name) => !shared.has(name)),
  ).toEqual([]);
  // The CommonJS files give what they export to each other names of one or two letters.
  expect(fields.filter((name) => shared.has(name) || name.length < 3)).toEqual([]);
});
