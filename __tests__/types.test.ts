/** @jest-environment node */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { errorsOf, programOf, root } from './support/compile';
import { filesOfApp, FIRST_PAGE, PAGES, samplesOf } from './support/manual';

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
  const app = join(root, 'samples/app').replaceAll('\\', '/');
  // A sample can import the named ones of its page, and through `./src/` the app of the guides.
  const filesOf = (page) =>
    samplesOf(page)
      .filter(
        ({ language, name }) => /^tsx?$/.test(language) && (page === FIRST_PAGE || !name?.startsWith('src/')),
      )
      .map(({ language, name, code }, index) => [
        join(root, 'samples', page, name ?? `${index + 1}.${language}`),
        code.replaceAll("'./src/", `'${app}/src/`),
      ]);
  const files = Object.fromEntries([
    ...PAGES.filter((page) => page !== FIRST_PAGE).flatMap(filesOf),
    ...Object.entries(filesOfApp())
      .filter(([name]) => name.startsWith('src/'))
      .map(([name, code]) => [join(app, name), code]),
  ]);
  expect(Object.keys(files).length).toBeGreaterThan(20);
  // One program has one `Register`, and the set-up by hand declares its own.
  for (const own of [files, Object.fromEntries(filesOf(FIRST_PAGE))]) {
    expect(errorsOf(programOf([], {}, own))).toBe('');
  }
});

test('the JavaScript samples parse', () => {
  const samples = PAGES.flatMap(samplesOf).filter(({ language }) => /^jsx?$/.test(language));
  expect(samples.length).toBeGreaterThan(5);
  const options = {
    fileName: 'sample.jsx',
    reportDiagnostics: true,
    compilerOptions: { jsx: ts.JsxEmit.Preserve },
  };
  const misfits = samples.filter(({ code }) => ts.transpileModule(code, options).diagnostics.length);
  expect(misfits).toEqual([]);
});

test('the public API is as recorded, and free of any', () => {
  const entries = ['index', 'server', 'react-router-5', 'devtools', 'browser', 'vite', 'node'];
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
