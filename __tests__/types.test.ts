/** @jest-environment node */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { errorsOf, programOf, root } from './support/compile';

const typeTests = readdirSync(join(__dirname, 'types')).map((name) => join(__dirname, 'types', name));

test.each([
  ['standard', false],
  ['legacy', true],
])('the type tests compile with %s decorators', (_, experimentalDecorators) => {
  expect(errorsOf(programOf(typeTests, { experimentalDecorators }))).toBe('');
});

test('args below promise gets an error that says what to do', () => {
  const code = `import { defineLoader } from 'redux-ahead';
    defineLoader({ key: 'a', promise: ({ args }) => [args], args: ({ params }) => params.id });`;
  expect(errorsOf(programOf([], {}, { [join(root, 'samples/order.ts')]: code }))).toContain(
    'WriteArgsAbovePromise',
  );
});

test('the samples in the README and the docs compile', () => {
  const files = {};
  for (const page of ['README.md', ...readdirSync(join(root, 'docs')).map((name) => `docs/${name}`)].filter(
    (name) => name.endsWith('.md'),
  )) {
    // A block that begins with `// name.ts` can be imported by the others on its page.
    [
      ...readFileSync(join(root, page), 'utf8').matchAll(
        /^```(tsx?)\n(?:\/\/ ([\w./]+\.tsx?)\n)?([^]*?)^```/gm,
      ),
    ].forEach(([, language, name, code], index) => {
      files[join(root, 'samples', page, name ?? `${index + 1}.${language}`)] = code.replace(
        /^declare module 'redux-ahead' \{[^]*?^\}/m,
        '',
      );
    });
  }
  const sample = (page, name) => join(root, 'samples/docs', page, 'src', name);
  // The manual's pages go on from the app of getting started, with a real API client.
  files[sample('getting-started.md', 'api.ts')] =
    `import { createApi } from '../../server-rendering.md/src/api'; export const api = createApi();`;
  for (const name of ['routes.tsx', 'store.ts', 'api.ts']) {
    const source = sample(name === 'api.ts' ? 'server-rendering.md' : 'getting-started.md', name);
    for (const page of ['server-rendering.md', 'testing.md']) files[sample(page, name)] = files[source];
  }
  expect(Object.keys(files).length).toBeGreaterThan(20);
  // One program has one `Register`, so the blog's samples are compiled apart. The others share that of the type tests.
  for (const [register, isBlog] of [
    ['types/register.ts', false],
    ['fixtures/blogRegister.ts', true],
  ]) {
    const own = Object.entries(files).filter(([path]) => /(writing|lists)\.md/.test(path) === isBlog);
    expect(errorsOf(programOf([join(__dirname, register)], {}, Object.fromEntries(own)))).toBe('');
  }
});

test('the public API is as recorded, and free of any', () => {
  const entries = ['index', 'server', 'react-router-5', 'devtools', 'browser', 'vite'];
  const program = programOf(entries.map((entry) => join(root, `dist/${entry}.d.ts`)));
  const checker = program.getTypeChecker();
  const namesOf = (entry) =>
    checker
      .getExportsOfModule(
        checker.getSymbolAtLocation(program.getSourceFile(join(root, `dist/${entry}.d.ts`))),
      )
      .map(({ name }) => name)
      .sort();

  // Every declaration that an export mentions, however indirectly, is part of what it promises.
  const printer = ts.createPrinter({ removeComments: true });
  const declarations = new Set();
  const follow = (symbol) => {
    for (const node of (symbol?.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol)
      ?.declarations ?? []) {
      const statement = ts.isVariableDeclaration(node) ? node.parent.parent : node;
      if (
        declarations.has(statement) ||
        !ts.isSourceFile(statement.parent ?? statement) ||
        !node.getSourceFile().fileName.startsWith(join(root, 'dist'))
      )
        continue;
      declarations.add(statement);
      const visit = (child) =>
        ts.isIdentifier(child) ? follow(checker.getSymbolAtLocation(child)) : ts.forEachChild(child, visit);
      ts.forEachChild(statement, visit);
    }
  };
  for (const entry of entries)
    checker
      .getExportsOfModule(
        checker.getSymbolAtLocation(program.getSourceFile(join(root, `dist/${entry}.d.ts`))),
      )
      .forEach(follow);
  const text = [...declarations]
    .map((node) => printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()))
    .sort()
    .join('\n');

  expect(text).not.toMatch(/\bany\b/);
  expect(entries.map((entry) => `${entry}: ${namesOf(entry).join(', ')}`).join('\n\n')).toMatchSnapshot(
    'names',
  );
  expect(text).toMatchSnapshot('declarations');
});
