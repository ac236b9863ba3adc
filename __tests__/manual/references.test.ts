/** @jest-environment node */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import Slugger from 'github-slugger';
import ts from 'typescript';
import { programOf, root } from '../support/compile';
import { PAGES, tokensOf } from '../support/manual';

const READMES = readdirSync(join(root, 'examples')).map((name) => `examples/${name}/README.md`);

const linksOf = (page) =>
  tokensOf(page, 'link', 'image')
    .filter(({ href }) => !/^https?:/.test(href))
    .map(({ href }) => {
      const [path, anchor] = href.split('#');
      return { href, anchor, file: path ? posix.join(page, '..', path) : page };
    });

/** As GitHub names them. */
function anchorsOf(page) {
  const slugger = new Slugger();
  return tokensOf(page, 'heading').map(({ text }) => slugger.slug(text));
}

test.each([...PAGES, ...READMES, 'CONTRIBUTING.md'])(
  'every link of %s leads to a file, and to a heading in it',
  (page) => {
    const resolves = ({ file, anchor }) =>
      existsSync(join(root, file)) && (!anchor || anchorsOf(file).includes(anchor));
    expect(linksOf(page).filter((link) => !resolves(link))).toEqual([]);
  },
);

test('the README lists every page', () => {
  const listed = ['README.md', ...linksOf('README.md').map(({ file }) => file)];
  expect(PAGES.filter((page) => !listed.includes(page))).toEqual([]);
});

test('every file that the pages for contributors name exists', () => {
  const paths = ['docs/contributing/architecture.md', 'CONTRIBUTING.md']
    .flatMap((page) => tokensOf(page, 'codespan').map(({ text }) => text))
    .filter((text) => /^[\w-]+\/[\w./-]+\.(tsx?|mjs|json)$/.test(text));
  expect(paths.length).toBeGreaterThan(40);
  expect(paths.filter((path) => !['src', '.'].some((from) => existsSync(join(root, from, path))))).toEqual(
    [],
  );
});

test('each message that Troubleshooting gives as ours is in the source', () => {
  const source = readdirSync(join(root, 'src'), { recursive: true })
    .filter((name) => /\.tsx?$/.test(name))
    .map((name) => readFileSync(join(root, 'src', name), 'utf8'))
    .join('\n');
  const [{ rows }] = tokensOf('docs/troubleshooting.md', 'table');
  const messages = rows.map(([{ text }]) => text.slice(1, -1));
  expect(messages.length).toBeGreaterThan(20);
  expect(messages.filter((message) => !source.includes(message))).toEqual([]);
});

test('every export has a doc comment in the built types, and is in the API reference', () => {
  const entries = ['index', 'server', 'react-router-5', 'devtools', 'browser', 'vite', 'node'];
  const paths = entries.map((entry) => join(root, `dist/${entry}.d.ts`));
  const program = programOf(paths);
  const checker = program.getTypeChecker();
  const symbols = paths.flatMap((path) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path))),
  );
  const targetOf = (symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const namesOf = (some) => some.map(({ name }) => name);
  const reference = readFileSync(join(root, 'docs/reference/api.md'), 'utf8');

  expect(symbols.length).toBeGreaterThan(100);
  expect(
    namesOf(symbols.filter((symbol) => !targetOf(symbol).getDocumentationComment(checker).length)),
  ).toEqual([]);
  expect(namesOf(symbols).filter((name) => !new RegExp(`[\`< ]${name}[\`( >]`).test(reference))).toEqual([]);
});
