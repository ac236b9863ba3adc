// Measures what an app pays for the built package. It fails if a budget is exceeded, and --write updates the docs.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

const root = join(import.meta.dirname, '..');
const PEERS = ['react', 'react-redux', 'react-router'];

/** `target` is where the project wants to be. `budget` is what CI allows, and may only go down. */
const BUNDLES = [
  {
    name: '`reducer`, `asyncConnect` and `ReduxAsyncConnect`',
    names: '{ reducer, asyncConnect, ReduxAsyncConnect }',
    target: 10_000,
    budget: 17_000,
    without: /prefetch|serving|crowd|ownedLoads/,
  },
  {
    name: 'The same with `defineLoader`, both hooks and `Link`',
    names: '{ reducer, asyncConnect, ReduxAsyncConnect, defineLoader, useLoader, useLoaderValue, Link }',
    budget: 19_500,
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
    target: 18_000,
    budget: 31_000,
    without: /devtools|server\/|parse5|isbot/,
  },
];

async function measure(names, external) {
  const { outputFiles, metafile } = await build({
    stdin: { contents: `export ${names} from './dist/index.mjs';`, resolveDir: root },
    absWorkingDir: root,
    define: { 'process.env.NODE_ENV': '"production"' },
    external,
    bundle: true,
    minify: true,
    format: 'esm',
    metafile: true,
    write: false,
  });
  const { inputs } = Object.values(metafile.outputs)[0];
  return {
    size: gzipSync(outputFiles[0].contents, { level: 9 }).length,
    files: Object.keys(inputs).filter((file) => inputs[file].bytesInOutput),
  };
}

const kB = (bytes) => `${(bytes / 1000).toFixed(1)} kB`;
const lines = [
  '| Imported | Size | Target | Budget | With Redux Toolkit and immer |',
  '| --- | --- | --- | --- | --- |',
];

for (const { name, names, target, budget, without } of BUNDLES) {
  const { size, files } = await measure(names, [...PEERS, '@reduxjs/toolkit', 'immer']);
  const alone = await measure(names, PEERS);
  lines.push(
    `| ${name} | ${kB(size)} | ${target ? `${kB(target)}: ${size <= target ? 'holds' : 'missed'}` : 'none'} | ${kB(budget)} | ${kB(alone.size)} |`,
  );
  const problems = [
    ...(size > budget ? [`is ${size} bytes, over its budget of ${budget}`] : []),
    ...files.filter((file) => without?.test(file)).map((file) => `includes ${file}`),
  ];
  for (const problem of problems) console.error(`${name} ${problem}.`);
  if (problems.length) process.exitCode = 1;
}
console.log(lines.join('\n'));

if (process.argv.includes('--write')) {
  const page = join(root, 'docs/performance.md');
  writeFileSync(
    page,
    readFileSync(page, 'utf8').replace(
      /(<!-- size -->)[^]*(<!-- \/size -->)/,
      (_, open, close) => `${open}\n\n${lines.join('\n')}\n\n${close}`,
    ),
  );
}
