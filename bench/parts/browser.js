import { isLeader, measureTours } from '../harness/clicks.js';
import { casesOf, markMinor } from '../harness/sample.js';
import { CLICK_NOTE, clickTable, clickTargets } from '../report/clicks.js';
import { headline, peerWins } from '../report/targets.js';

const USUAL = 'at 200 routes';
const LARGE = 'at 2,000 routes';

export const title = 'Click to paint in Chromium';

export function measure(contenders, { quick }) {
  const able = contenders.filter(({ can }) => can.includes('browser'));
  const cases = [
    ...markMinor(casesOf(able, { [USUAL]: {} }), ({ contender }) => !isLeader(contender)),
    ...markMinor(casesOf(able.filter(isLeader), { [LARGE]: { routes: 2000 } }), () => true),
  ];
  return measureTours(cases, { quick });
}

function commitTarget({ ahead }) {
  if (!ahead) return undefined;
  const counts = Object.values(ahead).map(({ median }) => median);
  return {
    title: 'Commits of the new page, in every navigation',
    goal: 'one',
    measured: `at most ${Math.max(...counts)}`,
    holds: counts.every((count) => count === 1),
  };
}

export const report = (figures) => ({
  blocks: [CLICK_NOTE, clickTable(figures, USUAL), clickTable(figures, LARGE)],
  targets: [
    ...clickTargets(figures, USUAL).map(headline),
    ...clickTargets(figures, LARGE),
    commitTarget(figures.commits),
  ],
  wins: peerWins(figures.time, 'Click to paint', 'ms'),
});
