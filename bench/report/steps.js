// A step is the names of two columns: a workload, and the same ten times larger.
import { contenderOf, figure, growth, spread, table } from './format.js';
import { growthTarget } from './targets.js';

const labelOf = ([from, to]) => `${parseInt(from)} to ${to}`;

/** Time and memory at both ends of a step, for the contenders that ran it. */
export function stepTable({ time, memory }, step, timeUnit) {
  const cells = (own, format) => [
    step.map((column) => format(own[column])).join(' → '),
    growth(...step)(own),
  ];
  const rows = Object.keys(time)
    .filter((id) => time[id][step[0]])
    .map((id) => [
      contenderOf(id).name,
      ...cells(time[id], spread),
      ...cells(memory[id], ({ median }) => figure(median)),
    ]);
  return table([labelOf(step), `Time, ${timeUnit}`, 'Growth', 'Memory, kB', 'Growth'], rows);
}

export const stepTargets = (figures, step, place, limit = 15) =>
  Object.entries(figures).map(([what, { ahead }]) =>
    growthTarget(`${place} ${what} from ${labelOf(step)}`, ahead, ...step, limit),
  );
