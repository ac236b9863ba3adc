import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

/** Each folder of `src/`, with the folders that it may import. */
const LAYERS = {
  state: [],
  engine: ['state'],
  react: ['state', 'engine'],
  flow: ['state', 'engine', 'react'],
  pages: ['state', 'engine', 'react'],
  router: ['state', 'engine', 'react', 'flow', 'pages'],
  'router-5': ['state', 'engine', 'react', 'flow', 'pages'],
  server: ['state', 'engine', 'react', 'flow', 'pages', 'router'],
  devtools: ['state', 'engine', 'react', 'flow', 'pages', 'router'],
};

/** The packages that a folder adds to those of the folders it may import. */
const PACKAGES = {
  state: ['@reduxjs/toolkit', 'immer'],
  react: ['react', 'react-redux'],
  router: ['react-router'],
  'router-5': ['react-router', 'react-router-config'],
  server: ['react-dom', 'react-dom/server', 'isbot', 'parse5'],
};

function importRule(folder, allowsUnsafe) {
  const folders = LAYERS[folder];
  const packages = [folder, ...folders].flatMap((name) => PACKAGES[name] ?? []);
  const patterns = [
    {
      regex: `^\\.\\./(?!(${folders.join('|')})/)`,
      message: `${folder}/ may import only: ${folders.join(', ') || 'itself'}.`,
    },
    {
      regex: `^(?!\\.|(${packages.join('|')})$)`,
      message: `${folder}/ may use only: ${packages.join(', ')}.`,
    },
  ];
  if (folder !== 'router-5' && !allowsUnsafe) {
    patterns.push({
      regex: '^react-router$',
      importNamePattern: '^UNSAFE_',
      message: 'Go through router/unsafe.ts.',
    });
  }
  return { 'no-restricted-imports': ['error', { patterns }] };
}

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
  Object.keys(LAYERS).map((folder) => ({ files: [`src/${folder}/**`], rules: importRule(folder) })),
  { files: ['src/router/unsafe.ts'], rules: importRule('router', true) },
);
