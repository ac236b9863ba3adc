import { build } from 'esbuild';
import { production } from '../harness/bundle.js';
import { BENCH } from '../harness/paths.js';
import { interleave, summarize } from '../harness/sample.js';
import { launch } from '../harness/tabs.js';
import { growth, spread, table } from '../report/format.js';
import { growthTarget, headline } from '../report/targets.js';

const ROWS = [100, 1000];
const HALVES = { edit: '`updateAll`', rollback: 'The rollback of `updateAll`' };

export const title = 'A write to every mounted row, in Chromium';

async function openRows(browser, script, rows) {
  const page = await browser.newPage();
  await page.addScriptTag({ content: script });
  await page.evaluate((count) => window.bench.mount(count), rows);
  // Each turn edits as many rows, so that both sizes are as warm.
  return () => page.evaluate((times) => window.bench.write(times), 10_000 / rows);
}

export async function measure(contenders, { quick }) {
  if (!contenders.some(({ id }) => id === 'ahead')) return {};
  const { outputFiles } = await build({ ...production(BENCH), entryPoints: ['app/rows.jsx'], write: false });
  const browser = await launch();
  try {
    const turns = [];
    for (const rows of ROWS) turns.push(await openRows(browser, outputFiles[0].text, rows));
    await interleave(turns, quick ? 1 : 5, (turn) => turn());
    const samples = await interleave(turns, quick ? 3 : 21, (turn) => turn());
    const figuresOf = (half) =>
      Object.fromEntries(
        ROWS.map((rows, at) => [rows, summarize(samples[at].map((sample) => sample[half]))]),
      );
    return Object.fromEntries(Object.keys(HALVES).map((half) => [half, figuresOf(half)]));
  } finally {
    await browser.close();
  }
}

export function report(figures) {
  const halves = Object.entries(figures);
  const rows = halves.map(([half, own]) => [
    HALVES[half],
    ...ROWS.map((count) => spread(own[count])),
    growth(...ROWS)(own),
  ]);
  return {
    blocks: [
      'Milliseconds of script, until React has committed every row. Each row reads an entry of its own.',
      table(['', '100 rows', '1,000 rows', 'Growth'], rows),
    ],
    targets: halves.map(([half, own]) =>
      headline(growthTarget(`${HALVES[half]}, from 100 to 1,000 mounted rows`, own, ...ROWS, 15)),
    ),
    wins: [],
  };
}
