import { CONTENDERS } from '../contenders/list.js';

export const contenderOf = (id) => CONTENDERS.find((contender) => contender.id === id);

/** Three significant digits, or more where the integer has them. */
export function figure(value) {
  const digits = Math.abs(value) >= 100 ? 0 : Math.abs(value) >= 10 ? 1 : 2;
  return value.toLocaleString('en-US', { minimumFractionDigits: digits, maximumFractionDigits: digits });
}

/** A median, with half of its interquartile range as a percentage. */
export const spread = ({ median, low, high }) =>
  `${figure(median)} ±${Math.round((50 * (high - low)) / median)}%`;

/** A Markdown table, padded so that it reads in a terminal too. */
export function table(head, rows) {
  const widths = head.map((title, at) => Math.max(3, title.length, ...rows.map((row) => row[at].length)));
  const line = (cells) => `| ${cells.map((cell, at) => cell.padEnd(widths[at])).join(' | ')} |`;
  return [head, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n');
}

/** A row per contender. `columns` is `{ [title]: (its figures, its id) => text }`. */
export const contenderTable = (figures, columns) =>
  table(
    ['Contender', ...Object.keys(columns)],
    Object.entries(figures).map(([id, own]) => [
      contenderOf(id).name,
      ...Object.values(columns).map((cell) => cell(own, id) ?? 'n/a'),
    ]),
  );

/** Columns for `contenderTable` that show the figures of these names. */
export const spreads = (...names) =>
  Object.fromEntries(names.map((name) => [name, (own) => own[name] && spread(own[name])]));

/** A column for `contenderTable` that shows how many times `to` is `from`. */
export const growth = (from, to) => (own) => own[to] && `${figure(own[to].median / own[from].median)}×`;
