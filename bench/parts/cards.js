import { isLeader, measureTours } from '../harness/clicks.js';
import { casesOf } from '../harness/sample.js';
import { CLICK_NOTE, clickTable, clickTargets } from '../report/clicks.js';
import { headline, peerWins } from '../report/targets.js';

const SETTING = 'with 2,000 elements';

export const title = 'Click to paint for a page of 2,000 elements, in Chromium';

export const measure = (contenders, { quick }) =>
  measureTours(casesOf(contenders.filter(isLeader), { [SETTING]: { cards: true } }), { quick, warmUps: 40 });

export const report = (figures) => ({
  blocks: [CLICK_NOTE, clickTable(figures, SETTING)],
  targets: clickTargets(figures, SETTING).map(headline),
  wins: peerWins(figures.time, 'Click to paint', 'ms'),
});
