/** `samples` with their median, and the quartiles as `low` and `high`. */
export function summarize(samples) {
  const sorted = [...samples].sort((a, b) => a - b);
  const at = (share) => {
    const place = (sorted.length - 1) * share;
    const below = sorted[Math.floor(place)];
    return below + (sorted[Math.ceil(place)] - below) * (place % 1);
  };
  return { median: at(0.5), low: at(0.25), high: at(0.75), samples };
}

const CLOSE_TURNS = 6;

/** How many turns a subject has in a round. A minor one decides no headline, and a close one decides a narrow verdict. */
function turnsOf({ isMinor, isClose }, round) {
  if (isMinor) return round % 3 === 0 ? 1 : 0;
  return isClose ? CLOSE_TURNS : 1;
}

/**
 * Gives the subjects turns, one at a time, so that a slow spell of the machine falls on all alike. Each round begins
 * one subject further on, since a turn that follows one's own finds the processor's caches warm. Resolves to each
 * subject's samples.
 */
export async function interleave(subjects, rounds, measure) {
  const samples = subjects.map(() => []);
  const order = [...subjects.keys()];
  for (let round = 0; round < rounds; round++) {
    for (let pass = 0; pass < CLOSE_TURNS; pass++) {
      for (const at of order.filter((each) => pass < turnsOf(subjects[each], round))) {
        samples[at].push(await measure(subjects[at]));
      }
    }
    order.push(order.shift());
  }
  return samples;
}

/** Every contender on every workload. `workloads` is `{ [column]: changes to the default workload }`. */
export const casesOf = (contenders, workloads) =>
  contenders.flatMap((contender) =>
    Object.entries(workloads).map(([column, workload]) => ({ contender, column, workload })),
  );

/** Marks as minor the cases of a slow contender, and those that `isMinor` picks. */
export const markMinor = (cases, isMinor) =>
  cases.map((each) => ({ ...each, isMinor: each.contender.isSlow || isMinor(each) }));

/** Arranges the samples of `cases` as `{ [contender's id]: { [column]: summary } }`. */
export function tabulate(cases, samples, pick = (sample) => sample) {
  const figures = {};
  cases.forEach(({ contender, column }, at) => {
    (figures[contender.id] ??= {})[column] = summarize(samples[at].map(pick));
  });
  return figures;
}
