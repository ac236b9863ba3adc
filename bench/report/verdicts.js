import { table } from './format.js';

/** Each target with "holds" or "missed". Undefined if there are none. */
export function verdictTable(targets) {
  const rows = targets.map(({ title, goal, measured, holds, isClose }) => [
    title,
    goal,
    measured,
    `${holds ? 'holds' : 'missed'}${isClose ? ', within the spread' : ''}`,
  ]);
  return rows.length ? table(['Target', 'Limit', 'Measured (95% interval)', 'Verdict'], rows) : undefined;
}
