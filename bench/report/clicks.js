// `setting` is the column of a case that `measureTours` was given, such as "at 200 routes".
import { MOVES } from '../harness/clicks.js';
import { contenderTable, spreads } from './format.js';
import { peerTarget } from './targets.js';

const columnsOf = (setting) => Object.values(MOVES).map((move) => `${move} ${setting}`);

export const CLICK_NOTE =
  'Milliseconds, with loaders that take 50 ms. Those that do not prefetch load on the click. "Commits" is the most that the new page took in each of the three moves.';

export function clickTable({ time, commits }, setting) {
  const columns = columnsOf(setting);
  const rows = Object.entries(time).filter(([, own]) => own[columns[0]]);
  return contenderTable(Object.fromEntries(rows), {
    ...spreads(...columns),
    Commits: (_, id) => columns.map((column) => commits[id][column].median).join(', '),
  });
}

export const clickTargets = ({ time }, setting) =>
  columnsOf(setting).map((column) =>
    peerTarget(`Click to paint, ${column}, to the fastest peer`, time, column, 1.05),
  );
