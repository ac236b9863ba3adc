import { build } from 'esbuild';
import { production } from '../harness/bundle.js';
import { BENCH } from '../harness/paths.js';
import { interleave, summarize } from '../harness/sample.js';
import { launch } from '../harness/tabs.js';
import { growth, spread, table } from '../report/format.js';
import { growthTarget, headline } from '../report/targets.js';

const COUNTS = [100, 1000];
const STEPS = { dispatch: 'Dispatching', accept: 'Accepting', fail: 'Failing' };

export const title = 'Unanswered writes, in Chromium';

export async function measure(contenders, { quick }) {
  if (!contenders.some(({ id }) => id === 'ahead')) return {};
  const { outputFiles } = await build({
    ...production(BENCH),
    entryPoints: ['app/counter.jsx'],
    write: false,
  });
  const browser = await launch();
  try {
    const page = await browser.newPage();
    await page.addScriptTag({ content: outputFiles[0].text });
    // Each turn makes as many writes, since one small batch is too short for the clock.
    const turn = (count) =>
      page.evaluate((input) => window.bench.write(input), { count, times: COUNTS.at(-1) / count });
    await interleave(COUNTS, quick ? 0 : 2, turn);
    const samples = await interleave(COUNTS, quick ? 2 : 9, turn);
    const figuresOf = (step) =>
      Object.fromEntries(
        COUNTS.map((count, at) => [count, summarize(samples[at].map((sample) => sample[step]))]),
      );
    return Object.fromEntries(Object.keys(STEPS).map((step) => [step, figuresOf(step)]));
  } finally {
    await browser.close();
  }
}

export function report(figures) {
  const steps = Object.entries(figures);
  const rows = steps.map(([step, own]) => [
    STEPS[step],
    ...COUNTS.map((count) => spread(own[count])),
    growth(...COUNTS)(own),
  ]);
  return {
    blocks: [
      'Milliseconds of script, until React has committed. Each write adds one to a mounted counter, and all are sent before any is answered.',
      table(['', '100 writes', '1,000 writes', 'Growth'], rows),
    ],
    targets: steps.map(([step, own]) =>
      headline(growthTarget(`${STEPS[step]} unanswered writes, from 100 to 1,000`, own, ...COUNTS, 15)),
    ),
    wins: [],
  };
}
