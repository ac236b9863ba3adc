import { posix } from 'node:path';
import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

/** Each part of `src/`, with the parts directly below it. It may import those, and all that is below them. */
const PARTS = {
  state: [],
  url: ['state'],
  loaders: ['url'],
  'engine/store': ['loaders'],
  'engine/loads': ['engine/store'],
  'engine/cache': ['engine/store'],
  'engine/run': ['engine/loads', 'engine/cache'],
  'engine/publishing': ['engine/run'],
  'engine/visitors': ['engine/run'],
  'engine/host': ['engine/visitors'],
  'engine/navigation': ['engine/host', 'engine/publishing'],
  'engine/readers': ['engine/navigation'],
  'engine/prefetch': ['engine/navigation'],
  'engine/serving': ['engine/publishing'],
  'engine/writes': ['engine/host'],
  'engine/refresh': ['engine/navigation'],
  'engine/lists': ['engine/host'],
  react: ['engine/readers', 'engine/refresh'],
  writes: ['react', 'engine/writes'],
  entities: ['writes'],
  forms: ['writes', 'router/common'],
  lists: ['react', 'engine/lists'],
  flow: ['react'],
  pages: ['react'],
  'rtk-query': ['engine/run'],
  'router/matching': ['react'],
  'router/common': ['router/matching'],
  'router/serving': ['router/matching', 'engine/serving'],
  'router/component-host': ['router/common'],
  'router/data-host': ['router/common', 'router/serving'],
  'router/links': ['router/common', 'engine/prefetch'],
  'router/scrolling': ['router/common'],
  'router/flow': ['router/common', 'flow'],
  'router-5': ['flow', 'engine/prefetch', 'engine/serving'],
  server: ['router/component-host', 'router/data-host', 'forms'],
  node: ['state'],
  devtools: ['router/scrolling', 'writes'],
  browser: ['router/component-host', 'router/data-host'],
  vite: ['server', 'node'],
  create: [],
};

/** The packages that a part adds to those of the parts below it. */
const PACKAGES = {
  state: ['@reduxjs/toolkit', '@reduxjs/toolkit/query', 'immer'],
  react: ['react', 'react-redux'],
  'router/matching': ['react-router'],
  'router-5': ['react-router', 'react-router-config'],
  server: ['react-dom', 'react-dom/server', 'isbot', 'parse5'],
  devtools: ['react-dom/client'],
  browser: ['react-dom', 'react-dom/client'],
  node: ['@remix-run/node-fetch-server', 'node:.+'],
  vite: ['vite', '@remix-run/node-fetch-server', 'node:.+'],
  create: ['node:.+'],
};

const partsBelow = (part) => [...new Set(PARTS[part].flatMap((lower) => [...partsBelow(lower), lower]))];

/** A part of the engine or of the router is imported by its folder, so that only what its index.ts lists can be reached. */
function pathPattern(from, to) {
  const path = posix.relative(from, to).replaceAll('.', '\\.');
  return to.includes('/') ? path : `${path}/[\\w-]+`;
}

function importRule(part, allowsUnsafe) {
  const parts = partsBelow(part);
  const paths = ['\\./[\\w-]+', ...parts.map((lower) => pathPattern(part, lower))];
  const packages = [part, ...parts].flatMap((name) => PACKAGES[name] ?? []);
  const patterns = [
    {
      regex: `^(?=\\.)(?!(${paths.join('|')})$)`,
      message: `${part}/ may import only its own files and the parts below it, those of the engine and the router by their folder: ${parts.join(', ') || 'none'}.`,
    },
    {
      regex: `^(?!\\.|(${packages.join('|')})$)`,
      message: `${part}/ may use only: ${packages.join(', ')}.`,
    },
  ];
  if (part !== 'router-5' && !allowsUnsafe) {
    patterns.push({
      regex: '^react-router$',
      importNamePattern: '^UNSAFE_',
      message: 'Go through router/common/unsafe.ts.',
    });
  }
  return { 'no-restricted-imports': ['error', { patterns }] };
}

/** Two ways around the rules above and the compiler's `readonly`. */
const EVASIONS = [
  {
    selector: 'ImportExpression',
    message: 'Use a static import, which the order of the parts can be checked on.',
  },
  {
    selector:
      "CallExpression[callee.object.name='Object'][callee.property.name='assign'][arguments.0.type='MemberExpression']",
    message: 'Only the part that owns a record may change it. Call one of its functions.',
  },
];

const BEHIND_AN_INDEX = {
  regex: '^\\./(engine|router)/[^/]+/',
  message: 'Import a part of the engine or of the router by its folder.',
};

const UNPLACED = {
  selector: 'Program',
  message: 'Put this file in a part, or add its folder to PARTS in eslint.config.mjs.',
};

export default defineConfig(
  { ignores: ['**/dist', '**/.cache', 'coverage'] },
  js.configs.recommended,
  ts.configs.recommended,
  {
    languageOptions: { globals: { ...globals.browser, ...globals.node } },
    plugins: { 'react-hooks': reactHooks },
    rules: {
      'react-hooks/rules-of-hooks': 'error',
      'react-hooks/exhaustive-deps': ['error', { additionalHooks: 'useCommitEffect' }],
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', varsIgnorePattern: '^_', ignoreRestSiblings: true },
      ],
    },
  },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  { files: ['__tests__/**'], languageOptions: { globals: globals.jest } },
  {
    files: ['src/**'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/consistent-type-imports': 'error',
      'no-restricted-syntax': ['error', ...EVASIONS],
      curly: ['error', 'multi-line'],
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', varsIgnorePattern: '^_', ignoreRestSiblings: true },
      ],
      // Loaders and Suspense throw values that are not errors, and apps' options are plain functions.
      '@typescript-eslint/only-throw-error': 'off',
      '@typescript-eslint/prefer-promise-reject-errors': 'off',
      '@typescript-eslint/unbound-method': 'off',
    },
  },
  Object.keys(PARTS).map((part) => ({ files: [`src/${part}/*`], rules: importRule(part) })),
  {
    files: ['src/*/**'],
    ignores: Object.keys(PARTS).map((part) => `src/${part}/*`),
    rules: { 'no-restricted-syntax': ['error', UNPLACED] },
  },
  { files: ['src/*'], rules: { 'no-restricted-imports': ['error', { patterns: [BEHIND_AN_INDEX] }] } },
  { files: ['src/router/common/unsafe.ts'], rules: importRule('router/common', true) },
);
