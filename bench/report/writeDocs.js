import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { dirname, join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { BENCH, ROOT } from '../harness/paths.js';
import { launch } from '../harness/tabs.js';
import { COLUMN as UNTIL_INTERACTIVE } from '../parts/firstLoad.js';
import { USUAL } from '../parts/handler.js';
import { drawChart } from './chart.js';
import { verdictTable } from './verdicts.js';

const PAGE = 'docs/performance.md';
const CHART = 'docs/images/performance.svg';
const GENERATED = /(?<=<!-- bench -->).*(?=<!-- \/bench -->)/s;

const versionIn = (...folder) => JSON.parse(readFileSync(join(...folder, 'package.json'), 'utf8')).version;
const versionsOf = (names) =>
  names.map((name) => `${name} ${versionIn(BENCH, 'node_modules', name)}`).join(', ');

async function describeRun() {
  const browser = await launch();
  const chromium = browser.version();
  await browser.close();
  const stack = versionsOf([
    'react',
    'react-router',
    '@reduxjs/toolkit',
    '@tanstack/react-router',
    '@tanstack/react-query',
  ]);
  const machine = `${cpus()[0].model.trim()} with ${cpus().length} cores`;
  const date = new Date().toISOString().slice(0, 10);
  return `Measured on ${date}, on ${machine}, with Node ${process.versions.node}, Chromium ${chromium}, ${stack}.`;
}

const chartOf = ({ handler, firstLoad, browser }) =>
  drawChart([
    {
      title: 'The whole server, from Request to last byte, 200 routes',
      note: 'Microseconds of CPU time; shorter is better. Bars are medians, and lines span the quartiles.',
      figures: handler,
      column: USUAL,
    },
    {
      title: 'First load of a lazy page, until interactive',
      note: 'Milliseconds, at 150 ms of latency and with the CPU four times slower.',
      figures: firstLoad.time,
      column: UNTIL_INTERACTIVE,
    },
    {
      title: 'Click to paint for a prefetched page in Chromium, 200 routes',
      note: 'Milliseconds. Those that do not prefetch run their 50 ms loaders on the click.',
      figures: browser.time,
      column: 'prefetched at 200 routes',
    },
  ]);

/** Rewrites the chart, and the page between its markers. Resolves to their paths. */
export async function writeDocs(figures, targets) {
  const blocks = [
    verdictTable(targets.filter(({ isHeadline }) => isHeadline)),
    '![Bar charts of the server, the first load and a click](images/performance.svg)',
    await describeRun(),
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
