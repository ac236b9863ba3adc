// A part's figures are `{ [contender's id]: { [column]: { median, low, high, samples } } }`, and less is always better.
// A target whose contenders were left out of the run is undefined.
import { contenderOf, figure } from './format.js';
import { contains, ratioOf } from './interval.js';

/** The peers that have a figure in `column`, best first. */
const peersIn = (figures, column) =>
  Object.entries(figures)
    .filter(([id, own]) => contenderOf(id).role === 'peer' && own[column])
    .map(([id, own]) => ({ name: contenderOf(id).name, ...own[column] }))
    .sort((a, b) => a.median - b.median);

/** `ours` may be at most `limit` times `base`. It is close if the ratio's interval contains the limit. */
export function ratioTarget(title, ours, base, limit) {
  if (!ours || !base) return undefined;
  const { ratio, interval } = ratioOf(ours, base);
  return {
    title,
    goal: `at most ${limit}×`,
    measured: `${ratio.toFixed(2)}× (${interval.map((end) => end.toFixed(2)).join(' to ')})${base.name ? ` ${base.name}` : ''}`,
    holds: ratio <= limit,
    isClose: contains(interval, limit),
  };
}

export const peerTarget = (title, figures, column, limit, ours = 'ahead') =>
  ratioTarget(title, figures[ours]?.[column], peersIn(figures, column)[0], limit);

export const growthTarget = (title, own, from, to, limit) =>
  ratioTarget(title, own?.[to], own?.[from], limit);

/** A row, `[measure, our figure, theirs]`, for each column in which one of `peers` has a lower median than `ours`. */
const winsOver = (ours = {}, peers, subject, unit) =>
  Object.entries(ours).flatMap(([column, own]) => {
    const winners = peersIn(peers, column)
      .filter(({ median }) => median < own.median)
      .map(
        (peer) =>
          `${peer.name} ${figure(peer.median)}${contains(ratioOf(own, peer).interval, 1) ? ' (close)' : ''}`,
      );
    return winners.length
      ? [[`${subject}, ${column}`, `${figure(own.median)} ${unit}`, winners.join('; ')]]
      : [];
  });

/** Where any peer beats our first entry, and where redux-connect beats the same app on our version 5 entry. */
export function peerWins(figures, subject, unit) {
  const reduxConnect = { 'redux-connect': figures['redux-connect'] ?? {} };
  return [
    ...winsOver(figures.ahead, figures, subject, unit),
    ...winsOver(figures['ahead-5'], reduxConnect, `${subject} on the version 5 entry`, unit),
  ];
}

/** Marks a target for the table in the docs. */
export const headline = (target) => target && { ...target, isHeadline: true };

/** To the peer whose id is `rival`, whichever is fastest. */
export const rivalTarget = (title, figures, column, rival, limit) =>
  peerTarget(title, { ahead: figures.ahead, [rival]: figures[rival] ?? {} }, column, limit);
