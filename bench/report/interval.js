import { summarize } from '../harness/sample.js';

const RESAMPLES = 2000;

/** Park and Miller's generator. Its seed is fixed, so the same samples always give the same interval. */
function createRandom() {
  let state = 123_456_789;
  return () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
}

const medianOf = (samples) => summarize(samples).median;

/**
 * The ratio of two figures, and its 95% `interval` as `[from, to]`, by the bootstrap. If both have had the same turns,
 * it is the median of the ratios of those turns, which cancels a slow spell of the machine. Otherwise it is the ratio
 * of their medians.
 */
export function ratioOf(ours, base) {
  const random = createRandom();
  const redraw = (samples) => samples.map(() => samples[Math.floor(random() * samples.length)]);
  const isPaired = ours.samples.length === base.samples.length;
  const byTurn = isPaired && ours.samples.map((sample, turn) => sample / base.samples[turn]);
  const estimate = (draw) =>
    byTurn ? medianOf(draw(byTurn)) : medianOf(draw(ours.samples)) / medianOf(draw(base.samples));
  const ratios = Array.from({ length: RESAMPLES }, () => estimate(redraw)).sort((a, b) => a - b);
  const tail = RESAMPLES * 0.025;
  return { ratio: estimate((samples) => samples), interval: [ratios[tail], ratios.at(-1 - tail)] };
}

/** Whether an interval leaves it open on which side of `limit` the ratio is. */
export const contains = ([from, to], limit) => from <= limit && limit <= to;
