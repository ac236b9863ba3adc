import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { cpus, totalmem } from 'node:os';
import { dirname, join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { BENCH, ROOT } from '../harness/paths.js';
import { launch } from '../harness/tabs.js';
import { columnOf } from '../parts/server.js';
import { drawChart } from './chart.js';
import { table } from './format.js';
import { verdictTable } from './verdicts.js';

const PAGE = 'docs/performance.md';
const CHART = 'docs/images/performance.svg';
const GENERATED = /(?<=<!-- bench -->).*(?=<!-- \/bench -->)/s;

const versionIn = (...folder) => JSON.parse(readFileSync(join(...folder, 'package.json'), 'utf8')).version;
const versionsIn = (folder, names) =>
  names.map((name) => `${name} ${versionIn(BENCH, folder, 'node_modules', name)}`).join(', ');

async function describeRun() {
  const browser = await launch();
  const chromium = browser.version();
  await browser.close();
  const shared = ['react', 'react-router', 'react-redux'];
  return table(
    ['Date', new Date().toISOString().slice(0, 10)],
    [
      [
        'Machine',
        `${cpus()[0].model.trim()}, ${cpus().length} cores, ${Math.round(totalmem() / 2 ** 30)} GB of memory`,
      ],
      ['Runtimes', `Node ${process.versions.node}, Chromium ${chromium}`],
      ['This library', `redux-ahead ${versionIn(ROOT)}`],
      [
        'Current stack',
        versionsIn('.', [...shared, '@reduxjs/toolkit', '@tanstack/react-query', '@tanstack/react-router']),
      ],
      ['Version 5 stack', versionsIn('react-16', [...shared, 'redux', 'redux-connect'])],
    ],
  );
}

const chartOf = ({ server, browser }) =>
  drawChart([
    {
      title: 'Server cost per request, 200 nested routes',
      note: 'Microseconds of CPU time; shorter is better. Bars are medians, and lines span the quartiles.',
      figures: server,
      column: columnOf(200, 'nested'),
    },
    {
      title: 'Click to paint for a prefetched page in Chromium, 200 routes',
      note: 'Milliseconds. Those that do not prefetch run their 50 ms loaders on the click.',
      figures: browser.time,
      column: 'prefetched at 200 routes',
    },
  ]);

/** Rewrites the chart, and the page between its markers. Resolves to their paths. */
export async function writeDocs(figures, reports) {
  const wins = reports.flatMap((report) => report.wins);
  const blocks = [
    '![Bar charts of the server cost per request and of click to paint](images/performance.svg)',
    await describeRun(),
    '### Targets',
    verdictTable(reports),
    ...reports.flatMap(({ title, blocks }) => [`### ${title}`, ...blocks]),
    '### Where a peer wins',
    'Every measure in which a peer has the better median. "Close" means that the quartiles overlap.',
    wins.length
      ? table(['Measure', 'redux-ahead', 'Peers that do better'], wins)
      : 'There is none in this run.',
  ];

  const filepath = join(ROOT, PAGE);
  const old = readFileSync(filepath, 'utf8');
  if (!GENERATED.test(old)) throw new Error(`${PAGE} lacks the markers <!-- bench --> and <!-- /bench -->.`);
  const page = old.replace(GENERATED, () => `\n\n${blocks.join('\n\n')}\n\n`);
  writeFileSync(filepath, await format(page, { ...(await resolveConfig(filepath)), filepath }));
  mkdirSync(dirname(join(ROOT, CHART)), { recursive: true });
  writeFileSync(join(ROOT, CHART), chartOf(figures));
  return [PAGE, CHART];
}
