// Reads the README and the docs, so that tests can check them as they are printed.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { marked } from 'marked';

const root = join(__dirname, '../..');

export const FIRST_PAGE = 'docs/existing-app.md';

export const PAGES = [
  'README.md',
  ...readdirSync(join(root, 'docs'), { recursive: true }).map((name) => `docs/${name}`.replaceAll('\\', '/')),
].filter((name) => name.endsWith('.md'));

export function tokensOf(page, ...types) {
  const found = [];
  const tokens = marked.lexer(readFileSync(join(root, page), 'utf8'));
  marked.walkTokens(tokens, (token) => void (types.includes(token.type) && found.push(token)));
  return found;
}

/** A sample whose first line is a comment with a file's name has that `name`. */
export const samplesOf = (page) =>
  tokensOf(page, 'code').map(({ lang, text }) => ({
    language: lang,
    name: /^(?:\/\/|<!--) ([\w./]+\.\w+)(?: -->)?\n/.exec(text)?.[1],
    code: text,
  }));

/** The files of the app that the guides build, over those of the set-up by hand. */
export function filesOfApp() {
  const guides = PAGES.filter((page) => page.startsWith('docs/guides/'));
  const samples = [FIRST_PAGE, ...guides, 'docs/recipes.md'].flatMap(samplesOf);
  const isOfApp = ({ name = '' }) => /^(src\/|index\.html|vite\.config|serve\.js)/.test(name);
  // That one is the entry of an app with no server.
  const files = samples.filter((sample) => isOfApp(sample) && sample.name !== 'src/main.tsx');
  return Object.fromEntries(files.map(({ name, code }) => [name, code]));
}
