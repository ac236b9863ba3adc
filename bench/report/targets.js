// A part's figures are `{ [contender's id]: { [column]: { median, low, high } } }`, and less is always better.
// A target whose contenders were left out of the run is undefined.
import { contenderOf, figure } from './format.js';

/** The peers that have a figure in `column`, best first. */
const peersIn = (figures, column) =>
  Object.entries(figures)
    .filter(([id, own]) => contenderOf(id).role === 'peer' && own[column])
    .map(([id, own]) => ({ name: contenderOf(id).name, ...own[column] }))
    .sort((a, b) => a.median - b.median);

/** `ours` may be at most `limit` times `base`. It is close if the quartiles allow the other verdict. */
export function ratioTarget(title, ours, base, limit) {
  if (!ours || !base) return undefined;
  const ratio = ours.median / base.median;
  return {
    title,
    goal: `at most ${limit}×`,
    measured: `${ratio.toFixed(2)}×${base.name ? ` ${base.name}` : ''}`,
    holds: ratio <= limit,
    isClose: ours.low <= limit * base.high && ours.high > limit * base.low,
  };
}

export const peerTarget = (title, figures, column, limit) =>
  ratioTarget(title, figures.ahead?.[column], peersIn(figures, column)[0], limit);

export const growthTarget = (title, own, from, to, limit) =>
  ratioTarget(title, own?.[to], own?.[from], limit);

/** A sentence for each column in which a peer's median is below that of our first entry. */
export const peerWins = (figures, subject, unit) =>
  Object.entries(figures.ahead ?? {}).flatMap(([column, ours]) => {
    const winners = peersIn(figures, column)
      .filter(({ median }) => median < ours.median)
      .map(
        ({ name, median, high }) =>
          `${name} ${figure(median)}${high >= ours.low ? ' (within the spread)' : ''}`,
      );
    if (!winners.length) return [];
    return `${subject}, ${column}: redux-ahead takes ${figure(ours.median)} ${unit}; ${winners.join(', ')}.`;
  });

/** A sentence for each column in which redux-connect beats the same app on our entry by more than the spread. */
export const reduxConnectWins = ({ 'ahead-5': ours = {}, 'redux-connect': theirs = {} }, subject, unit) =>
  Object.keys(ours)
    .filter((column) => theirs[column]?.high < ours[column].low)
    .map(
      (column) =>
        `${subject}, ${column}: the version 5 entry takes ${figure(ours[column].median)} ${unit}; redux-connect ${figure(theirs[column].median)}.`,
    );
