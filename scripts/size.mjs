// Measures what an app pays for the built package. It fails if a size is past its alarm, and --write updates the docs.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { bundleOf, PEERS, SAMPLE } from './sizeBundles.mjs';

const root = join(import.meta.dirname, '..');

/**
 * `alarm` is about a tenth above the size, so that growth is noticed. Raise it with a reason in the commit, and never
 * bend code for it. `without` names the files that must be shaken out.
 */
const BUNDLES = [
  {
    name: 'Loading: `defineLoader`, `defineUrl`, `useLoaderValue` and the host',
    names: SAMPLE,
    alarm: 34_100,
    without: /prefetch|serving|writes|refresh|lists|entities/i,
  },
  {
    name: '`reducer`, `asyncConnect` and `ReduxAsyncConnect`',
    names: '{ reducer, asyncConnect, ReduxAsyncConnect }',
    alarm: 28_000,
    without: /prefetch|serving|crowd|ownedLoads|writes|refresh|lists|entities/i,
  },
  {
    name: 'The same with `defineLoader`, both hooks and `Link`',
    names: '{ reducer, asyncConnect, ReduxAsyncConnect, defineLoader, useLoader, useLoaderValue, Link }',
    alarm: 32_100,
    without: /serving|writes|refresh|lists|entities/i,
  },
  {
    name: 'Defined loaders with both hooks, both links and `invalidate`',
    names:
      '{ reducer, ReduxAsyncConnect, defineLoader, useLoader, useLoaderValue, Link, NavLink, invalidate }',
    alarm: 32_100,
    without: /serving|writes|refresh|lists|entities/i,
  },
  {
    name: 'With both hooks, links, `invalidate`, mutations, `useRefresh` and infinite lists',
    names:
      '{ reducer, ReduxAsyncConnect, defineLoader, useLoader, useLoaderValue, Link, NavLink, invalidate, defineMutation, useMutation, useRefresh, defineInfiniteLoader, useInfiniteLoader }',
    alarm: 47_600,
    without: /serving|entities|useWrites/,
  },
  {
    name: 'Loading with `defineMutation` and `useForm`',
    names: '{ defineLoader, defineUrl, reducer, ReduxAsyncConnect, useLoaderValue, defineMutation, useForm }',
    alarm: 49_200,
    without: /prefetch|serving|server\/|refresh|lists|entities/i,
  },
  {
    name: 'Loading on `connectRoutes`',
    names: '{ defineLoader, defineUrl, reducer, connectRoutes, useLoaderValue }',
    alarm: 38_200,
    without: /prefetch|serving|writes|refresh|lists|entities/i,
  },
  {
    name: '`defineLoader`, `reducer`, `useLoaderValue` and `startApp`',
    names: {
      'redux-ahead': '{ defineLoader, reducer, useLoaderValue }',
      'redux-ahead/browser': '{ startApp }',
    },
    alarm: 34_800,
    without: /data-host|dataRouter|askGuards|serving|writes|refresh|lists|entities/i,
  },
  {
    name: 'The same with `dataRouter`',
    names: {
      'redux-ahead': '{ defineLoader, reducer, useLoaderValue }',
      'redux-ahead/browser': '{ startApp, dataRouter }',
    },
    alarm: 43_100,
    without: /serving|server\/|writes|refresh|lists|entities/i,
  },
  {
    name: '`fetchFlowMiddleware` and `loadingReducer`',
    names: '{ fetchFlowMiddleware, loadingReducer }',
    alarm: 2000,
    without: /engine|react/,
  },
  {
    name: '`<Devtools>`, of which production keeps nothing',
    names: { 'redux-ahead/devtools': '{ Devtools }' },
    alarm: 200,
    without: /engine|state|devtools\/(?!Devtools)/,
  },
  {
    name: 'The whole first entry',
    names: '*',
    alarm: 83_700,
    without: /devtools|server\/|parse5|isbot/,
  },
];

const FOR_DEVELOPMENT = /devChecks|optionChecks|shapes|hotReload/;

async function measure(names, external) {
  const { code, files } = await bundleOf(names, external);
  return { size: gzipSync(code, { level: 9 }).length, files };
}

const kB = (bytes) => `${(bytes / 1000).toFixed(1)} kB`;
const HEAD = ['| Imported | Size | Alarm | With Redux Toolkit and immer |', '| --- | --- | --- | --- |'];
const rows = [];

for (const { name, names, alarm, without } of BUNDLES) {
  const { size, files } = await measure(names);
  const alone = await measure(names, PEERS);
  rows.push(`| ${name} | ${kB(size)} | ${kB(alarm)} | ${kB(alone.size)} |`);
  const problems = [
    ...(size > alarm ? [`is ${size} bytes, past its alarm at ${alarm}`] : []),
    ...files
      .filter((file) => without.test(file) || FOR_DEVELOPMENT.test(file))
      .map((file) => `includes ${file}`),
  ];
  for (const problem of problems) console.error(`${name} ${problem}.`);
  if (problems.length) process.exitCode = 1;
}
const table = [...HEAD, ...rows].join('\n');
console.log(table);

if (process.argv.includes('--write')) {
  const page = join(root, 'docs/performance.md');
  writeFileSync(
    page,
    readFileSync(page, 'utf8').replace(
      /(<!-- size -->)[^]*(<!-- \/size -->)/,
      (_, open, close) => `${open}\n\n${table}\n\n${close}`,
    ),
  );
}
