// Measures what an app pays for the built package. It fails if a budget is exceeded, and --write updates the docs.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { bundleOf, PEERS, SAMPLE } from './sizeBundles.mjs';

const root = join(import.meta.dirname, '..');

/**
 * `target` is where the project wants to be. `budget` is what CI allows, and may only go down, as far as the target.
 * The whole entry's budget alone can rise, for a new feature that an app can leave out.
 */
const BUNDLES = [
  {
    name: "The README's sample",
    names: SAMPLE,
    target: 17_500,
    budget: 17_950,
    without: /prefetch|serving|writes|refresh|lists/i,
  },
  {
    name: '`reducer`, `asyncConnect` and `ReduxAsyncConnect`',
    names: '{ reducer, asyncConnect, ReduxAsyncConnect }',
    budget: 17_000,
    without: /prefetch|serving|crowd|ownedLoads|writes|refresh|lists/i,
  },
  {
    name: 'The same with `defineLoader`, both hooks and `Link`',
    names: '{ reducer, asyncConnect, ReduxAsyncConnect, defineLoader, useLoader, useLoaderValue, Link }',
    budget: 19_500,
    without: /serving|writes|refresh|lists/i,
  },
  {
    name: 'Defined loaders with both hooks, both links and `invalidate`',
    names:
      '{ reducer, ReduxAsyncConnect, defineLoader, useLoader, useLoaderValue, Link, NavLink, invalidate }',
    budget: 19_700,
    without: /serving|writes|refresh|lists/i,
  },
  {
    name: 'With both hooks, links, `invalidate`, mutations, `useRefresh` and infinite lists',
    names:
      '{ reducer, ReduxAsyncConnect, defineLoader, useLoader, useLoaderValue, Link, NavLink, invalidate, defineMutation, useMutation, useRefresh, defineInfiniteLoader, useInfiniteLoader }',
    target: 23_000,
    budget: 24_500,
    without: /serving/,
  },
  {
    name: '`fetchFlowMiddleware` and `loadingReducer`',
    names: '{ fetchFlowMiddleware, loadingReducer }',
    target: 2000,
    budget: 2000,
    without: /engine|react/,
  },
  {
    name: 'The whole first entry',
    names: '*',
    budget: 42_300,
    without: /devtools|server\/|parse5|isbot/,
  },
];

async function measure(names, external) {
  const { code, files } = await bundleOf(names, external);
  return { size: gzipSync(code, { level: 9 }).length, files };
}

const kB = (bytes) => `${(bytes / 1000).toFixed(1)} kB`;
const HEAD = [
  '| Imported | Size | Target | Budget | With Redux Toolkit and immer |',
  '| --- | --- | --- | --- | --- |',
];
const rows = [];

for (const { name, names, target, budget, without } of BUNDLES) {
  const { size, files } = await measure(names);
  const alone = await measure(names, PEERS);
  rows.push({
    target,
    line: `| ${name} | ${kB(size)} | ${target ? `${kB(target)}: ${size <= target ? 'holds' : 'missed'}` : 'none'} | ${kB(budget)} | ${kB(alone.size)} |`,
  });
  const problems = [
    ...(size > budget ? [`is ${size} bytes, over its budget of ${budget}`] : []),
    ...files.filter((file) => without?.test(file)).map((file) => `includes ${file}`),
  ];
  for (const problem of problems) console.error(`${name} ${problem}.`);
  if (problems.length) process.exitCode = 1;
}
const tableOf = (some) => [...HEAD, ...some.map(({ line }) => line)].join('\n');
console.log(tableOf(rows));

if (process.argv.includes('--write')) {
  const page = join(root, 'docs/performance.md');
  writeFileSync(
    page,
    readFileSync(page, 'utf8').replace(
      /(<!-- size -->)[^]*(<!-- \/size -->)/,
      (_, open, close) => `${open}\n\n${tableOf(rows.filter(({ target }) => target))}\n\n${close}`,
    ),
  );
}
