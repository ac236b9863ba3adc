import { table } from './format.js';

/** The targets of some parts' reports, each with "holds" or "missed". Undefined if they have none. */
export function verdictTable(reports) {
  const rows = reports
    .flatMap(({ targets }) => targets)
    .filter(Boolean)
    .map(({ title, goal, measured, holds, isClose }) => [
      title,
      goal,
      measured,
      `${holds ? 'holds' : 'missed'}${isClose ? ', within the spread' : ''}`,
    ]);
  return rows.length ? table(['Target', 'Limit', 'Measured', 'Verdict'], rows) : undefined;
}
