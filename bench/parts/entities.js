import { build } from 'esbuild';
import { production } from '../harness/bundle.js';
import { BENCH } from '../harness/paths.js';
import { interleave, summarize } from '../harness/sample.js';
import { launch } from '../harness/tabs.js';
import { spread, table } from '../report/format.js';
import { headline, ratioTarget } from '../report/targets.js';

const WAYS = { entity: '`updateEntity`', byHand: '`updateAll`, written by hand' };

export const title = 'One record in 50 cached values of 200 records, in Chromium';

export async function measure(contenders, { quick }) {
  if (!contenders.some(({ id }) => id === 'ahead')) return {};
  const { outputFiles } = await build({
    ...production(BENCH),
    entryPoints: ['app/records.js'],
    write: false,
  });
  const browser = await launch();
  try {
    const page = await browser.newPage();
    await page.addScriptTag({ content: outputFiles[0].text });
    const ways = Object.keys(WAYS);
    const turn = (way) => page.evaluate((name) => window.editTwice(name), way);
    await interleave(ways, quick ? 1 : 10, turn);
    const samples = await interleave(ways, quick ? 3 : 41, turn);
    const figureOf = (at, edit) => summarize(samples[at].map((sample) => sample[edit]));
    return Object.fromEntries(
      ways.map((way, at) => [way, { first: figureOf(at, 'first'), second: figureOf(at, 'second') }]),
    );
  } finally {
    await browser.close();
  }
}

export function report(figures) {
  const rows = Object.entries(figures).map(([way, { first, second }]) => [
    WAYS[way],
    spread(first),
    spread(second),
  ]);
  const { entity, byHand } = figures;
  return {
    blocks: [
      'Milliseconds for the dispatch. Every value holds the record.',
      table(['', 'First edit', 'Second edit'], rows),
    ],
    targets: [
      headline(
        ratioTarget(
          'A second `updateEntity`, to a hand-written `updateAll`',
          entity?.second,
          byHand?.second,
          2,
        ),
      ),
    ],
    wins: [],
  };
}
