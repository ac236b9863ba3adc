import { summarize } from '../harness/sample.js';

const RESAMPLES = 2000;

/** Park and Miller's generator. Its seed is fixed, so the same samples always give the same interval. */
function createRandom() {
  let state = 123_456_789;
  return () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
}

/** The 95% interval of the ratio of two figures' medians, as `[from, to]`, by the bootstrap. */
export function ratioInterval(ours, base) {
  const random = createRandom();
  const redraw = ({ samples }) =>
    summarize(samples.map(() => samples[Math.floor(random() * samples.length)])).median;
  const ratios = Array.from({ length: RESAMPLES }, () => redraw(ours) / redraw(base)).sort((a, b) => a - b);
  const tail = RESAMPLES * 0.025;
  return [ratios[tail], ratios.at(-1 - tail)];
}

/** Whether an interval leaves it open on which side of `limit` the ratio is. */
export const contains = ([from, to], limit) => from <= limit && limit <= to;
